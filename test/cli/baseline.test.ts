import fs from "node:fs";
import { expect, test, vi } from "vitest";
import { BASELINE_FILE, baselineText, readBaseline } from "../../server/src/cli/baseline/file.ts";
import { check, type CheckFlags } from "../../server/src/cli/check.ts";
import { encode } from "../../server/src/project/disk-text.ts";
import { project, writeFiles, type Files } from "../support/project.ts";
import { COPY } from "../support/samples.ts";

const BOXES = "type Box = { seen: number; size: number };\ntype Mail = { inbox: Box; archive: Box };\n";
const wrong = (name: string) => `export const ${name} = (s: Mail) => ({ ...s, inbox: { ...s.archive, seen: 1 } });\n`;
const ENTRY = { file: "src/a.ts", rule: "mismatched-copy", in: "touch", code: "s archive" };

/** Runs `check` in this process, from the project's folder. */
function checking(files: Files) {
  const made = project(files);
  const run = async (flags: CheckFlags = {}, ...paths: string[]) => {
    const printed: string[] = [];
    const [start, spies] = [process.cwd(), (["log", "error"] as const).map((name) => vi.spyOn(console, name))];
    for (const spy of spies) spy.mockImplementation((text) => void printed.push(text));
    process.chdir(made.folder);
    try {
      return { status: await check(paths, flags), output: printed.join("\n") };
    } finally {
      process.chdir(start);
      for (const spy of spies) spy.mockRestore();
    }
  };
  return {
    ...made,
    run,
    record: (flags: CheckFlags = {}, ...paths: string[]) => run({ ...flags, "write-baseline": true }, ...paths),
    write: (more: Files) => writeFiles(made.folder, more),
    entries: (folder = ".") =>
      readBaseline(made.at(`${folder}/${BASELINE_FILE}`)).entries.map(({ file, rule }) => `${file} ${rule}`),
  };
}

test("only a new finding fails, also where it is the twin of an old one", async () => {
  const { run, record, write, read } = checking({ "src/a.ts": BOXES + wrong("touch") + COPY });
  expect(await record()).toEqual({ status: 0, output: expect.stringContaining("now holds 1 finding.") });
  expect(JSON.parse(read(BASELINE_FILE))).toEqual({ version: 1, findings: [ENTRY] });
  expect(await run()).toEqual({
    status: 0,
    output: expect.stringMatching(/^[^\n]*nested-copy[^]*1 finding in .* is left out/),
  });
  expect((await run({ "no-baseline": true })).status).toBe(1);

  write({ "src/a.ts": BOXES + wrong("twin") + wrong("touch") });
  const { status, output } = await run();
  expect([status, output.match(/^src\/a\.ts:\d+/gm)]).toEqual([1, ["src/a.ts:3"]]);
});

test("it survives moved lines, another format and a renamed function", async () => {
  const update = (name: string) =>
    `import { Lens } from "./lens";\nexport function ${name}(s: { a: { b: string } }) {\n`;
  const { run, record, write, at } = checking({
    "src/a.ts": `${update("rename")}  Lens.focus(s).at("a", "b").modify((b) => b + "!" + 1.50);\n}\n`,
  });
  fs.cpSync(`${import.meta.dirname}/../../runtime/src`, at("src"), { recursive: true });
  expect((await record()).output).toContain("holds 1 finding");
  const moved = `\t\tLens\r\n.focus(s) // why\r\n.at(\r\n'a',\r\n'b',\r\n).modify(b => (b + '!') + 1.5)\r\n}`;
  write({ "src/a.ts": `// A header.\r\n\r\n${update("shout")}${moved}` });
  expect(await run()).toEqual({ status: 0, output: expect.stringMatching(/is left out\. --no-baseline shows all\.$/) });
});

test("a run on some paths or rules leaves the other entries alone, and a whole one finds what is stale", async () => {
  const { run, record, write, entries, at } = checking({
    "fp-lantern.json": '{ "rules": { "nested-copy": "error" } }',
    "src/a.ts": BOXES + wrong("touch") + COPY,
    "src/b.ts": BOXES + wrong("touch"),
    "src/old/c.ts": BOXES + wrong("touch"),
  });
  await record();
  const all = entries();
  expect(all).toEqual([
    "src/a.ts mismatched-copy",
    "src/a.ts nested-copy",
    "src/b.ts mismatched-copy",
    "src/old/c.ts mismatched-copy",
  ]);
  write({ "src/a.ts": BOXES + wrong("touch") });
  fs.rmSync(at("src/old"), { recursive: true });
  for (const [flags, ...paths] of [
    [{}, "src/b.ts"],
    [{ rule: ["mismatched-copy"] }, "src/a.ts"],
    [{ recommended: true }, "src/a.ts"],
  ] as [CheckFlags, string][]) {
    expect((await run(flags, ...paths)).output).not.toContain("needs any more");
    await record(flags, ...paths);
    expect(entries()).toEqual(all);
  }
  expect(await run()).toEqual({
    status: 0,
    output: expect.stringContaining("has 2 entries that no finding needs any more, for src/a.ts, src/old/c.ts."),
  });
  expect((await record()).output).toContain("0 added, 2 removed");
  expect(entries()).toEqual([all[0], all[2]]);
});

test("a package keeps its own baseline, and what could not be checked is neither stale nor lost", async () => {
  const { run, record, write, entries } = checking({
    "src/a.ts": BOXES + wrong("touch"),
    "lib/tsconfig.json": "{}",
    [`lib/${BASELINE_FILE}`]: baselineText([]),
    "lib/b.ts": BOXES + wrong("touch"),
  });
  await record();
  const both = () => [entries(), entries("lib")];
  expect(both()).toEqual([["src/a.ts mismatched-copy"], ["b.ts mismatched-copy"]]);
  write({ "src/a.ts": Buffer.from("// é", "latin1") });
  await record();
  write({ "lib/tsconfig.json": '{ "extends": "missing" }' });
  expect(await run()).toEqual({ status: 2, output: expect.not.stringContaining("needs any more") });
  await expect(record()).rejects.toThrow("was not written, since the check was incomplete");
  expect(both()).toEqual([["src/a.ts mismatched-copy"], ["b.ts mismatched-copy"]]);
});

test("a baseline is written only above the files that it speaks of", async () => {
  const other = project({ "src/a.ts": COPY });
  await expect(checking({}).record({}, other.folder)).rejects.toThrow("Run this from the project's root");
});

test("entries have a line each, in one order", () => {
  const entries = ["b.ts", "B.ts", "ä.ts", "a.ts"].map((file) => ({ ...ENTRY, file }));
  expect(baselineText(entries)).toBe(baselineText(entries.toReversed()));
  expect(baselineText(entries).match(/(?<=^ {4}\{ "file": ")[^"]+/gm)).toEqual(["B.ts", "a.ts", "b.ts", "ä.ts"]);
});

test("a name matches however its accents are composed", async () => {
  const { run } = checking({
    "src/cafe\u0301.ts": BOXES + wrong("touch"),
    "src/th\u00e9.ts": BOXES + wrong("touch"),
    [BASELINE_FILE]: baselineText(["src/caf\u00e9.ts", "src/the\u0301.ts"].map((file) => ({ ...ENTRY, file }))),
  });
  expect(await run()).toEqual({ status: 0, output: expect.not.stringContaining("needs any more") });
});

test("a baseline that was saved on Windows is read, and keeps its encoding", async () => {
  const saved = (entries: (typeof ENTRY)[]) => encode(baselineText(entries).replaceAll("\n", "\r\n"), "utf-16le");
  const { record, at } = checking({ "src/a.ts": BOXES + wrong("touch"), [BASELINE_FILE]: saved([ENTRY, ENTRY]) });
  expect((await record()).output).toContain("0 added, 1 removed");
  expect(fs.readFileSync(at(BASELINE_FILE))).toEqual(saved([ENTRY]));
});

test.for([
  ["", "is empty"],
  [baselineText([ENTRY]).slice(0, 60), "is not valid JSON"],
  ["{\n<<<<<<< HEAD\n", "has a merge conflict on line 2"],
  ["[]", "must hold a JSON object"],
  ['{ "findings": [] }', 'needs "version": 1'],
  ['{ "version": 2, "findings": [] }', "needs a newer FP Lantern"],
  ['{ "version": 1, "findings": [null] }', 'finding 1 needs a string for "file"'],
])("the damaged baseline %j is refused, and not overwritten", async ([text, fault]) => {
  const { run, record, read } = checking({ "src/a.ts": COPY, [BASELINE_FILE]: text });
  for (const attempt of [run, record])
    await expect(attempt()).rejects.toThrow(new RegExp(`${BASELINE_FILE}.*${fault}`));
  expect(read(BASELINE_FILE)).toBe(text);
});
