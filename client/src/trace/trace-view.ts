import fs from "node:fs";
import path from "node:path";
import * as vscode from "vscode";
import type { Action, FromPanel, ToPanel, View } from "../../../media/panel/messages.ts";
import type { TraceTarget } from "../../../server/src/lsp/protocol.ts";
import { messageOf } from "../../../server/src/project/user-error.ts";
import type { Move, Queries, Query } from "../../../server/src/tracing/views/queries.ts";
import { inform, warn } from "../notify.ts";
import type { Server } from "../server.ts";
import { loadPage } from "./page.ts";
import type { SourceMarks } from "./source-marks.ts";

export interface Services {
  readonly extensionUri: vscode.Uri;
  readonly server: Server;
  readonly marks: SourceMarks;
}

const FORMATS = [
  { label: "FP Lantern trace", description: "opens in this panel", format: "fptrace", extension: "fptrace" },
  { label: "Chrome trace events", description: "opens in Perfetto", format: "chrome", extension: "json" },
] as const;

/** One webview and the trace file that it shows. It keeps the view, since a hidden webview forgets. */
export class TraceView {
  readonly panel: vscode.WebviewPanel;
  file: vscode.Uri | undefined;
  view: View;
  private readonly services: Services;
  private isDisposed = false;
  private selections = 0;

  constructor(
    panel: vscode.WebviewPanel,
    services: Services,
    view: View,
    act: (action: Action) => Promise<void> | void,
  ) {
    this.panel = panel;
    this.services = services;
    this.view = view;
    loadPage(panel.webview, services.extensionUri);
    panel.webview.onDidReceiveMessage((message: FromPanel) =>
      this.receive(message, act).catch((error: unknown) => warn(messageOf(error))),
    );
    panel.onDidChangeViewState(() => panel.visible || this.unmark());
    panel.onDidDispose(() => {
      this.isDisposed = true;
      this.unmark();
    });
  }

  update(changes: Partial<View>): void {
    this.view = { ...this.view, ...changes };
    this.post({ type: "view", view: this.view });
  }

  /** Reads a file for `show`. */
  async read(file: vscode.Uri, at?: TraceTarget["at"]): Promise<NonNullable<View["trace"]>> {
    const summary = await this.ask(file, { kind: "summary", at });
    return { id: `${file.toString()} ${fs.statSync(file.fsPath).mtimeMs}`, summary };
  }

  show(file: vscode.Uri | undefined, changes: Partial<View>): void {
    this.file = file;
    this.unmark();
    this.update({ trace: undefined, error: undefined, activity: undefined, ...changes });
  }

  step(move: Move): void {
    this.post({ type: "move", move });
  }

  async export(): Promise<void> {
    const { file } = this;
    if (!file) throw new Error("There is no trace to export.");
    const choice = await vscode.window.showQuickPick(FORMATS, { title: "Export the trace as" });
    if (!choice) return;
    const folder = vscode.workspace.workspaceFolders?.[0]?.uri;
    const to = await vscode.window.showSaveDialog({
      defaultUri: folder && vscode.Uri.joinPath(folder, `${path.parse(this.view.name).name}.${choice.extension}`),
      filters: { [choice.label]: [choice.extension] },
    });
    if (!to) return;
    if (to.scheme !== "file") throw new Error("A trace can be exported only to the machine that holds the workspace.");
    const params = { trace: file.toString(), to: to.toString(), format: choice.format };
    await vscode.window.withProgress({ location: vscode.ProgressLocation.Window, title: "Exporting the trace" }, () =>
      this.services.server.request("fpLantern/exportTrace", params),
    );
    inform(`Exported to ${vscode.workspace.asRelativePath(to)}.`);
  }

  private unmark(): void {
    this.selections++;
    this.services.marks.clear();
  }

  private post(message: ToPanel): void {
    if (!this.isDisposed) void this.panel.webview.postMessage(message);
  }

  private ask<Q extends Query>(file: vscode.Uri, query: Q): Promise<Queries[Q["kind"]]["result"]> {
    return this.services.server.request("fpLantern/askTrace", { trace: file.toString(), query });
  }

  private async receive(message: FromPanel, act: (action: Action) => Promise<void> | void): Promise<void> {
    if (message.type === "ready") return this.update({});
    if (message.type === "act") return message.action === "export" ? this.export() : act(message.action);
    const { file, view } = this;
    if (!file || message.trace !== view.trace?.id) return;
    if (message.type === "ask") {
      const { ticket, query } = message;
      return this.ask(file, query).then(
        (result) => this.post({ type: "answer", ticket, result }),
        (error: unknown) => this.post({ type: "answer", ticket, error: messageOf(error) }),
      );
    }
    const selection = ++this.selections;
    const notes = await this.ask(file, { kind: "inline", row: message.row });
    if (selection !== this.selections) return;
    const { follows, row } = message;
    const problem = await this.services.marks.show({
      notes,
      follows,
      wasRecordedHere: view.isLive,
      beside: this.panel.viewColumn,
    });
    this.post({ type: "source", row, problem });
  }
}
