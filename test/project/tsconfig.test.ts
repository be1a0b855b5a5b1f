// TypeScript 7 is shown a translation of each tsconfig. It must see the program that TypeScript 5 sees in the original.
import { createRequire } from "node:module";
import path from "node:path";
import * as fc from "fast-check";
import { expect, test } from "vitest";
import { Workspace } from "../../server/src/project/workspace.ts";
import { project } from "../support/project.ts";
import { homeOf } from "../support/tools.ts";

const ts5 = createRequire(import.meta.url)(homeOf("typescript-5"));
const json = JSON.stringify;
const oneOf = fc.constantFrom;

const SPECIFIERS = [
  "./near",
  "near",
  "src/near",
  "lib/far",
  "~/near",
  "~/far",
  "@far",
  "far",
  "pkg",
  "pkg/hidden",
  "twin",
];
const FILES = {
  "package.json": json({ devDependencies: { typescript: "5.9.3" } }),
  "app/src/main.ts": SPECIFIERS.map((specifier) => `import "${specifier}";\n`).join(""),
  ...Object.fromEntries(
    [
      "app/src/near",
      "app/src/near.web",
      "app/lib/far",
      "app/other",
      "base/src/near",
      "base/lib/far",
      "src/near",
      "lib/far",
      "app/src/twin",
    ].map((name) => [`${name}.ts`, "export {};"]),
  ),
  "node_modules/pkg/package.json": json({ name: "pkg", types: "old.d.ts", exports: { ".": "./new.d.ts" } }),
  ...Object.fromEntries(
    ["pkg/old", "pkg/new", "pkg/hidden", "twin/index", "@types/host/index"].map((name) => [
      `node_modules/${name}.d.ts`,
      "export {};",
    ]),
  ),
};

const STRICT = ["strictNullChecks", "noImplicitAny", "strictFunctionTypes"];
const place = oneOf("src/*", "./src/*", "../lib/*", "./lib/*", "${configDir}/lib/*");
const options = fc.record(
  {
    baseUrl: oneOf(".", "src", "..", "${configDir}/src", null),
    paths: fc.record(
      { "~/*": fc.array(place, { minLength: 1, maxLength: 2 }), "@far": oneOf(["./lib/far"]), "*": oneOf(["./lib/*"]) },
      { requiredKeys: [] },
    ),
    moduleResolution: oneOf("node", "Node10", "bundler"),
    target: oneOf("ES5", "es2020"),
    moduleSuffixes: oneOf([".web", ""], [""]),
    types: oneOf([], ["host"]),
    strict: fc.boolean(),
    noUncheckedIndexedAccess: fc.boolean(),
    ...Object.fromEntries(STRICT.map((name) => [name, fc.boolean()])),
  },
  { requiredKeys: [] },
);
const layer = fc.record(
  { compilerOptions: options, include: oneOf(["${configDir}/src"], ["../app"], ["../app/src", "../lib"]) },
  { requiredKeys: ["compilerOptions"] },
);
const chains = fc.sample(fc.tuple(layer, layer, layer, fc.boolean()), {
  seed: Number(process.env.FP_LANTERN_SEED ?? 1),
  numRuns: 40,
});

const isOwn = (file: string) => !/\/lib\.[\w.]*d\.ts$/.test(file);
const effective = (given) => [
  ...STRICT.map((name) => given[name] ?? given.strict ?? false),
  given.noUncheckedIndexedAccess ?? false,
];

test("options, inputs and imports come out as in TypeScript 5", () => {
  const resolved = new Set();
  for (const [first, second, own, isList] of chains) {
    const configs = {
      "base/first.json": json({
        ...first,
        compilerOptions: { module: "esnext", moduleResolution: "node", ...first.compilerOptions },
      }),
      "app/second.json": json({ ...second, ...(!isList && { extends: "../base/first" }) }),
      "app/tsconfig.json": json({ ...own, extends: isList ? ["../base/first.json", "./second"] : "./second" }),
    };
    const { folder, at } = project({ ...FILES, ...configs }, {});
    const main = at("app/src/main.ts");
    const parsed = ts5.getParsedCommandLineOfConfigFile(at("app/tsconfig.json"), { noLib: true }, ts5.sys);
    const named = (file?: string) => file && path.relative(folder, file);
    const expected = {
      options: effective(parsed.options),
      files: ts5
        .createProgram(parsed.fileNames, parsed.options)
        .getSourceFiles()
        .map(({ fileName }) => named(fileName))
        .toSorted(),
      imports: SPECIFIERS.map((specifier) =>
        named(ts5.resolveModuleName(specifier, main, parsed.options, ts5.sys).resolvedModule?.resolvedFileName),
      ),
    };
    const workspace = new Workspace([folder]);
    try {
      const actual = workspace.use(() => {
        const source = workspace.source(main);
        const { program } = source.project;
        return {
          options: effective(program.getCompilerOptions()),
          files: program.getSourceFileNames().filter(isOwn).map(named).toSorted(),
          imports: SPECIFIERS.map((specifier) => named(workspace.resolve(specifier, source))),
        };
      });
      expect(actual, Object.values(configs).join("\n")).toEqual(expected);
    } finally {
      workspace.close();
    }
    resolved.add(expected.imports.join());
  }
  expect(resolved.size).toBeGreaterThan(10);
});
