import { spawnSync } from "node:child_process";
import fs from "node:fs";
import { describe, expect, test } from "vitest";
import { writeAll } from "../../server/src/cli/write.ts";
import { encode } from "../../server/src/project/disk-text.ts";
import { project, root } from "../support/project.ts";
import { callerOf, COPY, LENS_UPDATE, NULLABLE } from "../support/samples.ts";

test("--help and --version", () => {
  const { cli } = project({});
  expect(cli("fix", "--help")).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/check \[paths\][^]*lsp --stdio[^]*nested-copy/),
  });
  expect(cli("--version").stdout).toBe(`${JSON.parse(fs.readFileSync(`${root}/package.json`, "utf8")).version}\n`);
});

test.for([
  [[], "Name a command"],
  [["mend"], 'no command "mend"'],
  [["check", "--wirte"], "--wirte"],
  [["check", "nowhere"], "nowhere does not exist"],
  [["check", "src/a.ts", "gone.md"], "gone.md does not exist"],
  [["fix", "--rule", "nope"], "The rules are nested-copy,"],
  [["fix", "--target", "ramda"], 'target "ramda"'],
  [["check", "--json", "--github"], "Choose --json or --github"],
  [["lsp"], "needs --stdio"],
  [["trace"], "exactly one file"],
  [["trace", "src/a.ts", "--out", "src/a.ts"], "ends in .fptrace"],
  [["trace", "src/a.ts", "--timeout", "soon"], "whole number"],
])("%j is refused with its cause", ([args, cause]) => {
  expect(project({ "src/a.ts": COPY }).cli(...args)).toMatchObject({
    status: 2,
    stdout: "",
    stderr: expect.stringContaining(cause),
  });
});

test("check lists hints, and other sites only by --rule", () => {
  const { cli } = project({ "src/a.ts": `${COPY}${NULLABLE}export const all = [portOf];\n` });
  expect(cli("check")).toMatchObject({
    status: 0,
    stdout:
      "src/a.ts:2:12  nested-copy  This nested copy of `s` repeats the path at each level. A lens update would name the path once.\n1 site in 1 file, 1 fixable.\n",
  });
  expect(JSON.parse(cli("check", "--rule", "nullable-function", "--json").stdout)).toEqual([
    {
      rule: "nullable-function",
      file: "src/a.ts",
      line: 4,
      column: 17,
      level: "action",
      message:
        "`portOf` gives `null` or `undefined` when it has no value. An Option would make each caller handle that case. Add portOfOption beside it.",
      fixable: true,
      reason: expect.stringContaining("(a.ts:7)"),
      recommended: false,
      why: expect.stringContaining("only add a separate function"),
    },
  ]);
});

test("without --write, fix prints a patch that gives the same result", () => {
  const [shown, written] = [project({ "src/a.ts": COPY }), project({ "src/a.ts": COPY })];
  const { stdout } = shown.cli("fix", "--rule", "nested-copy");
  expect([shown.read("src/a.ts"), shown.has("src/fp")]).toEqual([COPY, false]);
  expect(spawnSync("git", ["apply"], { cwd: shown.folder, input: stdout }).status).toBe(0);
  const { stderr } = written.cli("fix", "--write");
  const copies = fs.readdirSync(written.at("src/fp")).map((name) => written.read(`src/fp/${name}`));
  const size = `${copies.length} files and ${(copies.join("").split("\n").length - 1).toLocaleString("en-US")} lines`;
  expect(stderr).toBe(`Fixed 1 site in 1 file, declined 0. The runtime goes in src/fp. It adds ${size}.\n`);
  for (const name of ["src/a.ts", "src/fp/lens.ts"]) expect(shown.read(name)).toBe(written.read(name));
  expect(written.read("src/a.ts")).toContain(LENS_UPDATE);
});

describe("files as people save them", () => {
  const FIXED = `import { Lens } from "./fp/lens";\n\n${COPY.replace(/\{ \.\.\.s,.*\}/, LENS_UPDATE)}`;
  test.for(["utf-8", "utf-8 with mark", "utf-16le", "utf-16be"] as const)("%s with CRLF", (encoding) => {
    const saved = (text: string) => encode(text.replaceAll("\n", "\r\n"), encoding);
    const { cli, at } = project({ "src/a.ts": saved(COPY) });
    expect(cli("fix", "--write").status).toBe(0);
    expect(fs.readFileSync(at("src/a.ts"))).toEqual(saved(FIXED));
  });

  test("another encoding is skipped by name, and a fix that would need that file adds a companion", () => {
    const bytes = Buffer.from(`// café\n${callerOf("./ports")}`, "latin1");
    const { cli, at, read } = project({ "src/ports.ts": NULLABLE, "src/old.ts": bytes });
    expect(cli("fix", "--rule", "nullable-function", "--write").stderr).toMatch(
      /Skipped: src\/old.ts is neither UTF-8[^]*Add portOfOption beside it: old\.ts is neither/,
    );
    expect([fs.readFileSync(at("src/old.ts")), read("src/ports.ts")]).toEqual([
      bytes,
      expect.stringContaining(NULLABLE),
    ]);
  });

  test("modes and links survive, in a path with spaces and other scripts", () => {
    const { cli, at, read } = project({ "mes données/日本.ts": COPY, "src/index.ts": "" });
    fs.chmodSync(at("mes données/日本.ts"), 0o751);
    fs.symlinkSync(at("mes données/日本.ts"), at("src/link.ts"));
    expect(cli("fix", "mes données", "--write").status).toBe(0);
    expect([read("src/link.ts").includes(LENS_UPDATE), fs.statSync(at("src/link.ts")).mode & 0o777]).toEqual([
      true,
      0o751,
    ]);
  });
});

describe("all or nothing", () => {
  test("a read-only caller", () => {
    const { cli, at, read, has } = project({ "src/ports.ts": NULLABLE, "src/use.ts": callerOf("./ports") });
    fs.chmodSync(at("src/use.ts"), 0o444);
    expect(cli("fix", "--rule", "nullable-function", "--write")).toMatchObject({
      status: 2,
      stderr: expect.stringContaining("src/use.ts is read-only"),
    });
    expect([read("src/ports.ts"), has("src/fp")]).toEqual([NULLABLE, false]);
  });

  test("a write that fails midway", () => {
    const { at, read, has } = project({ "src/a.ts": "old", "src/file": "" });
    const changes = [
      { path: at("src/a.ts"), before: "old", after: "new" },
      { path: at("src/made/b.ts"), before: undefined, after: "new" },
      { path: at("src/file/c.ts"), before: undefined, after: "new" },
    ];
    expect(() => writeAll(changes)).toThrow(/src\/file.*Nothing was changed/);
    expect([read("src/a.ts"), has("src/made")]).toEqual(["old", false]);
  });
});
