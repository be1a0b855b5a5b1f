import type { Level, Verdict, Recommendation } from "../rules/rule.ts";
import type { Attempt } from "./attempts.ts";
import type { Finding } from "./findings.ts";

export interface Report {
  readonly rule: string;
  readonly file: string;
  /** From 1, as is the column. */
  readonly line: number;
  readonly column: number;
  /** Just past what the finding underlines. */
  readonly end: { readonly line: number; readonly column: number };
  readonly level: Level;
  readonly message: string;
  readonly fixable: boolean;
  /** What the fix does. It and `recommendation` are set if it is fixable. */
  readonly title?: string;
  readonly recommendation?: Recommendation;
  /** The title of the companion fix, if one is offered because the rule's own edit is declined. */
  readonly instead?: string;
  /** Why the rule's own edit is declined. */
  readonly reason?: string;
  /** Why it is written for the bundled runtime, though the project has a library of its own. */
  readonly fallback?: string;
}

export function reportOf(
  { rule, site, level, source: { file } }: Finding,
  verdict: Verdict<Pick<Attempt, "companion" | "targetChoice" | "recommendation" | "title">>,
): Report {
  const at = (position: number): Report["end"] => {
    const { line, character } = file.getLineAndCharacterOfPosition(position);
    return { line: line + 1, column: character + 1 };
  };
  const place = { rule: rule.id, file: file.fileName, ...at(site.anchor.start), end: at(site.anchor.end) };
  const found = { ...place, level, message: site.message };
  if (verdict.kind === "declined") return { ...found, fixable: false, reason: verdict.reason };
  const { companion, targetChoice, recommendation } = verdict.value;
  return {
    ...found,
    // `fix` skips a site that is not recommended, so such a site must not fail `check`.
    level: recommendation.isRecommended ? level : "action",
    fixable: true,
    title: verdict.value.title ?? site.title ?? rule.title,
    recommendation,
    ...(companion && { instead: companion.title, reason: companion.reason }),
    ...(targetChoice?.fallback !== undefined && { fallback: targetChoice.fallback }),
  };
}
