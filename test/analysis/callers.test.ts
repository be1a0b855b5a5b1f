// A signature changes only if every mention is accounted for. Otherwise the reason names the place.
import fs from "node:fs";
import { describe, expect, test } from "vitest";
import { companioned, rewritten } from "../support/fixing.ts";
import { project, tsconfig } from "../support/project.ts";
import { callerOf, NULLABLE, UPDATED_CALL } from "../support/samples.ts";

const json = JSON.stringify;
const RULE = "nullable-function";
const FIND = "export function find(on: boolean) { return on ? 1 : null; }\n";
const reasonWith = (files: object, main = FIND) => companioned(RULE, { "src/find.ts": main, ...files });

describe("a function keeps its signature for", () => {
  test.for<[string, string, string, string]>([
    ["require", "tools/a.cjs", 'const { find } = require("../src/find");\nfind(true);', "loaded by `require`"],
    ["require, by a computed key", "tools/a.cjs", 'require("../src/find")[process.argv[2]]();', "as a whole"],
    ["import() that is handed on", "src/a.ts", 'export const m = import("./find");', "as a whole"],
    ["import() of a built path", "src/a.ts", "export const m = (name: string) => import(`./${name}`);", "pattern"],
    ["a glob", "tools/a.js", 'export const all = import.meta.glob("../src/*.ts");', "pattern"],
    ["a spy", "test/a.ts", 'import * as m from "../src/find";\nvi.spyOn(m, "find");', "as a spy does"],
    ["a mock in a dot folder", ".storybook/a.ts", 'jest.mock("../src/find");', "mock"],
    ["a worker", "src/a.ts", 'export const worker = "./find.ts";', "string names its module"],
    ["a platform's variant", "src/find.ios.ts", "export const find = (on: boolean) => +on;", "may be loaded instead"],
    ["a manual mock", "src/__mocks__/find.ts", "export const find = () => 1;", "may be loaded instead"],
    ["a host's settings", "serverless.yml", "handler: src/find.find", "a configuration file"],
    ["a template", "src/A.svelte", '<script>import * as all from "./find"</script>', "cannot read"],
  ])("%s", ([, file, text, words]) => {
    const reason = reasonWith({ [file]: text });
    expect(reason).toContain(words);
    expect(reason).toContain(file.split("/").at(-1));
  });

  test("a variant that moduleSuffixes picks", () => {
    const files = {
      "tsconfig.json": tsconfig({ moduleSuffixes: [".tv", ""] }),
      "src/find.tv.ts": "export const find = (on: boolean) => +on;",
      "src/a.ts": 'import { find } from "./find";\nexport const one = find(true);',
    };
    expect(reasonWith(files)).toContain("find.tv.ts");
  });
});

test("callers through import(), a namespace's default and dot folders are updated", async () => {
  const { text } = await rewritten(RULE, {
    "src/find.ts": "function find(on: boolean) { return on ? 1 : null; }\nexport default find;",
    "src/.hidden/a.ts": 'import find from "../find";\nexport const hidden = find(false) === null;',
    "src/main.ts": `
      import * as all from "./find";
      import { hidden } from "./.hidden/a";
      export async function probe() {
        const { default: late } = await import("./find");
        return [hidden, all.default(false), late(false), await import("./find").then((m) => m.default(true))];
      }`,
  });
  expect(text).toContain("function find(on: boolean): Option<");
});

test.for([".github/scripts/a.ts", ".storybook/a.ts"])("the caller %s is updated", (file) => {
  const { cli, read } = project({
    "src/ports.ts": NULLABLE,
    [file]: callerOf("../".repeat(file.split("/").length - 1) + "src/ports"),
  });
  cli("fix", "--rule", RULE, "--write");
  expect(read(file)).toContain(UPDATED_CALL);
});

test("a folder that is opened through a link has the same callers", () => {
  const { at, read, cli } = project(
    { "real/tsconfig.json": tsconfig(), "real/src/ports.ts": NULLABLE, "real/src/use.ts": callerOf("./ports") },
    {},
  );
  fs.symlinkSync(at("real"), at("link"), "junction");
  expect(cli("fix", "--rule", RULE, "--write", "link/src/ports.ts").status).toBe(0);
  expect(read("real/src/use.ts")).toContain(UPDATED_CALL);
});

describe("a package", () => {
  const manifest = (fields: object) => ({ "package.json": json({ name: "p", version: "1.0.0", ...fields }) });
  test.for([
    { files: ["lib"] },
    { types: "lib/index.d.ts" },
    { peerDependencies: {} },
    { scripts: { prepack: "tsc" } },
  ])("that is published with %j may have any file imported", (fields) =>
    expect(reasonWith(manifest(fields))).toMatch(/without an `exports` map.*package\.json/),
  );

  test.for([
    { main: "index.js" },
    { files: ["lib"], private: true },
    { files: ["lib"], exports: "./lib/other.js" },
    { files: ["lib"], bin: "cli.js" },
  ])("with %j offers no file to others", (fields) => {
    const { cli, read } = project({ ...manifest(fields), "src/find.ts": FIND });
    cli("fix", "--rule", RULE, "--write");
    expect(read("src/find.ts")).toContain("function find(on: boolean): Option<");
  });
});

describe("a method keeps its signature for", () => {
  const shelf = (access = "") =>
    `export class Shelf {\n  size = 0;\n  ${access}top(): number | undefined { return [1].at(this.size); }\n  has() { return this.top() !== undefined; }\n}\n`;
  const IMPORT = 'import { Shelf } from "../src/find";\n';
  test.for([
    ["a literal cast to the class", "export const s = { top: () => 1 } as Shelf;"],
    ["a literal cast twice", "export const s = { top: () => 1 } as unknown as Shelf;"],
    [
      "a class cast twice",
      "class Fake { top() { return 1; } other = 1 }\nexport const s = new Fake() as unknown as Shelf;",
    ],
    ["a literal of type any", "const fake: any = { top: () => 1 };\nexport const s: Shelf = fake;"],
    ["a generated double", "export const s = mock<Shelf>();"],
  ])("%s", ([, text]) => {
    expect(reasonWith({ "test/a.ts": IMPORT + text }, shelf())).toMatch(/(double|same member|another type).*a\.ts/);
  });

  test.for([
    "(new Shelf() as unknown as { top(): number }).top();",
    "interface Inside { top(): number }\nconst inside = new Shelf() as unknown as Inside;\ninside.top();",
    "(new Shelf() as any).top();",
  ])("a private one, reached by %s", (text) => {
    expect(reasonWith({ "test/a.ts": IMPORT + text }, shelf("private "))).toMatch(/called through .*a\.ts/);
  });
});
