import type { FileChange } from "../project/file-change.ts";
import type { Verdict } from "../rules/rule.ts";
import { attemptsAt, type Attempt, type FixOptions } from "./attempts.ts";
import { runBatch } from "./batch.ts";
import type { Finding } from "./findings.ts";
import { Verifier } from "./verify.ts";

export interface Fix extends Pick<Attempt, "companion" | "targetChoice" | "title"> {
  /** Relative to the text that the user has. */
  readonly changes: readonly FileChange[];
}

/** One fix is a batch of one. What it gives adds no type error. */
export function fix(finding: Finding, options: FixOptions): Verdict<Fix> {
  const item = { finding, attempts: attemptsAt(finding, options) };
  const { accepted, declined } = runBatch([item], new Verifier(finding.source.workspace));
  const [edit] = accepted.members;
  if (!edit) return { kind: "declined", reason: declined.get(item) ?? "" };
  const { companion, targetChoice, title } = edit;
  return { kind: "ready", value: { changes: accepted.changes(), companion, targetChoice, title } };
}
