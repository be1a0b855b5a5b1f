import * as vscode from "vscode";
import { messageOf } from "../../server/src/compiler/user-error.ts";
import { TRACE_COMMAND, type TraceTarget } from "../../server/src/lsp/protocol.ts";
import { SHOW_REASON } from "./declines.ts";
import { fixAll } from "./fix-all.ts";
import { inform, warn } from "./notify.ts";
import { updateRuntime } from "./runtime-update.ts";
import { Server } from "./server.ts";
import { TracePanel } from "./trace-panel.ts";

let server: Server | undefined;

export async function activate(context: vscode.ExtensionContext): Promise<void> {
  const started = (server = new Server(context));
  const panel = new TracePanel(context.extensionUri, started);
  context.subscriptions.push(
    panel,
    command(TRACE_COMMAND, (target?: TraceTarget) => trace(panel, target ?? { uri: activeFile().toString() })),
    command("fpLantern.openTrace", (file?: vscode.Uri) => openTrace(panel, file)),
    command("fpLantern.updateRuntime", () => updateRuntime(started, activeFile())),
    command("fpLantern.fixAllInFile", () => fixAll(started, activeFile())),
    command("fpLantern.fixAllInWorkspace", () => fixAll(started)),
    command(SHOW_REASON, async (reason?: string) => inform(String(reason))),
    command("fpLantern.restart", () => started.client.restart()),
  );
  await started.client.start();
}

export async function deactivate(): Promise<void> {
  await server?.client.dispose();
}

function command<T>(id: string, run: (argument?: T) => Promise<void>): vscode.Disposable {
  return vscode.commands.registerCommand(id, async (argument?: T) => {
    try {
      await run(argument);
    } catch (error) {
      warn(messageOf(error));
    }
  });
}

function activeFile(): vscode.Uri {
  const document = vscode.window.activeTextEditor?.document;
  if (!document?.languageId.startsWith("typescript")) throw new Error("Open a TypeScript file first.");
  if (document.uri.scheme !== "file") throw new Error("Save the file first, so that its imports can be found.");
  return document.uri;
}

async function trace(panel: TracePanel, target: TraceTarget): Promise<void> {
  if (vscode.workspace.isTrusted) return panel.trace(target);
  const manage = "Manage Workspace Trust";
  void vscode.window
    .showWarningMessage("FP Lantern: Tracing runs this workspace's code, so the workspace must be trusted.", manage)
    .then((choice) => choice === manage && vscode.commands.executeCommand("workbench.trust.manage"));
}

async function openTrace(panel: TracePanel, file: vscode.Uri | undefined): Promise<void> {
  const chosen = file ?? (await vscode.window.showOpenDialog({ filters: { "FP Lantern trace": ["fptrace"] } }))?.[0];
  if (chosen) await panel.open(chosen);
}
