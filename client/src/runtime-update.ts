import * as vscode from "vscode";
import { inform } from "./notify.ts";
import type { Server } from "./server.ts";

/** Adds the whole runtime to the file's project. Anything that it would overwrite is previewed first. */
export async function updateRuntime(server: Server, file: vscode.Uri): Promise<void> {
  const edit = await server.request("fpLantern/runtimeUpdate", { uri: file.toString() });
  if (!edit) {
    inform("The project's copy of the runtime is up to date.");
    return;
  }
  await vscode.workspace.applyEdit(await server.client.protocol2CodeConverter.asWorkspaceEdit(edit), {
    isRefactoring: true,
  });
}
