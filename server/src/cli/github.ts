import type { Report } from "../engine/report.ts";
import { relative, realPath } from "../project/paths.ts";
import { failsCheck, mostUrgentFirst } from "./groups.ts";
import { safeLine } from "./safe-text.ts";
import { helpOf } from "./terminal/findings.ts";

const escapeData = (text: string): string => text.replaceAll("%", "%25");
const escapeProperty = (text: string): string => escapeData(text).replaceAll(":", "%3A").replaceAll(",", "%2C");

/**
 * A workflow command for each finding. GitHub shows only the first ten of each level, so the most urgent come first.
 * It takes a path from the repository's `root`, whichever folder the step runs in.
 */
export function annotations(reports: readonly Report[], root: string): string[] {
  const home = realPath(root);
  return mostUrgentFirst(reports).map((report) => {
    const { rule, level, line, column, end, message } = report;
    const file = safeLine(relative(home, report.file));
    // GitHub takes columns only within one line, and counts the last one in.
    const columns = end.line === line ? { col: column, endColumn: Math.max(column, end.column - 1) } : {};
    const properties = Object.entries({ title: `FP Lantern (${rule})`, file, line, endLine: end.line, ...columns })
      .map(([name, value]) => `${name}=${escapeProperty(String(value))}`)
      .join(",");
    // The log shows only the message, so that names the place too.
    const text = [`${file}:${line}:${column}: ${message}`, helpOf(report)].map((part) => escapeData(safeLine(part)));
    return `::${failsCheck(report) ? level : "notice"} ${properties}::${text.join("%0A")}`;
  });
}
