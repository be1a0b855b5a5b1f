import type { Report } from "../engine/report.ts";
import { rules } from "../rules/index.ts";
import { isMarked } from "../rules/rule.ts";
import { shown } from "./selection.ts";

export function reportText({
  file,
  line,
  column,
  rule,
  level,
  message,
  instead,
  reason,
  fallback,
  recommendation,
}: Report): string {
  const outcome = reason === undefined ? [] : [instead === undefined ? `Declined: ${reason}` : `${instead}: ${reason}`];
  const isProblem = level === "warning" || level === "error" || (isMarked(level) && isWarning(rule));
  const words = isProblem ? [`${level}: ${message}`, ...outcome].join(" ") : (outcome[0] ?? message);
  const doubt =
    recommendation?.isRecommended === false && instead === undefined ? ` Not recommended: ${recommendation.why}` : "";
  return `${shown(file)}:${line}:${column}  ${rule}  ${words}${fallbackNote(fallback)}${doubt}`;
}

/** The reports that `--recommended` shows. A fault is worth knowing of without a fix. */
export function recommendedAmong(reports: readonly Report[]): Report[] {
  return reports.filter(({ recommendation, rule }) => recommendation?.isRecommended ?? isWarning(rule));
}

function isWarning(rule: string): boolean {
  return rules.some((one) => one.id === rule && one.kind === "warning");
}

export function reportsJson(reports: readonly Report[]): string {
  return JSON.stringify(
    reports.map(({ rule, file, line, column, level, message, fixable, instead, reason, fallback, recommendation }) => ({
      rule,
      file: shown(file),
      line,
      column,
      level,
      message: (instead === undefined ? message : `${message} ${instead}.`) + fallbackNote(fallback),
      fixable,
      reason,
      recommended: recommendation?.isRecommended ?? false,
      why: recommendation?.why,
    })),
    undefined,
    2,
  );
}

function fallbackNote(reason: string | undefined): string {
  return reason === undefined ? "" : ` Uses the bundled runtime: ${reason}`;
}
