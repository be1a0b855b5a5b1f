import type { SourceFile } from "typescript/ast";
import { isGenerated } from "../project/generated.ts";
import { isOwnSource } from "../project/paths.ts";
import { isRuntimeText } from "../project/runtime-mark.ts";
import type { Source } from "../project/workspace.ts";
import { attempt, isMarked, type Level, type Proposal, type Rule, type Site, type Verdict } from "../rules/rule.ts";
import { isSuppressed } from "./suppression.ts";

export interface Finding {
  readonly rule: Rule;
  readonly site: Site;
  /** The site's place among those that the rule finds in the file. */
  readonly index: number;
  readonly level: Level;
  readonly source: Source;
  readonly verdict: Verdict<() => Proposal>;
}

export type Candidate = Omit<Finding, "source" | "verdict">;

const known = new WeakMap<SourceFile, Map<Rule, readonly Site[]>>();

/** An unchanged file keeps its tree, so a move of the cursor costs no new search. */
function sitesOf(rule: Rule, file: SourceFile): readonly Site[] {
  const byRule = known.get(file) ?? new Map<Rule, readonly Site[]>();
  const sites = byRule.get(rule) ?? rule.find(file).filter((site) => !isSuppressed(rule, site, file));
  known.set(file, byRule.set(rule, sites));
  return sites;
}

/** A rule's sites in a file, in source order, each planned as far as the file itself allows. */
export function* findings(
  rule: Rule,
  ruleLevel: Level,
  source: Source,
  wanted: (candidate: Candidate) => boolean,
): Generator<Finding> {
  const { fileName, text } = source.file;
  if (ruleLevel === "off" || !isOwnSource(fileName) || isRuntimeText(text) || isGenerated(fileName, text)) return;
  if (rule.appliesTo?.(source) === false) return;
  let fileVerdict: Verdict<never> | "none" | undefined;
  for (const [index, site] of sitesOf(rule, source.file).entries()) {
    const candidate = { rule, site, index, level: site.isCursorOnly ? "action" : ruleLevel };
    if (!wanted(candidate)) continue;
    const planned = attempt(() => site.plan(source));
    if (planned.kind === "declined") yield { ...candidate, source, verdict: planned };
    else if (planned.value) {
      fileVerdict ??= fileObstacle(rule, source);
      const verdict = fileVerdict === "none" ? ({ kind: "ready", value: planned.value } as const) : fileVerdict;
      const level = site.mayBeIntended && isMarked(candidate.level) ? "hint" : candidate.level;
      yield { ...candidate, level, source, verdict };
    }
  }
}

function fileObstacle(rule: Rule, { file, project }: Source): Verdict<never> | "none" {
  const reason =
    !file.externalModuleIndicator && !rule.importsNothing
      ? "This file is a script, and an import would turn its globals into a module's. Add `export {}` if that is fine."
      : project.program.getSyntacticDiagnostics(file.fileName).length > 0
        ? "This file has a syntax error."
        : undefined;
  return reason === undefined ? "none" : { kind: "declined", reason };
}
