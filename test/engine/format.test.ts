import { spawnSync } from "node:child_process";
import { describe, expect, test } from "vitest";
import { connect } from "../support/lsp.ts";
import { cliPath, project, root, writeFiles } from "../support/project.ts";
import { COPY, LENS_UPDATE, NULLABLE, THREE_RULES, VALIDATOR } from "../support/samples.ts";
import { provide } from "../support/tools.ts";

const json = JSON.stringify;
const NARROW = { ".prettierrc": json({ printWidth: 50, semi: false, singleQuote: true, useTabs: true }) };
const WRAPPED = /Lens\.focus\(s\)\n\t+\.at\('user', 'name'\)/;
const SOURCE = { "src/a.ts": COPY + NULLABLE + VALIDATOR };

test.for(["prettier-2", "prettier-3"] as const)("%s accepts what the fixes write, the runtime too", (tool) => {
  const { folder, cli, read, typeErrors } = project({ ...NARROW, ...SOURCE });
  const prettier = provide(tool, folder);
  prettier("--write", "src");
  expect(cli("fix", ...THREE_RULES, "--write").stderr).toMatch(/^Fixed 3 sites/);
  expect(read("src/a.ts")).toMatch(WRAPPED);
  expect(prettier("--list-different", "src")).toEqual({ status: 0, output: "" });
  expect(typeErrors()).toBe("");
});

test("Biome's formatter, linter and import order accept what the fixes write, the runtime too", () => {
  const { folder, cli } = project({
    "package.json": json({ type: "module", devDependencies: { "@biomejs/biome": "*" } }),
    "biome.json": json({ formatter: { lineWidth: 60 }, javascript: { formatter: { quoteStyle: "single" } } }),
    "src/early.ts": "export type Early = 1;",
    "src/late.ts": "export const late = 1;",
    "src/a.ts": `import type { Early } from "./early";\nimport { late } from "./late";\nexport const one: Early = late;\n${SOURCE["src/a.ts"]}`,
    "src/b.ts": `import type { Early } from "./early";\nexport const one: Early = 1;\n${COPY}`,
  });
  const biome = provide("biome", folder);
  biome("check", "--write", "src");
  expect(cli("fix", ...THREE_RULES, "--write").stderr).toMatch(/^Fixed 4 sites/);
  const { status, output } = biome("check", "--error-on-warnings", "src");
  expect(status, output).toBe(0);
});

const SYMBOLS = "✔ saved ⚠ 👩‍💻 می‌خواهم";

test.for([
  ["biome", ".biome.json", "includes"],
  ["biome-1", "biome.json", "include"],
] as const)("%s keeps every character, and follows %s with what that extends and overrides", ([tool, name, key]) => {
  const { folder, cli, read } = project({
    [name]: json({ extends: ["./shared/base.json"], overrides: [{ [key]: ["src/**"], formatter: { lineWidth: 50 } }] }),
    "shared/base.json": json({ javascript: { formatter: { quoteStyle: "single" } } }),
    "src/a.ts": `// ${SYMBOLS}\n${COPY.replace("Zoë 🦊", SYMBOLS)}`,
  });
  const biome = provide(tool, folder);
  biome("format", "--write", "src");
  expect(cli("fix", "--rule", "nested-copy", "--write").stderr).toMatch(/^Fixed 1 site/);
  expect(read("src/a.ts")).toMatch(WRAPPED);
  expect(read("src/a.ts").split(SYMBOLS)).toHaveLength(3);
  expect([biome("format", "src").status, read("shared/base.json")]).toEqual([0, expect.stringContaining("single")]);
});

test.for([
  ["oxfmt", { ".oxfmtrc.json": NARROW[".prettierrc"] }, []],
  ["vite-plus", { "vite.config.ts": `export default { fmt: ${NARROW[".prettierrc"]} };` }, ["fmt"]],
] as const)("%s accepts what the fixes write, though Prettier is there too", ([tool, settings, command]) => {
  const manifest = json({ type: "module", devDependencies: { [tool]: "*", prettier: "*" } });
  const { folder, cli, read } = project({ "package.json": manifest, ".prettierrc": "{}", ...settings, ...SOURCE });
  provide("prettier-3", folder);
  const oxfmt = provide(tool, folder);
  oxfmt(...command, "src");
  expect(cli("fix", ...THREE_RULES, "--write").stderr).toMatch(/^Fixed 3 sites/);
  expect(read("src/a.ts")).toMatch(WRAPPED);
  const { status, output } = oxfmt(...command, "--check", "src");
  expect(status, output).toBe(0);
});

test.for(["", "export   const odd = 1\n"])("a file keeps its CRLF line ends, with %j in it", (untidy) => {
  const { folder, cli, read } = project({ ...NARROW, "src/a.ts": COPY });
  provide("prettier-3", folder)("--write", "src");
  writeFiles(folder, { "src/a.ts": (read("src/a.ts") + untidy).replaceAll("\n", "\r\n") });
  cli("fix", "--rule", "nested-copy", "--write");
  expect(read("src/a.ts")).not.toMatch(/[^\r]\n/);
  expect(read("src/a.ts").replaceAll("\r", "")).toMatch(WRAPPED);
});

test("the runtime's copy raises nothing in a host whose linter has every rule on", () => {
  const { folder, cli } = project({ "package.json": json({ devDependencies: { oxlint: "*" } }), ...SOURCE });
  cli("fix", ...THREE_RULES, "--write");
  const lint = (place: string) =>
    spawnSync(process.execPath, [`${root}/node_modules/oxlint/bin/oxlint`, "-D", "all", place], { cwd: folder }).status;
  expect([lint("src/a.ts"), lint("src/fp")]).toEqual([1, 0]);
});

test("in a file that was not formatted, only the fix's own lines are, at their neighbours' indentation", () => {
  const untidy = "export   const  odd = [1,2,\n   3];\n";
  const { folder, cli, read } = project({
    ...NARROW,
    "src/a.ts": `${untidy}\n${COPY}\n${untidy.replace("odd", "even")}`,
  });
  provide("prettier-3", folder);
  cli("fix", "--write");
  expect(read("src/a.ts")).toContain("{\n  return Lens.focus(s)\n    .at('user', 'name')\n    .set('Zoë 🦊')\n}");
  expect(read("src/a.ts").match(/^export {3}const {2}\w+ = \[1,2,\n {3}3\];$/gm)).toHaveLength(2);
});

test.for<[string, object, string[]]>([
  ["with --no-format", {}, ["--no-format"]],
  ["in a file that the formatter ignores", { ".prettierignore": "src/a.ts" }, []],
])("nothing is formatted %s", ([, files, flags]) => {
  const { folder, cli, read } = project({ ...NARROW, ...files, "src/a.ts": COPY });
  provide("prettier-3", folder);
  expect(cli("fix", "--write", ...flags).stderr).toMatch(/^Fixed 1 site/);
  expect(read("src/a.ts")).toContain(LENS_UPDATE);
});

const standIn = (body: string) => ({
  ".prettierrc": "{}",
  "node_modules/prettier/package.json": "{}",
  "node_modules/prettier/index.js": `exports.resolveConfig = async () => ({});\nexports.format = (text) => { ${body} };`,
  "src/a.ts": COPY,
});

test.for([
  ['throw new Error("no such plugin")', "no such plugin"],
  ["process.exit(1)", "it ended early"],
  ["for (;;);", "it did not finish in 3 s"],
  [`return text.replace('.at("user"', '.at("nobody"')`, "it would change the code, and not only its layout"],
  [`return text.replace("🦊", "?")`, "it would change the code, and not only its layout"],
  ['return text.replace("export function", "// @ts-expect-error\\nexport function")', "would not type-check"],
])("if the formatter does `%s`, the fix arrives unformatted with a note", ([body, note]) => {
  const { folder, read } = project(standIn(body));
  const env = { ...process.env, FP_LANTERN_FORMAT_TIMEOUT_MS: body.startsWith("for") ? "3000" : "" };
  const { status, stderr } = spawnSync(process.execPath, [cliPath, "fix", "--write"], {
    cwd: folder,
    encoding: "utf8",
    env,
  });
  expect([status, stderr]).toEqual([0, expect.stringMatching(new RegExp(`Not formatted.*${note}`))]);
  expect(read("src/a.ts")).toContain(LENS_UPDATE);
});

describe("the editor runs the formatter", () => {
  const MARKING = standIn(
    'require("fs").writeFileSync(`${__dirname}/ran`, ""); return text.replace("Lens.focus", "Lens .focus");',
  );
  test.for([
    ["in a trusted workspace", { isTrusted: true }, {}, true],
    ["not in an untrusted one", { isTrusted: false }, {}, false],
    ["not for a client that says nothing of trust", {}, {}, false],
    ["not with the setting off", { isTrusted: true }, { format: false }, false],
  ] as const)("%s", async ([, options, settings, runs]) => {
    const editor = await connect(MARKING, { options, settings });
    await editor.type("src/a.ts");
    const { edit } = await editor.resolve((await editor.actions("src/a.ts", "...s"))[0]);
    expect(editor.applied(edit)["src/a.ts"]).toContain(runs ? "Lens .focus" : "Lens.focus");
    expect(editor.has("node_modules/prettier/ran")).toBe(runs);
  });
});
