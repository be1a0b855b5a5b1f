// Applies rules to published packages, and has `tsc` judge the result.
// Usage: npm run corpus [-- name ... --rule id ... --target id ...]
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { parseArgs } from "node:util";
import { build, fail, root } from "../../scripts/shell.mjs";
import { copyOf, LIBRARIES, PACKAGES } from "./packages.mjs";

const RULES = ["nested-copy", "nullable-function", "fail-fast-validation"];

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

function applyRule(folder, rule, target) {
  const started = performance.now();
  const { stdout, stderr, status } = node(
    folder,
    "dist/cli.mjs",
    "fix",
    "src",
    "--rule",
    rule,
    "--target",
    target,
    "--write",
    "--json",
  );
  if (status !== 0) fail(`fix --rule ${rule} failed in ${folder}:\n${stderr}`);
  fs.writeFileSync(path.join(folder, `${rule}.json`), stdout);
  const reports = JSON.parse(stdout);
  const reasons = reports.filter(({ fixable }) => !fixable).map(({ reason }) => reason.replace(/\. \(.*$/s, "."));
  const fixed = reports.length - reasons.length;
  const beside = reports.filter(({ fixable, reason }) => fixable && reason).length;
  const fallbacks = reports.flatMap(
    ({ message }) => /Uses the bundled runtime: (.*?\.)(?: |$)/.exec(message)?.[1] ?? [],
  );
  const counts = [
    `${reports.length} found`,
    `${fixed} fixed${beside > 0 ? ` (${beside} by a companion)` : ""}`,
    `${reports.filter(({ recommended }) => recommended).length} recommended`,
    ...(rule === "nullable-function" ? [unwrapsIn(reports)] : []),
    ...(target === "bundled" ? [] : [`${fallbacks.length} fell back`]),
    `${Math.round((performance.now() - started) / 1000)} s`,
  ];
  console.log(`  ${rule}: ${counts.join(", ")}`);
  const notes = [...reasons, ...fallbacks.map((reason) => `Fell back: ${reason}`)];
  const groups = [...new Set(notes)].map((note) => [notes.filter((other) => other === note).length, note]);
  for (const [count, note] of groups.toSorted((a, b) => b[0] - a[0]))
    console.log(`    ${String(count).padStart(4)}  ${note}`);
}

/** Functions that are lifted together each tell of all their calls. */
function unwrapsIn(reports) {
  const counts = reports.flatMap(({ why = "" }) => {
    const [, functions = 1, calls, unwraps] = /(?:(\d+) functions have|` has) (\d+) calls?, and (\d+)/.exec(why) ?? [];
    return calls ? [[unwraps / functions, calls / functions]] : [];
  });
  const total = (index) => Math.round(counts.reduce((sum, count) => sum + count[index], 0));
  return `${total(0)} of ${total(1)} calls only unwrap`;
}

const { values, positionals: names } = parseArgs({
  allowPositionals: true,
  options: {
    rule: { type: "string", multiple: true, default: RULES },
    target: { type: "string", multiple: true, default: ["bundled", ...Object.keys(LIBRARIES)] },
  },
});
const unknown = names.find((name) => !PACKAGES.some((entry) => entry.name === name));
if (unknown) fail(`${unknown} is not in the corpus: ${PACKAGES.map(({ name }) => name).join(", ")}.`);
build();

const faults = [];
for (const target of values.target) {
  for (const entry of PACKAGES.filter(({ name }) => names.length === 0 || names.includes(name))) {
    const [before, after] = [copyOf(entry, "before"), copyOf(entry, target)];
    console.log(`\n${entry.name}@${entry.version} for ${target}, fixed in ${after}`);
    for (const rule of values.rule) applyRule(after, rule, target);

    const old = typeErrors(before);
    const count = old.length;
    const added = typeErrors(after).filter((error) => !old.includes(error) || !old.splice(old.indexOf(error), 1));
    console.log(`  type errors: ${count} before, ${added.length} new`);
    faults.push(...added);
    if (entry.behaviour) faults.push(...(await (await import(entry.behaviour)).compare(before, after)));
  }
}
if (faults.length > 0) fail(`\n${faults.slice(0, 20).join("\n")}\n${faults.length} faults.`);
