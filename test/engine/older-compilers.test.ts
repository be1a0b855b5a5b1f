// What a fix writes is held to the compiler that the project really has.
import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { expect, test } from "vitest";
import { needsOf, OLDEST_COMPILER } from "../../server/src/targets/bundled/runtime-needs.ts";
import { rules } from "../../server/src/rules/index.ts";
import { code, project, root } from "../support/project.ts";
import { COPY, NULLABLE, THREE_RULES, VALIDATOR } from "../support/samples.ts";
import { homeOf, provide, type Tool } from "../support/tools.ts";

const json = JSON.stringify;
const require = createRequire(import.meta.url);
const RUNTIME = fs.readdirSync(`${root}/runtime/src`).map((name) => `${root}/runtime/src/${name}`);
const nameOf = (file: string) => path.basename(file, ".ts");
const config = (options: object) =>
  json({
    compilerOptions: { strict: true, noEmit: true, types: [], lib: ["es2019"], moduleResolution: "node", ...options },
  });

function failingModules(tool: Tool, target: string) {
  const ts = require(homeOf(tool));
  const { options } = ts.convertCompilerOptionsFromJson(JSON.parse(config({ target })).compilerOptions, root);
  const errors = ts.getPreEmitDiagnostics(ts.createProgram(RUNTIME, options));
  return [...new Set(errors.map(({ file, messageText }) => (file ? nameOf(file.fileName) : messageText)))].toSorted();
}
const needing = (has) =>
  RUNTIME.map(nameOf)
    .filter((name) => has(needsOf(name)))
    .toSorted();

test("each module of the runtime needs just the compiler that it is said to", () => {
  expect(needing(({ since }) => since !== OLDEST_COMPILER)).toEqual(
    expect.arrayContaining(failingModules("typescript-4.1", "es2019")),
  );
  expect(failingModules("typescript-4.3", "es2019")).toEqual([]);
  expect(failingModules("typescript-4.3", "es5")).toEqual(needing(({ iterates }) => iterates));
});

test("Prettier 2.6 can read the whole runtime", () => {
  const { format } = require(homeOf("prettier-2"));
  for (const file of RUNTIME) expect(format(fs.readFileSync(file, "utf8"), { filepath: file })).toContain("export");
});

test.for(["es5", "es2019"])("the three fixes compile under TypeScript 4.1 for %s", (target) => {
  const { folder, cli } = project({ "tsconfig.json": config({ target }), "src/a.ts": COPY + NULLABLE + VALIDATOR });
  const tsc = provide("typescript-4.1", folder);
  expect(cli("fix", ...THREE_RULES, "--write").stderr).toContain("Fixed 3 sites");
  expect(tsc()).toEqual({ status: 0, output: "" });
});

function reasonsUnder(version: string, options: object, rule: string, source: string) {
  const manifest = json({ devDependencies: { typescript: `~${version}.2` } });
  const { cli } = project({ "package.json": manifest, "tsconfig.json": config(options), "src/a.ts": code(source) });
  const reasons = JSON.parse(cli("check", "--json", "--rule", rule).stdout).map(({ fixable, reason }) =>
    fixable ? "fixed" : reason,
  );
  return [...new Set(reasons)];
}

test("an older compiler than the runtime's is named", () => {
  expect(reasonsUnder("3.9", { target: "es2019" }, "nested-copy", COPY)).toEqual([
    "The runtime that it would copy needs TypeScript 4.1, and the project has 3.9.",
  ]);
});

test("ES5 gets no generator without downlevelIteration", () => {
  const {
    id,
    docs: { example },
  } = rules.find((rule) => /state/.test(rule.id) && !rule.docs.example.includes("@fp-lantern"));
  expect(reasonsUnder("5.0", { target: "es5" }, id, example)).toEqual([
    expect.stringMatching(/TypeScript 5\.0 .* ES5 without downlevelIteration/),
  ]);
  expect(reasonsUnder("5.0", { target: "es5", downlevelIteration: true }, id, example)).toEqual(["fixed"]);
});

test("a narrowing that only 5.4 keeps inside a callback is not counted on", () => {
  const { folder, cli, read } = project({
    "tsconfig.json": config({ target: "es2019" }),
    "src/a.ts": code(`
      export function bump(s: { a: { n: number } }, by?: number): typeof s {
        by = by ?? 1;
        return { ...s, a: { ...s.a, n: s.a.n + by } };
      }`),
  });
  const tsc = provide("typescript-4.3", folder);
  cli("fix", "--write");
  expect(read("src/a.ts")).toContain("Lens.focus");
  expect(tsc()).toEqual({ status: 0, output: "" });
});
