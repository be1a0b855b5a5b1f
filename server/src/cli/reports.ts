import type { Report } from "../engine/report.ts";
import { shown } from "./selection.ts";

export function reportText({ file, line, column, rule, level, message, instead, reason, fallback }: Report): string {
  const outcome = reason === undefined ? [] : [instead === undefined ? `Declined: ${reason}` : `${instead}: ${reason}`];
  const isProblem = level === "warning" || level === "error";
  const words = isProblem ? [`${level}: ${message}`, ...outcome].join(" ") : (outcome[0] ?? message);
  return `${shown(file)}:${line}:${column}  ${rule}  ${words}${fallbackNote(fallback)}`;
}

export function reportsJson(reports: readonly Report[]): string {
  return JSON.stringify(
    reports.map(({ rule, file, line, column, message, fixable, instead, reason, fallback }) => ({
      rule,
      file: shown(file),
      line,
      column,
      message: (instead === undefined ? message : `${message} ${instead}.`) + fallbackNote(fallback),
      fixable,
      reason,
    })),
    undefined,
    2,
  );
}

function fallbackNote(reason: string | undefined): string {
  return reason === undefined ? "" : ` Uses the bundled runtime: ${reason}`;
}
