import * as ts from "typescript/ast";
import { pathOf, startsWith } from "../../../analysis/access-path.ts";
import { bare, operatorOf } from "../../../analysis/syntax.ts";

/** Whether the `later` condition holds whenever the `earlier` one does, as far as their text shows. */
export function failsWhenever(later: ts.Expression, earlier: ts.Expression): boolean {
  const [second, first] = [bare(later), bare(earlier)];
  const sides = (node: ts.Expression, operator: string): ts.Expression[] | undefined =>
    ts.isBinaryExpression(node) && operatorOf(node) === operator ? [node.left, node.right] : undefined;
  return (
    sides(first, "||")?.every((side) => failsWhenever(second, side)) ??
    sides(second, "&&")?.every((side) => failsWhenever(side, first)) ??
    sides(second, "||")?.some((side) => failsWhenever(side, first)) ??
    sides(first, "&&")?.some((side) => failsWhenever(second, side)) ??
    (second.getText() === first.getText() || isPartMissing(second, first) || isWiderBound(second, first))
  );
}

/** `!user?.name` after `!user`. */
function isPartMissing(later: ts.Expression, earlier: ts.Expression): boolean {
  const [part, whole] = [later, earlier].map((node) =>
    ts.isPrefixUnaryExpression(node) && operatorOf(node) === "!" ? pathOf(node.operand) : undefined,
  );
  return !!part && !!whole && startsWith(part, whole);
}

/** `age < 18` after `age < 0`. */
function isWiderBound(later: ts.Expression, earlier: ts.Expression): boolean {
  if (
    !ts.isBinaryExpression(later) ||
    !ts.isBinaryExpression(earlier) ||
    later.left.getText() !== earlier.left.getText()
  )
    return false;
  const [wide, narrow] = [later, earlier].map(({ right }) => Number(right.getText().replaceAll("_", ""))) as [
    number,
    number,
  ];
  const [operator = "", first = ""] = [operatorOf(later), operatorOf(earlier)];
  if (!/^[<>]=?$/.test(operator) || !(first.startsWith(operator.charAt(0)) || first.startsWith("=="))) return false;
  const isBeyond = operator.startsWith("<") ? narrow < wide : narrow > wide;
  return isBeyond || (narrow === wide && (operator.endsWith("=") || first === operator));
}
