import type { CancellationToken } from "vscode-languageserver";
import { startScript } from "../project/child-process.ts";
import { isRuntimeText } from "../project/runtime-mark.ts";
import { UserError } from "../project/user-error.ts";
import type { News, Order, Scope } from "./fix-all-process.ts";
import { FIX_ALL_PROCESS, type FixAllOutcome } from "./protocol.ts";
import { folderOf, type Session } from "./session.ts";
import { withPreview, workspaceEditOf } from "./workspace-edit.ts";

type OnProgress = (percentage: number, fixed: number) => void;

/** Fixes what the editor marks, in one file or in every opened folder. */
export async function fixAllIn(
  session: Session,
  uri: string | undefined,
  token: CancellationToken,
  { onProgress = () => {}, isOnSave = false }: { onProgress?: OnProgress; isOnSave?: boolean },
): Promise<FixAllOutcome> {
  const { workspace, connection } = session;
  if (uri === undefined && workspace.roots.length === 0) throw new UserError("Open a folder first.");
  let formats = session.isTrusted;
  const scopes = await Promise.all(
    (uri === undefined ? workspace.roots.map((root) => session.uriOf(root)) : [uri]).map(
      async (scope): Promise<Scope> => {
        const { target, runtimeFolder, ownSource, formats: wanted } = await session.settings(scope);
        formats &&= wanted;
        return {
          path: uri === undefined ? folderOf(scope) : session.fileOf(scope),
          isFolder: uri === undefined,
          options: { target, runtimeFolder, staysInFile: isOnSave, recommendedOnly: true },
          own: ownSource,
        };
      },
    ),
  );
  const order = { roots: workspace.roots, unsaved: workspace.unsavedTexts(), scopes, formats };
  const { changes, reports, notes } = await inChild(order, token, onProgress, (message) =>
    connection.console.info(message),
  );

  const stale = changes.find((change) => workspace.text(change.path) !== change.before);
  if (stale) throw new UserError(`${stale.path} changed while the fixes were being made. Nothing was changed.`);
  for (const note of notes) session.note(note);
  const declined = reports.filter(({ fixable }) => !fixable);
  for (const { file, line, reason } of declined) connection.console.info(`Declined ${file}:${line}: ${reason}`);
  const edited = changes.filter(({ after }) => !isRuntimeText(after));
  const counts = { fixed: reports.length - declined.length, declined: declined.length, files: edited.length };
  if (changes.length === 0) return { ...counts, edit: null };
  const edit = workspaceEditOf(changes, session);
  const staysInFile = uri !== undefined && edited.length === 1;
  return { ...counts, edit: staysInFile ? edit : withPreview(edit, session, "Review the fixes") };
}

async function inChild(
  order: Order,
  token: CancellationToken,
  onProgress: OnProgress,
  log: (message: string) => void,
): Promise<News & { kind: "done" }> {
  const child = startScript("cli.mjs", [FIX_ALL_PROCESS], "inherit");
  try {
    return await new Promise((resolve, reject) => {
      token.onCancellationRequested(() => reject(new UserError("Fixing was cancelled. Nothing was changed.")));
      child.on("message", (news: News) => {
        if (news.kind === "progress") onProgress(news.percentage, news.fixed);
        else if (news.kind === "log") log(news.message);
        else if (news.kind === "failed") reject(new UserError(news.message));
        else resolve(news);
      });
      child.on("error", reject);
      child.on("close", (code, signal) =>
        reject(new UserError(`Fixing ended early, with ${signal ?? code}. Nothing was changed.`)),
      );
      child.send(order);
    });
  } finally {
    child.kill();
  }
}
