// The edits that a site could have, the best first. Whoever asks for the next one says what was wrong with the last.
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

export interface Attempt extends Edit {
  readonly finding: Finding;
  readonly reach: Reach;
  readonly companion: CompanionOffer | undefined;
  readonly targetChoice: TargetChoice | undefined;
  readonly recommendation: Recommendation;
  readonly title: string | undefined;
  readonly covers: readonly ts.Node[];
}

/** It ends with the reason why the site is declined. */
type Attempts<End = string> = Generator<Attempt, End, string>;

export interface FixOptions extends TargetOptions {
  /** Set for a fix on save, which would leave its edits of other files unsaved. */
  readonly staysInFile?: boolean | undefined;
  readonly recommendedOnly?: boolean | undefined;
  /** The site is fixed without the others that would come along. */
  readonly isAlone?: boolean | undefined;
}

/** Set if the project has a library of its own. With a `fallback`, the bundled runtime is used for that reason. */
export interface TargetChoice {
  readonly library: Library;
  readonly fallback?: string;
}

/** The action's title, with the library that it writes for. */
export function titled(title: string, targetChoice: TargetChoice | undefined): string {
  return targetChoice
    ? `${title} (${targetChoice.fallback === undefined ? targetChoice.library.title : "bundled runtime"})`
    : title;
}

/** It ends with no reason if only a recommended fix is wanted, and there is none. */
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
    // A later edit is the lesser one, so it is not recommended where an earlier one was not.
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
    ? recommended("Your settings ask for it.")
    : notRecommended("Whether it reads better is yours to judge.");
}

const UNUSED_COMPANION = "It would add a companion, and no caller would see what that gives.";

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
    ? `${companion.reason} A companion will not do either. ${reason}`
    : reason;
}

/** The target that a fix will be written for, if it type-checks. */
export function likelyTargetChoice(
  proposal: Proposal,
  finding: Finding,
  options: FixOptions,
): TargetChoice | undefined {
  const library = libraryOf(proposal.plans, finding.source, options);
  const first = library && carryOut(proposal, finding, options).next("");
  return !first || first.done ? library && { library } : first.value.targetChoice;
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
    if (seen.size === seen.add(JSON.stringify(edit.files.map(({ edits }) => edits))).size) continue;
    const barred = edit.files.map((one) => whyNotEditable(one, source, options)).find((reason) => reason);
    if (barred) return barred;
    if (covers.some((node) => isExempt(node, finding)))
      return "A linked function is ignored, or has this rule turned off.";
    const planned = recommend(plan, proposal, finding);
    const cost =
      targetChoice?.fallback === undefined
        ? draft.drawback
        : `It would need the bundled runtime beside ${targetChoice.library.title}.`;
    const recommendation = cost && planned.isRecommended && proposal.recommend ? notRecommended(cost) : planned;
    const own =
      edit.files.map(partedSuppression).find((reason) => reason) ??
      beyondToolchain(edit, source) ??
      (yield { ...edit, finding, reach: proposal.reach, companion, targetChoice, recommendation, title, covers });
    fault ??= own;
  }
  return fault ?? (obstacles.find(({ isIncidental }) => !isIncidental) ?? obstacles[0])?.message ?? "It has no plan.";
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
    return `It edits another file, which a save would not write. (${name})`;
  return workspace.once(`editable ${fileName}`, () => {
    if (fileName.includes("/node_modules/")) return `It would have to edit a dependency. (${name})`;
    if (isGenerated(fileName, text)) return `It would have to edit a generated file. (${name})`;
    if (text.includes("@ts-nocheck") && /^\s*\/\/\s*@ts-nocheck/m.test(text))
      return `The edit cannot be checked under @ts-nocheck. (${name})`;
    if (workspace.faultOf(fileName)) return `It would have to edit a project that cannot be loaded. (${name})`;
    workspace.assertCurrent(fileName, text);
    const isDecodable =
      workspace.unsavedText(fileName) !== undefined || decode(fs.readFileSync(fileName)) !== undefined;
    return isDecodable ? undefined : `A file ${UNKNOWN_ENCODING} (${name})`;
  });
}
