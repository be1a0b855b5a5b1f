import {
  CrashError,
  FileError,
  isTooDeep,
  messageOf,
  ProjectError,
  TOO_DEEP,
  UserError,
} from "../project/user-error.ts";
import { isMendable, type Workspace } from "../project/workspace.ts";
import { isMarked, type Level, type Rule } from "../rules/rule.ts";
import { attemptsAt, type FixOptions } from "./attempts.ts";
import type { BatchItem } from "./batch.ts";
import { findings, type Candidate } from "./findings.ts";

/** One rule's turn at one file. */
export interface Job {
  readonly rule: Rule;
  readonly level: Level;
  readonly file: string;
  readonly options: FixOptions;
  readonly takes: (candidate: Candidate) => boolean;
}

/** What a fix-all takes when no rule is named. */
export function isRoutine({ rule, level }: Pick<Candidate, "rule" | "level">): boolean {
  return isMarked(level) && rule.kind === "refactoring";
}

export interface Listener {
  /** If it is set, a fault of ours or a project that cannot load ends only the work that it concerns. */
  readonly onFault?: (message: string) => void;
  /** It is told the share of the work that is done, and how many sites are fixed. */
  readonly onProgress?: (share: number, fixed: number) => void;
}

/** Turns jobs into a batch's entries, and keeps a fault in one from the others. */
export class Jobs {
  private readonly workspace: Workspace;
  private readonly listener: Listener;
  private readonly told = new Set<string>();

  constructor(workspace: Workspace, listener: Listener) {
    this.workspace = workspace;
    this.listener = listener;
  }

  /** Opens the files of the jobs that can run, and gives those jobs. */
  opened(jobs: readonly Job[]): Job[] {
    const able = jobs.filter((job) =>
      this.apart(job, () => {
        const fault = this.workspace.faultOf(job.file);
        if (fault) throw fault;
        return true;
      }),
    );
    // All at once, since each later opening costs a new snapshot.
    this.workspace.open(able.map(({ file }) => file));
    return able;
  }

  itemsOf(job: Job): BatchItem[] {
    const found = this.apart(job, () => [...findings(job.rule, job.level, this.workspace.source(job.file), job.takes)]);
    return (found ?? []).map((finding) => {
      const attempts = attemptsAt(finding, job.options);
      const next: BatchItem["attempts"]["next"] = (fault) =>
        this.apart(
          job,
          () => attempts.next(fault),
          (value) => ({ done: true, value }) as const,
        ) ?? { done: true, value: undefined };
      return { finding, attempts: { next } };
    });
  }

  private apart<T>({ rule, file }: Job, work: () => T, ifCrashing?: (reason: string) => T): T | undefined {
    try {
      return this.workspace.about(file, work);
    } catch (thrown) {
      if (thrown instanceof CrashError) return ifCrashing?.(thrown.message);
      const error = isTooDeep(thrown) ? new FileError(TOO_DEEP) : thrown;
      const { onFault } = this.listener;
      const endsAll = error instanceof UserError && !(error instanceof FileError || error instanceof ProjectError);
      if (!onFault || endsAll || isMendable(error)) throw error;
      const cause = error instanceof Error && !(error instanceof UserError) ? error.stack : messageOf(error);
      const message =
        error instanceof ProjectError ? `Skipped a project: ${cause}` : `${rule.id} failed in ${file}: ${cause}`;
      if (this.told.size < this.told.add(message).size) onFault(message);
      return undefined;
    }
  }
}
