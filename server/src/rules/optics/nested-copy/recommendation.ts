import * as ts from "typescript/ast";
import { bare, withParentheses } from "../../../analysis/syntax.ts";
import { commentsIn } from "../../../edits/comments.ts";
import { lineStart } from "../../../edits/layout.ts";
import { styleOf } from "../../../edits/style.ts";
import type { LensPlan, LensStep } from "../../../plans/lens.ts";
import { notRecommended, recommended, type Recommendation } from "../../rule.ts";

/** A lens is a new idiom to its reader, so it must save at least this many lines. */
const MIN_LINES_SAVED = 4;
/** A longer line is hard to read, whatever the project allows. */
const MAX_WIDTH = 110;

/** A lens gains by saying once what the spreads repeat. */
export function recommendLens(plan: LensPlan): Recommendation {
  const { literal, steps, reshapes } = plan;
  if (reshapes) return notRecommended("The copy changes the type, which its literal shows and a lens hides.");
  if (ts.isAssertionExpression(withParentheses(literal).parent))
    return notRecommended("Its cast would stay, and hide at the end of the lens.");
  const isClumsy = (step: LensStep): boolean =>
    step.path.length < 2 || steps.length > 1 || step.path.some((move) => move.kind !== "key" || move.creates);
  if (steps.some((step) => keepsItsSpread(step) && isClumsy(step)))
    return notRecommended("The lens would only stand around the same spread.");
  if (steps.some((step) => mergesSpread(step, literal)))
    return notRecommended("The lens would still need a spread, for a patch or to hold a comment.");
  if (steps.every(isUpsert))
    return notRecommended("It adds or updates one entry, which the literal says as well as a lens.");

  const [step, ...others] = steps;
  if (step && others.length === 0)
    return isDeep(step) || isPlainLine(plan, step) || (repeatsItself(step) && linesSaved(plan) >= MIN_LINES_SAVED)
      ? recommended("The path is said once, in place of a spread at each level.")
      : notRecommended("Two levels of spread read as well as a lens.");
  return steps.some(isDeep) && linesSaved(plan) >= MIN_LINES_SAVED
    ? recommended("Each path is said once, in place of a spread at each level.")
    : notRecommended("It changes several fields, and a chain of lenses would be no clearer than the literal.");
}

/** It takes the place of three spreads or more. */
function isDeep(step: LensStep): boolean {
  return step.path.length + Number(step.kind === "merge" || keepsItsSpread(step)) > 2;
}

/** `{ ...s, user: { ...s.user, name } }`, where the braces and dots crowd out the one thing that changes. */
function isPlainLine(plan: LensPlan, { kind, path }: LensStep): boolean {
  const hasPlainKeys = path.every((move) => move.kind === "key" && ts.isIdentifier(move.name));
  return hasPlainKeys && kind !== "merge" && linesOf(plan.literal) === 1 && fitsItsLine(plan);
}

/** The literal looks an entry up twice, or spells the whole path again to read the old value. */
function repeatsItself(step: LensStep): boolean {
  const [first] = step.path;
  const isEntry = first?.kind === "key" && ts.isComputedPropertyName(first.name);
  return step.kind === "modify" ? !keepsItsSpread(step) : isEntry && step.kind !== "merge";
}

function linesSaved(plan: LensPlan): number {
  const { literal, steps } = plan;
  // A formatter gives each call of a chain, or of an update that is too long, a line.
  const calls = steps.length > 1 ? steps.length + 2 : fitsItsLine(plan) ? 0 : 3;
  return linesOf(literal) - steps.reduce((sum, one) => sum + linesOfStep(one), calls + commentsIn(literal).length);
}

function linesOf(node: ts.Node): number {
  return node.getText().split("\n").length;
}

function linesOfStep(step: LensStep): number {
  if (step.kind !== "merge") return linesOf(step.value);
  return step.entries.reduce((sum, entry) => sum + linesOf(entry), step.entries.length > 1 ? 2 : 0);
}

/** Whether the first line of an update in one step would, roughly. */
function fitsItsLine({ literal, root, steps: [step] }: LensPlan): boolean {
  const start = literal.getStart();
  const keys = (step?.path ?? []).map((move) => (move.kind === "key" ? move.name.getWidth() + 4 : 30));
  const argument = !step || step.kind === "merge" ? "" : (step.value.getText().split("\n")[0] ?? "");
  const words = "Lens.focus().at().set();".length + root.getWidth() + argument.length;
  const file = literal.getSourceFile();
  const end = keys.reduce((sum, key) => sum + key, start - lineStart(file.text, start) + words);
  return end <= Math.min(styleOf(file).width, MAX_WIDTH);
}

function keepsItsSpread(step: LensStep): boolean {
  const value = step.kind === "modify" ? bare(step.value) : undefined;
  return !!value && ts.isObjectLiteralExpression(value) && value.properties.some(ts.isSpreadAssignment);
}

/** `merge({ ...patch, more })`, which a comment on the patch also leads to. */
function mergesSpread(step: LensStep, literal: ts.Node): boolean {
  const [only, ...others] = step.kind === "merge" && step.entries.some(ts.isSpreadAssignment) ? step.entries : [];
  return !!only && (others.length > 0 || commentsIn(literal).length > 0);
}

/** `{ ...byId, [id]: { ...byId[id], ...changes } }` is an idiom that readers know, and shows that the entry may be new. */
function isUpsert({ kind, path: [key, ...more] }: LensStep): boolean {
  return kind === "merge" && more.length === 0 && key?.kind === "key" && ts.isComputedPropertyName(key.name);
}
