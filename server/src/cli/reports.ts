import type { Report } from "../rules/report.ts";
import { shown } from "./selection.ts";

export function reportText({ file, line, column, rule, level, message, instead, reason }: Report): string {
  const outcome = reason === undefined ? [] : [instead === undefined ? `Declined: ${reason}` : `${instead}: ${reason}`];
  const isProblem = level === "warning" || level === "error";
  const words = isProblem ? [`${level}: ${message}`, ...outcome].join(" ") : (outcome[0] ?? message);
  return `${shown(file)}:${line}:${column}  ${rule}  ${words}`;
}

export function reportsJson(reports: readonly Report[]): string {
  return JSON.stringify(
    reports.map(({ rule, file, line, column, message, fixable, instead, reason }) => ({
      rule,
      file: shown(file),
      line,
      column,
      message: instead === undefined ? message : `${message} ${instead}.`,
      fixable,
      reason,
    })),
    undefined,
    2,
  );
}
