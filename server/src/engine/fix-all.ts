import type { FileChange } from "../project/file-change.ts";
import { FileError, messageOf, UserError } from "../project/user-error.ts";
import type { Workspace } from "../project/workspace.ts";
import { isMarked, type Level, type Rule } from "../rules/rule.ts";
import type { TargetOptions } from "../targets/target.ts";
import { findings, type Candidate } from "./findings.ts";
import { fix } from "./fix.ts";
import { reportOf, type Report } from "./report.ts";

/** One rule's turn at one file. */
export interface Job {
  readonly rule: Rule;
  readonly level: Level;
  readonly file: string;
  readonly options: TargetOptions;
  readonly takes: (candidate: Candidate) => boolean;
}

/** What a fix-all takes when no rule is named. */
export function isRoutine({ rule, level }: Pick<Candidate, "rule" | "level">): boolean {
  return isMarked(level) && !rule.repairs;
}

export type OnFault = (message: string) => void;

/** Runs part of a job. With `onFault`, a fault of ours ends that job alone. */
export function apart<T>({ rule, file }: Job, onFault: OnFault | undefined, work: () => T): T | undefined {
  try {
    return work();
  } catch (error) {
    if (!onFault || (error instanceof UserError && !(error instanceof FileError))) throw error;
    const cause = error instanceof Error && !(error instanceof UserError) ? error.stack : messageOf(error);
    onFault(`${rule.id} failed in ${file}: ${cause}`);
    return undefined;
  }
}

/** Fixes sites one at a time, each verified on top of the ones before. The results stay in memory. */
export class FixAll {
  readonly reports: Report[] = [];
  private readonly changed = new Map<string, FileChange>();
  private readonly workspace: Workspace;
  private readonly onFault: OnFault | undefined;

  constructor(workspace: Workspace, onFault?: OnFault) {
    this.workspace = workspace;
    this.onFault = onFault;
  }

  get changes(): FileChange[] {
    return [...this.changed.values()];
  }

  /** `onProgress` is told the share of the jobs that are done, after each site. */
  run(jobs: readonly Job[], onProgress?: (share: number) => void): this {
    // One fix can make room for another or move a site past its turn, so a run ends only when a second one would change nothing.
    const lastTried = new Map<Job, number>();
    const declined = new Map<Job, Report[]>();
    const hadSites = new Set<Job>();
    for (let waiting = jobs; waiting.length > 0;) {
      for (const [index, job] of waiting.entries()) {
        lastTried.set(job, this.reports.length);
        const left: Report[] = [];
        declined.set(job, left);
        apart(job, this.onFault, () => {
          for (let from: number | undefined = 0; from !== undefined;) {
            from = this.tryNext(job, from, left);
            if (from !== undefined) hadSites.add(job);
            onProgress?.(waiting === jobs ? index / jobs.length : 1);
          }
        });
      }
      waiting = jobs.filter((job) => hadSites.has(job) && lastTried.get(job) !== this.reports.length);
    }
    this.reports.push(...[...declined.values()].flat());
    return this;
  }

  /** Gives the place of the site to try next. A fixed site is not found again, so the next takes its place. */
  private tryNext({ rule, level, file, options, takes }: Job, from: number, declined: Report[]): number | undefined {
    return this.workspace.use(() => {
      const source = this.workspace.source(file);
      const [finding] = findings(rule, level, source, (candidate) => candidate.index >= from && takes(candidate));
      if (!finding) return undefined;
      const verdict = fix(finding, options);
      (verdict.kind === "ready" ? this.reports : declined).push(reportOf(finding, verdict));
      if (verdict.kind === "declined") return finding.index + 1;
      for (const change of verdict.value.changes) this.apply(change);
      return finding.index;
    });
  }

  private apply(change: FileChange): void {
    this.changed.set(change.path, { ...(this.changed.get(change.path) ?? change), after: change.after });
    this.workspace.setText(change.path, change.after);
  }
}
