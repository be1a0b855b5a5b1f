import * as ts from "typescript/ast";
import { isConst, operatorOf, usesOf, withParentheses } from "../../../analysis/syntax.ts";
import { absentsIn, hasNullChecks } from "../../../analysis/type-facts.ts";
import { nodeOf, type Caller } from "../../../plans/signature.ts";
import type { FoundCaller } from "../../signature/callers.ts";

export function ignoresResult(caller: Caller): boolean {
  const { parent } = withParentheses(nodeOf(caller));
  return caller.kind !== "callback" && (ts.isExpressionStatement(parent) || ts.isVoidExpression(parent));
}

export function isCondition(node: ts.Node): boolean {
  const value = withParentheses(node);
  const { parent } = value;
  if (ts.isConditionalExpression(parent)) return parent.condition === value;
  if (ts.isIfStatement(parent) || ts.isWhileStatement(parent) || operatorOf(parent) === "!") return true;
  return (operatorOf(parent) === "&&" || operatorOf(parent) === "||") && isCondition(parent);
}

/** Whether the caller could behave differently for `null` than for `undefined`. */
export function tellsAbsentsApart({ caller, source }: FoundCaller): boolean {
  if (ignoresResult(caller)) return false;
  if (caller.kind !== "result") return true;
  const { parent } = withParentheses(caller.result);
  if (!ts.isVariableDeclaration(parent) || !ts.isIdentifier(parent.name)) return !treatsAbsentsAlike(caller.result);
  const scope = parent.parent.parent.parent;
  if (!isConst(parent) || ts.isSourceFile(scope)) return true;
  const isNarrowed = (use: ts.Node): boolean =>
    hasNullChecks(source) && absentsIn(source.checker.getTypeAtLocation(use)).length === 0;
  return usesOf(parent.name.text, scope).some(
    (use) => use !== parent.name && !treatsAbsentsAlike(use) && !isNarrowed(use),
  );
}

function treatsAbsentsAlike(node: ts.Node): boolean {
  const value = withParentheses(node);
  const { parent } = value;
  if (isCondition(value) || (ts.isAccessExpression(parent) && parent.expression === value)) return true;
  if (!ts.isBinaryExpression(parent)) return false;
  const operator = operatorOf(parent);
  return operator === "==" || operator === "!=" || (parent.left === value && (operator === "??" || operator === "||"));
}
