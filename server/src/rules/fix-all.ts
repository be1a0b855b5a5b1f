import type { FileChange } from "../compiler/verify.ts";
import type { Workspace } from "../compiler/workspace.ts";
import type { TargetOptions } from "../targets/target.ts";
import { findings, type Finding, type Verdict } from "./findings.ts";
import { fix } from "./fix.ts";
import type { Rule, Site } from "./rule.ts";

export interface Report {
  readonly rule: string;
  readonly file: string;
  /** From 1, as is the column. */
  readonly line: number;
  readonly column: number;
  readonly message: string;
  readonly fixable: boolean;
  readonly reason?: string;
}

export function reportOf({ rule, site, source: { file } }: Finding, verdict: Verdict<unknown>): Report {
  const { line, character } = file.getLineAndCharacterOfPosition(site.anchor.start);
  const place = { rule: rule.id, file: file.fileName, line: line + 1, column: character + 1, message: site.message };
  return verdict.kind === "ready" ? { ...place, fixable: true } : { ...place, fixable: false, reason: verdict.reason };
}

/** Fixes sites one at a time, each verified on top of the ones before. The results stay in memory. */
export class FixAll {
  readonly reports: Report[] = [];
  private readonly changed = new Map<string, FileChange>();
  private readonly workspace: Workspace;
  private readonly options: TargetOptions;

  constructor(workspace: Workspace, options: TargetOptions) {
    this.workspace = workspace;
    this.options = options;
  }

  get changes(): FileChange[] {
    return [...this.changed.values()];
  }

  fixFile(rule: Rule, file: string, takes: (site: Site) => boolean): void {
    // A fixed site is not found again, so the next one to try always follows those that were passed over.
    let passed = 0;
    for (let done = false; !done;) {
      done = this.workspace.use(() => {
        const from = passed;
        for (const finding of findings(
          rule,
          this.workspace.source(file),
          (site, index) => index >= from && takes(site),
        )) {
          const verdict = fix(finding, this.options);
          this.reports.push(reportOf(finding, verdict));
          passed = finding.index + (verdict.kind === "declined" ? 1 : 0);
          if (verdict.kind === "declined") continue;
          for (const change of verdict.value) this.apply(change);
          return false;
        }
        return true;
      });
    }
  }

  private apply(change: FileChange): void {
    this.changed.set(change.path, { ...(this.changed.get(change.path) ?? change), after: change.after });
    this.workspace.setText(change.path, change.after);
  }
}
