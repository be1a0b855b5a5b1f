import * as vscode from "vscode";
import type { Server } from "./server.ts";

const LANGUAGES = ["typescript", "typescriptreact"];

/** Shows the active file's tsconfig and target, under the `{}` in the status bar. */
export function showStatus(server: Server): vscode.Disposable {
  const item = vscode.languages.createLanguageStatusItem("fpLantern.status", LANGUAGES);
  item.name = "FP Lantern";
  item.text = "FP Lantern";
  const update = async (): Promise<void> => {
    const document = vscode.window.activeTextEditor?.document;
    if (!document || !LANGUAGES.includes(document.languageId)) return;
    const status = await server.request("fpLantern/status", { uri: document.uri.toString() }).catch(() => null);
    if (document !== vscode.window.activeTextEditor?.document) return;
    const tsconfig = status?.tsconfig ? server.client.protocol2CodeConverter.asUri(status.tsconfig) : undefined;
    item.text = status ? `FP Lantern: ${status.target}` : "FP Lantern";
    item.detail = !status
      ? "This file is not analysed"
      : tsconfig
        ? vscode.workspace.asRelativePath(tsconfig)
        : "No tsconfig";
    item.command = tsconfig
      ? { title: "Open", command: "vscode.open", arguments: [tsconfig] }
      : { title: "Show Log", command: "fpLantern.showLog" };
  };
  void update();
  return vscode.Disposable.from(
    item,
    vscode.window.onDidChangeActiveTextEditor(update),
    vscode.workspace.onDidSaveTextDocument(update),
    vscode.workspace.onDidChangeConfiguration((event) => event.affectsConfiguration("fpLantern") && update()),
  );
}
