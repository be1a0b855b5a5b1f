import { checkAll } from "../engine/check-all.ts";
import type { Report } from "../engine/report.ts";
import { UserError } from "../project/user-error.ts";
import { counted } from "../tracing/views/counted.ts";
import { recommendedAmong, reportsJson, reportText } from "./reports.ts";
import { reportsSarif } from "./sarif.ts";
import { withSelection, type SelectionFlags } from "./selection.ts";

export interface CheckFlags extends SelectionFlags {
  readonly sarif?: boolean | undefined;
}

export async function check(paths: readonly string[], flags: CheckFlags): Promise<number> {
  if (flags.json && flags.sarif) throw new UserError("Choose --json or --sarif, not both.");
  const { result, failed } = await withSelection("Checking", paths, flags, ({ workspace, files, jobs, listener }) => {
    const order = (a: Report, b: Report): number =>
      a.file.localeCompare(b.file, "en") || a.line - b.line || a.column - b.column;
    const all = checkAll(workspace, jobs, listener).toSorted(order);
    return { files, reports: flags.recommended ? recommendedAmong(all) : all };
  });
  const { files, reports } = result;
  const fixable = reports.filter((report) => report.fixable).length;
  const doubted = reports.filter(({ recommendation }) => recommendation?.isRecommended === false).length;
  const advice =
    doubted > 0
      ? ` ${doubted} of those ${doubted === 1 ? "is" : "are"} not recommended; --recommended leaves such sites out.`
      : "";
  const summary = `${counted(reports.length, "site")} in ${counted(files.length, "file")}, ${fixable} fixable.${advice}`;
  if (flags.sarif) console.log(reportsSarif(reports));
  else console.log(flags.json ? reportsJson(reports) : [...reports.map(reportText), summary].join("\n"));
  return failed ? 2 : reports.some(({ level }) => level === "warning" || level === "error") ? 1 : 0;
}
