import { execFileSync } from "node:child_process";
import fs from "node:fs";
import { expect, test } from "vitest";
import { noSuchCommand, parse } from "../../server/src/cli/arguments.ts";
import { helpText } from "../../server/src/cli/help.ts";
import { rulePage } from "../../server/src/cli/rule-page.ts";
import { reportsSarif } from "../../server/src/cli/sarif.ts";
import { markdownView } from "../../server/src/cli/terminal/markdown.ts";
import { screenWith } from "../../server/src/cli/terminal/screen.ts";
import { noSuchRule } from "../../server/src/engine/config.ts";
import { rules } from "../../server/src/rules/index.ts";
import { project, root } from "../support/project.ts";

const screen = screenWith(80, false);
const manual = fs.readFileSync(`${root}/docs/rules.md`, "utf8");

test("--help fits 80 columns, and it and SARIF say what each rule finds", () => {
  const help = helpText(screen);
  expect(help.split("\n").filter((line) => line.length > 80)).toEqual([]);
  for (const { id, finds } of rules) expect(help.replace(/\s+/g, " ")).toContain(` ${id} ${finds}`);
  expect(help).toMatch(/find bugs[^]* wrapped-condition [^]*unread failures\n {2}dropped-result [^]* nested-copy /);
  expect(
    JSON.parse(reportsSarif([])).runs[0].tool.driver.rules.map(({ shortDescription }) => shortDescription.text),
  ).toEqual(rules.map(({ finds }) => finds));
});

test("every rule has a page, whose prose fits a terminal and has no Markdown left", () => {
  for (const { id } of rules) {
    const lines = markdownView(rulePage(id, manual), screen);
    expect(lines.join("\n")).toMatch(new RegExp(`^${id}\n[^]*\nBefore:\n[^]*\nAfter:\n[^]*\nLeave it if `));
    const prose = lines.filter((line) => !line.startsWith("    "));
    expect(prose.filter((line) => line.length > 80 || /^\||```|\*\*\w|\.md[#)]/.test(line))).toEqual([]);
  }
});

test("rule works from a copy of the CLI that has no docs", () => {
  const { at } = project({ "package.json": '{ "version": "1.0.0" }' }, {});
  fs.cpSync(`${root}/dist/cli.mjs`, at("dist/cli.mjs"));
  expect(execFileSync(process.execPath, [at("dist/cli.mjs"), "rule", "mismatched-copy"]).toString()).toBe(
    rulePage("mismatched-copy", manual),
  );
});

test("a mistyped command, flag or rule gets the nearest, and a stray word gets none", () => {
  expect(["chekc", "fxi", "rules", "Trace", "build"].map(noSuchCommand).map((text) => text.split(". ")[1])).toEqual([
    'Did you mean "check"?',
    'Did you mean "fix"?',
    'Did you mean "rule"?',
    'Did you mean "trace"?',
    "See fp-lantern --help.",
  ]);
  expect(noSuchRule("droped-results")).toContain('Did you mean "dropped-result"?');
  expect(noSuchRule("mismatched")).toContain('Did you mean "mismatched-copy"?');
  expect(noSuchRule("semicolons")).toContain("The rules are ");
  expect(() => parse("fix", ["--wirte"])).toThrow("fix has no flag --wirte. Did you mean --write?");
  expect(() => parse("check", ["src", "--rules=x"])).toThrow("check has no flag --rules. Did you mean --rule?");
  expect(() => parse("check", ["-json"])).toThrow("check has no flag -json. Did you mean --json?");
  expect(() => parse("check", ["--write"])).toThrow("check has no flag --write. It belongs to fp-lantern fix.");
  expect(() => parse("check", ["--rule"])).toThrow(/--rule.*missing/);
  expect(parse("check", ["--", "--odd.ts"]).positionals).toEqual(["--odd.ts"]);
});
