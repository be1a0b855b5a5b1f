import * as ts from "typescript/ast";
import { operatorOf, withoutParentheses } from "../analysis/syntax.ts";

/** What goes around an expression that becomes the body of an arrow function. */
export function arrowBodyBrackets(node: ts.Expression): [string, string] {
  return node.getText().startsWith("{") || operatorOf(node) === "," ? ["(", ")"] : ["", ""];
}

/** Whether the expression needs parentheses beside `&&`. */
export function bindsLooserThanAnd(node: ts.Expression): boolean {
  if (!ts.isBinaryExpression(node)) return ts.isConditionalExpression(node) || ts.isYieldExpression(node);
  return ["||", "??", ","].includes(operatorOf(node) ?? "") || ts.isAssignmentOperator(node.operatorToken.kind);
}

const OPPOSITE: Readonly<Record<string, string>> = { "===": "!==", "!==": "===", "==": "!=", "!=": "==" };

/** The opposite of a condition, fit to stand beside `&&`. `<` is not flipped: NaN fails both ways. */
export function negated(condition: ts.Expression): string {
  const node = withoutParentheses(condition);
  const operator = operatorOf(node) ?? "";
  if (ts.isPrefixUnaryExpression(node) && operator === "!") return node.operand.getText();
  if (!ts.isBinaryExpression(node)) return ts.isUnaryExpression(node) ? `!${node.getText()}` : `!(${node.getText()})`;
  if (operator === "||") return `${negated(node.left)} && ${negated(node.right)}`;
  const opposite = OPPOSITE[operator];
  return opposite ? `${node.left.getText()} ${opposite} ${node.right.getText()}` : `!(${node.getText()})`;
}
