import { dirname } from "node:path";
import { createTwoFilesPatch, FILE_HEADERS_ONLY } from "diff";
import { fixAll } from "../engine/fix-all.ts";
import { formatted } from "../engine/format.ts";
import { isRoutine } from "../engine/jobs.ts";
import type { FileChange } from "../project/file-change.ts";
import { isRuntimeText } from "../project/runtime-mark.ts";
import { counted } from "../tracing/views/counted.ts";
import { recommendedAmong, reportsJson, reportText } from "./reports.ts";
import { shown, withSelection, type SelectionFlags } from "./selection.ts";
import { writeAll } from "./write.ts";

export interface FixFlags extends SelectionFlags {
  readonly write?: boolean | undefined;
  readonly format?: boolean | undefined;
}

export async function fixFiles(paths: readonly string[], flags: FixFlags): Promise<number> {
  const { result, failed } = await withSelection(
    "Fixing",
    paths,
    { ...flags, recommended: flags.recommended ?? !flags.rule },
    async ({ workspace, jobs, listener }) => {
      const fixed = fixAll(workspace, flags.rule ? jobs : jobs.filter(isRoutine), listener);
      return { ...fixed, notes: [], ...(flags.format !== false && (await formatted(fixed.changes, workspace))) };
    },
  );
  const { reports, changes, notes } = result;
  for (const note of notes) console.error(note);
  if (flags.write) writeAll(changes);
  if (flags.json) {
    console.log(reportsJson(flags.recommended ? recommendedAmong(reports) : reports));
    return failed ? 2 : 0;
  }
  if (!flags.write) process.stdout.write(changes.map(patchOf).join(""));
  const declined = reports.filter((report) => !report.fixable);
  for (const report of reports.filter(({ reason, fallback }) => reason ?? fallback)) console.error(reportText(report));
  const done = `${counted(reports.length - declined.length, "site")} in ${counted(changes.filter((change) => !isRuntimeText(change.after)).length, "file")}`;
  const copies = new Set(changes.filter(({ before }) => before === undefined).map(({ path }) => shown(dirname(path))));
  const copied = copies.size > 0 ? ` The runtime goes in ${[...copies].join(", ")}.` : "";
  const advice = copied + (flags.write || changes.length === 0 ? "" : " Add --write to apply.");
  console.error(`${flags.write ? "Fixed" : "Can fix"} ${done}, declined ${declined.length}.${advice}`);
  const doubted = reports.filter(({ recommendation }) => recommendation?.isRecommended === false).length;
  if (doubted > 0)
    console.error(
      `${doubted} of those ${doubted === 1 ? "was" : "were"} not recommended; --recommended leaves such sites out.`,
    );
  return failed ? 2 : 0;
}

function patchOf({ path, before, after }: FileChange): string {
  const old = before === undefined ? "/dev/null" : `a/${shown(path)}`;
  return createTwoFilesPatch(old, `b/${shown(path)}`, before ?? "", after, undefined, undefined, {
    context: 3,
    headerOptions: FILE_HEADERS_ONLY,
  });
}
