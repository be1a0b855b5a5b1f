import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import path from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { createMessageConnection, StreamMessageReader, StreamMessageWriter } from "vscode-languageserver/node";
import { TextDocument } from "vscode-languageserver-textdocument";
import { root } from "../../scripts/shell.mjs";

/** Resident memory of a process and all below it. */
export function megabytesOf(pid) {
  const rows = execFileSync("ps", ["-Ao", "pid=,ppid=,rss="], { encoding: "utf8" })
    .trim()
    .split("\n")
    .map((row) => row.trim().split(/\s+/).map(Number));
  const sum = (id) =>
    rows.reduce((all, [own, parent, size]) => all + (own === id ? size : parent === id ? sum(own) : 0), 0);
  return sum(pid) / 1024;
}

/** The built server over stdio, as an editor drives it. */
export async function startServer(folder) {
  const child = spawn(process.execPath, [path.join(root, "dist/cli.mjs"), "lsp", "--stdio"], {
    stdio: ["pipe", "pipe", "inherit"],
  });
  const connection = createMessageConnection(
    new StreamMessageReader(child.stdout),
    new StreamMessageWriter(child.stdin),
  );
  const documents = new Map();
  let onFindings = () => {};
  connection.onNotification("textDocument/publishDiagnostics", (found) => onFindings(found));
  connection.onNotification("window/logMessage", ({ message }) => console.error(message));
  connection.listen();
  await connection.sendRequest("initialize", {
    processId: process.pid,
    rootUri: pathToFileURL(folder).href,
    capabilities: {
      workspace: { workspaceEdit: { documentChanges: true, resourceOperations: ["create"] } },
      textDocument: { codeAction: { resolveSupport: { properties: ["edit"] } } },
    },
  });
  await connection.sendNotification("initialized", {});

  const at = (file, offset) => ({
    textDocument: { uri: documents.get(file).uri },
    position: documents.get(file).positionAt(offset),
  });
  return {
    pid: child.pid,
    /** Opens or changes the file. What it gives waits for the findings in that text. */
    type(file, text) {
      const uri = pathToFileURL(file).href;
      const version = (documents.get(file)?.version ?? 0) + 1;
      documents.set(file, TextDocument.create(uri, "typescript", version, text));
      const [method, params] =
        version === 1
          ? ["didOpen", { textDocument: { uri, languageId: "typescript", version, text } }]
          : ["didChange", { textDocument: { uri, version }, contentChanges: [{ text }] }];
      void connection.sendNotification(`textDocument/${method}`, params);
      return new Promise((resolve) => {
        onFindings = (found) => found.uri === uri && found.version === version && resolve(found.diagnostics);
      });
    },
    close(file) {
      void connection.sendNotification("textDocument/didClose", { textDocument: { uri: documents.get(file).uri } });
      documents.delete(file);
    },
    hover: (file, offset) => connection.sendRequest("textDocument/hover", at(file, offset)),
    actions(file, offset, triggerKind) {
      const { textDocument, position } = at(file, offset);
      const context = { diagnostics: [], triggerKind };
      return connection.sendRequest("textDocument/codeAction", {
        textDocument,
        range: { start: position, end: position },
        context,
      });
    },
    resolve: (action) => connection.sendRequest("codeAction/resolve", action),
    /** Each file that the edit touches, with its new text. */
    textsAfter: ({ documentChanges }) =>
      documentChanges
        .filter(({ edits }) => edits)
        .map(({ textDocument: { uri }, edits }) => {
          const file = fileURLToPath(uri);
          const old =
            documents.get(file) ??
            TextDocument.create(uri, "", 0, fs.existsSync(file) ? fs.readFileSync(file, "utf8") : "");
          return [file, TextDocument.applyEdits(old, edits)];
        }),
    async stop() {
      await connection.sendRequest("shutdown");
      await Promise.all([once(child, "exit"), connection.sendNotification("exit")]);
    },
  };
}
