import * as ts from "typescript/ast";
import { within } from "../../../analysis/syntax.ts";
import { nodeOfStep, type CheckStep, type GuardRun } from "../../../plans/validation.ts";
import { goesOn } from "./sequencing.ts";

/** How many of the checks can fail along with a later one. */
export function continuations({ steps, carried }: Pick<GuardRun, "steps" | "carried">): number {
  // The guards of one carried value fail as one.
  const groups = carried
    .flatMap(({ guards }) => guards.slice(-1))
    .map(({ exit, error }): CheckStep => ({ kind: "fail", exit, error, stops: false }));
  const ordered = [...steps, ...groups]
    .filter((step) => !["else", "nest", "unless", "apart"].includes(step.kind))
    .toSorted((a, b) => nodeOfStep(a).pos - nodeOfStep(b).pos || Number(endsChecking(b)) - Number(endsChecking(a)));
  /** Whether the later node runs only where the earlier one has not failed. */
  const waitsFor = (later: ts.Node, earlier: ts.Node): boolean =>
    steps.some((step) => {
      if (step.kind === "nest")
        return step.statement.pos <= later.pos && later.end <= step.last.end && within(earlier, step.after);
      if (step.kind === "unless")
        return within(later, step.statement) && step.conditions.some(({ parent }) => within(earlier, parent));
      return (
        step.kind === "else" &&
        within(later, step.statement) &&
        (within(earlier, step.after) || waitsFor(step.after, earlier))
      );
    });
  const isSplit = (node: ts.Node): boolean => steps.some((step) => step.kind === "apart" && step.after === node);
  const continuing = ordered.filter((step, index) => {
    const node = nodeOfStep(step);
    const scope = ts.findAncestor(
      node,
      (above) => ts.isIterationStatement(above, false) || ts.isFunctionLikeDeclaration(above),
    );
    const repeats = scope && (ts.isIterationStatement(scope, false) || ts.isCallExpression(scope.parent));
    const canFollow = (other: CheckStep): boolean =>
      !areOtherCases(node, nodeOfStep(other), isSplit) && !waitsFor(nodeOfStep(other), node);
    const next =
      ordered.slice(index + 1).find(canFollow) ??
      (repeats ? ordered.find((other) => within(nodeOfStep(other), scope)) : undefined);
    return goesOn(step) && next !== undefined && !endsChecking(next);
  });
  return continuing.length;
}

function areOtherCases(a: ts.Node, b: ts.Node, isSplit: (node: ts.Node) => boolean): boolean {
  const shared = ts.findAncestor(a, (node) => within(b, node));
  return (
    shared !== undefined && (ts.isCaseBlock(shared) || (ts.isIfStatement(shared) && shared !== a && !isSplit(shared)))
  );
}

function endsChecking({ kind }: CheckStep): boolean {
  return kind === "checkpoint" || kind === "recheck";
}

export function accumulates(run: GuardRun): boolean {
  return continuations(run) > 0;
}
