import { expect, onTestFinished, test } from "vitest";
import { Workspace } from "../../server/src/project/workspace.ts";
import { connect } from "../support/lsp.ts";
import { project, tsconfig } from "../support/project.ts";
import { callerOf, COPY, NULLABLE, UPDATED_CALL } from "../support/samples.ts";

const MANY = Object.fromEntries(Array.from({ length: 120 }, (_, n) => [`src/many/m${n}.ts`, "export {};"]));
const LEGACY = {
  "app/tsconfig.json": JSON.stringify({ extends: "./base.json", include: ["src", "../src/many"] }),
  "app/base.json": JSON.stringify({ compilerOptions: { baseUrl: "src", moduleResolution: "node" } }),
  "app/node_modules/@types/clock/index.d.ts": "declare const now: Date;",
  "app/src/globals.d.ts": "declare const zone: string;",
  "app/src/lib/size.ts": "export const size = 1 as number;",
  "app/src/main.ts": "export {};",
};

function workspaceOn(files) {
  const { folder, at } = project(files);
  const workspace = new Workspace([folder]);
  onTestFinished(() => workspace.close());
  return { workspace, at };
}

test("a first look has the unsaved text, aliases, @types and declaration files, and no other file", () => {
  const { workspace, at } = workspaceOn({ ...MANY, ...LEGACY });
  const main = at("app/src/main.ts");
  const look = () => workspace.use(() => workspace.sourceAtFirstLook(main));
  const seesAll = () => look().project.program.getSourceFileNames().includes(at("src/many/m0.ts"));
  workspace.setText(main, 'import { size } from "lib/size";\nexport const all = { size, zone, now };');
  const { file, checker, tsconfig: config } = look();
  const type = checker.getTypeAtLocation(file.statements[1].declarationList.declarations[0].name);
  expect(checker.typeToString(type)).toBe("{ size: number; zone: string; now: Date; }");
  expect([config, seesAll()]).toEqual([at("app/tsconfig.json"), false]);
  workspace.setText(main, "export const typed = 1;");
  expect([look().file.text, seesAll(), workspace.isAtFirstLook]).toEqual(["export const typed = 1;", true, false]);
});

test.for([
  ["a small project", { "src/a.ts": COPY }, "src/a.ts"],
  ["a file that the project leaves out", { ...MANY, "tsconfig.json": '{ "include": ["src"] }', "a.ts": COPY }, "a.ts"],
  [
    "a solution",
    {
      ...MANY,
      "tsconfig.json": '{ "files": [], "references": [{ "path": "./tsconfig.app.json" }] }',
      "tsconfig.app.json": tsconfig(),
      "src/a.ts": COPY,
    },
    "src/a.ts",
  ],
] as const)("%s is loaded whole", ([, files, name]) => {
  const { workspace, at } = workspaceOn(files);
  expect(workspace.use(() => workspace.sourceAtFirstLook(at(name)).file.text)).toBe(COPY);
  expect(workspace.isAtFirstLook).toBe(false);
});

test("findings from the first look give way to those from the whole project", async () => {
  const editor = await connect({
    ...MANY,
    "src/script.ts": "class Box { n = 1; }",
    "src/a.ts": `export const f = (s: { box: Box }) => ({ ...s, box: { ...s.box, n: 2 } });\n${COPY}`,
  });
  const counts = [];
  editor.connection.onNotification(
    "textDocument/publishDiagnostics",
    ({ diagnostics }) => void counts.push(diagnostics.length),
  );
  await editor.type("src/a.ts");
  // Only the whole project knows that a Box is a class instance.
  await expect.poll(() => counts, { timeout: 20_000 }).toEqual([2, 1]);
});

test("a fix that was listed at the first look reaches callers that the file does not import", async () => {
  const editor = await connect({ ...MANY, "src/ports.ts": NULLABLE, "src/use.ts": callerOf("./ports") });
  await editor.type("src/ports.ts");
  const [action] = await editor.actions("src/ports.ts", "portOf", { triggerKind: 2 });
  const { edit } = await editor.resolve(action);
  expect(editor.applied(edit)["src/use.ts"]).toContain(UPDATED_CALL);
});

test("a broken tsconfig is reported at the first look", () => {
  const { workspace, at } = workspaceOn({ ...MANY, "tsconfig.json": '{ "extends": "./gone" }', "src/a.ts": COPY });
  expect(() => workspace.use(() => workspace.sourceAtFirstLook(at("src/a.ts")))).toThrow('extends "./gone"');
});
