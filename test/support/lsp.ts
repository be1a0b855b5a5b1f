import { spawn } from "node:child_process";
import fs from "node:fs";
import { fileURLToPath, pathToFileURL } from "node:url";
import { onTestFinished } from "vitest";
import { createMessageConnection, StreamMessageReader, StreamMessageWriter } from "vscode-languageserver/node";
import { TextDocument } from "vscode-languageserver-textdocument";
import { cliPath, project, type Files } from "./project.ts";

export const CAPABLE = {
  workspace: { configuration: true, workspaceEdit: { documentChanges: true, resourceOperations: ["create"] } },
  textDocument: { codeAction: { disabledSupport: true, dataSupport: true, resolveSupport: { properties: ["edit"] } } },
};

/** A project, with `fp-lantern lsp --stdio` connected to it as another editor would. */
export async function connect(
  files: Files,
  { capabilities = CAPABLE as object, settings = {}, folders = ["."], options = {} } = {},
) {
  const made = project(files);
  const server = spawn(process.execPath, [cliPath, "lsp", "--stdio"], { stdio: ["pipe", "pipe", "inherit"] });
  onTestFinished(() => void server.kill());
  const connection = createMessageConnection(
    new StreamMessageReader(server.stdout),
    new StreamMessageWriter(server.stdin),
  );
  const uriOf = (name: string) => (name.startsWith("untitled:") ? name : pathToFileURL(made.at(name)).href);
  const documents = new Map<string, TextDocument>();
  const hints = new Map<string, any[]>();
  const messages: string[] = [];
  const logged: string[] = [];
  connection.onNotification(
    "textDocument/publishDiagnostics",
    ({ uri, diagnostics }) => void hints.set(uri, diagnostics),
  );
  connection.onNotification("window/showMessage", ({ message }) => void messages.push(message));
  connection.onNotification("window/logMessage", ({ message }) => void logged.push(message));
  connection.onRequest("workspace/configuration", () => [settings]);
  connection.listen();
  await connection.sendRequest("initialize", {
    processId: process.pid,
    workspaceFolders: folders.map((name) => ({ name, uri: uriOf(name) })),
    capabilities,
    initializationOptions: { hasTracePanel: true, ...options },
  });
  await connection.sendNotification("initialized", {});

  const place = (name: string, text: string) => {
    const document = documents.get(uriOf(name));
    if (!document.getText().includes(text)) throw new Error(`${name} does not hold ${text}`);
    return { textDocument: { uri: document.uri }, position: document.positionAt(document.getText().indexOf(text)) };
  };
  return {
    ...made,
    server,
    connection,
    messages,
    logged,
    uriOf,
    hints: (name: string) => hints.get(uriOf(name)),
    /** Opens the file, or changes it if it is open. */
    async type(name: string, text = made.read(name)) {
      const uri = uriOf(name);
      const version = (documents.get(uri)?.version ?? 0) + 1;
      documents.set(uri, TextDocument.create(uri, "typescript", version, text));
      if (version === 1)
        await connection.sendNotification("textDocument/didOpen", {
          textDocument: { uri, languageId: "typescript", version, text },
        });
      else
        await connection.sendNotification("textDocument/didChange", {
          textDocument: { uri, version },
          contentChanges: [{ text }],
        });
    },
    async close(name: string) {
      documents.delete(uriOf(name));
      await connection.sendNotification("textDocument/didClose", { textDocument: { uri: uriOf(name) } });
    },
    hover: async (name: string, text: string) =>
      (await connection.sendRequest<any>("textDocument/hover", place(name, text)))?.contents.value,
    actions(name: string, text: string, context = {}) {
      const { textDocument, position } = place(name, text);
      return connection.sendRequest<any[]>("textDocument/codeAction", {
        textDocument,
        range: { start: position, end: position },
        context: { diagnostics: [], ...context },
      });
    },
    resolve: (action: object) => connection.sendRequest<any>("codeAction/resolve", action),
    /** What each file would hold after the edit. */
    applied(edit: any) {
      const texts = edit.documentChanges
        .filter(({ edits }) => edits)
        .map(({ textDocument: { uri }, edits }) => {
          const file = fileURLToPath(uri);
          const document =
            documents.get(uri) ??
            TextDocument.create(uri, "", 0, fs.existsSync(file) ? fs.readFileSync(file, "utf8") : "");
          return [file.slice(made.folder.length + 1), TextDocument.applyEdits(document, edits)];
        });
      return Object.fromEntries(texts);
    },
  };
}

/** An action's title without its note on the runtime's files, whose size changes with the runtime. */
export function withoutRuntimeNote(title: string): string {
  return title.replace(/ \(bundled runtime: adds \d+ files?, \d+ lines\)/, "");
}
