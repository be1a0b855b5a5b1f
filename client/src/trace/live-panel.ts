import { randomUUID } from "node:crypto";
import fs from "node:fs";
import path from "node:path";
import * as vscode from "vscode";
import type { Action, View } from "../../../media/panel/messages.ts";
import type { TraceProgress, TraceTarget } from "../../../server/src/lsp/protocol.ts";
import { messageOf } from "../../../server/src/project/user-error.ts";
import type { Answers } from "./answers.ts";
import { TraceView, type Services } from "./trace-view.ts";

export const LIVE_VIEW_TYPE = "fpLantern.trace";
const [LAST_TRACE, ON_SAVE] = ["lastTrace", "tracesOnSave"];
const KEPT_MS = 7 * 24 * 3600 * 1000;

/** What to trace: a file, and perhaps one of its runs or programs. */
export interface Subject extends TraceTarget {
  readonly program?: { readonly name: string; readonly labels: readonly string[] };
}

/** What is needed to bring the panel back after a reload, without running anything. */
interface Last {
  readonly subject: Subject;
  readonly file?: string;
  readonly at?: TraceTarget["at"];
}

/** The one panel that runs programs. Its trace is a file in the extension's storage, for as long as it is shown. */
export class LivePanel {
  private readonly services: Services;
  private readonly answers: Answers;
  private readonly state: vscode.Memento;
  private readonly folder: string;
  private readonly onOpened: (view: TraceView) => void;
  private view: TraceView | undefined;
  private subject: Subject | undefined;
  private running: { readonly file: vscode.Uri; readonly stop: vscode.CancellationTokenSource } | undefined;

  constructor(
    context: vscode.ExtensionContext,
    services: Services,
    answers: Answers,
    onOpened: (view: TraceView) => void,
  ) {
    this.services = services;
    this.answers = answers;
    this.state = context.workspaceState;
    this.folder = path.join(context.globalStorageUri.fsPath, "traces");
    this.onOpened = onOpened;
  }

  get tracesOnSave(): boolean {
    return this.state.get(ON_SAVE, false);
  }

  async trace(subject: Subject): Promise<void> {
    const place = { viewColumn: vscode.ViewColumn.Beside, preserveFocus: true };
    const view = this.view ?? this.adopt(vscode.window.createWebviewPanel(LIVE_VIEW_TYPE, "Trace", place));
    view.panel.reveal(undefined, true);
    await this.run(view, subject, subject.at);
  }

  async retrace(): Promise<void> {
    const { view, subject } = this;
    // Edits move the run that was clicked. Once it has been found, the panel keeps its own place.
    const summary = view?.view.trace?.summary;
    const isMissing = summary !== undefined && summary.first === undefined;
    if (view && subject) await this.run(view, subject, isMissing ? subject.at : undefined);
  }

  async restore(panel: vscode.WebviewPanel): Promise<void> {
    // VS Code restores a hidden panel only when it is shown, by which time there may be a newer one.
    if (this.view) return void panel.dispose();
    const view = this.adopt(panel);
    const last = this.state.get<Last>(LAST_TRACE);
    if (!last) return;
    this.setSubject(view, last.subject);
    const file = last.file === undefined ? undefined : vscode.Uri.file(last.file);
    if (!file || !fs.existsSync(file.fsPath)) return;
    view.update({ activity: { kind: "reading" } });
    const shown = await view.read(file, last.at).then(
      (trace) => ({ trace }),
      (error: unknown) => ({ error: messageOf(error) }),
    );
    if (view.view.activity?.kind === "reading") view.show(file, shown);
  }

  async toggleOnSave(): Promise<void> {
    await this.state.update(ON_SAVE, !this.tracesOnSave);
    this.view?.update({ tracesOnSave: this.tracesOnSave });
  }

  progressed({ trace, steps }: TraceProgress): void {
    if (trace === this.running?.file.toString()) this.view?.update({ activity: { kind: "running", steps } });
  }

  private adopt(panel: vscode.WebviewPanel): TraceView {
    const first: View = { name: "", subject: "", isLive: true, tracesOnSave: this.tracesOnSave };
    const view = (this.view = new TraceView(panel, this.services, first, (action) => this.act(action)));
    panel.onDidDispose(() => {
      this.running?.stop.cancel();
      this.view = this.running = this.subject = undefined;
      this.discard(view.file);
    });
    this.onOpened(view);
    return view;
  }

  private act(action: Action): Promise<void> | void {
    if (action === "stop") return this.running?.stop.cancel();
    return action === "toggleOnSave" ? this.toggleOnSave() : this.retrace();
  }

  private setSubject(view: TraceView, subject: Subject): void {
    const name = path.basename(vscode.Uri.parse(subject.uri).fsPath);
    const key = JSON.stringify(subject);
    // The same subject's last trace stays in view until the new one is ready.
    if (key !== view.view.subject) {
      this.discard(view.file);
      view.show(undefined, { name, subject: key });
    }
    this.subject = subject;
    view.panel.title = `Trace: ${name}`;
  }

  private async run(view: TraceView, subject: Subject, clicked: TraceTarget["at"]): Promise<void> {
    if (!vscode.workspace.isTrusted)
      throw new Error("Tracing runs this workspace's code, so the workspace must be trusted.");
    this.running?.stop.cancel();
    const running = (this.running = { file: this.newFile(), stop: new vscode.CancellationTokenSource() });
    this.setSubject(view, subject);
    view.update({ error: undefined, activity: { kind: "running", steps: 0 } });
    let at = clicked;
    let shown: Partial<View>;
    try {
      const params = { uri: subject.uri, trace: running.file.toString(), test: subject.test, run: this.runOf(subject) };
      at = (await this.services.server.request("fpLantern/trace", params, running.stop.token)) ?? at;
      shown = { trace: await view.read(running.file, at) };
    } catch (error) {
      shown = { error: messageOf(error) };
    }
    if (this.running !== running) return this.discard(running.file);
    this.running = undefined;
    const [earlier, file] = [view.file, shown.trace && running.file];
    view.show(file, shown);
    this.discard(earlier);
    if (!file) this.discard(running.file);
    await this.state.update(LAST_TRACE, { subject, file: file?.fsPath, at } satisfies Last);
  }

  private runOf({ uri, program }: Subject): { name: string; answers: string[] } | undefined {
    const answers = program?.labels.map((label) => {
      const answer = this.answers.recall(uri, program.name, label);
      if (answer !== undefined) return answer;
      throw new Error(`The ${label} held a secret, so it was not kept. Use "Trace the Program at the Cursor" again.`);
    });
    return program && answers && { name: program.name, answers };
  }

  /** A window that never came back has left its trace behind, so old ones go now. */
  private newFile(): vscode.Uri {
    fs.mkdirSync(this.folder, { recursive: true, mode: 0o700 });
    for (const name of fs.readdirSync(this.folder)) {
      const file = path.join(this.folder, name);
      const age = Date.now() - (fs.statSync(file, { throwIfNoEntry: false })?.mtimeMs ?? 0);
      if (age > KEPT_MS) fs.rmSync(file, { force: true });
    }
    return vscode.Uri.file(path.join(this.folder, `${randomUUID()}.fptrace`));
  }

  private discard(file: vscode.Uri | undefined): void {
    if (!file) return;
    // The server may be gone, and then holds nothing.
    this.services.server.request("fpLantern/closeTrace", { trace: file.toString() }).catch(() => {});
    fs.rmSync(file.fsPath, { force: true });
  }
}
