// The expressions whose truth picks what a function does next.
import * as ts from "typescript/ast";
import { bare, calleeName, operatorOf, withParentheses } from "../../analysis/syntax.ts";

const TAKES_PREDICATE = /^(filter|some|every|find(Last)?(Index)?)$/;

const isLogical = (node: ts.Node): node is ts.BinaryExpression =>
  ts.isBinaryExpression(node) && /^(&&|\|\|)$/.test(operatorOf(node) ?? "");

const isNegation = (node: ts.Node): node is ts.PrefixUnaryExpression =>
  ts.isPrefixUnaryExpression(node) && node.operator === ts.SyntaxKind.ExclamationToken;

/** Whether the node is one condition: the `a` or the `b.c > 1` of `if (!a && b.c > 1)`. */
export function isCondition(node: ts.Node): boolean {
  if (!isTested(node)) return false;
  const inner = bare(node as ts.Expression);
  const isKeyword = inner.kind === ts.SyntaxKind.TrueKeyword || inner.kind === ts.SyntaxKind.FalseKeyword;
  return inner === node && !isLogical(node) && !isNegation(node) && !isKeyword;
}

function isTested(node: ts.Node): boolean {
  const { parent } = node;
  if (ts.isIfStatement(parent) || ts.isWhileStatement(parent) || ts.isDoStatement(parent))
    return parent.expression === node;
  if (ts.isConditionalExpression(parent) || ts.isForStatement(parent)) return parent.condition === node;
  if (isLogical(parent)) return parent.left === node || (parent.right === node && isTested(parent));
  if (isNegation(parent) || ts.isParenthesizedExpression(parent)) return isTested(parent);
  if (!ts.isArrowFunction(parent) || parent.body !== node || ts.isBlock(node)) return false;
  const call = withParentheses(parent).parent;
  return ts.isCallExpression(call) && TAKES_PREDICATE.test(calleeName(call) ?? "");
}
