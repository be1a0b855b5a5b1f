import path from "node:path";
import type * as vscode from "vscode";
import { messageOf } from "../../../server/src/project/user-error.ts";
import { TraceView, type Services } from "./trace-view.ts";

export const FILE_VIEW_TYPE = "fpLantern.traceFile";

/** Opens `.fptrace` files. Nothing in this view runs code, whatever the file says. */
export function fileViewer(
  services: Services,
  onOpened: (view: TraceView) => void,
): vscode.CustomReadonlyEditorProvider {
  const close = (uri: vscode.Uri): Promise<unknown> =>
    services.server.request("fpLantern/closeTrace", { trace: uri.toString() });
  return {
    openCustomDocument: (uri) => ({ uri, dispose: () => void close(uri).catch(() => {}) }),
    resolveCustomEditor({ uri }, panel) {
      const load = async (): Promise<void> => {
        view.show(undefined, { activity: { kind: "reading" } });
        try {
          if (uri.scheme !== "file") throw new Error("Save this trace to disk, and open it from there.");
          await close(uri);
          view.show(uri, { trace: await view.read(uri) });
        } catch (error) {
          view.show(undefined, { error: messageOf(error) });
        }
      };
      const first = { name: path.basename(uri.fsPath), subject: uri.toString(), isLive: false, tracesOnSave: false };
      const view = new TraceView(panel, services, first, (action) => (action === "refresh" ? load() : undefined));
      onOpened(view);
      void load();
    },
  };
}
