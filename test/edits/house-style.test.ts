// With no formatter to run, a fix follows what the file and its neighbours show.
import { describe, expect, test } from "vitest";
import { code, project, tsconfig } from "../support/project.ts";
import { COPY } from "../support/samples.ts";

const json = JSON.stringify;
const MODULES = Object.fromEntries(
  ["api", "zoo", "deep/near"].map((name) => [`src/${name}.ts`, "export const a = 1; export type A = 1;"]),
);

function headOf(head: string, files = {}, file = "src/deep/a.ts") {
  const { cli, read } = project({ ...MODULES, ...files, [file]: `${head}\n\n${COPY}` });
  expect(cli("fix", "--write").stderr).toMatch(/^Fixed 1 site/);
  return read(file).split("\n\nexport function")[0];
}

describe("a new import stands", () => {
  const LENS = 'import { Lens } from "../fp/lens";';
  test.for(
    Object.entries({
      "in order among its kind": `import "node:fs";\nimport { a } from "../api";\n${LENS}\nimport { a as b } from "../zoo";`,
      "above siblings": `${LENS}\nimport { a } from "./near";`,
      "in a group of its own": `import { x } from "pkg";\n\n${LENS}\nimport { a } from "./near";`,
      "above the closing types": `import { a } from "../api";\n${LENS}\nimport type { A } from "../api";`,
      "among the types, where those are sorted in": `import type { A } from "../api";\nimport { a } from "../api";\nimport type { A as B } from "../deep/near";\n${LENS}\nimport type { A as C } from "../zoo";`,
    }),
  )("%s", ([, expected]) => {
    expect(headOf(expected.replace(/^import \{ ?Lens.*\n{0,2}|\n.*Lens.*$/m, "").trimEnd())).toBe(expected);
  });
});

test("quotes, braces and semicolons are the file's", () => {
  const { cli, read } = project({
    "src/a.ts": "export const f = (s: {a: {b: 1, c: string}}): typeof s => ({...s, a: {...s.a, b: 1, c: 'c'}})\n",
  });
  cli("fix", "--rule", "nested-copy", "--write");
  expect(read("src/a.ts")).toMatch(/^import \{Lens\} from '\.\/fp\/lens'\n[^]*\.at\('a'\)\.merge\(\{b: 1, c: 'c'\}\)/);
});

test.for([
  ["n => n * 2", "views => views + 1"],
  ["(n) => n * 2", "(views) => views + 1"],
])("beside `%s`, a new arrow function is `%s`", ([existing, expected]) => {
  const { cli, read } = project({
    "src/a.ts": code(`
      export const doubled = [1].map(${existing});
      export const bump = (s: { day: { views: number } }): typeof s => ({ ...s, day: { ...s.day, views: s.day.views + 1 } });`),
  });
  cli("fix", "--rule", "nested-copy", "--write");
  expect(read("src/a.ts")).toContain(`.modify(${expected})`);
});

test("an invented name is camelCase", () => {
  const { cli, read } = project({
    "src/a.ts": code(`
      export function bump(s: { daily_stats: { page_views: number } }): typeof s {
        return { ...s, daily_stats: { ...s.daily_stats, page_views: s.daily_stats.page_views + 1 } };
      }`),
  });
  cli("fix", "--write");
  expect(read("src/a.ts")).toContain("(pageViews) => pageViews + 1");
});

describe("the runtime's import resolves where the code runs", () => {
  test.for<[string, object, string, string]>([
    [
      "not through an alias that is the package's own name",
      {
        "package.json": json({ name: "@shop/core", private: true, exports: { ".": "./src/api.ts" } }),
        "tsconfig.json": tsconfig({ paths: { "@shop/core/*": ["./src/*"] } }),
      },
      'import "@shop/core/api";',
      "../fp/lens",
    ],
    [
      "with .js where Node loads what tsc wrote",
      { "tsconfig.json": tsconfig({ noEmit: false, outDir: "out", rootDir: "src" }) },
      "export {};",
      "../fp/lens.js",
    ],
    [
      "with .js, though an import of types has none",
      { "src/b.ts": 'import "./api.js";' },
      'import type { A } from "../api";',
      "../fp/lens.js",
    ],
    [
      "with .ts under Deno",
      { "deno.json": "{}", "tsconfig.json": tsconfig({ allowImportingTsExtensions: true }) },
      "export {};",
      "../fp/lens.ts",
    ],
  ])("%s", ([, files, head, specifier]) => {
    expect(headOf(head, files)).toContain(`from "${specifier}";`);
  });

  test("under Deno with no tsconfig", () => {
    const { cli, read } = project({ "deno.json": "{}", "a.ts": COPY }, {});
    cli("fix", "--write");
    expect(read("a.ts")).toContain('from "./fp/lens.ts";');
    expect(read("fp/lens.ts")).toMatch(/^\/\/ deno-lint-ignore-file\n[^]*from "\.\/focus\.ts";/);
  });
});

test("the runtime's copy turns ESLint off, and the rules that object to that", () => {
  const { cli, read } = project({
    "package.json": json({ devDependencies: { eslint: "9", "eslint-plugin-unicorn": "56" } }),
    "src/a.ts": COPY,
  });
  cli("fix", "--write");
  expect(read("src/fp/lens.ts").split("\n", 2)).toEqual([
    "/* eslint-disable */",
    "/* eslint max-lines: [1, 1], unicorn/no-abusive-eslint-disable: 0 */",
  ]);
});
