import { setImmediate as nextTurn } from "node:timers/promises";
import type { CancellationToken } from "vscode-languageserver";
import { URI } from "vscode-uri";
import { isRuntimeText } from "../compiler/runtime-mark.ts";
import { sourceFilesIn, unreadable } from "../compiler/source-files.ts";
import { UserError } from "../compiler/user-error.ts";
import { levelsIn } from "../rules/config.ts";
import { FixAll, isRoutine, type Job } from "../rules/fix-all.ts";
import { rules } from "../rules/index.ts";
import type { FixAllOutcome } from "./protocol.ts";
import { pathOf, type Session } from "./session.ts";
import { withPreview, workspaceEditOf } from "./workspace-edit.ts";

/**
 * Fixes what the editor marks, in one file or in every opened folder. The work is done in a compiler of its own, since
 * other requests are answered between sites and must not see the half-fixed text.
 */
export async function fixAll(
  session: Session,
  uri: string | undefined,
  token: CancellationToken,
  onProgress: (share: number, fixed: number) => void = () => {},
): Promise<FixAllOutcome> {
  const jobs = await jobsIn(session, uri);
  const workspace = session.workspace.fork();
  const all = new FixAll(workspace);
  try {
    workspace.open(jobs.map(({ file }) => file));
    for (const share of all.steps(jobs)) {
      onProgress(share, all.reports.length);
      await nextTurn();
      if (token.isCancellationRequested) throw new UserError("Fixing was cancelled. Nothing was changed.");
    }
  } finally {
    workspace.close();
  }

  const { changes, reports } = all;
  const stale = changes.find(({ path, before }) => session.workspace.text(path) !== before);
  if (stale) throw new UserError(`${stale.path} changed while the fixes were being made. Nothing was changed.`);
  const declined = reports.filter(({ fixable }) => !fixable);
  for (const { file, line, reason } of declined) session.connection.console.info(`Declined ${file}:${line}: ${reason}`);
  const edited = changes.filter(({ after }) => !isRuntimeText(after));
  const counts = { fixed: reports.length - declined.length, declined: declined.length, files: edited.length };
  if (changes.length === 0) return { ...counts, edit: null };
  const edit = workspaceEditOf(changes, session);
  const staysInFile = uri !== undefined && edited.length === 1;
  return { ...counts, edit: staysInFile ? edit : withPreview(edit, session) };
}

async function jobsIn(session: Session, uri: string | undefined): Promise<Job[]> {
  const { roots } = session.workspace;
  if (uri === undefined && roots.length === 0) throw new UserError("Open a folder first.");
  const isReadable = (file: string): boolean => {
    const fault = unreadable(file);
    if (fault) session.connection.console.info(`Skipped: ${file} ${fault}`);
    return !fault;
  };
  const scopes = await Promise.all(
    (uri === undefined ? roots.map((root) => URI.file(root).toString()) : [uri]).map(async (scope) => {
      const options = await session.settings(scope);
      const files = uri === undefined ? sourceFilesIn(pathOf(scope)).filter(isReadable) : [pathOf(scope)];
      return files.map((file) => [file, { options, levelOf: levelsIn(file, options.own()) }] as const);
    }),
  );
  const files = [...new Map(scopes.flat())];
  return rules
    .flatMap((rule) =>
      files.map(([file, { options, levelOf }]) => ({ rule, level: levelOf(rule), file, options, takes: isRoutine })),
    )
    .filter(isRoutine);
}
