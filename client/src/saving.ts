// A fix on save must arrive whole: VS Code writes only the file that is being saved.
import * as vscode from "vscode";
import type { CodeAction } from "vscode-languageclient/node";
import { FIX_ALL_ACTION, FIX_ALL_KIND, type Ticket } from "../../server/src/lsp/protocol.ts";
import { isRuntimeText } from "../../server/src/project/runtime-mark.ts";

/**
 * What to offer a save, or `undefined` if something else is asking. The server is left out of this: the save waits for
 * the answer, and VS Code drops the save, silently, if the user types or another extension starts in the meantime.
 */
export function actionsOnSave(
  document: vscode.TextDocument,
  { triggerKind, only }: vscode.CodeActionContext,
): CodeAction[] | undefined {
  if (triggerKind !== vscode.CodeActionTriggerKind.Automatic || !only || !vscode.CodeActionKind.Source.contains(only))
    return undefined;
  // If `source.fixAll` is also to run, VS Code asks for that kind alone. Only the setting shows whether ours was named.
  const setting = vscode.workspace
    .getConfiguration("editor", document)
    .get<string[] | Record<string, unknown>>("codeActionsOnSave");
  const wanted = Array.isArray(setting) ? setting.includes(FIX_ALL_KIND) : setting?.[FIX_ALL_KIND];
  const isOurs = wanted && wanted !== "never" && only.contains(vscode.CodeActionKind.Empty.append(FIX_ALL_KIND));
  const data: Ticket = { uri: document.uri.toString(), version: document.version, isOnSave: true };
  return isOurs && document.languageId.startsWith("typescript") && !isRuntimeText(document.getText())
    ? [{ ...FIX_ALL_ACTION, data }]
    : [];
}

/** A fix creates each of the runtime's files empty, and then edits it. Unless that is saved at once, it stays empty on disk. */
export function saveNewCopy({ document, contentChanges: [change] }: vscode.TextDocumentChangeEvent): void {
  const wasEmpty = change?.rangeLength === 0 && isRuntimeText(change.text) && change.text === document.getText();
  if (wasEmpty && !document.isUntitled) void document.save();
}
