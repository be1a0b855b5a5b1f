import type { FileChange } from "../compiler/verify.ts";
import type { Workspace } from "../compiler/workspace.ts";
import type { TargetOptions } from "../targets/target.ts";
import { findings, type Candidate } from "./findings.ts";
import { fix } from "./fix.ts";
import { reportOf, type Report } from "./report.ts";
import { isMarked, type Level, type Rule } from "./rule.ts";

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

/** Fixes sites one at a time, each verified on top of the ones before. The results stay in memory. */
export class FixAll {
  readonly reports: Report[] = [];
  private readonly changed = new Map<string, FileChange>();
  private readonly workspace: Workspace;

  constructor(workspace: Workspace) {
    this.workspace = workspace;
  }

  get changes(): FileChange[] {
    return [...this.changed.values()];
  }

  /** Pauses after each site and gives the share of jobs done, so that the caller can show it, or stop. */
  *steps(jobs: readonly Job[]): Generator<number> {
    // One fix can make room for another, so a run ends only when a second one would change nothing.
    const lastTried = new Map<Job, number>();
    const declined = new Map<Job, Report[]>();
    for (let waiting = jobs; waiting.length > 0;) {
      for (const [index, job] of waiting.entries()) {
        const fixedBefore = this.reports.length;
        const left: Report[] = [];
        for (let from: number | undefined = 0; from !== undefined;) {
          from = this.tryNext(job, from, left);
          yield waiting === jobs ? index / jobs.length : 1;
        }
        declined.set(job, left);
        lastTried.set(job, fixedBefore);
      }
      waiting = jobs.filter((job) => declined.get(job)?.length && lastTried.get(job) !== this.reports.length);
    }
    this.reports.push(...[...declined.values()].flat());
  }

  run(jobs: readonly Job[]): this {
    for (const steps = this.steps(jobs); !steps.next().done;);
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
