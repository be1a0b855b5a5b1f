import * as ts from "typescript/ast";
import { bare } from "../../analysis/syntax.ts";
import type { Draft } from "../../edits/draft.ts";
import type { LensSyntax } from "../../libraries/syntax.ts";
import type { LensPlan } from "../../plans/lens.ts";
import type { Source } from "../../project/workspace.ts";
import { unsupported } from "../target.ts";
import { printUpdate, updateOf, type KeyedStep } from "./optics.ts";
import { assertPlainData } from "./plain-data.ts";

/** Writes the update with a library's lenses, unless one of their differences from a spread could show. */
export function printLens(plan: LensPlan, source: Source, draft: Draft, syntax: LensSyntax, pipe: () => string): void {
  const { title, differences, maxKeys = Infinity } = syntax;
  const update = updateOf(plan, source);
  const { steps, rootType } = update;
  const levels = steps.flatMap((step) => step.levels);
  if (differences.includes("throws on an instance")) assertPlainData(levels, title, source);
  if (differences.includes("makes an array an object") && levels.some((type) => source.checker.isArrayLikeType(type)))
    unsupported(`${title} would turn an array on the way into an object.`);
  if (differences.includes("skips an equal value")) {
    if (!steps.every((step) => alwaysCopies(step, steps)))
      unsupported(`${title} gives the same object back if the value is unchanged, where a spread copies.`, true);
    const isSpread = ({ step }: KeyedStep): boolean =>
      steps.length > 1 || ts.isObjectLiteralExpression(bare(step.value));
    if (steps.every((step) => step.keys.length < 2 && isSpread(step)))
      unsupported(`A ${title} lens would only stand around the same spread.`);
    const values = steps.map(({ step }) => bare(step.value));
    if (values.some((value) => ts.isObjectLiteralExpression(value) && value.properties.some(ts.isSpreadAssignment)))
      draft.drawback = `In ${title}, the lens would still need a spread inside it.`;
  }
  if (steps.some(({ keys }) => keys.length > maxKeys)) unsupported(`${title} takes a path of at most ${maxKeys} keys.`);
  printUpdate(plan, update, draft, {
    applied: ({ step, keys }, argument, root) => syntax.applied({ kind: step.kind, rootType, keys, argument }, root),
    stage: ({ step, keys }, argument) => syntax.stage({ kind: step.kind, rootType, keys, argument }),
    pipe,
  });
}

/** A new object always differs from the old value. Any other field needs a step beside it that makes the copy. */
function alwaysCopies(one: KeyedStep, all: readonly KeyedStep[]): boolean {
  const isNew = ({ step }: KeyedStep): boolean => {
    const value = bare(step.value);
    return (
      /^Object\.assign\(\s*[{[]/.test(value.getText()) ||
      ts.isObjectLiteralExpression(value) ||
      ts.isArrayLiteralExpression(value)
    );
  };
  const parent = one.keys.slice(0, -1);
  const copiesParent = (other: KeyedStep): boolean =>
    isNew(other) && parent.every((key, index) => other.keys[index] === key) && other.keys.length > parent.length;
  return isNew(one) || all.some(copiesParent);
}
