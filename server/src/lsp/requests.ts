import {
  LSPErrorCodes,
  ResponseError,
  WorkDoneProgress,
  type CancellationToken,
  type WorkspaceEdit,
} from "vscode-languageserver";
import { URI } from "vscode-uri";
import type { FileChange } from "../project/file-change.ts";
import { messageOf, UserError } from "../project/user-error.ts";
import { runtimeUpdate } from "../targets/bundled/runtime-copy.ts";
import { usesInstalledRuntime } from "../targets/bundled/runtime-import.ts";
import { libraryFor } from "../targets/choice.ts";
import { fixAll } from "./fix-all.ts";
import type { Handle } from "./protocol.ts";
import { pathOf, type Session } from "./session.ts";
import { serveTracing } from "./tracing.ts";
import { workspaceEditOf } from "./workspace-edit.ts";

export function serveOwnRequests(session: Session): void {
  const { connection, workspace } = session;
  const handle: Handle = (method, answer) => {
    connection.onRequest<unknown, void>(method, (params: Parameters<typeof answer>[0], token: CancellationToken) =>
      answer(params, token).catch((error: unknown) => new ResponseError(LSPErrorCodes.RequestFailed, messageOf(error))),
    );
  };

  serveTracing(session, handle);

  handle("fpLantern/fixAll", ({ uri, progressToken }, token) =>
    fixAll(session, uri, token, (percentage, fixed) => {
      const value = { kind: "report", percentage, message: `${fixed} fixed` } as const;
      if (progressToken) void connection.sendProgress(WorkDoneProgress.type, progressToken, value);
    }),
  );

  handle("fpLantern/status", async ({ uri }) => {
    const settings = await session.settings(uri);
    const status = session.ask(
      uri,
      (source) => ({
        tsconfig: source.tsconfig ? URI.file(source.tsconfig).toString() : null,
        target: libraryFor(source, settings)?.title ?? "bundled runtime",
      }),
      "opening",
    );
    return status ?? null;
  });

  handle("fpLantern/runtimeUpdate", async ({ uri }) => {
    const settings = await session.settings(uri);
    return workspace.use(() => {
      const source = workspace.source(pathOf(uri));
      if (usesInstalledRuntime(source))
        throw new UserError("This project has @fp-lantern/runtime installed, and needs no copy.");
      const changes = runtimeUpdate(source, settings);
      return changes.length > 0 ? withConsent(workspaceEditOf(changes, session), changes) : null;
    });
  });
}

/** The user may have edited the copy, so overwriting any of it needs their word. */
function withConsent(edit: WorkspaceEdit, changes: readonly FileChange[]): WorkspaceEdit {
  if (changes.every(({ before }) => before === undefined)) return edit;
  const annotationId = "runtime";
  return {
    changeAnnotations: { [annotationId]: { label: "Update the FP Lantern runtime", needsConfirmation: true } },
    documentChanges: edit.documentChanges?.map((change) =>
      "edits" in change
        ? { ...change, edits: change.edits.map((one) => ({ ...one, annotationId })) }
        : { ...change, annotationId },
    ),
  };
}
