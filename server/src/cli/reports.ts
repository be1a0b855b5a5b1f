import type { Report } from "../rules/fix-all.ts";
import { shown } from "./selection.ts";

export function reportText({ file, line, column, rule, message, reason }: Report): string {
  return `${shown(file)}:${line}:${column}  ${rule}  ${reason === undefined ? message : `Declined: ${reason}`}`;
}

export function reportsJson(reports: readonly Report[]): string {
  return JSON.stringify(
    reports.map((report) => ({ ...report, file: shown(report.file) })),
    undefined,
    2,
  );
}
