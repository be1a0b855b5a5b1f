// What shows that a result is dropped on purpose.
import * as ts from "typescript/ast";
import { hasEffect } from "../../analysis/effects.ts";
import { lambdaAt } from "../../analysis/lambdas.ts";
import { siblingsOf } from "../../analysis/scopes.ts";
import { stagesOf } from "../../analysis/stages.ts";
import { calleeName, collect } from "../../analysis/syntax.ts";
import { ERROR_STEPS } from "../../libraries/operations.ts";
import type { Source } from "../../project/workspace.ts";

/** Whether the chain that gives a result shows that its failure was thought of. */
export function isSeenTo(call: ts.CallExpression, source: Source): boolean {
  const stages = stagesOf(call);
  const nameOf = (stage: ts.Expression): string => (ts.isCallExpression(stage) && calleeName(stage)) || "";
  if (stages.some((stage) => ERROR_STEPS.test(nameOf(stage)))) return true;
  // `parsed.map(show)` is a way to write `if`.
  const last = stages.at(-1);
  if (!last || !ts.isCallExpression(last) || nameOf(last) !== "map") return false;
  const callback = lambdaAt(last.arguments[0]);
  return !callback || hasEffect(callback.body, source);
}

/** Whether its function goes on after the statement that holds the node. */
export function isFollowed(node: ts.Node): boolean {
  for (let at = node; !ts.isFunctionLikeDeclaration(at) && !ts.isSourceFile(at); at = at.parent) {
    const siblings = ts.isStatement(at) ? siblingsOf(at) : undefined;
    const next = siblings?.[siblings.indexOf(at as ts.Statement) + 1];
    if (next) return !(ts.isBreakStatement(next) || (ts.isReturnStatement(next) && !next.expression));
  }
  return false;
}

/** Whether the function that is called has a `logger.error(…)` or the like. */
export function logsItsFailure(call: ts.CallExpression, { checker, project }: Source): boolean {
  const callee = checker.getResolvedSignature(call).declaration?.resolve(project);
  const isLogging = ({ expression }: ts.CallExpression): boolean =>
    /\b(console|log|logger)\.(error|warn)$/i.test(expression.getText());
  return !!callee && collect(callee, ts.isCallExpression).some(isLogging);
}
