// Applies rules to published packages, and has `tsc` judge the result.
// Usage: npm run corpus [-- name ... --rule id ...]
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { parseArgs } from "node:util";
import { build, cachedInstall, fail, root } from "../../scripts/shell.mjs";

/** Each rule, with the share of the candidates that it must rewrite. */
const TARGETS = { "nested-copy": 0.8, "nullable-function": 0.6, "fail-fast-validation": 0.7 };
const RULES = Object.keys(TARGETS);
/** `candidates` are counts by syntax alone, made without these rules, in the order of `TARGETS`. */
const PACKAGES = [
  { name: "@tanstack/form-core", version: "1.33.5", candidates: [27, 8, 1] },
  {
    name: "kepler.gl",
    version: "3.2.6",
    candidates: [98, 214, 8],
    // Its peers' ranges conflict.
    with: ["--legacy-peer-deps"],
    // Its own options, and its packages mapped to their source.
    options: {
      jsx: "react",
      noImplicitAny: false,
      noImplicitReturns: true,
      noUnusedLocals: true,
      resolveJsonModule: true,
      paths: { "@kepler.gl/*": ["./src/*/src", "./src/*"] },
    },
  },
  {
    name: "xrpl",
    version: "5.3.0",
    candidates: [4, 12, 72],
    with: ["@types/ws@8.18.1"],
    behaviour: "./xrpl-behaviour.mjs",
  },
  { name: "matrix-js-sdk", version: "37.5.0", candidates: [1, 313, 23] },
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
function prepare({ name, version, with: extra = [], options }) {
  const home = cachedInstall(`corpus/${name.split("/").at(-1)}`, [`${name}@${version}`, "@types/node@20", ...extra]);
  const installed = path.join(home, "node_modules", name);
  return ["before", "after"].map((side) => {
    const folder = path.join(home, side);
    fs.rmSync(folder, { recursive: true, force: true });
    for (const part of ["src", "package.json"])
      fs.cpSync(path.join(installed, part), path.join(folder, part), {
        recursive: true,
        filter: (file) => path.basename(file) !== "dist",
      });
    fs.writeFileSync(
      path.join(folder, "tsconfig.json"),
      JSON.stringify({ compilerOptions: { ...COMPILER_OPTIONS, ...options }, include: ["src"] }),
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

function applyRule(folder, rule, candidates) {
  const started = performance.now();
  const { stdout, stderr, status } = node(folder, "dist/cli.mjs", "fix", "src", "--rule", rule, "--write", "--json");
  if (status !== 0) fail(`fix --rule ${rule} failed in ${folder}:\n${stderr}`);
  fs.writeFileSync(path.join(folder, `${rule}.json`), stdout);
  const reports = JSON.parse(stdout);
  const reasons = reports.filter(({ fixable }) => !fixable).map(({ reason }) => reason.replace(/\. \(.*$/s, "."));
  const fixed = reports.length - reasons.length;
  const beside = reports.filter(({ fixable, reason }) => fixable && reason).length;
  const counts = [
    ...(candidates === undefined ? [] : [`${candidates} candidates`]),
    `${reports.length} found`,
    `${fixed} fixed${beside > 0 ? ` (${beside} by a second function)` : ""}`,
    `${Math.round((performance.now() - started) / 1000)} s`,
  ];
  console.log(`  ${rule}: ${counts.join(", ")}`);
  const groups = [...new Set(reasons)].map((reason) => [reasons.filter((other) => other === reason).length, reason]);
  for (const [count, reason] of groups.toSorted((a, b) => b[0] - a[0]))
    console.log(`    ${String(count).padStart(4)}  ${reason}`);
  return fixed;
}

const { values, positionals: names } = parseArgs({
  allowPositionals: true,
  options: { rule: { type: "string", multiple: true, default: RULES } },
});
const unknown = names.find((name) => !PACKAGES.some((entry) => entry.name === name));
if (unknown) fail(`${unknown} is not in the corpus: ${PACKAGES.map(({ name }) => name).join(", ")}.`);
build();

const faults = [];
const totals = new Map(values.rule.map((rule) => [rule, { fixed: 0, candidates: 0 }]));
for (const entry of PACKAGES.filter(({ name }) => names.length === 0 || names.includes(name))) {
  const [before, after] = prepare(entry);
  console.log(`\n${entry.name}@${entry.version}, fixed in ${after}`);
  for (const [rule, total] of totals) {
    const candidates = entry.candidates[RULES.indexOf(rule)];
    // The rules find some sites that the count did not, and those must not make up for another package's declines.
    total.fixed += Math.min(applyRule(after, rule, candidates), candidates);
    total.candidates += candidates;
  }

  const old = typeErrors(before);
  const count = old.length;
  const added = typeErrors(after).filter((error) => !old.includes(error) || !old.splice(old.indexOf(error), 1));
  console.log(`  type errors: ${count} before, ${added.length} new`);
  faults.push(...added);
  if (entry.behaviour) faults.push(...(await (await import(entry.behaviour)).compare(before, after)));
}
console.log();
for (const [rule, { fixed, candidates }] of totals) {
  if (names.length > 0 || !(rule in TARGETS)) continue;
  const line = `${rule}: ${fixed} of ${candidates}, ${Math.floor((100 * fixed) / candidates)}% (at least ${100 * TARGETS[rule]}%)`;
  console.log(line);
  if (fixed < TARGETS[rule] * candidates) faults.push(line);
}
if (faults.length > 0) fail(`\n${faults.slice(0, 20).join("\n")}\n${faults.length} faults.`);
