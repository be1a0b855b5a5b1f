import { createHash } from "node:crypto";
import type { FileChange } from "../project/file-change.ts";
import { withStillDisk } from "../project/still-disk.ts";
import { UserError } from "../project/user-error.ts";
import type { Workspace } from "../project/workspace.ts";
import { runBatch } from "./batch.ts";
import { Jobs, type Job, type Listener } from "./jobs.ts";
import { reportOf, type Report } from "./report.ts";
import { Verifier } from "./verify.ts";

export interface Fixed {
  readonly reports: readonly Report[];
  readonly changes: readonly FileChange[];
}

/** Fixes sites in rounds, each planned on what the one before has left. The workspace is left with the new texts. */
export function fixAll(workspace: Workspace, wanted: readonly Job[], listener: Listener = {}): Fixed {
  return withStillDisk(() => {
    const jobs = new Jobs(workspace, listener);
    const verifier = new Verifier(workspace);
    const fixed: Report[] = [];
    const declined = new Map<Job, Report[]>();
    const changed = new Map<string, FileChange>();
    const states = new Set<string>();
    /** Jobs that a fix may have made new work for. They wait until no site does, so as to be tried once. */
    const stale = new Set<Job>();
    for (let due = wanted; due.length > 0;) {
      const round = workspace.use(() =>
        runRound(jobs, due, verifier, (share) => {
          listener.onProgress?.(states.size === 0 ? share * 0.7 : 1 - 0.3 / states.size, fixed.length);
        }),
      );
      fixed.push(...round.fixed);
      for (const job of due) {
        declined.set(job, round.declined.get(job) ?? []);
        stale.delete(job);
      }
      for (const change of round.changes) {
        changed.set(change.path, { ...(changed.get(change.path) ?? change), after: change.after });
        workspace.setText(change.path, change.after);
      }
      if (round.changes.length > 0) assertNewState(states, changed, due);
      // One fix can make room for another, so a run ends only when a second one would change nothing.
      const edited = new Set(round.changes.map(({ path }) => path));
      for (const job of edited.size > 0 ? wanted : [])
        if (edited.has(job.file) || declined.get(job)?.length) stale.add(job);
      due = wanted.filter((job) => (round.waiting.size > 0 ? round.waiting : stale).has(job));
    }
    const changes = [...changed.values()].filter(({ before, after }) => before !== after);
    return { reports: [...fixed, ...[...declined.values()].flat()], changes };
  });
}

interface Round {
  readonly fixed: readonly Report[];
  readonly declined: ReadonlyMap<Job, Report[]>;
  readonly waiting: ReadonlySet<Job>;
  readonly changes: readonly FileChange[];
}

function runRound(jobs: Jobs, due: readonly Job[], verifier: Verifier, onProgress: (share: number) => void): Round {
  const able = jobs.opened(due);
  const jobOf = new Map(
    able.flatMap((job, index) => {
      onProgress(index / able.length / 2);
      return jobs.itemsOf(job).map((item) => [item, job] as const);
    }),
  );
  const { accepted, ...rest } = runBatch([...jobOf.keys()], verifier, (share) => onProgress(0.5 + share / 2));
  const fixed: Report[] = [];
  const declined = new Map(able.map((job): [Job, Report[]] => [job, []]));
  for (const [item, job] of jobOf) {
    const [value, reason] = [rest.fixed.get(item), rest.declined.get(item)];
    if (value) fixed.push(reportOf(item.finding, { kind: "ready", value }));
    else if (reason !== undefined) declined.get(job)?.push(reportOf(item.finding, { kind: "declined", reason }));
  }
  const waiting = new Set(rest.waiting.flatMap((item) => jobOf.get(item) ?? []));
  return { fixed, declined, waiting, changes: accepted.changes() };
}

function assertNewState(states: Set<string>, changed: ReadonlyMap<string, FileChange>, jobs: readonly Job[]): void {
  const hash = createHash("sha1");
  for (const { after } of changed.values()) hash.update(after);
  if (states.size < states.add(hash.digest("hex")).size) return;
  const ids = [...new Set(jobs.map(({ rule }) => rule.id))];
  throw new UserError(`The rules ${ids.join(" and ")} undo one another. Run them one at a time.`);
}
