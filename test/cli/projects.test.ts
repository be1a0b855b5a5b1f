import fs from "node:fs";
import { describe, expect, test } from "vitest";
import { project, root, tsconfig } from "../support/project.ts";
import { callerOf, COPY, LENS_UPDATE, NULLABLE, UPDATED_CALL } from "../support/samples.ts";

const json = JSON.stringify;
const LIFT = ["fix", "--rule", "nullable-function", "--write"];
const WITH_TYPESCRIPT_5 = { "package.json": json({ devDependencies: { typescript: "^5.4.0" } }) };

describe("callers are found", () => {
  test.for(
    Object.entries({
      "through baseUrl and paths in a base file from a package": {
        "node_modules/@team/config/tsconfig.json": json({
          compilerOptions: {
            strict: true,
            target: "ES5",
            moduleResolution: "Node",
            downlevelIteration: true,
            baseUrl: "${configDir}/src",
          },
        }),
        "tsconfig.json":
          '// comments\n{ "extends": ["@team/config"], "compilerOptions": { "paths": { "~/*": ["./*"] } }, }',
        "src/use.ts": callerOf("~/ports"),
      },
      "under AMD with outFile": {
        "tsconfig.json": json({
          compilerOptions: { module: "amd", outFile: "out.js", baseUrl: "src", esModuleInterop: false },
        }),
        "src/use.ts": callerOf("ports"),
      },
      "under a solution-style tsconfig": {
        "tsconfig.json": json({ files: [], references: [{ path: "./tsconfig.app.json" }] }),
        "tsconfig.app.json": tsconfig({ baseUrl: "src" }),
        "src/use.ts": callerOf("ports"),
      },
      "with no tsconfig": { "tsconfig.json": undefined, "src/use.ts": callerOf("./ports") },
    }),
  )("%s", ([, files]) => {
    const all = { "tsconfig.json": tsconfig(), "package.json": "{}", "src/ports.ts": NULLABLE, ...files };
    const { cli, read } = project(Object.fromEntries(Object.entries(all).filter(([, text]) => text)), {});
    expect(cli(...LIFT).stderr).toContain("Fixed 1 site in 2 files, declined 0. The runtime goes in src/fp. It adds");
    expect(read("src/use.ts")).toContain(UPDATED_CALL);
    for (const [name, text] of Object.entries(files)) if (name.endsWith(".json") && text) expect(read(name)).toBe(text);
  });

  test("in a project that references this one", () => {
    const composite = { composite: true, noEmit: false, rootDir: "src", outDir: "out" };
    const { cli, read, has } = project({
      "tsconfig.json": json({ files: [], references: [{ path: "lib" }, { path: "app" }] }),
      "lib/tsconfig.json": tsconfig(composite),
      "lib/src/ports.ts": NULLABLE,
      "app/tsconfig.json": tsconfig(composite, { references: [{ path: "../lib" }] }),
      "app/src/use.ts": callerOf("../../lib/src/ports") + COPY,
    });
    expect(cli(...LIFT, "--rule", "nested-copy").stderr).toContain(
      "Fixed 2 sites in 2 files, declined 0. The runtime goes in app/src/fp, lib/src/fp. It adds",
    );
    expect(read("app/src/use.ts")).toContain(UPDATED_CALL);
    expect([has("lib/src/fp/option.ts"), has("app/src/fp/lens.ts")]).toEqual([true, true]);
  });

  test("from a sibling package, when the command runs inside one package of a repository", () => {
    const { at, read, cliIn } = project({
      ".git/HEAD": "",
      "lib/tsconfig.json": tsconfig(),
      "lib/src/ports.ts": NULLABLE,
      "app/tsconfig.json": tsconfig(),
      "app/src/use.ts": callerOf("../../lib/src/ports"),
    });
    expect(cliIn(at("lib"), ...LIFT).status).toBe(0);
    expect(read("app/src/use.ts")).toContain(UPDATED_CALL);
  });
});

test("a project on TypeScript 5 keeps its defaults: not strict, and every @types package", () => {
  const files = {
    "tsconfig.json": json({ compilerOptions: { target: "es2020" }, include: ["src"] }),
    "node_modules/@types/host/index.d.ts": "declare const host: { limits: number[] };",
    "src/a.ts":
      "export const a = { ...host, limits: { ...host.limits, 0: 1 } };\nexport const b = (text?: string) => text;",
  };
  const reasons = (more: object) =>
    JSON.parse(
      project({ ...files, ...more }).cli("check", "--json", "--rule", "nested-copy", "--rule", "nullable-function")
        .stdout,
    ).map(({ reason, message }) => reason ?? message);
  expect(reasons(WITH_TYPESCRIPT_5)).toEqual([expect.stringContaining("spreads an array")]);
  expect(reasons({})).toEqual([
    "This nested copy of `host` repeats the path at each level. A lens update would name the path once.",
    "`b` gives `null` or `undefined` when it has no value. An Option would make each caller handle that case.",
  ]);
});

test.for([
  ['{ "extends": "@team/missing" }', 'extends "@team/missing", which does not exist'],
  ['{ "extends": "./tsconfig.json" }', "extends itself"],
  ['{ "include": ', "not valid JSON"],
])("the tsconfig %s is refused with its cause", ([text, cause]) => {
  expect(project({ "tsconfig.json": text, "src/a.ts": COPY }).cli("check")).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(cause),
  });
});

describe("the runtime's copy", () => {
  const other = { "src/other.ts": "export {};" };
  test.for<[string, Record<string, string>, string, string]>([
    ["takes .js under nodenext", { "tsconfig.json": tsconfig({ module: "nodenext" }) }, "", '"../fp/lens.js"'],
    [
      "follows .ts imports",
      { "tsconfig.json": tsconfig({ allowImportingTsExtensions: true }), ...other },
      'import "../other.ts";\n',
      '"../fp/lens.ts"',
    ],
    [
      "follows the rest of the project",
      { ...other, "src/index.ts": 'export {} from "./other.js";' },
      "",
      '"../fp/lens.js"',
    ],
    [
      "follows a path alias",
      { "tsconfig.json": tsconfig({ paths: { "@/*": ["./src/*"] } }), ...other },
      'import "@/other";\n',
      '"@/fp/lens"',
    ],
    ["steps aside for the project's own fp/", { "src/fp/option.ts": "export {};" }, "", '"../fp-lantern/lens"'],
    ["stays inside its own package", { "src/deep/package.json": '{ "name": "deep" }', ...other }, "", '"./fp/lens"'],
    [
      "joins a copy that was moved",
      { "src/vendor/block.ts": fs.readFileSync(`${root}/runtime/src/block.ts`, "utf8") },
      "",
      '"../vendor/lens"',
    ],
    [
      "stays inside rootDir",
      { "tsconfig.json": tsconfig({ noEmit: false, outDir: "out", rootDir: "src/deep" }) },
      "",
      '"./fp/lens.js"',
    ],
  ])("%s", ([, files, head, specifier]) => {
    const { cli, read, typeErrors } = project({ ...files, "src/deep/a.ts": head + COPY });
    expect(cli("fix", "--write").stderr).toContain("Fixed 1 site");
    expect(read("src/deep/a.ts")).toContain(`import { Lens } from ${specifier};`);
    expect(typeErrors()).toBe("");
  });
});

test.for([
  ['"use client";\n\nimport "pkg";\n', '"use client";\n\nimport "pkg";\nIMPORT\n'],
  ['/// <reference lib="dom" />\n', '/// <reference lib="dom" />\nIMPORT\n\n'],
  ["/** @jsxImportSource preact */\n/** Renames. */\n", "/** @jsxImportSource preact */\nIMPORT\n\n/** Renames. */\n"],
  [
    'import "pkg";\nexport const early = rename({ user: { name: "" } });\nimport "./b";\n',
    'import "pkg";\nIMPORT\nexport const early = rename({ user: { name: "" } });\nimport "./b";\n',
  ],
  ['// Licence\nimport "./b";\n', '// Licence\nIMPORT\nimport "./b";\n'],
  ['// @ts-expect-error\nimport "./missing";\n', 'IMPORT\n// @ts-expect-error\nimport "./missing";\n'],
])("the import keeps clear of %j", ([head, expected]) => {
  const { cli, read } = project({ "src/a.tsx": head + COPY, "src/b.ts": "export {};" });
  cli("fix", "--write");
  expect(read("src/a.tsx").split("export function")[0]).toBe(
    expected.replace("IMPORT", 'import { Lens } from "./fp/lens";'),
  );
  expect(read("src/a.tsx")).toContain(LENS_UPDATE);
});

test("a project that cannot load is named, and the others are fixed", () => {
  const { cli, read } = project({
    "src/a.ts": COPY,
    "docs/tsconfig.json": json({ extends: "@site/missing" }),
    "docs/a.ts": COPY,
  });
  const { status, stderr } = cli("fix", "--write");
  expect([status, read("docs/a.ts")]).toEqual([2, COPY]);
  expect(stderr).toMatch(/Skipped a project: .*docs\/tsconfig\.json extends "@site\/missing"[^]*Fixed 1 site/);
  expect(read("src/a.ts")).toContain(LENS_UPDATE);
});

test("Yarn Plug'n'Play is named", () => {
  const { status, stderr } = project({ ".pnp.cjs": "", "src/a.ts": COPY }).cli("check");
  expect([status, stderr]).toEqual([2, expect.stringMatching(/Plug'n'Play.*node-modules/)]);
});
