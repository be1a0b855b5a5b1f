import { attempt } from "../rules/rule.ts";
import { likelyRecommendation, type FixOptions } from "./attempts.ts";
import type { Finding } from "./findings.ts";

/** Always report bugs. Report a refactoring only if it is recommended. */
export function shouldReport(finding: Finding, options: FixOptions): boolean {
  const { rule, verdict } = finding;
  if (rule.kind === "warning") return true;
  const proposal = verdict.kind === "ready" ? attempt(verdict.value) : verdict;
  return proposal.kind === "ready" && likelyRecommendation(proposal.value, finding, options).isRecommended;
}
