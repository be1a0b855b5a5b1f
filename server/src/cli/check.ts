import { findings } from "../rules/findings.ts";
import { fix } from "../rules/fix.ts";
import { reportOf } from "../rules/report.ts";
import { reportsJson, reportText } from "./reports.ts";
import { counted, withSelection, type SelectionFlags } from "./selection.ts";

export function check(paths: readonly string[], flags: SelectionFlags): number {
  return withSelection(paths, flags, ({ workspace, files, jobs }) => {
    const reports = jobs
      .flatMap(({ rule, level, file, takes }) =>
        workspace.use(() =>
          [...findings(rule, level, workspace.source(file), takes)].map((found) => reportOf(found, fix(found, {}))),
        ),
      )
      .toSorted((a, b) => a.file.localeCompare(b.file, "en") || a.line - b.line);
    const fixable = reports.filter((report) => report.fixable).length;
    const summary = `${counted(reports.length, "site")} in ${counted(files.length, "file")}, ${fixable} fixable.`;
    console.log(flags.json ? reportsJson(reports) : [...reports.map(reportText), summary].join("\n"));
    return reports.some(({ level }) => level === "warning" || level === "error") ? 1 : 0;
  });
}
