// The forms that a pipe or a file gets. Scripts read them, so they may only gain.
import type { Report } from "../engine/report.ts";
import { isMarked } from "../rules/rule.ts";
import { counted } from "../tracing/views/counted.ts";
import { fixedText, sizeOf, type FixOutcome } from "./fix-outcome.ts";
import { failsCheck, isWarning } from "./groups.ts";
import { safeJson, safeLine } from "./safe-text.ts";
import { shown } from "./selection.ts";

export function reportText(report: Report): string {
  const { file, line, column, rule, instead, fallback, recommendation } = report;
  const doubt =
    recommendation?.isRecommended === false && instead === undefined ? ` Not recommended: ${recommendation.why}` : "";
  return safeLine(
    `${shown(file)}:${line}:${column}  ${rule}  ${outcomeText(report)}${doubt || fallbackNote(fallback)}`,
  );
}

function outcomeText(report: Report): string {
  const { level, message, instead, reason } = report;
  const isProblem = failsCheck(report) || (isMarked(level) && isWarning(report));
  const finding = isProblem ? `${level}: ${message}` : message;
  if (reason === undefined) return finding;
  if (instead !== undefined) return `${finding} ${instead}: ${reason}`;
  // Only the edit is declined: a warning still stands, and other code is fine as it is.
  return isProblem
    ? `${finding} Declined: no automatic fix. ${reason}`
    : `Declined: the code can stay as it is, since the rewrite does not fit. ${reason}`;
}

export function checkSummary(reports: readonly Report[], fileCount: number): string {
  const fixable = reports.filter((report) => report.fixable).length;
  const failing = reports.filter(failsCheck).length;
  return [
    `${counted(reports.length, "site")} in ${counted(fileCount, "file")}, ${fixable} fixable.`,
    doubtNote(reports, "is", "are"),
    failing > 0 ? `${counted(failing, "warning")} ${failing === 1 ? "fails" : "fail"} the check.` : "",
  ]
    .filter((sentence) => sentence)
    .join(" ");
}

export function fixSummary(outcome: FixOutcome): string {
  const { reports, changes, isWritten, runtime } = outcome;
  const declined = reports.filter(({ fixable }) => !fixable).length;
  const copied = runtime ? ` The runtime goes in ${runtime.folders.join(", ")}. It adds ${sizeOf(runtime)}.` : "";
  const advice = isWritten || changes.length === 0 ? "" : " Add --write to apply.";
  const doubt = doubtNote(reports, "was", "were");
  return `${fixedText(outcome)}, declined ${declined}.${copied}${advice}${doubt && `\n${doubt}`}`;
}

function doubtNote(reports: readonly Report[], singular: string, plural: string): string {
  const count = reports.filter(({ recommendation }) => recommendation?.isRecommended === false).length;
  const verb = count === 1 ? singular : plural;
  return count === 0 ? "" : `${count} of those ${verb} not recommended; --recommended leaves such sites out.`;
}

/** The reports that `--recommended` shows. A warning is always among them, with a fix or without. */
export function recommendedAmong(reports: readonly Report[]): Report[] {
  return reports.filter((report) => report.recommendation?.isRecommended ?? isWarning(report));
}

export function reportsJson(reports: readonly Report[]): string {
  return safeJson(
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
    2,
  );
}

function fallbackNote(reason: string | undefined): string {
  return reason === undefined ? "" : ` Uses the bundled runtime: ${reason}`;
}
