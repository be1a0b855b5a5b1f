import * as ts from "typescript/ast";
import { siblingsOf } from "../analysis/scopes.ts";
import { operatorOf } from "../analysis/syntax.ts";
import { needsLeadingSemicolon } from "./layout.ts";

/** Whether any expression but a comma can stand in the node's place without parentheses. */
export function takesAnyExpression(node: ts.Node): boolean {
  const { parent } = node;
  if (ts.isCallOrNewExpression(parent) || ts.isElementAccessExpression(parent)) return parent.expression !== node;
  if (ts.isBinaryExpression(parent)) return parent.right === node && ts.isAssignmentOperator(parent.operatorToken.kind);
  if (ts.isConditionalExpression(parent)) return parent.condition !== node;
  return [
    ts.isParenthesizedExpression,
    ts.isVariableOrPropertyDeclaration,
    ts.isPropertyAssignment,
    ts.isArrayLiteralExpression,
    ts.isArrowFunction,
    ts.isTemplateSpan,
    ts.isJsxExpression,
    ts.isYieldExpression,
    ts.isStatement,
  ].some((is) => is(parent));
}

/** Whether `.member` or `(arguments)` can follow the expression as it is. */
export function isTight(node: ts.Expression): boolean {
  const isLoose =
    ts.isOptionalChain(node) || ts.isNumericLiteral(node) || (ts.isNewExpression(node) && !node.arguments);
  return ts.isLeftHandSideExpression(node) && !isLoose && !ts.isFunctionExpression(node);
}

export function asReceiver(node: ts.Expression, text: string): string {
  return isTight(node) ? text : `(${text})`;
}

export function asArrowBody(text: string, node?: ts.Node): string {
  return text.startsWith("{") || (node && operatorOf(node) === ",") ? `(${text})` : text;
}

/** The text, with what it needs around it to stand where the node stood. */
export function inPlaceOf(node: ts.Node, text: string, bindsTightly: boolean): string {
  const opensBlock =
    /^(\{|function\b|class\b)/.test(text) &&
    ts.findAncestor(node, (above) => {
      if (above.getStart() !== node.getStart()) return "quit";
      return ts.isExpressionStatement(above) || (ts.isArrowFunction(above.parent) && above.parent.body === above);
    });
  const enclosed = opensBlock || !(bindsTightly || takesAnyExpression(node)) ? `(${text})` : text;
  const isListed = siblingsOf(ts.findAncestor(node, ts.isExpressionStatement) ?? node) !== undefined;
  const wasOpen = /^[([`+\-/]/.test(node.getText());
  return /^[([`+\-/]/.test(enclosed) && !wasOpen && isListed && needsLeadingSemicolon(node) ? `;${enclosed}` : enclosed;
}

/** Another expression or name for one use of a variable. A shorthand keeps its key. */
export function inPlaceOfName(use: ts.Identifier, text: string): string {
  const { parent } = use;
  const isKey = ts.isBindingElement(parent)
    ? parent.name === use && !parent.propertyName && !parent.dotDotDotToken && ts.isObjectBindingPattern(parent.parent)
    : ts.isShorthandPropertyAssignment(parent) && parent.name === use;
  return isKey ? `${use.text}: ${text}` : text;
}
