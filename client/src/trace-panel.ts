import { randomUUID } from "node:crypto";
import path from "node:path";
import * as vscode from "vscode";
import type { FromPanel, View } from "../../media/panel/messages.ts";
import { messageOf } from "../../server/src/compiler/user-error.ts";
import type { TraceTarget } from "../../server/src/lsp/protocol.ts";
import type { Site, Trace } from "../../server/src/tracing/format.ts";
import { warn } from "./notify.ts";
import type { Server } from "./server.ts";

/** Hosts the one trace panel. It keeps what the panel shows, since a hidden webview forgets. */
export class TracePanel implements vscode.Disposable {
  private readonly extensionUri: vscode.Uri;
  private readonly server: Server;
  private readonly highlight = vscode.window.createTextEditorDecorationType({
    isWholeLine: true,
    backgroundColor: new vscode.ThemeColor("editor.stackFrameHighlightBackground"),
  });
  private readonly edits = vscode.workspace.onDidChangeTextDocument(({ document }) => this.clearHighlight(document));
  private panel: vscode.WebviewPanel | undefined;
  private view: View | undefined;
  private running: vscode.CancellationTokenSource | undefined;
  private target: TraceTarget | undefined;

  constructor(extensionUri: vscode.Uri, server: Server) {
    this.extensionUri = extensionUri;
    this.server = server;
  }

  async trace(target: TraceTarget): Promise<void> {
    const { uri } = target;
    await this.load(vscode.Uri.parse(uri), target, (token) => this.server.request("fpLantern/trace", { uri }, token));
  }

  async open(file: vscode.Uri): Promise<void> {
    await this.load(file, undefined, () => this.server.request("fpLantern/readTrace", { uri: file.toString() }));
  }

  dispose(): void {
    for (const part of [this.panel, this.highlight, this.edits]) part?.dispose();
  }

  private async load(
    file: vscode.Uri,
    target: TraceTarget | undefined,
    fetch: (token: vscode.CancellationToken) => Promise<Trace>,
  ): Promise<void> {
    this.running?.cancel();
    const running = (this.running = new vscode.CancellationTokenSource());
    this.target = target;
    this.clearHighlight();
    const common = { id: randomUUID(), name: path.basename(file.fsPath), canRerun: target !== undefined };
    this.panel ??= this.create();
    this.panel.title = `Trace: ${common.name}`;
    this.panel.reveal(undefined, true);
    this.show({ ...common, kind: "running" });
    const view = await fetch(running.token).then(
      (trace): View => ({ ...common, kind: "trace", trace, run: askedRun(trace, target) }),
      (error: unknown): View => ({
        ...common,
        kind: "error",
        message: messageOf(error),
      }),
    );
    if (this.running === running) this.show(view);
  }

  private show(view: View | undefined): void {
    this.view = view;
    if (view) void this.panel?.webview.postMessage(view);
  }

  private create(): vscode.WebviewPanel {
    const assets = vscode.Uri.joinPath(this.extensionUri, "dist", "panel");
    const place = { viewColumn: vscode.ViewColumn.Beside, preserveFocus: true };
    const panel = vscode.window.createWebviewPanel("fpLantern.trace", "Trace", place, {
      enableScripts: true,
      localResourceRoots: [assets],
    });
    panel.webview.html = pageOf(panel.webview, assets);
    panel.webview.onDidReceiveMessage((message: FromPanel) => this.receive(message));
    panel.onDidDispose(() => {
      this.running?.cancel();
      this.panel = this.view = this.running = undefined;
      this.clearHighlight();
    });
    return panel;
  }

  private async receive(message: FromPanel): Promise<void> {
    if (message.type === "ready") this.show(this.view);
    else if (message.type === "stop") this.running?.cancel();
    else if (message.type === "rerun" && this.target) await this.trace(this.target);
    else if (message.type === "reveal" && this.view?.kind === "trace")
      await this.reveal(this.view.trace.sites[message.site]);
  }

  private async reveal(site: Site | undefined): Promise<void> {
    if (!site) return;
    const uri = vscode.Uri.file(site.file);
    const position = new vscode.Position(Math.max(site.line - 1, 0), Math.max(site.column - 1, 0));
    const selection = new vscode.Range(position, position);
    const editors = vscode.window.visibleTextEditors;
    const shown = editors.find(({ document }) => document.uri.toString() === uri.toString()) ?? editors[0];
    const viewColumn =
      shown?.viewColumn ??
      (this.panel?.viewColumn === vscode.ViewColumn.One ? vscode.ViewColumn.Two : vscode.ViewColumn.One);
    try {
      const editor = await vscode.window.showTextDocument(uri, { viewColumn, selection, preserveFocus: true });
      this.clearHighlight();
      editor.setDecorations(this.highlight, [selection]);
    } catch {
      warn("This step's source file cannot be opened on this machine.");
    }
  }

  private clearHighlight(only?: vscode.TextDocument): void {
    for (const editor of vscode.window.visibleTextEditors) {
      if (!only || editor.document === only) editor.setDecorations(this.highlight, []);
    }
  }
}

/** The first run that started at the clicked `.run`, or -1 if none did. */
function askedRun({ runs, sites, entry }: Trace, target: TraceTarget | undefined): number {
  const at = target?.at;
  if (!at) return 0;
  return runs.findIndex((run) => {
    const site = sites[run.site ?? -1];
    return site?.line === at.line && site.column === at.column && path.basename(site.file) === path.basename(entry);
  });
}

function pageOf(webview: vscode.Webview, assets: vscode.Uri): string {
  const link = (name: string): string => webview.asWebviewUri(vscode.Uri.joinPath(assets, name)).toString();
  const nonce = randomUUID();
  return `<!doctype html>
<html lang="en">
  <head>
    <meta charset="utf-8" />
    <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src ${webview.cspSource}; font-src data:; script-src 'nonce-${nonce}'" />
    <meta name="viewport" content="width=device-width, initial-scale=1" />
    <link rel="stylesheet" href="${link("main.css")}" />
  </head>
  <body><script nonce="${nonce}" src="${link("main.js")}"></script></body>
</html>`;
}
