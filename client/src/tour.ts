import fs from "node:fs/promises";
import os from "node:os";
import path from "node:path";
import * as vscode from "vscode";

/** Gives a command that opens the walkthrough's sample. It is a project of its own, so no fix touches the user's. */
export function tourOpener(extension: vscode.Uri): () => Promise<void> {
  let folder: string | undefined;
  return async () => {
    folder ??= await fs.mkdtemp(path.join(os.tmpdir(), "fp-lantern-tour-"));
    await fs.cp(vscode.Uri.joinPath(extension, "walkthrough", "tour").fsPath, folder, {
      recursive: true,
      force: false,
    });
    const sample = vscode.Uri.file(path.join(await fs.realpath(folder), "tour.ts"));
    await vscode.window.showTextDocument(sample, { viewColumn: vscode.ViewColumn.Two, preview: false });
  };
}
