import { findings } from "../rules/findings.ts";
import { reportOf } from "../rules/fix-all.ts";
import { fix } from "../rules/fix.ts";
import { reportsJson, reportText } from "./reports.ts";
import { counted, withSelection, type SelectionFlags } from "./selection.ts";

export function check(paths: readonly string[], flags: SelectionFlags): number {
  return withSelection(paths, flags, ({ workspace, files, rules, takes }) => {
    const reports = files.flatMap((file) =>
      workspace
        .use(() =>
          rules.flatMap((rule) =>
            [...findings(rule, workspace.source(file), takes)].map((finding) => reportOf(finding, fix(finding, {}))),
          ),
        )
        .toSorted((a, b) => a.line - b.line),
    );
    const fixable = reports.filter((report) => report.fixable).length;
    const summary = `${counted(reports.length, "site")} in ${counted(files.length, "file")}, ${fixable} fixable.`;
    console.log(flags.json ? reportsJson(reports) : [...reports.map(reportText), summary].join("\n"));
    // Exit code 1 is for warnings, and every rule so far gives hints.
    return 0;
  });
}
