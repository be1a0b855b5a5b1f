// A fix on save must arrive whole: VS Code writes only the file that is being saved.
import * as vscode from "vscode";
import { FIX_ALL_KIND } from "../../server/src/lsp/protocol.ts";
import { isRuntimeText } from "../../server/src/project/runtime-mark.ts";

/** If `source.fixAll` is also to run on save, VS Code asks for that kind alone. The setting shows whether ours was named. */
export function withOwnKind(
  document: vscode.TextDocument,
  context: vscode.CodeActionContext,
): vscode.CodeActionContext {
  const own = vscode.CodeActionKind.Empty.append(FIX_ALL_KIND);
  if (context.triggerKind !== vscode.CodeActionTriggerKind.Automatic || !context.only?.contains(own)) return context;
  const setting = vscode.workspace
    .getConfiguration("editor", document)
    .get<string[] | Record<string, unknown>>("codeActionsOnSave");
  const wanted = Array.isArray(setting) ? setting.includes(FIX_ALL_KIND) : setting?.[FIX_ALL_KIND];
  return wanted && wanted !== "never" ? { ...context, only: own } : context;
}

/** A fix creates each of the runtime's files empty, and then edits it. Unless that is saved at once, it stays empty on disk. */
export function saveNewCopy({ document, contentChanges: [change] }: vscode.TextDocumentChangeEvent): void {
  const wasEmpty = change?.rangeLength === 0 && isRuntimeText(change.text) && change.text === document.getText();
  if (wasEmpty && !document.isUntitled) void document.save();
}
