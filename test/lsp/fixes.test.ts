import { once } from "node:events";
import fs from "node:fs";
import { expect, test } from "vitest";
import { CAPABLE, connect } from "../support/lsp.ts";
import { installRuntime, isRunning, writeFiles } from "../support/project.ts";
import { callerOf, COPY, LENS_UPDATE, NULLABLE, UPDATED_CALL } from "../support/samples.ts";

const patiently = { timeout: 20_000 };
const QUICK_FIXES = { only: ["quickfix"] };
const TWO_FILES = { "src/ports.ts": NULLABLE, "src/use.ts": callerOf("./ports") };

test("hints follow the unsaved text, and go when the file closes", async () => {
  const editor = await connect({ "src/a.ts": "export {};" });
  await editor.type("src/a.ts", COPY + NULLABLE);
  await expect
    .poll(() => editor.hints("src/a.ts"), patiently)
    .toMatchObject([{ code: "nested-copy", severity: 4, range: { start: { line: 1, character: 11 } } }]);
  await editor.close("src/a.ts");
  await expect.poll(() => editor.hints("src/a.ts"), patiently).toEqual([]);
});

test("an edit is built on resolve, names its versions and writes nothing itself", async () => {
  const editor = await connect(TWO_FILES, { settings: { runtimeFolder: "src/lib/fp" } });
  await editor.type("src/ports.ts");
  await editor.type("src/ports.ts", `// unsaved\n${NULLABLE}`);
  const [action] = await editor.actions("src/ports.ts", "portOf");
  expect([action.kind, action.edit]).toEqual(["refactor.rewrite", undefined]);
  const { edit } = await editor.resolve(action);
  expect(edit.documentChanges.map((change) => change.kind ?? change.textDocument.version)).toEqual([
    "create",
    "create",
    null,
    null,
    2,
    null,
  ]);
  expect(editor.applied(edit)).toEqual({
    "src/lib/fp/block.ts": expect.stringContaining("export class Once"),
    "src/lib/fp/option.ts": expect.stringContaining("export const Option"),
    "src/ports.ts": expect.stringMatching(
      /^import { Option } from ".\/lib\/fp\/option";\n\n\/\/ unsaved\n.*Option<number>/,
    ),
    "src/use.ts": expect.stringContaining(UPDATED_CALL),
  });
  expect([editor.has("src/lib"), editor.read("src/ports.ts")]).toEqual([false, NULLABLE]);
});

test("a title says how much of the runtime its fix adds, until the project has that", async () => {
  const editor = await connect({ "src/a.ts": COPY });
  await editor.type("src/a.ts");
  const [action] = await editor.actions("src/a.ts", "...s");
  const resolved = await editor.resolve(action);
  const added = Object.entries<string>(editor.applied(resolved.edit)).filter(([name]) => name !== "src/a.ts");
  const lines = added.reduce((sum, [, text]) => sum + text.split("\n").length - 1, 0);
  const title = `Convert to lens update (bundled runtime: adds ${added.length} files, ${lines} lines)`;
  const [passing] = await editor.actions("src/a.ts", "...s", { triggerKind: 2 });
  expect([action.title, passing.title, resolved.title]).toEqual([title, title, title]);

  const later = await connect({ "src/a.ts": COPY, ...Object.fromEntries(added) });
  await later.type("src/a.ts");
  expect((await later.actions("src/a.ts", "...s"))[0].title).toBe("Convert to lens update");
});

test("a fix whose title could not name the runtime asks before it adds that", async () => {
  const workspaceEdit = { ...CAPABLE.workspace.workspaceEdit, changeAnnotationSupport: {} };
  const capabilities = { ...CAPABLE, workspace: { ...CAPABLE.workspace, workspaceEdit } };
  const editor = await connect(TWO_FILES, { capabilities });
  await editor.type("src/ports.ts");
  const [passing] = await editor.actions("src/ports.ts", "portOf", { triggerKind: 2 });
  const [asked] = await editor.actions("src/ports.ts", "portOf");
  expect(passing.title).toBe("Lift into Option");
  expect(asked.title).toMatch(/^Lift into Option \(bundled runtime: adds 2 files, \d+ lines\)$/);
  expect((await editor.resolve(passing)).edit.changeAnnotations).toEqual({
    preview: { label: asked.title, needsConfirmation: true },
  });
  expect((await editor.resolve(asked)).edit.changeAnnotations).toBeUndefined();
});

test("an action offered for older text is refused", async () => {
  const editor = await connect({ "src/a.ts": COPY });
  await editor.type("src/a.ts");
  const [action] = await editor.actions("src/a.ts", "...s");
  await editor.type("src/a.ts", `\n${COPY}`);
  expect((await editor.resolve(action)).edit).toBeUndefined();
  expect(editor.messages).toEqual([expect.stringContaining("The code has changed")]);
});

test("a caller that changed on disk unannounced is never edited from its old text", async () => {
  const editor = await connect(TWO_FILES);
  await editor.type("src/ports.ts");
  const [action] = await editor.actions("src/ports.ts", "portOf");
  writeFiles(editor.folder, { "src/use.ts": `\n\n${callerOf("./ports")}`, "src/new.ts": callerOf("./ports") });
  const applied = editor.applied((await editor.resolve(action)).edit);
  expect([applied["src/use.ts"], applied["src/new.ts"]]).toEqual([
    expect.stringMatching(/^\n\nimport[^]*toUndefined/),
    expect.stringContaining(UPDATED_CALL),
  ]);
});

test("a first call that appeared on disk unannounced is updated too", async () => {
  const editor = await connect({ "src/ports.ts": NULLABLE, "src/use.ts": "export {};" });
  await editor.type("src/ports.ts");
  const [action] = await editor.actions("src/ports.ts", "portOf");
  writeFiles(editor.folder, { "src/use.ts": callerOf("./ports") });
  expect(editor.applied((await editor.resolve(action)).edit)["src/use.ts"]).toContain(UPDATED_CALL);
});

test("a closed file goes back to the disk's text, and a deleted one is forgotten", async () => {
  const editor = await connect({ ...TWO_FILES, "src/gone.ts": callerOf("./ports") });
  await editor.type("src/use.ts", "export {};");
  await editor.type("src/gone.ts");
  await editor.type("src/ports.ts");
  await editor.actions("src/ports.ts", "portOf");
  await editor.close("src/use.ts");
  await editor.close("src/gone.ts");
  fs.rmSync(editor.at("src/gone.ts"));
  await editor.connection.sendNotification("workspace/didChangeWatchedFiles", {
    changes: [{ uri: editor.uriOf("src/gone.ts"), type: 3 }],
  });
  const { edit } = await editor.resolve((await editor.actions("src/ports.ts", "portOf"))[0]);
  expect(Object.keys(editor.applied(edit)).toSorted()).toEqual([
    "src/fp/block.ts",
    "src/fp/option.ts",
    "src/ports.ts",
    "src/use.ts",
  ]);
  expect(editor.logged).toEqual([]);
});

test("a declined site is a disabled action with its reason, also when only verifying shows it", async () => {
  const editor = await connect({
    "src/a.ts": `${NULLABLE.replace("portOf", "PortOf")}const s = { k: 0, a: { b: { n: 1 } } };\nexport const t = { ...s, k: 1, a: { ...s.a, b: { n: "" } } };`,
  });
  await editor.type("src/a.ts");
  expect(await editor.actions("src/a.ts", "PortOf")).toMatchObject([
    { disabled: { reason: expect.stringContaining("component") } },
  ]);
  await editor.resolve((await editor.actions("src/a.ts", "...s"))[0]);
  const [again] = await editor.actions("src/a.ts", "...s");
  expect(again.disabled.reason).toMatch(/^A lens returns the same type .* would not type-check/);
});

test("a client without resolve gets the edit at once, and one that cannot create files is told what to do", async () => {
  const eager = await connect({ "src/a.ts": COPY }, { capabilities: { workspace: CAPABLE.workspace } });
  await eager.type("src/a.ts");
  expect(eager.applied((await eager.actions("src/a.ts", "...s"))[0].edit)["src/a.ts"]).toContain(LENS_UPDATE);

  const plain = await connect({ "src/a.ts": COPY }, { capabilities: { textDocument: CAPABLE.textDocument } });
  await plain.type("src/a.ts");
  expect((await plain.resolve((await plain.actions("src/a.ts", "...s"))[0])).disabled.reason).toContain(
    "fp-lantern fix --write",
  );
});

test("an installed runtime is imported, not copied", async () => {
  const editor = await connect({
    "src/a.tsx": `import { Option } from "@fp-lantern/runtime";\n${COPY}export const none = Option.none();`,
  });
  installRuntime(editor.folder);
  await editor.type("src/a.tsx");
  const { edit } = await editor.resolve((await editor.actions("src/a.tsx", "...s", { only: ["refactor"] }))[0]);
  expect(editor.applied(edit)).toEqual({
    "src/a.tsx": expect.stringContaining('import { Lens, Option } from "@fp-lantern/runtime";'),
  });
});

test("updating the runtime asks before it overwrites", async () => {
  const editor = await connect({
    "src/a.ts": COPY,
    "src/fp/lens.ts": "/*! FP Lantern runtime: lens. */\nexport {};\n",
  });
  const edit = await editor.connection.sendRequest<any>("fpLantern/runtimeUpdate", { uri: editor.uriOf("src/a.ts") });
  expect(Object.values(edit.changeAnnotations)).toMatchObject([{ needsConfirmation: true }]);
  writeFiles(editor.folder, editor.applied(edit));
  expect(editor.typeErrors()).toBe("");
  expect(await editor.connection.sendRequest("fpLantern/runtimeUpdate", { uri: editor.uriOf("src/a.ts") })).toBeNull();
});

test("every prefix of a file gets answers, and no exception", async () => {
  const text = `${COPY}${NULLABLE}function check(a: number) {\n  if (a < 0) throw new Error("a");\n  if (a % 1) throw new Error("b");\n}`;
  const editor = await connect({ "src/a.ts": "" });
  for (let end = 1; end <= text.length; end++) {
    await editor.type("src/a.ts", text.slice(0, end));
    const range = { start: { line: 0, character: 0 }, end: { line: 99, character: 0 } };
    await editor.connection.sendRequest("textDocument/codeAction", {
      textDocument: { uri: editor.uriOf("src/a.ts") },
      range,
      context: { diagnostics: [] },
    });
    await editor.hover("src/a.ts", text.slice(Math.max(end - 6, 0), end));
  }
  expect(editor.logged).toEqual([]);
  expect(await editor.actions("src/a.ts", "check")).toMatchObject([
    { title: expect.stringMatching(/^Wrap into ValidationNel/) },
    { title: "Report every error" },
  ]);
});

test("a broken tsconfig gets one message, and mending it needs no restart", async () => {
  const editor = await connect({ "src/a.ts": COPY, "tsconfig.json": '{\n  "include": ["src"\n}' });
  await editor.type("src/a.ts");
  expect([await editor.actions("src/a.ts", "...s"), await editor.hover("src/a.ts", "rename")]).toEqual([[], undefined]);
  expect(editor.messages).toEqual([expect.stringMatching(/tsconfig\.json is not valid JSON: .* on line 3/)]);
  writeFiles(editor.folder, { "tsconfig.json": "{}" });
  await editor.connection.sendNotification("workspace/didChangeWatchedFiles", {
    changes: [{ uri: editor.uriOf("tsconfig.json"), type: 2 }],
  });
  expect(await editor.actions("src/a.ts", "...s", QUICK_FIXES)).toHaveLength(1);
});

test.skipIf(process.platform !== "linux")(
  "a compiler that dies is replaced, and none outlives the server",
  async () => {
    const editor = await connect({ "src/a.ts": "" });
    const { pid } = editor.server;
    const compiler = () =>
      Number(fs.readFileSync(`/proc/${pid}/task/${pid}/children`, "utf8").trim().split(" ").at(-1));
    await editor.type("src/a.ts", COPY);
    await editor.actions("src/a.ts", "...s");
    const first = compiler();
    process.kill(first, "SIGKILL");
    const { edit } = await editor.resolve((await editor.actions("src/a.ts", "...s"))[0]);
    expect(editor.applied(edit)["src/a.ts"]).toContain(LENS_UPDATE);

    const second = compiler();
    expect(second).not.toBe(first);
    editor.server.stdin.end();
    await once(editor.server, "exit");
    await expect.poll(() => isRunning(second), patiently).toBe(false);
  },
);

test("a file that an undo empties and deletes draws no message, and can come back", async () => {
  const editor = await connect({ "src/a.ts": COPY, "src/b.ts": COPY });
  const onDisk = (type: number) =>
    editor.connection.sendNotification("workspace/didChangeWatchedFiles", {
      changes: [{ uri: editor.uriOf("src/b.ts"), type }],
    });
  await editor.type("src/b.ts");
  await editor.hover("src/b.ts", "rename");
  await editor.type("src/b.ts", "");
  await editor.hover("src/b.ts", "");
  fs.rmSync(editor.at("src/b.ts"));
  await onDisk(3);
  await editor.hover("src/b.ts", "");
  await editor.close("src/b.ts");
  await onDisk(3);
  await editor.type("src/b.ts", COPY);
  expect(await editor.actions("src/b.ts", "...s", QUICK_FIXES)).toHaveLength(1);
  expect([editor.messages, editor.logged]).toEqual([[], []]);
});

test("a file that was deleted while closed can be opened again", async () => {
  const editor = await connect({ "src/a.ts": COPY, "src/b.ts": COPY });
  await editor.type("src/a.ts");
  await editor.hover("src/a.ts", "rename");
  await editor.connection.sendNotification("workspace/didChangeWatchedFiles", {
    changes: [{ uri: editor.uriOf("src/b.ts"), type: 3 }],
  });
  await editor.type("src/b.ts");
  expect([(await editor.actions("src/b.ts", "...s", QUICK_FIXES)).length, editor.messages]).toEqual([1, []]);
});

test("an action that the client made itself resolves to itself", async () => {
  const editor = await connect({ "src/a.ts": COPY });
  expect(await editor.resolve({ title: "Why not?" })).toEqual({ title: "Why not?" });
});
