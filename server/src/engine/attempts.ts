// Generates the candidate edits for a site, the best first. The caller passes `next` the reason why it rejected the last.
import fs from "node:fs";
import path from "node:path";
import * as ts from "typescript/ast";
import { neighboursOf } from "../analysis/repository.ts";
import { nodeAt, spanOf } from "../analysis/syntax.ts";
import type { Edit } from "../edits/combination.ts";
import { Draft, type FileDraft } from "../edits/draft.ts";
import type { Plan } from "../plans/plan.ts";
import { decode, UNKNOWN_ENCODING } from "../project/disk-text.ts";
import { isGenerated } from "../project/generated.ts";
import { UserError } from "../project/user-error.ts";
import type { Source } from "../project/workspace.ts";
import type { Reach } from "../rules/reach.ts";
import {
  attempt,
  Declined,
  notRecommended,
  recommended,
  isMarked,
  type CompanionOffer,
  type Proposal,
  type Recommendation,
} from "../rules/rule.ts";
import { bundled } from "../targets/bundled/index.ts";
import { libraryFor } from "../targets/choice.ts";
import { BetterInCompanion, Unsupported, type Library, type TargetOptions } from "../targets/target.ts";
import { levelsIn } from "./config.ts";
import type { Finding } from "./findings.ts";
import { partedSuppression } from "./line-suppressions.ts";
import { beyondToolchain } from "./older-compilers.ts";
import { isSuppressed } from "./suppression.ts";

/** One candidate edit for a site. It has not been type-checked yet. */
export interface Attempt extends Edit {
  readonly finding: Finding;
  readonly reach: Reach;
  readonly companion: CompanionOffer | undefined;
  readonly targetChoice: TargetChoice | undefined;
  readonly recommendation: Recommendation;
  readonly title: string | undefined;
  readonly covers: readonly ts.Node[];
}

/** When no candidate is left, the generator returns the reason why the site is declined. */
type Attempts<End = string> = Generator<Attempt, End, string>;

export interface FixOptions extends TargetOptions {
  /** Set for a fix on save, which would leave its edits of other files unsaved. */
  readonly staysInFile?: boolean | undefined;
  readonly recommendedOnly?: boolean | undefined;
  /** Fix only this site, and not the linked ones that its proposal `covers`. */
  readonly isAlone?: boolean | undefined;
}

/** Set if the project has a library of its own. With a `fallback`, the bundled runtime is used for that reason. */
export interface TargetChoice {
  readonly library: Library;
  readonly fallback?: string;
}

/** The action's title, with the library that it writes for and the size of the runtime that it copies. */
export function titled(title: string, edit: Partial<Pick<Attempt, "targetChoice" | "created">> = {}): string {
  const { targetChoice, created } = edit;
  if (created?.size) return `${title} (bundled runtime: ${runtimeCost(created)})`;
  if (!targetChoice) return title;
  return `${title} (${targetChoice.fallback === undefined ? targetChoice.library.title : "bundled runtime"})`;
}

/** "adds 2 files, 800 lines". The only files that an edit creates are the runtime's. */
export function runtimeCost(created: Attempt["created"]): string {
  const lines = [...created.values()].reduce((sum, text) => sum + text.trimEnd().split("\n").length, 0);
  return `adds ${created.size} ${created.size === 1 ? "file" : "files"}, ${lines} lines`;
}

/** Returns `undefined` in place of a reason if only a recommended fix is wanted, and there is none. */
export function* attemptsAt(finding: Finding, options: FixOptions): Attempts<string | undefined> {
  const { verdict, rule } = finding;
  const made = verdict.kind === "ready" ? attempt(verdict.value) : verdict;
  const proposal = made.kind === "ready" && options.isAlone && made.value.alone ? attempt(made.value.alone) : made;
  const hidesDeclines = options.recommendedOnly && rule.kind === "refactoring" && rule.listedOnlyWhenNamed;
  if (proposal.kind === "declined") return hidesDeclines ? undefined : proposal.reason;
  const attempts = carryOut(proposal.value, finding, options);
  let recommendation: Recommendation | undefined;
  for (let next = attempts.next(""); ;) {
    if (next.done) return next.value;
    // Later candidates read worse, so none is recommended after one that was not.
    recommendation = recommendation?.isRecommended === false ? recommendation : next.value.recommendation;
    if (options.recommendedOnly && !recommendation.isRecommended) return undefined;
    next = attempts.next(yield { ...next.value, recommendation });
  }
}

/** Whether the fix will be recommended, if it type-checks. For the bundled runtime, it writes no edit to find out. */
export function likelyRecommendation(proposal: Proposal, finding: Finding, options: FixOptions): Recommendation {
  const [plan] = proposal.plans;
  const own = recommend(plan as Plan, proposal, finding);
  if (!own.isRecommended || !proposal.recommend || !libraryOf(proposal.plans, finding.source, options)) return own;
  const first = carryOut(proposal, finding, options).next("");
  return first.done ? notRecommended(first.value) : first.value.recommendation;
}

function recommend(plan: Plan, proposal: Proposal, { rule, level }: Finding): Recommendation {
  if (proposal.companion) return notRecommended(UNUSED_COMPANION);
  if (proposal.recommend) return proposal.recommend(plan);
  if (rule.kind === "warning") return recommended(rule.docs.why);
  return isMarked(level)
    ? recommended(`Your settings turn on ${rule.id}.`)
    : notRecommended("Whether this reads better is a matter of taste, so it is only offered at the cursor.");
}

const UNUSED_COMPANION = "The fix would only add a separate function, and existing callers would gain nothing from it.";

function* carryOut(proposal: Proposal, finding: Finding, options: FixOptions): Attempts {
  const library = libraryOf(proposal.plans, finding.source, options);
  let reason: string;
  try {
    const fallback = library && (yield* inTarget(proposal, { library }, finding, options));
    reason = yield* inTarget(proposal, library && { library, fallback }, finding, options);
  } catch (error) {
    if (!(error instanceof BetterInCompanion)) throw error;
    reason = error.message;
  }
  const { fallback: instead, companion } = proposal;
  if (instead) {
    const next = attempt(() => instead(reason));
    return next.kind === "ready" ? yield* carryOut(next.value, finding, options) : next.reason;
  }
  return companion && companion.reason !== reason
    ? `${companion.reason} A separate version of the function cannot be added either. ${reason}`
    : reason;
}

/** The edit that a fix will make, if it type-checks. An error for the user waits until the fix is picked. */
export function likelyEdit(proposal: Proposal, finding: Finding, options: FixOptions): Attempt | undefined {
  try {
    const first = carryOut(proposal, finding, options).next("");
    return first.done ? undefined : first.value;
  } catch (error) {
    if (error instanceof UserError) return undefined;
    throw error;
  }
}

function libraryOf([first]: Iterable<Plan>, source: Source, options: TargetOptions): Library | undefined {
  return first?.kind === "plain" || first?.kind === "runtime code"
    ? undefined
    : libraryFor(source, options, first?.kind);
}

function* inTarget(
  proposal: Proposal,
  targetChoice: TargetChoice | undefined,
  finding: Finding,
  options: FixOptions,
): Attempts {
  const { plans, companion, title, covers = [] } = proposal;
  const { source } = finding;
  const target = targetChoice && targetChoice.fallback === undefined ? targetChoice.library.print : bundled;
  const obstacles: Unsupported[] = [];
  const seen = new Set<string>();
  let fault: string | undefined;
  for (const plan of plans) {
    const draft = new Draft();
    draft.claim(enclosingNodeOf(finding));
    try {
      if (plan.kind === "plain") plan.write(draft);
      else target(plan, source, draft, options);
    } catch (error) {
      if (error instanceof Declined) return error.message;
      if (!(error instanceof Unsupported)) throw error;
      obstacles.push(error);
      continue;
    }
    const edit = { files: draft.files(), created: draft.created, neighbours: () => neighboursOf(source) };
    const key = JSON.stringify(edit.files.map(({ edits }) => edits));
    if (seen.has(key)) continue;
    seen.add(key);
    const barred = edit.files.map((one) => whyNotEditable(one, source, options)).find((reason) => reason);
    if (barred) return barred;
    if (covers.some((node) => isExempt(node, finding)))
      return "A function that would change with this one is ignored, or has this rule turned off.";
    const planned = recommend(plan, proposal, finding);
    const cost =
      targetChoice?.fallback === undefined
        ? draft.drawback
        : `The fix would add FP Lantern's runtime to a project that already uses ${targetChoice.library.title}.`;
    const recommendation = cost && planned.isRecommended && proposal.recommend ? notRecommended(cost) : planned;
    const own =
      edit.files.map(partedSuppression).find((reason) => reason) ??
      beyondToolchain(edit, source) ??
      (yield { ...edit, finding, reach: proposal.reach, companion, targetChoice, recommendation, title, covers });
    fault ??= own;
  }
  return (
    fault ??
    (obstacles.find(({ isIncidental }) => !isIncidental) ?? obstacles[0])?.message ??
    "FP Lantern has no way to write this fix."
  );
}

function isExempt(anchor: ts.Node, { rule, source }: Finding): boolean {
  const file = anchor.getSourceFile();
  const isOff = file.fileName !== source.file.fileName && levelsIn(file.fileName, undefined, true)(rule) === "off";
  return isOff || isSuppressed(rule, { anchor: spanOf(anchor), extent: spanOf(anchor) }, file);
}

/** The code that a site's plan is made from: for a site on a signature, the whole function. */
export function enclosingNodeOf({ site: { extent }, source: { file } }: Pick<Finding, "site" | "source">): ts.Node {
  return ts.findAncestor(nodeAt(file, extent.start), ({ end }) => end >= extent.end && end > extent.start) ?? file;
}

function whyNotEditable({ file, edits }: FileDraft, home: Source, { staysInFile }: FixOptions): string | undefined {
  const { fileName, text } = file;
  const { workspace } = home;
  const name = path.basename(fileName);
  if (edits.length === 0) return undefined;
  if (staysInFile && fileName !== home.file.fileName)
    return `The fix also edits ${name}, which a save of this file would not write.`;
  return workspace.once(`editable ${fileName}`, () => {
    if (fileName.includes("/node_modules/")) return `The fix would have to edit a dependency, ${name}.`;
    if (isGenerated(fileName, text)) return `The fix would have to edit a generated file, ${name}.`;
    if (text.includes("@ts-nocheck") && /^\s*\/\/\s*@ts-nocheck/m.test(text))
      return `The fix would edit ${name}, which cannot be checked under \`@ts-nocheck\`.`;
    if (workspace.faultOf(fileName)) return `The fix would have to edit ${name}, in a project that cannot be loaded.`;
    workspace.assertCurrent(fileName, text);
    const isDecodable =
      workspace.unsavedText(fileName) !== undefined || decode(fs.readFileSync(fileName)) !== undefined;
    return isDecodable ? undefined : `${name} ${UNKNOWN_ENCODING}`;
  });
}
