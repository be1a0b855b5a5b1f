// Applies every rule to published packages, and has `tsc` judge the result. Usage: npm run corpus [-- name ...]
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { build, cachedInstall, fail, root } from "../../scripts/shell.mjs";

const RULES = ["nested-copy", "nullable-function", "fail-fast-validation"];
const PACKAGES = [
  { name: "@tanstack/form-core", version: "1.33.5", with: [] },
  { name: "xrpl", version: "5.3.0", with: ["@types/ws@8.18.1"], behaviour: "./xrpl-behaviour.mjs" },
  { name: "matrix-js-sdk", version: "37.5.0", with: [], optional: true },
];
const COMPILER_OPTIONS = {
  strict: true,
  noEmit: true,
  skipLibCheck: true,
  target: "es2022",
  module: "preserve",
  allowImportingTsExtensions: true,
  types: ["node"],
};

/** Two copies of the package's source, beside its dependencies: one to fix and one to compare with. */
function prepare({ name, version, with: extra }) {
  const home = cachedInstall(`corpus/${name.split("/").at(-1)}`, [`${name}@${version}`, "@types/node@20", ...extra]);
  const installed = path.join(home, "node_modules", name);
  return ["before", "after"].map((side) => {
    const folder = path.join(home, side);
    fs.rmSync(folder, { recursive: true, force: true });
    for (const part of ["src", "package.json"])
      fs.cpSync(path.join(installed, part), path.join(folder, part), { recursive: true });
    fs.writeFileSync(
      path.join(folder, "tsconfig.json"),
      JSON.stringify({ compilerOptions: COMPILER_OPTIONS, include: ["src"] }),
    );
    return folder;
  });
}

function node(cwd, script, ...args) {
  return spawnSync(process.execPath, [path.join(root, script), ...args], { cwd, encoding: "utf8", maxBuffer: 2 ** 28 });
}

/** Without their positions, which a fix moves. */
function typeErrors(folder) {
  const { stdout, status } = node(folder, "node_modules/typescript/bin/tsc", "-p", ".", "--pretty", "false");
  const errors = stdout.split("\n").filter((line) => line.includes("error TS"));
  if (status !== 0 && errors.length === 0) fail(`tsc did not run in ${folder}.`);
  // An error in the options stops `tsc` before it checks any file.
  if (errors.some((line) => !line.startsWith("src/")))
    fail(`tsc rejects the project in ${folder}:\n${stdout.slice(0, 500)}`);
  return errors.map((line) => line.replace(/\(\d+,\d+\)/, "").replaceAll(folder, ""));
}

function applyRule(folder, rule) {
  const { stdout, stderr, status } = node(folder, "dist/cli.mjs", "fix", "src", "--rule", rule, "--write", "--json");
  if (status !== 0) fail(`fix --rule ${rule} failed in ${folder}:\n${stderr}`);
  fs.writeFileSync(path.join(folder, `${rule}.json`), stdout);
  const reports = JSON.parse(stdout);
  const reasons = reports.filter(({ fixable }) => !fixable).map(({ reason }) => reason.replace(/\. \(.*$/s, "."));
  const fixed = reports.length - reasons.length;
  console.log(`  ${rule}: ${reports.length} found, ${fixed} fixed, ${reasons.length} declined`);
  const counts = [...new Set(reasons)].map((reason) => [reasons.filter((other) => other === reason).length, reason]);
  for (const [count, reason] of counts.toSorted((a, b) => b[0] - a[0]))
    console.log(`    ${String(count).padStart(4)}  ${reason}`);
  return fixed;
}

const names = process.argv.slice(2);
const unknown = names.find((name) => !PACKAGES.some((entry) => entry.name === name));
if (unknown) fail(`${unknown} is not in the corpus: ${PACKAGES.map(({ name }) => name).join(", ")}.`);
build();

const faults = [];
const fixedBy = new Map(RULES.map((rule) => [rule, 0]));
for (const entry of PACKAGES.filter(({ name, optional }) => (names.length > 0 ? names.includes(name) : !optional))) {
  const [before, after] = prepare(entry);
  console.log(`\n${entry.name}@${entry.version}, fixed in ${after}`);
  for (const rule of RULES) fixedBy.set(rule, fixedBy.get(rule) + applyRule(after, rule));

  const old = typeErrors(before);
  const count = old.length;
  const added = typeErrors(after).filter((error) => !old.includes(error) || !old.splice(old.indexOf(error), 1));
  console.log(`  type errors: ${count} before, ${added.length} new`);
  faults.push(...added);
  if (entry.behaviour) faults.push(...(await (await import(entry.behaviour)).compare(before, after)));
}
if (names.length === 0)
  faults.push(...RULES.filter((rule) => fixedBy.get(rule) === 0).map((rule) => `${rule} fixed nothing.`));
if (faults.length > 0) fail(`\n${faults.slice(0, 20).join("\n")}\n${faults.length} faults.`);
