import { attempt } from "../rules/rule.ts";
import { likelyWorth, type FixOptions } from "./attempts.ts";
import type { Finding } from "./findings.ts";

/** A mark promises a fix that pays off. A fault is worth knowing of without one. */
export function deservesMark(finding: Finding, options: FixOptions): boolean {
  const { rule, verdict } = finding;
  if (rule.repairs) return true;
  const proposal = verdict.kind === "ready" ? attempt(verdict.value) : verdict;
  return proposal.kind === "ready" && likelyWorth(proposal.value, finding, options).isRecommended;
}
