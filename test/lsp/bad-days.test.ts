import fs from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { expect, test } from "vitest";
import { CancellationTokenSource } from "vscode-languageserver";
import { connect, withoutRuntimeNote } from "../support/lsp.ts";
import { stalledCompiler } from "../support/processes.ts";
import { installRuntime, isRunning, tsconfig, writeFiles } from "../support/project.ts";
import { callerOf, COPY, LENS_UPDATE, MISMATCH, NULLABLE, UPDATED_CALL } from "../support/samples.ts";

const patiently = { timeout: 20_000 };
const QUICK_FIXES = { only: ["quickfix"] };
const onDisk = (editor, name: string, type: number) =>
  editor.connection.sendNotification("workspace/didChangeWatchedFiles", {
    changes: [{ uri: editor.uriOf(name), type }],
  });

test("an untitled file gets findings and fixes, and asks to be saved before it imports a copy", async () => {
  const editor = await connect({});
  const name = "untitled:Untitled-1";
  await editor.type(name, MISMATCH + COPY);
  await expect
    .poll(() => editor.hints(name)?.map(({ code }) => code), patiently)
    .toEqual(["nested-copy", "mismatched-copy"]);
  const lensUpdate = async () => editor.resolve((await editor.actions(name, "...s.user", QUICK_FIXES))[0]);
  expect((await lensUpdate()).disabled.reason).toContain("Save the file first");

  installRuntime(editor.folder);
  await onDisk(editor, "package-lock.json", 2);
  const [{ textDocument, edits }] = (await lensUpdate()).edit.documentChanges;
  expect([textDocument.uri, edits.at(-1).newText]).toEqual([name, expect.stringContaining(LENS_UPDATE)]);
});

test("an action says when an import leaves it unchecked, until an install mends that", async () => {
  const source =
    'import type { State } from "store";\nexport const f = (s: State) => ({ ...s, a: { ...s.a, x: 1 } });\n';
  const editor = await connect({ "src/a.ts": source + COPY });
  await editor.type("src/a.ts");
  const titleAt = async (text: string) =>
    withoutRuntimeNote((await editor.actions("src/a.ts", text, QUICK_FIXES))[0].title);
  expect(await titleAt("...s.a")).toBe('Convert to lens update, not fully checked: "store" does not resolve');
  expect(await titleAt("...s.user")).toBe("Convert to lens update");
  writeFiles(editor.folder, { "node_modules/store/index.d.ts": "export interface State { a: { x: number } }" });
  await onDisk(editor, "pnpm-lock.yaml", 2);
  expect(await titleAt("...s.a")).toBe("Convert to lens update");
});

test("a branch switch that removes a folder and brings another is followed", async () => {
  const editor = await connect({ "src/ports.ts": NULLABLE, "src/old/use.ts": callerOf("../ports") });
  await editor.type("src/ports.ts");
  await editor.actions("src/ports.ts", "portOf");
  fs.renameSync(editor.at("src/old"), editor.at("src/new"));
  await onDisk(editor, "src/old", 3);
  const applied = editor.applied((await editor.resolve((await editor.actions("src/ports.ts", "portOf"))[0])).edit);
  expect([applied["src/old/use.ts"], applied["src/new/use.ts"]]).toEqual([
    undefined,
    expect.stringContaining(UPDATED_CALL),
  ]);
});

test("each folder of a multi-root workspace has its own project, and fix-all takes them all", async () => {
  const files = {
    "a/tsconfig.json": tsconfig(),
    "a/src/x.ts": COPY,
    "b é/tsconfig.json": tsconfig(),
    "b é/src/y.mts": COPY,
    "c/z.ts": COPY,
  };
  const editor = await connect(files, { folders: ["a", "b é"] });
  await editor.type("b é/src/y.mts");
  expect(await editor.connection.sendRequest("fpLantern/status", { uri: editor.uriOf("b é/src/y.mts") })).toEqual({
    tsconfig: editor.uriOf("b é/tsconfig.json"),
    target: "bundled runtime",
  });
  const { edit } = await editor.connection.sendRequest<any>("fpLantern/fixAll", {});
  const edited = Object.keys(editor.applied(edit)).filter((name) => /\/(lens|\w)\.m?ts$/.test(name));
  expect(edited.toSorted()).toEqual(["a/src/fp/lens.ts", "a/src/x.ts", "b é/src/fp/lens.ts", "b é/src/y.mts"]);
});

test("a bundle is analysed only on request, and a file past the limits is refused once", async () => {
  const bundle = COPY + "export {};\n".repeat(50_000);
  const editor = await connect({
    "src/bundle.ts": bundle,
    "src/a.ts": COPY,
    "deep.ts": `export default ${"[".repeat(600)}${"]".repeat(600)};`,
  });
  for (const name of ["src/bundle.ts", "deep.ts", "src/a.ts"]) await editor.type(name);
  await expect.poll(() => editor.hints("src/a.ts"), patiently).toHaveLength(1);
  expect([editor.hints("src/bundle.ts"), await editor.actions("src/bundle.ts", "...s", { triggerKind: 2 })]).toEqual([
    [],
    [],
  ]);
  expect(await editor.actions("src/bundle.ts", "...s", QUICK_FIXES)).toHaveLength(1);
  await editor.actions("deep.ts", "default");
  expect(editor.messages).toEqual([expect.stringMatching(/deep\.ts is not analysed: it nests more than 500/)]);
  expect(editor.logged).toEqual([expect.stringContaining("bundle.ts is too large for hints")]);
});

test("a request that is cancelled while it waits is not worked on", async () => {
  const editor = await connect({ "src/a.ts": COPY });
  await editor.type("src/a.ts");
  const range = { start: { line: 1, character: 12 }, end: { line: 1, character: 12 } };
  const params = { textDocument: { uri: editor.uriOf("src/a.ts") }, range, context: { diagnostics: [] } };
  const cancel = new CancellationTokenSource();
  // Stopped, the server finds the request and its cancellation waiting together.
  editor.server.kill("SIGSTOP");
  const stale = editor.connection.sendRequest("textDocument/codeAction", params, cancel.token);
  cancel.cancel();
  await editor.connection.sendNotification("$/setTrace", { value: "off" });
  editor.server.kill("SIGCONT");
  expect(await stale).toEqual([]);
  expect(await editor.connection.sendRequest("textDocument/codeAction", params)).not.toEqual([]);
});

test("a client that refuses every registration is still served", async () => {
  const workspace = {
    didChangeWatchedFiles: { dynamicRegistration: true },
    didChangeConfiguration: { dynamicRegistration: true },
  };
  const editor = await connect({ "src/a.ts": MISMATCH }, { capabilities: { workspace } });
  await editor.type("src/a.ts");
  await expect.poll(() => editor.hints("src/a.ts"), patiently).toHaveLength(1);
  expect(editor.server.exitCode).toBeNull();
});

test("a hover is Markdown only for a client that takes it", async () => {
  const hovers = [["markdown"], ["plaintext"]].map(async (contentFormat) => {
    const editor = await connect(
      { "src/a.ts": COPY },
      { capabilities: { textDocument: { hover: { contentFormat } } } },
    );
    await editor.type("src/a.ts");
    const place = { textDocument: { uri: editor.uriOf("src/a.ts") }, position: { line: 1, character: 12 } };
    const { kind, value } = (await editor.connection.sendRequest<any>("textDocument/hover", place)).contents;
    return [kind, value.includes("```"), value.includes("Lens.focus")];
  });
  expect(await Promise.all(hovers)).toEqual([
    ["markdown", true, true],
    ["plaintext", false, true],
  ]);
});

test("after shutdown, a request is refused", async () => {
  const editor = await connect({ "src/a.ts": COPY });
  await editor.type("src/a.ts");
  await editor.connection.sendRequest("shutdown");
  await expect(editor.hover("src/a.ts", "...s")).rejects.toMatchObject({ code: -32_600 });
});

test.skipIf(process.platform !== "linux").for(["SIGINT", "SIGTERM"] as const)(
  "%s ends the server and its compiler in the middle of a request",
  async (signal) => {
    const editor = await connect({ "src/a.ts": COPY });
    await editor.type("src/a.ts");
    const all = [editor.server.pid, ...(await stalledCompiler(editor.server.pid))];
    await editor.type("src/a.ts", COPY + MISMATCH);
    const answer = await Promise.race([editor.hover("src/a.ts", "...s"), sleep(1000, "it is waiting")]);
    expect(answer).toBe("it is waiting");
    editor.server.kill(signal);
    await expect.poll(() => all.filter(isRunning), patiently).toEqual([]);
  },
);

test("a test file that no tsconfig lists gets the aliases and globals of the nearest", async () => {
  const editor = await connect({
    "tsconfig.json": '{ "files": [], "references": [{ "path": "tsconfig.app.json" }] }',
    "tsconfig.app.json": tsconfig({ paths: { "@/*": ["./src/*"] } }),
    "src/state.ts": "export interface State { user: { name: string } }",
    "test/a.ts": `import type { State } from "@/state";\n${COPY.replace("{ user: { name: string } }", "State")}`,
  });
  await editor.type("test/a.ts");
  expect(withoutRuntimeNote((await editor.actions("test/a.ts", "...s", QUICK_FIXES))[0].title)).toBe(
    "Convert to lens update",
  );
});
