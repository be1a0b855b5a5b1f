import { randomUUID } from "node:crypto";
import * as vscode from "vscode";
import { WorkDoneProgress } from "vscode-languageclient/node";
import { notificationText } from "../../server/src/lsp/notification.ts";
import type { FixAllOutcome } from "../../server/src/lsp/protocol.ts";
import type { Server } from "./server.ts";

/** Fixes every hint in the file, or with no file in the workspace. An edit across files is previewed first. */
export async function fixAll(server: Server, file?: vscode.Uri): Promise<void> {
  const outcome = await withProgress(server, file);
  if (!outcome) return;
  const { edit, fixed, declined, files } = outcome;
  const converted = edit && (await server.client.protocol2CodeConverter.asWorkspaceEdit(edit));
  if (converted && !(await vscode.workspace.applyEdit(converted, { isRefactoring: true }))) return;
  const done = edit
    ? `Fixed ${fixed} ${fixed === 1 ? "site" : "sites"} in ${files} ${files === 1 ? "file" : "files"}.`
    : "There is nothing to fix.";
  const text = notificationText(declined > 0 ? `${done} ${declined} could not be fixed safely.` : done);
  void vscode.window
    .showInformationMessage(text, ...(declined > 0 ? ["Show Reasons"] : []))
    .then((choice) => choice && server.client.outputChannel.show());
}

/** `undefined` if the user cancels. */
function withProgress(server: Server, file: vscode.Uri | undefined): Thenable<FixAllOutcome | undefined> {
  const options = { location: vscode.ProgressLocation.Notification, title: "FP Lantern: Fixing", cancellable: true };
  return vscode.window.withProgress(options, async (progress, token) => {
    const progressToken = randomUUID();
    let shown = 0;
    const listener = server.client.onProgress(WorkDoneProgress.type, progressToken, (value) => {
      const percentage = value.kind === "report" ? (value.percentage ?? shown) : shown;
      progress.report({ message: value.message, increment: percentage - shown });
      shown = percentage;
    });
    try {
      return await server.request("fpLantern/fixAll", { uri: file?.toString(), progressToken }, token);
    } catch (error) {
      if (token.isCancellationRequested) return undefined;
      throw error;
    } finally {
      listener.dispose();
    }
  });
}
