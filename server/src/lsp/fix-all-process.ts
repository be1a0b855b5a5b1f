// The child process of a fix-all. It has a compiler of its own, so the server goes on answering from the user's text.
import type { FixOptions } from "../engine/attempts.ts";
import { levelsIn, parseConfig } from "../engine/config.ts";
import { fixAll, type Fixed } from "../engine/fix-all.ts";
import { formatted, type Formatted } from "../engine/format.ts";
import { isRoutine, type Job } from "../engine/jobs.ts";
import { projectPath } from "../project/paths.ts";
import { sourceFilesIn, unreadable } from "../project/source-files.ts";
import { withStillDisk } from "../project/still-disk.ts";
import { messageOf } from "../project/user-error.ts";
import { Workspace } from "../project/workspace.ts";
import { rules } from "../rules/index.ts";

export interface Order {
  readonly roots: readonly string[];
  readonly unsaved: readonly (readonly [file: string, text: string])[];
  readonly scopes: readonly Scope[];
  readonly formats: boolean;
}

/** A folder, or one file, with the settings that hold there. */
export interface Scope {
  readonly path: string;
  readonly isFolder: boolean;
  readonly options: FixOptions;
  readonly own: Parameters<typeof parseConfig>;
}

export type News =
  | { readonly kind: "progress"; readonly percentage: number; readonly fixed: number }
  | { readonly kind: "log"; readonly message: string }
  | { readonly kind: "failed"; readonly message: string }
  | ({ readonly kind: "done" } & Fixed & Formatted);

export function serveFixAll(): void {
  const tell = (news: News): void => void process.send?.(news);
  process.once("message", async (order: Order) => {
    const log = (message: string): void => tell({ kind: "log", message });
    const notes: string[] = [];
    const workspace = new Workspace(order.roots, ({ details, message }) => {
      log(details);
      if (message) notes.push(message);
    });
    try {
      for (const [file, text] of order.unsaved) workspace.setText(file, text);
      const jobs = withStillDisk(() => jobsIn(order.scopes, log));
      let last = "";
      const onProgress = (share: number, fixed: number): void => {
        const news = { kind: "progress", percentage: Math.floor(share * 100), fixed } as const;
        if (last !== (last = JSON.stringify(news))) tell(news);
      };
      const onFault = (message: string): void => void notes.push(message);
      const fixed = fixAll(workspace, jobs, { onFault, onProgress });
      const laidOut = order.formats ? await formatted(fixed.changes, workspace) : undefined;
      tell({ kind: "done", ...fixed, ...laidOut, notes: [...notes, ...(laidOut?.notes ?? [])] });
    } catch (error) {
      tell({ kind: "failed", message: messageOf(error) });
    } finally {
      workspace.close();
    }
  });
}

function jobsIn(scopes: readonly Scope[], log: (message: string) => void): Job[] {
  const isReadable = (file: string): boolean => {
    const fault = unreadable(file);
    if (fault) log(`Skipped: ${file} ${fault}`);
    return !fault;
  };
  const files = new Map(
    scopes.flatMap(({ path, isFolder, options, own }) => {
      const config = parseConfig(...own);
      const found = isFolder ? sourceFilesIn(path).map(projectPath).filter(isReadable) : [path];
      return found.map((file) => [file, { options, levelOf: levelsIn(file, config) }] as const);
    }),
  );
  return rules
    .flatMap((rule) =>
      [...files].map(([file, { options, levelOf }]) => ({
        rule,
        level: levelOf(rule),
        file,
        options,
        takes: isRoutine,
      })),
    )
    .filter(isRoutine);
}
