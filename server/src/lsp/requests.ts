import {
  LSPErrorCodes,
  ResponseError,
  WorkDoneProgress,
  type CancellationToken,
  type WorkspaceEdit,
} from "vscode-languageserver";
import { beyondToolchain } from "../engine/older-compilers.ts";
import type { FileChange } from "../project/file-change.ts";
import { messageOf, UserError } from "../project/user-error.ts";
import { runtimeUpdate } from "../targets/bundled/runtime-copy.ts";
import { usesInstalledRuntime } from "../targets/bundled/runtime-import.ts";
import { libraryFor } from "../targets/choice.ts";
import { fixAllIn } from "./fix-all.ts";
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
    fixAllIn(session, uri, token, {
      onProgress(percentage, fixed) {
        const value = { kind: "report", percentage, message: `${fixed} fixed` } as const;
        if (progressToken) void connection.sendProgress(WorkDoneProgress.type, progressToken, value);
      },
    }),
  );

  handle("fpLantern/status", async ({ uri }) => {
    const settings = await session.settings(uri);
    const status = session.ask(
      uri,
      (source) => ({
        tsconfig: source.tsconfig ? session.uriOf(source.tsconfig) : null,
        target: libraryFor(source, settings, "validation")?.title ?? "bundled runtime",
      }),
      "opening",
    );
    return status ?? null;
  });

  handle("fpLantern/runtimeUpdate", async ({ uri }) => {
    const settings = await session.settings(uri);
    const copies = workspace.use(() => {
      const source = workspace.source(pathOf(uri));
      if (usesInstalledRuntime(source))
        throw new UserError("This project has @fp-lantern/runtime installed, and needs no copy.");
      const update = runtimeUpdate(source, settings);
      const created = new Map(update.map(({ path, after }) => [path, after]));
      const refusal = beyondToolchain({ files: [], created }, source);
      if (refusal) throw new UserError(refusal);
      return update;
    });
    // Each file is replaced whole, and one that differs only by the project's formatting is up to date.
    const fresh = await session.formatted(
      copies.map((copy) => ({ ...copy, before: undefined })),
      settings,
    );
    const changes = copies
      .map((copy, index) => ({ ...copy, after: fresh[index]?.after ?? copy.after }))
      .filter(({ before, after }) => before !== after);
    return changes.length > 0 ? withConsent(workspaceEditOf(changes, session), changes) : null;
  });
}

/** The user may have edited the copy, so they must confirm before any of it is overwritten. */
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
