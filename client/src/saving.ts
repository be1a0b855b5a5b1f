// A fix on save must arrive whole: VS Code writes only the file that is being saved.
import * as vscode from "vscode";
import { CreateFile, TextDocumentEdit, type LanguageClient, type WorkspaceEdit } from "vscode-languageclient/node";
import { FIX_ALL_KIND } from "../../server/src/lsp/protocol.ts";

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

/**
 * LSP can only create an empty file and then edit it, which leaves it empty on disk until it is saved. VS Code can
 * create one with its text.
 */
export async function withContents(edit: WorkspaceEdit, client: LanguageClient): Promise<vscode.WorkspaceEdit> {
  const changes = edit.documentChanges ?? [];
  const created = new Set(changes.flatMap((change) => (CreateFile.is(change) ? change.uri : [])));
  const texts = changes.filter((change) => TextDocumentEdit.is(change));
  const documentChanges = texts.filter(({ textDocument: { uri } }) => !created.has(uri));
  const converted = await client.protocol2CodeConverter.asWorkspaceEdit({ ...edit, documentChanges });
  for (const {
    textDocument: { uri },
    edits,
  } of texts.filter((change) => !documentChanges.includes(change))) {
    const contents = Buffer.from(edits.map((one) => ("newText" in one ? one.newText : "")).join(""));
    converted.createFile(client.protocol2CodeConverter.asUri(uri), { contents });
  }
  return converted;
}
