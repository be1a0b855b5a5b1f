import * as ts from "typescript/ast";
import { bare, collect } from "../../../analysis/syntax.ts";
import { commentsIn } from "../../../edits/comments.ts";
import type { LensPlan, LensStep } from "../../../plans/lens.ts";
import { drawback, gain, type Worth } from "../../rule.ts";

/** A lens gains by saying once what the spreads repeat. */
export function worthOfLens({ literal, steps, reshapes }: LensPlan): Worth {
  if (reshapes) return drawback("The copy changes the type, which its literal shows and a lens hides.");
  const spreads = (node: ts.Node): number => collect(node, ts.isSpreadAssignment).length;
  const kept = steps.filter(keepsItsSpread);
  if (kept.some(({ path }) => path.length < 2)) return drawback("The lens would only stand around the same spread.");
  const [step] = steps;
  if (step && steps.length === 1) {
    return step.kind === "merge" && step.path.length < 2 && !literal.getText().includes("\n")
      ? drawback("The literal is as short as the lens.")
      : gain("The path is said once, in place of a spread at each level.");
  }
  // A chain has a line for each step, and two more.
  const lines = (node: ts.Node): number => node.getText().split("\n").length;
  const written = steps.map((one) =>
    one.kind === "merge"
      ? one.entries.map(lines).reduce((a, b) => a + b, one.entries.length > 2 ? 2 : 1 - one.entries.length)
      : lines(one.value),
  );
  const saved = lines(literal) - written.reduce((a, b) => a + b, 2 + commentsIn(literal).length);
  return saved >= 3 || spreads(literal) > steps.length + 1
    ? gain("Each path is said once, in place of a spread at each level.")
    : drawback("It changes several fields, and a chain of lenses would be no shorter than the literal.");
}

function keepsItsSpread(step: LensStep): boolean {
  const value = step.kind === "modify" ? bare(step.value) : undefined;
  return !!value && ts.isObjectLiteralExpression(value) && value.properties.some(ts.isSpreadAssignment);
}
