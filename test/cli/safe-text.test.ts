import { spawnSync } from "node:child_process";
import fs from "node:fs";
import * as fc from "fast-check";
import { expect, test } from "vitest";
import { annotations } from "../../server/src/cli/github.ts";
import { commandsAfter } from "../../server/src/cli/next-command.ts";
import { reportsJson, reportText } from "../../server/src/cli/reports.ts";
import { safeText } from "../../server/src/cli/safe-text.ts";
import { reportsSarif } from "../../server/src/cli/sarif.ts";
import { checkView } from "../../server/src/cli/terminal/check-view.ts";
import { diffView } from "../../server/src/cli/terminal/diff.ts";
import { screenWith } from "../../server/src/cli/terminal/screen.ts";
import { cliPath, onTerminal, project, root } from "../support/project.ts";
import { bug, inSource, unread } from "../support/reports.ts";
import { COPY, MISMATCH } from "../support/samples.ts";

const onLinux = test.skipIf(process.platform !== "linux");

/** The lines that a terminal or a CI runner would obey. */
const obeyed = (output: string) =>
  output.split(/\r?\n/).filter((line) => /[^\P{Cc}\t\f]|^\s*::.*::|##(vso|teamcity)?\[/u.test(line));

const PIECES = [
  "\x1b[2J",
  "\x9b",
  "\x07",
  "\r",
  "\n",
  "\r\n",
  " ",
  "\u00a0",
  "\t",
  "::",
  "error",
  "#",
  "##",
  "[",
  "vso",
  "%0A",
  ",",
];
const hostile = fc
  .array(fc.constantFrom(...PIECES, "w".repeat(33)), { maxLength: 14 })
  .map((pieces) => pieces.join(""));

test("no form of output lets a message, a file's name or its code be obeyed", () => {
  const screen = screenWith(40, false);
  const property = fc.property(hostile, hostile, (text, name) => {
    const file = inSource(`${name}.ts`);
    const reports = [bug({ file, message: text, title: text }), unread({ file, message: text, reason: text })];
    const outcome = { reports, fileCount: 1, areRulesNamed: false, isPartial: false, baselineNotes: [text] };
    const outputs = [
      ...checkView(outcome, () => [text], commandsAfter([name], {}, ["fp-lantern"]), screen),
      ...diffView([{ path: file, before: text, after: name }], screen),
      ...reports.map(reportText),
      reportsJson(reports),
      safeText(text),
    ];
    expect(outputs.flatMap(obeyed)).toEqual([]);
    expect(JSON.parse(reportsJson(reports))[0].message).toBe(text);
    for (const line of annotations(reports, "."))
      expect(
        obeyed(line.replace(/^::warning (\w+=[^:,\n]*,){5}endColumn=\d+::[^\n]*$/, (all) => all.slice(2))),
      ).toEqual([]);
  });
  fc.assert(property, { numRuns: 300, seed: Number(process.env.FP_LANTERN_SEED ?? 1) });
  expect(obeyed(reportsSarif([bug({ message: PIECES.join(""), title: "##[error]" })]))).toEqual([]);
});

test("ordinary code is printed as it is", () => {
  const text = '::before {\r\n\tcontent: "## [日本]";\n\f  a::b::c\n';
  expect(safeText(text)).toBe(text);
});

onLinux("check and fix print a hostile file as text, and a diff that goes to a file is still exact", () => {
  const name = "src/\x1b[2J\n::error::name ##[error].ts";
  const text = `/*\n::error::line\n*/ ${COPY.replace("Zoë", "\x1b[2J\x9b ##[error]")}${MISMATCH}`;
  const { cli, folder, at, read } = project({ [name]: text, [`${name}.latin.ts`]: Buffer.from("// é", "latin1") });
  for (const { stdout, stderr } of [cli("check"), cli("fix")]) {
    expect(stdout).toContain("name ##\\[error].ts");
    expect(stderr).toContain("Skipped: src/\\u001b[2J\n\\::error::name");
    expect(obeyed(stdout + stderr)).toEqual([]);
  }
  const shown = onTerminal(folder, "check", { NO_COLOR: "1" });
  expect(shown).toContain('name: "\\u001b[2J\\u009b ##\\[error]');
  // The progress line is rewritten by moving to its first column and clearing it.
  expect(obeyed(shown.replaceAll("\x1b[1G\x1b[2K", ""))).toEqual([]);

  const patch = fs.openSync(at("fix.patch"), "w");
  spawnSync(process.execPath, [cliPath, "fix"], { cwd: folder, stdio: ["ignore", patch, "ignore"] });
  fs.closeSync(patch);
  expect(spawnSync("git", ["apply", "fix.patch"], { cwd: folder }).status).toBe(0);
  expect(read(name)).toContain('.set("\x1b[2J\x9b ##[error] 🦊")');
});

test("trace prints a test's name, its failure and its output as text", () => {
  const { cli, at } = project({
    "src/a.test.ts": `import { test } from "vitest";
      const said = "\\x1b[2J##[error]said\\n::error::said\\n:\\x07:error::hidden";
      const echo = (text: string) => text;
      test("named " + said, () => {
        process.stdout.write(said);
        throw new Error(echo(said));
      });`,
  });
  fs.mkdirSync(at("node_modules"));
  fs.symlinkSync(`${root}/node_modules/vitest`, at("node_modules/vitest"), "junction");
  const { stdout, stderr } = cli("trace", "src/a.test.ts");
  expect(stdout).toMatch(/Test failed: named .*##\\\[error\]said[^]*\n *\\::error::said/);
  expect(obeyed(stdout + stderr)).toEqual([]);
});
