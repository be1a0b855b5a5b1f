// How findings are ranked for a reader.
import type { Report } from "../engine/report.ts";
import { rules } from "../rules/index.ts";
import { droppedResult } from "../rules/misuse/dropped-result.ts";
import { isMarked, type Rule } from "../rules/rule.ts";

/** The most urgent first. */
export const GROUPS = ["bug", "unread failure", "recommended", "optional", "not recommended", "declined"] as const;
export type Group = (typeof GROUPS)[number];

/** The group of a rule's findings. A refactoring's also depends on what came of each site. */
export function groupOfRule({ id, kind, level }: Rule): Group {
  // A rule that must be asked for, such as "Report every error", finds no mistake.
  if (!isMarked(level)) return "optional";
  if (kind === "refactoring") return "recommended";
  return id === droppedResult.id ? "unread failure" : "bug";
}

export function groupOf({ rule: id, fixable, recommendation }: Report): Group {
  const rule = rules.find((one) => one.id === id);
  if (rule?.kind === "warning") return groupOfRule(rule);
  return !fixable ? "declined" : recommendation?.isRecommended ? "recommended" : "not recommended";
}

export function isWarning({ rule }: Report): boolean {
  return rules.some(({ id, kind }) => id === rule && kind === "warning");
}

export function failsCheck({ level }: Report): boolean {
  return level === "warning" || level === "error";
}

/** Whether it is listed for a reader who did not name its rule. */
export function needsAttention(report: Report): boolean {
  return failsCheck(report) || isWarning(report) || groupOf(report) === "recommended";
}

/** By group, and within one those that fail the check first. Otherwise their order stays. */
export function mostUrgentFirst(reports: readonly Report[]): Report[] {
  const rank = (report: Report): number => GROUPS.indexOf(groupOf(report)) * 2 + (failsCheck(report) ? 0 : 1);
  return reports.toSorted((a, b) => rank(a) - rank(b));
}

/** `Map.groupBy`, which Node 20 lacks. */
export function groupBy<T, K>(items: Iterable<T>, keyOf: (item: T) => K): Map<K, [T, ...T[]]> {
  const groups = new Map<K, [T, ...T[]]>();
  for (const item of items) {
    const key = keyOf(item);
    const group = groups.get(key);
    if (group) group.push(item);
    else groups.set(key, [item]);
  }
  return groups;
}
