import fs from "node:fs";
import path from "node:path";
import { decode, UNKNOWN_ENCODING } from "../compiler/disk-text.ts";
import { isGenerated } from "../compiler/generated.ts";
import { firstNewError, type FileChange } from "../compiler/verify.ts";
import type { Source, Workspace } from "../compiler/workspace.ts";
import { Draft } from "../edits/draft.ts";
import { bundled } from "../targets/bundled/index.ts";
import type { TargetOptions } from "../targets/target.ts";
import type { Finding } from "./findings.ts";
import { attempt, decline, type Proposal, type Substitute, type Verdict } from "./rule.ts";

export interface Fix {
  /** Relative to the text that the user has. */
  readonly changes: readonly FileChange[];
  readonly substitute: Substitute | undefined;
}

/** Plan, spell, edit and verify. What it gives adds no type error. */
export function fix({ verdict, source }: Finding, options: TargetOptions): Verdict<Fix> {
  if (verdict.kind === "declined") return verdict;
  const carryOut = (proposal: Proposal): Fix => {
    const own = attempt(() => verified(proposal, source, options));
    if (own.kind === "ready") return { changes: own.value, substitute: proposal.substitute };
    if (proposal.fallback) return carryOut(proposal.fallback(own.reason));
    const first = proposal.substitute?.reason;
    return decline(
      first === undefined || first === own.reason
        ? own.reason
        : `${first} A second function will not do either. ${own.reason}`,
    );
  };
  return attempt(() => carryOut(verdict.value()));
}

function verified({ plans, reach, probe }: Proposal, source: Source, options: TargetOptions): FileChange[] {
  const { workspace } = source;
  let fault: string | undefined;
  for (const plan of plans) {
    const draft = new Draft();
    if (plan.kind === "plain") plan.write(draft);
    else bundled(plan, source, draft, options);
    const changes = draft.changes();
    for (const change of changes) assertEditable(change, workspace);
    const error = firstNewError(workspace, changes, reach);
    if (error) {
      fault ??= `${path.basename(error.fileName ?? "the project")}: ${error.text.replace(/(?<=^.{200}).+/s, "…")}`;
      continue;
    }
    const objection = probe && firstNewError(workspace, probe.changes, "project");
    if (objection) decline(`${probe.otherwise} (${path.basename(objection.fileName ?? "")})`);
    return changes;
  }
  return decline(`The result would not type-check. (${fault})`);
}

function assertEditable({ path: file, before }: FileChange, workspace: Workspace): void {
  if (before === undefined) return;
  const name = path.basename(file);
  if (file.includes("/node_modules/")) decline(`It would have to edit a dependency. (${name})`);
  if (isGenerated(file, before)) decline(`It would have to edit a generated file. (${name})`);
  if (/^\s*\/\/\s*@ts-nocheck/m.test(before)) decline(`The edit cannot be checked under @ts-nocheck. (${name})`);
  workspace.assertCurrent(file, before);
  if (workspace.unsavedText(file) === undefined && decode(fs.readFileSync(file)) === undefined) {
    decline(`A file ${UNKNOWN_ENCODING} (${name})`);
  }
}
