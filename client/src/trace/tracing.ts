import * as vscode from "vscode";
import { TRACE_PROGRESS, type TraceProgress, type TraceTarget } from "../../../server/src/lsp/protocol.ts";
import { messageOf } from "../../../server/src/project/user-error.ts";
import { inform, warn } from "../notify.ts";
import type { Server } from "../server.ts";
import { Answers } from "./answers.ts";
import { FILE_VIEW_TYPE, fileViewer } from "./file-viewer.ts";
import { LIVE_VIEW_TYPE, LivePanel } from "./live-panel.ts";
import { SourceMarks } from "./source-marks.ts";
import type { TraceView } from "./trace-view.ts";

/** Saving all files saves them one by one, and should cause one trace. */
const SAVE_PAUSE_MS = 200;

/** What the trace commands do. */
export class Tracing implements vscode.Disposable {
  private readonly server: Server;
  private readonly answers: Answers;
  private readonly live: LivePanel;
  private readonly parts: vscode.Disposable[];
  /** The one that was active last comes last. */
  private readonly views = new Set<TraceView>();
  private saving: NodeJS.Timeout | undefined;

  constructor(context: vscode.ExtensionContext, server: Server) {
    const services = { extensionUri: context.extensionUri, server, marks: new SourceMarks() };
    const follow = (view: TraceView): void => this.follow(view);
    this.server = server;
    this.answers = new Answers(context.workspaceState);
    this.live = new LivePanel(context, services, this.answers, follow);
    this.parts = [
      services.marks,
      server.client.onNotification(TRACE_PROGRESS, (progress: TraceProgress) => this.live.progressed(progress)),
      vscode.window.registerCustomEditorProvider(FILE_VIEW_TYPE, fileViewer(services, follow)),
      vscode.window.registerWebviewPanelSerializer(LIVE_VIEW_TYPE, {
        deserializeWebviewPanel: async (panel) => void this.live.restore(panel),
      }),
      vscode.workspace.onDidSaveTextDocument((document) => this.saved(document)),
    ];
  }

  async traceFile(target: TraceTarget): Promise<void> {
    if (isTrusted()) await this.live.trace({ uri: target.uri, at: target.at, test: target.test });
  }

  async traceProgram(file: vscode.Uri): Promise<void> {
    const editor = vscode.window.activeTextEditor;
    if (!editor || !isTrusted()) return;
    const uri = file.toString();
    const offset = editor.document.offsetAt(editor.selection.active);
    const program = await this.server.request("fpLantern/programAt", { uri, offset });
    if (!(await this.answers.ask(uri, program))) return;
    await this.live.trace({ uri, program: { name: program.name, labels: program.needs.map(({ label }) => label) } });
  }

  async toggleOnSave(): Promise<void> {
    await this.live.toggleOnSave();
    inform(`Re-trace on save is ${this.live.tracesOnSave ? "on" : "off"}.`);
  }

  async open(file: vscode.Uri | undefined): Promise<void> {
    const chosen = file ?? (await vscode.window.showOpenDialog({ filters: { "FP Lantern trace": ["fptrace"] } }))?.[0];
    if (chosen) await vscode.commands.executeCommand("vscode.openWith", chosen, FILE_VIEW_TYPE);
  }

  current(): TraceView {
    const views = [...this.views];
    const view = views.findLast(({ panel }) => panel.visible) ?? views.at(-1);
    if (!view) throw new Error("No trace is open.");
    return view;
  }

  dispose(): void {
    clearTimeout(this.saving);
    for (const part of this.parts) part.dispose();
  }

  private follow(view: TraceView): void {
    const place = (isOpen: boolean): void => {
      this.views.delete(view);
      if (isOpen) this.views.add(view);
      void vscode.commands.executeCommand("setContext", "fpLantern.hasTrace", this.views.size > 0);
    };
    view.panel.onDidChangeViewState(() => view.panel.active && place(true));
    view.panel.onDidDispose(() => place(false));
    place(true);
  }

  private saved({ uri }: vscode.TextDocument): void {
    const isSource = uri.scheme === "file" && /\.([cm]?[jt]sx?|json)$/.test(uri.path);
    if (!this.live.tracesOnSave || !isSource || !vscode.workspace.isTrusted) return;
    clearTimeout(this.saving);
    this.saving = setTimeout(
      () => this.live.retrace().catch((error: unknown) => warn(messageOf(error))),
      SAVE_PAUSE_MS,
    );
  }
}

/** If it is not, the user is told. */
function isTrusted(): boolean {
  if (vscode.workspace.isTrusted) return true;
  const manage = "Manage Workspace Trust";
  void vscode.window
    .showWarningMessage("FP Lantern: Tracing runs this workspace's code, so the workspace must be trusted.", manage)
    .then((choice) => choice === manage && vscode.commands.executeCommand("workbench.trust.manage"));
  return false;
}
