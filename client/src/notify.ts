import * as vscode from "vscode";

/** A notification turns `[text](command:…)` into a link, and messages quote the user's code. */
function withoutLinks(message: string): string {
  return message.replaceAll("](", "] (");
}

export function inform(message: string): void {
  void vscode.window.showInformationMessage(`FP Lantern: ${withoutLinks(message)}`);
}

export function warn(message: string): void {
  void vscode.window.showWarningMessage(`FP Lantern: ${withoutLinks(message)}`);
}
