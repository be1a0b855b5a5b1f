// `check` and `fix` on whole packages, beside `tsc --noEmit`.
import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { root } from "../../scripts/shell.mjs";
import { copyOf, LIBRARY_USERS, PACKAGES } from "../corpus/packages.mjs";
import { lantern, medians, tsc } from "./commands.mjs";
import { compare } from "./race.mjs";
import { misuseOf } from "./sites.mjs";

const fixing = (rule) => ["fix", "--rule", rule, "--no-format"];
const WORK = [
  [["check"]],
  [fixing("nested-copy"), 4],
  [fixing("nullable-function"), 5],
  [fixing("fail-fast-validation"), 5],
  // Of the other rules, this has the most sites that change their callers.
  [fixing("curry-function"), 5],
];

/** Below a second of `tsc`, starting Node and the compiler is much of the time. */
const checkLimit = ({ time }) => (time > 1000 ? 2.5 : 3);

function compareWithTsc(name, ours, theirs, limit) {
  compare(`${name}, against tsc`, ours.time, theirs.time, limit ?? checkLimit(theirs));
  if (process.platform === "linux") compare(`${name}, its memory`, ours.memory, theirs.memory, 2, "MB");
}

for (const entry of LIBRARY_USERS) {
  const folder = copyOf(entry, "bench");
  fs.appendFileSync(path.join(folder, entry.file), misuseOf(entry.type));
  const [theirs, ours] = await medians([() => tsc(folder), () => lantern(folder, "check", "src", "--json")]);
  assert.ok(JSON.parse(ours.output).some(({ rule }) => rule === "wrapped-condition"));
  compareWithTsc(`${entry.name}: check`, ours, theirs);
}

for (const entry of PACKAGES) {
  const folder = copyOf(entry, "bench");
  const [check, ...runs] = await medians([
    () => tsc(folder),
    ...WORK.map(
      ([command]) =>
        () =>
          lantern(folder, ...command, "src", "--json"),
    ),
  ]);
  for (const [index, [command, limit]] of WORK.entries()) {
    assert.ok(JSON.parse(runs[index].output).length > 0);
    compareWithTsc(`${entry.name}: ${command.slice(0, 3).join(" ")}`, runs[index], check, limit);
  }

  fs.writeFileSync(path.join(folder, "src/.prettierrc"), "{}");
  fs.mkdirSync(path.join(folder, "node_modules"));
  fs.symlinkSync(path.join(root, "node_modules/prettier"), path.join(folder, "node_modules/prettier"), "junction");
  const [formatted] = await medians([() => lantern(folder, "fix", "--rule", "nullable-function", "src")]);
  assert.doesNotMatch(formatted.errors, /Not formatted with Prettier: it/);
  const [, files] = /sites? in (\d+) file/.exec(formatted.errors);
  console.log(
    `${entry.name}: Prettier adds ${Math.round(formatted.time - runs[2].time)} ms to that fix of ${files} files`,
  );
}
