import fs from "node:fs";
import path from "node:path";
import { decode, UNKNOWN_ENCODING } from "../compiler/disk-text.ts";

import { firstNewError, type FileChange } from "../compiler/verify.ts";
import type { Workspace } from "../compiler/workspace.ts";
import { Draft } from "../edits/draft.ts";
import { bundled } from "../targets/bundled/index.ts";
import type { TargetOptions } from "../targets/target.ts";
import { attempt, type Finding, type Verdict } from "./findings.ts";
import { decline } from "./rule.ts";

/** Plan, spell, edit and verify. What it gives adds no type error, and is relative to the text that the user has. */
export function fix({ verdict, source }: Finding, options: TargetOptions): Verdict<FileChange[]> {
  if (verdict.kind === "declined") return verdict;
  const { workspace } = source;
  return attempt(() => {
    const { plans, reach, probe } = verdict.value();
    let fault: string | undefined;
    for (const plan of plans) {
      const draft = new Draft();
      bundled(plan, source, draft, options);
      const changes = draft.changes();
      for (const change of changes) assertEditable(change, workspace);
      const error = firstNewError(workspace, changes, reach);
      if (error) {
        fault = `${path.basename(error.fileName ?? "the project")}: ${error.text}`;
        continue;
      }
      const objection = probe && firstNewError(workspace, probe.changes, "project");
      if (objection) decline(`${probe.otherwise} (${path.basename(objection.fileName ?? "")})`);
      return changes;
    }
    return decline(`The result would not type-check. (${fault})`);
  });
}

function assertEditable({ path: file, before }: FileChange, workspace: Workspace): void {
  if (before === undefined) return;
  const name = path.basename(file);
  if (file.includes("/node_modules/")) decline(`It would have to edit a dependency. (${name})`);
  if (/^\s*\/\/\s*@ts-nocheck/m.test(before)) decline(`The edit cannot be checked under @ts-nocheck. (${name})`);
  workspace.assertCurrent(file, before);
  if (workspace.unsavedText(file) === undefined && decode(fs.readFileSync(file)) === undefined) {
    decline(`A file ${UNKNOWN_ENCODING} (${name})`);
  }
}
