import type { Workspace } from "../project/workspace.ts";
import { runBatch, type BatchItem } from "./batch.ts";
import { Jobs, type Job, type Listener } from "./jobs.ts";
import { reportOf, type Report } from "./report.ts";
import { Verifier } from "./verify.ts";

/** What would come of each site's fix, if it were the only one made. */
export function checkAll(workspace: Workspace, wanted: readonly Job[], listener: Listener = {}): Report[] {
  const jobs = new Jobs(workspace, listener);
  return workspace.use(() => {
    const verifier = new Verifier(workspace);
    const able = jobs.opened(wanted);
    const all = able.flatMap((job, index) => {
      listener.onProgress?.(index / able.length / 2, 0);
      return jobs.itemsOf(job);
    });
    const reports: Report[] = [];
    for (let items: readonly BatchItem[] = all; items.length > 0;) {
      const { fixed, declined, waiting } = runBatch(items, verifier);
      for (const [{ finding }, value] of fixed) reports.push(reportOf(finding, { kind: "ready", value }));
      for (const [{ finding }, reason] of declined) reports.push(reportOf(finding, { kind: "declined", reason }));
      listener.onProgress?.(1 - waiting.length / all.length / 2, 0);
      items = waiting;
    }
    return reports;
  });
}
