import * as vscode from "vscode";
import { notificationText } from "../../server/src/lsp/notification.ts";

export function inform(message: string): void {
  void vscode.window.showInformationMessage(notificationText(message));
}

export function warn(message: string): void {
  void vscode.window.showWarningMessage(notificationText(message));
}
