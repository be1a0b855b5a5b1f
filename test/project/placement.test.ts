import fs from "node:fs";
import path from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { Workspace } from "../../server/src/project/workspace.ts";
import { project, tsconfig, type Files } from "../support/project.ts";
import { callerOf, COPY, LENS_UPDATE, NULLABLE, UPDATED_CALL } from "../support/samples.ts";

const json = JSON.stringify;
const EMPTY = "export {};";

function opened(files: Files) {
  const made = project(files);
  const workspace = new Workspace([made.folder]);
  onTestFinished(() => workspace.close());
  const placeOf = (name: string) =>
    workspace.use(() => {
      const source = workspace.source(made.at(name));
      const config = path.relative(made.folder, source.tsconfig);
      return workspace.isForUnlistedFiles(source.project) ? `unlisted, like ${config}` : config;
    });
  return { ...made, workspace, placeOf };
}

test("a file belongs to the project that lists it, else to one that imports it, else to its package's unlisted files", () => {
  const composite = { composite: true, noEmit: false };
  const expected = {
    "app/src/main.ts": "app/tsconfig.app.json",
    "app/src/imported.ts": "app/tsconfig.app.json",
    "app/src/both.ts": "app/tsconfig.app.json",
    "app/src/main.spec.ts": "app/tsconfig.spec.json",
    "app/tools/listed-above.ts": "tsconfig.json",
    "app/jest.config.ts": "unlisted, like app/tsconfig.app.json",
    "scripts/release.ts": "unlisted, like tsconfig.json",
  };
  const { placeOf } = opened({
    ...Object.fromEntries(Object.keys(expected).map((name) => [name, EMPTY])),
    "app/src/main.ts": 'import "./imported";',
    "tsconfig.json": tsconfig({}, { include: ["app/tools"] }),
    "app/tsconfig.json": json({ files: [], references: [{ path: "tsconfig.spec.json" }] }),
    "app/tsconfig.app.json": tsconfig(composite, { include: [], files: ["src/main.ts", "src/both.ts"] }),
    "app/tsconfig.spec.json": tsconfig(composite, {
      include: ["src/*.spec.ts", "src/both.ts"],
      references: [{ path: "tsconfig.app.json" }],
    }),
  });
  expect(Object.fromEntries(Object.keys(expected).map((name) => [name, placeOf(name)]))).toEqual(expected);
});

test("unlisted files see the options and globals of the nearest tsconfig, and it sees none of theirs", () => {
  const { workspace, at } = opened({
    "tsconfig.json": tsconfig({ noUncheckedIndexedAccess: true, rootDir: "src" }),
    "src/env.d.ts": "declare const DECLARED: string;",
    "src/globals.ts": "export {};\ndeclare global { const ADDED: string; }",
    "src/main.ts": "export const seen = SETUP;",
    "test/setup.ts": "export {};\ndeclare global { const SETUP: string; }",
    "test/a.ts": "export const all: string = [DECLARED + ADDED + SETUP][0];",
  });
  const errorsIn = (name: string) =>
    workspace.use(() => {
      const { program } = workspace.source(at(name)).project;
      return [...program.getProgramDiagnostics(), ...program.getSemanticDiagnostics(at(name))].map(({ text }) => text);
    });
  expect([errorsIn("test/a.ts"), errorsIn("src/main.ts")]).toEqual([
    ["Type 'string | undefined' is not assignable to type 'string'."],
    [expect.stringContaining("Cannot find name 'SETUP'.")],
  ]);
});

test("the unlisted files of a package are loaded once, however they are asked for", () => {
  const names = Array.from({ length: 30 }, (_, n) => `test/${n}/a.test.ts`);
  const { workspace, at } = opened(Object.fromEntries(["src/main.ts", ...names].map((name) => [name, EMPTY])));
  const projects = names.map((name) => workspace.use(() => workspace.source(at(name)).project));
  expect(new Set(projects).size).toBe(1);
});

test("an unlisted file may come and go", () => {
  const { workspace, at, placeOf } = opened({ "src/main.ts": EMPTY, "old.ts": EMPTY, "stays.ts": EMPTY });
  const roots = () => workspace.use(() => workspace.source(at("stays.ts")).project.program.getRootFileNames());
  expect(roots()).toContain(at("old.ts"));
  fs.renameSync(at("old.ts"), at("new.ts"));
  workspace.changedOnDisk(at("old.ts"), "deleted");
  workspace.changedOnDisk(at("new.ts"), "created");
  expect([placeOf("new.ts"), roots().toSorted()]).toEqual([
    "unlisted, like tsconfig.json",
    [at("new.ts"), at("stays.ts")],
  ]);
});

test("excluded tests have their calls updated, and share the package's copy of the runtime", () => {
  const { cli, read, has, typeErrors } = project({
    "tsconfig.json": tsconfig({ paths: { "@/*": ["./src/*"] } }),
    "src/ports.ts": NULLABLE,
    "test/ports.test.ts": callerOf("@/ports") + COPY,
  });
  expect(cli("fix", "--write", "--rule", "nullable-function", "--rule", "nested-copy").status).toBe(0);
  for (const written of [UPDATED_CALL, LENS_UPDATE]) expect(read("test/ports.test.ts")).toContain(written);
  expect([has("src/fp/lens.ts"), has("test/fp"), has("fp"), typeErrors()]).toEqual([true, false, false, ""]);
});

test("a commit hook's other files are skipped", () => {
  const others = { "src/env.d.ts": "declare const A: 1;", "a.js": "", "README.md": "" };
  const { cli } = project({ ...others, "src/a.ts": COPY });
  expect(cli("check", "src/a.ts", ...Object.keys(others))).toMatchObject({
    status: 0,
    stdout: expect.stringContaining("1 site in 1 file"),
  });
  for (const command of ["check", "fix"])
    expect(cli(command, "--json", ...Object.keys(others))).toMatchObject({ status: 0, stdout: "[]\n" });
});

test("a folder leaves out what git ignores, unless that is what was named", () => {
  const { cli } = project({
    ".git/info/exclude": "scratch.ts",
    ".gitignore": "/src/made\n*.out.ts",
    "src/.gitignore": "!kept.out.ts",
    ...Object.fromEntries(["a", "made/b", "c.out", "kept.out", "scratch"].map((name) => [`src/${name}.ts`, COPY])),
  });
  const filesIn = (place: string) => JSON.parse(cli("check", "--json", place).stdout).map(({ file }) => file);
  expect([".", "src", "src/made", "src/c.out.ts"].map(filesIn)).toEqual([
    ["src/a.ts", "src/kept.out.ts"],
    ["src/a.ts", "src/kept.out.ts"],
    ["src/made/b.ts"],
    ["src/c.out.ts"],
  ]);
});
