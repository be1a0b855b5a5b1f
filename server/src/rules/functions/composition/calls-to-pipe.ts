import * as ts from "typescript/ast";
import { pathOf } from "../../../analysis/access-path.ts";
import { isConstant, isFunctionValue, nodesIn, spanOf, withoutParentheses } from "../../../analysis/syntax.ts";
import { indentAt } from "../../../edits/layout.ts";
import { listText, offsetOf } from "../../../edits/lists.ts";
import { styleOf } from "../../../edits/style.ts";
import type { CompositionPlan } from "../../../plans/template.ts";
import type { Source } from "../../../project/workspace.ts";
import { reachOfExpression } from "../../reach.ts";
import { decline, type Proposal, type Refactoring, type Site } from "../../rule.ts";
import {
  arrowPiece,
  arrowReason,
  assertOrderHolds,
  itemsOf,
  MAX_STAGES,
  pieceOf,
  stagesIn,
  type Stage,
} from "./stages.ts";

export const callsToPipe: Refactoring = {
  kind: "refactoring",
  id: "calls-to-pipe",
  finds: "Nested calls that could be a pipe",
  title: "Convert nested calls to pipe",
  level: "action",
  docs: {
    why: "Nested calls read from the inside out. A pipe reads in the order that they run.",
    leaveItIf: "there are only two calls",
    manual: `
Offered on two to eight calls that each take the result of the next. A stage is written as an arrow if it has more
arguments, overloads or type arguments, or may need its \`this\`.

It declines if half the stages would be arrows, or if a function or an earlier argument could change while the inner calls
run.`,
    example: `
const words = (text: string): string[] => text.split(" ");
const longest = (all: string[]): number => Math.max(...all.map((word) => word.length));

export const width = (text: string): string => String(longest(words(text)));`,
  },
  find(file) {
    const sites: Site[] = [];
    const covered = new Set<ts.Node>();
    for (const node of nodesIn(file)) {
      if (!ts.isCallExpression(node) || covered.has(node) || !mayEndPipe(node)) continue;
      const stages = pipeableStages(stagesIn(node));
      if (stages.length < 2) continue;
      for (const { call } of stagesIn(node)) covered.add(call);
      sites.push({
        anchor: spanOf(node.expression),
        extent: spanOf(node),
        message: "These nested calls can be a pipe, which reads in the order that they run.",
        plan: (source) => () => propose(node, stages, source),
      });
    }
    return sites;
  },
};

/** `list.push(…)` and `report(a, …)` use a result. They are no step in computing it. */
function mayEndPipe(call: ts.CallExpression): boolean {
  const isStatement = ts.isExpressionStatement(call.parent);
  if (call.arguments.length === 1) return !isStatement || ts.isIdentifier(call.expression);
  return !isStatement && call.arguments.slice(1).every((other) => isConstant(other) || pathOf(other));
}

/** A literal takes its type from the call around it, so that call stays as it is. */
function pipeableStages(stages: readonly Stage[]): readonly Stage[] {
  const value = stages[0] && withoutParentheses(stages[0].input);
  const isLiteral = value && (isFunctionValue(value) || ts.isObjectLiteralExpression(value));
  const rest = isLiteral ? stages.slice(1) : stages;
  return rest.filter(({ call }) => call.arguments.length === 1).length < 2 ? [] : rest;
}

function propose(whole: ts.CallExpression, stages: readonly Stage[], source: Source): Proposal {
  if (stages.length > MAX_STAGES) decline(`A pipe takes at most ${MAX_STAGES} functions.`);
  for (const stage of stages) assertOrderHolds(stage, source);
  const reasons = stages.map(({ call }) =>
    call.arguments.length > 1 ? "a call has more arguments" : arrowReason(call, source),
  );
  const given = reasons.filter((reason) => reason !== undefined);
  if (given.length * 2 >= stages.length)
    decline(`Too many stages would be arrows, which reads no better: ${given[0]}.`);

  const isGeneric = ({ call }: Stage): boolean =>
    source.checker.getTypeAtLocation(call.expression).getCallSignatures()[0]?.typeParameters?.length !== undefined;
  const planWith = (from: number, wrapsGeneric: boolean): CompositionPlan => ({
    kind: "pipe",
    write(draft, pipe) {
      const pieces = stages.slice(from).flatMap((stage, index) => {
        const isArrow = reasons[from + index] !== undefined || (wrapsGeneric && isGeneric(stage));
        const piece = isArrow ? arrowPiece(stage, source) : pieceOf(stage.call.expression);
        return index === 0 ? [pieceOf(stage.input), piece] : [piece];
      });
      const text = listText(`${pipe}(`, itemsOf(whole, pieces), ")", styleOf(source.file), offsetOf(whole));
      draft.replace(whole, text(indentAt(source.file.text, whole.getStart())));
    },
  });
  const plans = [
    planWith(0, false),
    ...(stages.length > 2 ? [planWith(1, false)] : []),
    ...(stages.some(isGeneric) ? [planWith(0, true)] : []),
  ];
  return { plans, reach: reachOfExpression(whole) };
}
