import fs from "node:fs";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { CancellationTokenSource } from "vscode-languageserver";
import { CAPABLE, connect, withoutRuntimeNote } from "../support/lsp.ts";
import { writeFiles } from "../support/project.ts";
import { callerOf, CHAIN, COPY, LENS_UPDATE, MISMATCH, NULLABLE } from "../support/samples.ts";

const patiently = { timeout: 20_000 };
const titles = (actions) => actions.map(({ title, disabled }) => (disabled ? `(${title})` : withoutRuntimeNote(title)));
const copies = (count: number) =>
  Array.from({ length: count }, (_, n) => COPY.replace("rename", `rename${n}`)).join("");

test("a warning links to its entry in the manual, and can be mended or silenced", async () => {
  const editor = await connect({ "src/a.ts": MISMATCH });
  await editor.type("src/a.ts");
  await expect
    .poll(() => editor.hints("src/a.ts"), patiently)
    .toMatchObject([{ code: "mismatched-copy", severity: 2 }]);
  const link = new URL(editor.hints("src/a.ts")[0].codeDescription.href);
  expect(fs.readFileSync(fileURLToPath(link), "utf8")).toContain(`\n## ${link.hash.slice(1)}\n`);

  const actions = await editor.actions("src/a.ts", "...s.archive", { only: ["quickfix"] });
  expect(titles(actions)).toEqual(["Copy from s.inbox instead", "Disable mismatched-copy for this line"]);
  expect(editor.applied((await editor.resolve(actions[0])).edit)["src/a.ts"]).toContain("{ ...s.inbox, seen: 1 }");
  const [[{ newText, range }]] = Object.values<any>(actions[1].edit.changes);
  await editor.type(
    "src/a.ts",
    MISMATCH.split(/(?<=\n)/)
      .toSpliced(range.start.line, 0, newText)
      .join(""),
  );
  await expect.poll(() => editor.hints("src/a.ts"), patiently).toEqual([]);
});

test("the project's levels win over the user's, and follow the file as it changes", async () => {
  const settings = { rules: { "nested-copy": "info", "nullable-function": "hint" }, ignore: ["src/b.ts"] };
  const editor = await connect({ "src/a.ts": COPY + CHAIN, "src/b.ts": COPY }, { settings });
  const severities = (name: string) => editor.hints(name)?.map(({ severity }) => severity);
  await editor.type("src/a.ts");
  await editor.type("src/b.ts");
  await expect.poll(() => [severities("src/a.ts"), severities("src/b.ts")], patiently).toEqual([[3, 4], []]);

  const configure = async (text: string) => {
    writeFiles(editor.folder, { "fp-lantern.json": text });
    const changes = [{ uri: editor.uriOf("fp-lantern.json"), type: 2 }];
    await editor.connection.sendNotification("workspace/didChangeWatchedFiles", { changes });
  };
  await configure('{ "rules": { "nested-copy": "error", "nullable-function": "off" } }');
  await expect.poll(() => severities("src/a.ts"), patiently).toEqual([1]);
  expect(await editor.actions("src/a.ts", "leadOf", { only: ["quickfix"] })).toEqual([]);
  await configure('{ "rules": { "nested-copy": 2 } }');
  await expect
    .poll(() => editor.messages, patiently)
    .toEqual([expect.stringContaining("2 is not a level for nested-copy")]);
});

test("a companion is offered with the reason, or explained if it turns up late", async () => {
  const editor = await connect({
    "src/index.ts": NULLABLE,
    "src/use.ts": callerOf("./index"),
    "package.json": '{ "main": "index.js" }',
  });
  await editor.type("src/index.ts");
  const asked = await editor.actions("src/index.ts", "portOf");
  expect(titles(asked)).toEqual(["Add portOfOption beside it", "(Lift into Option)"]);
  expect(asked[1].disabled.reason).toContain("entry point");
  const { edit } = await editor.resolve(asked[0]);
  expect([editor.applied(edit)["src/use.ts"], editor.messages]).toEqual([undefined, []]);

  const [unasked] = await editor.actions("src/index.ts", "portOf", { triggerKind: 2 });
  expect((await editor.resolve(unasked)).edit).toEqual(edit);
  expect(editor.messages).toEqual([expect.stringMatching(/takes the place of "Lift into Option".*entry point/)]);
});

test("fix-all in a file takes the unsaved text, leaves the warnings, and runs on save only by name", async () => {
  const editor = await connect({ "src/a.ts": "export {};" });
  await editor.type("src/a.ts", MISMATCH + copies(2));
  const onSave = (kind: string) => editor.actions("src/a.ts", "type", { only: [kind], triggerKind: 2 });
  expect(await onSave("source.fixAll")).toEqual([]);
  const [action] = await onSave("source.fixAll.fpLantern");
  expect(await editor.actions("src/a.ts", "type", { only: ["source.fixAll"] })).toMatchObject([
    { title: action.title },
  ]);

  const applied = editor.applied((await editor.resolve(action)).edit);
  expect([applied["src/a.ts"].split(LENS_UPDATE).length - 1, applied["src/a.ts"].includes("...s.archive")]).toEqual([
    2,
    true,
  ]);
  const { "src/a.ts": text, ...runtime } = applied;
  writeFiles(editor.folder, runtime);
  await editor.type("src/a.ts", text);
  expect((await editor.resolve((await onSave("source.fixAll.fpLantern"))[0])).edit).toEqual({});
});

test("fix-all in the workspace reports progress, asks for a preview and answers other requests meanwhile", async () => {
  const workspaceEdit = { ...CAPABLE.workspace.workspaceEdit, changeAnnotationSupport: {} };
  const capabilities = { ...CAPABLE, workspace: { ...CAPABLE.workspace, workspaceEdit } };
  const declining = "export const f = (s: { a: { x: 1 } }) => ({ z: 0, ...s, a: { ...s.a, x: 1 } });";
  const editor = await connect(
    { "src/a.ts": copies(15), "src/b.ts": copies(15), "src/c.ts": declining },
    { capabilities },
  );
  await editor.type("src/a.ts");
  const progress = [];
  editor.connection.onUnhandledProgress(({ value }) => void progress.push(value));
  const fixAll = (token = new CancellationTokenSource().token) =>
    editor.connection.sendRequest<any>("fpLantern/fixAll", { progressToken: "p" }, token);
  const started = async () => {
    progress.length = 0;
    await expect.poll(() => progress.length, { ...patiently, interval: 1 }).toBeGreaterThan(0);
  };

  const order = [];
  const running = fixAll().finally(() => order.push("fix-all"));
  await started();
  expect(titles(await editor.actions("src/a.ts", "...s,", { only: ["quickfix"] }))).toEqual(["Convert to lens update"]);
  order.push("actions");
  const { edit, ...counts } = await running;
  expect([order, counts]).toEqual([["actions", "fix-all"], { fixed: 30, declined: 1, files: 2 }]);
  expect(progress.at(-1).message).toBe("30 fixed");
  expect(progress.at(-1).percentage).toBeGreaterThan(progress[0].percentage);
  expect(Object.values(edit.changeAnnotations)).toMatchObject([{ needsConfirmation: true }]);
  expect(editor.applied(edit)["src/b.ts"].split(LENS_UPDATE)).toHaveLength(16);
  expect(editor.logged).toEqual([expect.stringMatching(/c\.ts:1: `z: 0` comes before `\.\.\.s`/)]);

  const cancel = new CancellationTokenSource();
  const cancelled = fixAll(cancel.token);
  await started();
  cancel.cancel();
  await expect(cancelled).rejects.toThrow("cancelled");

  const overtaken = fixAll();
  await started();
  await editor.type("src/a.ts", `\n${copies(15)}`);
  await expect(overtaken).rejects.toThrow("a.ts changed while");
});

test("a hint follows a change to a type that its site does not mention", async () => {
  const source = (type: string) =>
    `type Box = ${type};\nexport const f = (s: Box) => ({ ...s, a: { ...s.a, x: 1 } });\n`;
  const editor = await connect({ "src/a.ts": source("{ a: { x: number } }") });
  await editor.type("src/a.ts");
  await expect.poll(() => editor.hints("src/a.ts"), patiently).toHaveLength(1);
  await editor.type("src/a.ts", source("{ a: { x: string } }"));
  await expect.poll(() => editor.hints("src/a.ts"), patiently).toEqual([]);
});
