// `check` and `fix` on whole packages, beside `tsc --noEmit`.
import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { root } from "../../scripts/shell.mjs";
import { copyOf, PACKAGES } from "../corpus/packages.mjs";
import { lantern, medians, tsc } from "./commands.mjs";
import { compare } from "./race.mjs";

const fixing = (rule) => ["fix", "--rule", rule, "--no-format"];
const WORK = [
  [["check"], 3],
  [fixing("nested-copy"), 4],
  [fixing("nullable-function"), 5],
  [fixing("fail-fast-validation"), 5],
  // Of the other rules, this has the most sites that change their callers.
  [fixing("curry-function"), 5],
];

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
    const { time, memory, output } = runs[index];
    assert.ok(JSON.parse(output).length > 0);
    const name = `${entry.name}: ${command.slice(0, 3).join(" ")}`;
    compare(`${name}, against tsc`, time, check.time, limit);
    if (process.platform === "linux") compare(`${name}, its memory`, memory, check.memory, 2, "MB");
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
