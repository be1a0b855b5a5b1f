import { findings } from "../engine/findings.ts";
import { apart } from "../engine/fix-all.ts";
import { fix } from "../engine/fix.ts";
import { reportOf, type Report } from "../engine/report.ts";
import { UserError } from "../project/user-error.ts";
import { counted } from "../tracing/views/counted.ts";
import { reportsJson, reportText } from "./reports.ts";
import { reportsSarif } from "./sarif.ts";
import { withSelection, type SelectionFlags } from "./selection.ts";

export interface CheckFlags extends SelectionFlags {
  readonly sarif?: boolean | undefined;
}

export function check(paths: readonly string[], flags: CheckFlags): number {
  if (flags.json && flags.sarif) throw new UserError("Choose --json or --sarif, not both.");
  const { result, failed } = withSelection(
    "Checking",
    paths,
    flags,
    ({ workspace, files, jobs, onFault, onProgress }) => {
      const found = jobs.flatMap((job, index) => {
        const { rule, level, file, takes } = job;
        onProgress(index / jobs.length);
        const reportsOf = (): Report[] =>
          [...findings(rule, level, workspace.source(file), takes)].map((one) => reportOf(one, fix(one, flags)));
        return apart(job, onFault, () => workspace.use(reportsOf)) ?? [];
      });
      return { files, reports: found.toSorted((a, b) => a.file.localeCompare(b.file, "en") || a.line - b.line) };
    },
  );
  const { files, reports } = result;
  const fixable = reports.filter((report) => report.fixable).length;
  const summary = `${counted(reports.length, "site")} in ${counted(files.length, "file")}, ${fixable} fixable.`;
  if (flags.sarif) console.log(reportsSarif(reports));
  else console.log(flags.json ? reportsJson(reports) : [...reports.map(reportText), summary].join("\n"));
  return failed ? 2 : reports.some(({ level }) => level === "warning" || level === "error") ? 1 : 0;
}
