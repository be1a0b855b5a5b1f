import * as ts from "typescript/ast";
import { pathOf, startsWith } from "../../../analysis/access-path.ts";
import { bare, operatorOf } from "../../../analysis/syntax.ts";

/** Whether the `later` condition holds whenever the `earlier` one does, as far as their text shows. */
export function failsWhenever(later: ts.Expression, earlier: ts.Expression): boolean {
  const [second, first] = [bare(later), bare(earlier)];
  return (
    sides(first, "||")?.every((side) => failsWhenever(second, side)) ??
    sides(second, "&&")?.every((side) => failsWhenever(side, first)) ??
    sides(second, "||")?.some((side) => failsWhenever(side, first)) ??
    sides(first, "&&")?.some((side) => failsWhenever(second, side)) ??
    (second.getText() === first.getText() || isPartMissing(second, first) || isWiderBound(second, first))
  );
}

/** Whether the two conditions never hold together, as `a && b` and `!a && !b`, as far as their text shows. */
export function excludes(one: ts.Expression, other: ts.Expression): boolean {
  const [first, second] = [bare(one), bare(other)];
  return (
    sides(first, "||")?.every((side) => excludes(side, second)) ??
    sides(second, "||")?.every((side) => excludes(first, side)) ??
    sides(first, "&&")?.some((side) => excludes(side, second)) ??
    sides(second, "&&")?.some((side) => excludes(first, side)) ??
    (negates(first, second) || negates(second, first))
  );
}

function negates(one: ts.Expression, other: ts.Expression): boolean {
  if (ts.isPrefixUnaryExpression(one) && operatorOf(one) === "!")
    return bare(one.operand).getText() === other.getText();
  const texts = (parts: ts.Expression[] | undefined): string | undefined => parts?.map((part) => part.getText()).join();
  return sides(one, "!==") !== undefined && texts(sides(one, "!==")) === texts(sides(other, "==="));
}

function sides(node: ts.Expression, operator: string): ts.Expression[] | undefined {
  return ts.isBinaryExpression(node) && operatorOf(node) === operator ? [node.left, node.right] : undefined;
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
