import type { SourceFile } from "typescript/ast";
import { isRuntimeText } from "../compiler/runtime-mark.ts";
import type { Source } from "../compiler/workspace.ts";
import { Declined, type Proposal, type Rule, type Site } from "./rule.ts";

export type Verdict<T> =
  { readonly kind: "ready"; readonly value: T } | { readonly kind: "declined"; readonly reason: string };

export interface Finding {
  readonly rule: Rule;
  readonly site: Site;
  /** The site's place among those that the rule finds in the file. */
  readonly index: number;
  readonly source: Source;
  readonly verdict: Verdict<() => Proposal>;
}

export function attempt<T>(work: () => T): Verdict<T> {
  try {
    return { kind: "ready", value: work() };
  } catch (error) {
    if (error instanceof Declined) return { kind: "declined", reason: error.message };
    throw error;
  }
}

const known = new WeakMap<SourceFile, Map<Rule, readonly Site[]>>();

/** An unchanged file keeps its tree, so a move of the cursor costs no new search. */
function sitesOf(rule: Rule, file: SourceFile): readonly Site[] {
  const byRule = known.get(file) ?? new Map<Rule, readonly Site[]>();
  const sites = byRule.get(rule) ?? rule.find(file);
  known.set(file, byRule.set(rule, sites));
  return sites;
}

/** A rule's sites in a file, in source order, each planned as far as the file itself allows. */
export function* findings(
  rule: Rule,
  source: Source,
  wanted: (site: Site, index: number) => boolean,
): Generator<Finding> {
  if (source.file.isDeclarationFile || isRuntimeText(source.file.text)) return;
  for (const [index, site] of sitesOf(rule, source.file).entries()) {
    if (!wanted(site, index)) continue;
    const planned = attempt(() => site.plan(source));
    const found = { rule, site, index, source };
    if (planned.kind === "declined") yield { ...found, verdict: planned };
    else if (planned.value)
      yield { ...found, verdict: fileObstacle(source) ?? { kind: "ready", value: planned.value } };
  }
}

function fileObstacle({ file, project }: Source): Verdict<never> | undefined {
  const reason = !file.externalModuleIndicator
    ? "This file is a script, and an import would turn its globals into a module's. Add `export {}` if that is fine."
    : project.program.getSyntacticDiagnostics(file.fileName).length > 0
      ? "This file has a syntax error."
      : undefined;
  return reason === undefined ? undefined : { kind: "declined", reason };
}
