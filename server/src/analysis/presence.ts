import * as ts from "typescript/ast";
import { SymbolFlags, TypeFlags } from "typescript/sync";
import type { Source } from "../project/workspace.ts";
import { operatorOf, withoutParentheses } from "./syntax.ts";
import { absentsIn, callsBuiltIn, declarationOf, hasNullChecks, isUnchecked, membersOf } from "./type-facts.ts";

/** Whether the value cannot be `null` or `undefined`, by a type that can be trusted. */
export function isSurelyPresent(node: ts.Expression, source: Source): boolean {
  const type = source.checker.getTypeAtLocation(node);
  return hasNullChecks(source) && !isUnchecked(type) && absentsIn(type).length === 0 && !isDoubtful(node, true, source);
}

/** Whether the node reads a declared field that is never absent. A `?.` before it does not count against it. */
export function isDeclaredPresent(node: ts.Expression, source: Source): boolean {
  const field = ts.isPropertyAccessExpression(node) ? source.checker.getSymbolAtLocation(node.name) : undefined;
  const type = field && field.flags & SymbolFlags.PropertyOrAccessor && source.checker.getTypeOfSymbol(field);
  if (!type || !hasNullChecks(source) || absentsIn(type).length > 0) return false;
  return !membersOf(type).some((member) => isUnchecked(member) || member.flags & TypeFlags.Instantiable);
}

/** Present by its very syntax. */
export function isEvidentValue(node: ts.Expression): boolean {
  if (ts.isBinaryExpression(node)) return !/^(&&|\|\||\?\?|,|=|&&=|\|\|=|\?\?=)$/.test(operatorOf(node) ?? "");
  return [
    ts.isLiteralExpression,
    ts.isTemplateExpression,
    ts.isBooleanLiteral,
    ts.isObjectLiteralExpression,
    ts.isArrayLiteralExpression,
    ts.isNewExpression,
    ts.isPrefixUnaryExpression,
  ].some((test) => test(node));
}

/**
 * Whether it may be `undefined` although its type says not. With `distrustCalls`, a function that is said never to miss
 * may be passing on an unchecked `rows[0]`.
 */
export function isDoubtful(expression: ts.Expression, distrustCalls: boolean, source: Source, depth = 0): boolean {
  const node = withoutParentheses(expression);
  const { checker } = source;
  const doubt = (inner: ts.Expression): boolean => depth > 10 || isDoubtful(inner, distrustCalls, source, depth + 1);
  if (isEvidentValue(node)) return false;
  if (ts.isAwaitExpression(node) || ts.isSatisfiesExpression(node)) return doubt(node.expression);
  if (ts.isAssertionExpression(node)) return !isEvidentValue(withoutParentheses(node.expression));
  if (ts.isConditionalExpression(node)) return doubt(node.whenTrue) || doubt(node.whenFalse);
  if (ts.isBinaryExpression(node)) return doubt(node.right) || (operatorOf(node) === "&&" && doubt(node.left));
  if (ts.isPropertyAccessExpression(node))
    return !checker
      .getTypeAtLocation(node.expression)
      .getNonNullableType()
      .getApparentType()
      .getProperty(node.name.text);
  if (ts.isCallExpression(node)) return distrustCalls && !callsBuiltIn(node, source);
  if (!ts.isIdentifier(node)) return ts.isElementAccessExpression(node) || ts.isNonNullExpression(node);
  const declaration = declarationOf(node, source);
  if (declaration && ts.isBindingElement(declaration)) return ts.isArrayBindingPattern(declaration.parent);
  if (!declaration || !ts.isVariableDeclaration(declaration) || ts.isForOfStatement(declaration.parent.parent))
    return false;
  // A variable that is declared nullable has been narrowed by a real test.
  if (distrustCalls && absentsIn(checker.getTypeAtLocation(declaration.name)).length > 0) return false;
  return !declaration.initializer || doubt(declaration.initializer);
}
