import * as vscode from "vscode";
import { TRACE_COMMAND, type TraceTarget } from "../../server/src/lsp/protocol.ts";
import { messageOf } from "../../server/src/project/user-error.ts";
import { SHOW_REASON } from "./declines.ts";
import { fixAll } from "./fix-all.ts";
import { inform, warn } from "./notify.ts";
import { updateRuntime } from "./runtime-update.ts";
import { Server } from "./server.ts";
import { showStatus } from "./status.ts";
import { tourOpener } from "./tour.ts";
import { Tracing } from "./trace/tracing.ts";

let server: Server | undefined;

export async function activate(context: vscode.ExtensionContext): Promise<void> {
  const started = (server = new Server(context));
  const tracing = new Tracing(context, started);
  context.subscriptions.push(
    tracing,
    command(TRACE_COMMAND, (target?: TraceTarget) => tracing.traceFile(target ?? { uri: activeFile().toString() })),
    command("fpLantern.traceProgram", () => tracing.traceProgram(activeFile())),
    command("fpLantern.toggleTraceOnSave", () => tracing.toggleOnSave()),
    command("fpLantern.openTrace", (file?: vscode.Uri) => tracing.open(file)),
    command("fpLantern.exportTrace", () => tracing.current().export()),
    command("fpLantern.stepForward", async () => tracing.current().step("forward")),
    command("fpLantern.stepBack", async () => tracing.current().step("back")),
    command("fpLantern.stepOver", async () => tracing.current().step("over")),
    command("fpLantern.stepOut", async () => tracing.current().step("out")),
    command("fpLantern.updateRuntime", () => updateRuntime(started, activeFile())),
    command("fpLantern.fixAllInFile", () => fixAll(started, activeFile())),
    command("fpLantern.fixAllInWorkspace", () => fixAll(started)),
    command("fpLantern.openTour", tourOpener(context.extensionUri)),
    command(SHOW_REASON, async (reason?: string) => inform(String(reason))),
    command("fpLantern.showLog", async () => started.client.outputChannel.show()),
    command("fpLantern.restart", () => started.client.restart()),
  );
  await started.client.start();
  context.subscriptions.push(showStatus(started));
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
