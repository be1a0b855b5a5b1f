import * as ts from "typescript/ast";
import type { Checker } from "typescript/sync";
import { isRuntimeText } from "../project/runtime-mark.ts";
import type { Source } from "../project/workspace.ts";
import { memoized } from "./memoized.ts";
import { functionBehind } from "./receivers.ts";
import { bare, calleeName, isFunctionValue, operatorOf, walk } from "./syntax.ts";
import { declarationOf, isBuiltIn, isError } from "./type-facts.ts";
import { fixedValueOf } from "./variables.ts";

const MAX_DEPTH = 30;
const knownTo = memoized((_checker: Checker) => new Map<ts.Node, boolean>());
/** Built-ins whose work grows with a number that they are given. */
const SIZED = /^(repeat|padStart|padEnd|Array)$/;

/**
 * Whether running the node may not end, or not soon, on input that a guard would have stopped: it recurses, or has a loop
 * whose turns are not those of a collection. Calls are followed into their bodies.
 */
export function mayNotEnd(root: ts.Node, source: Source): boolean {
  const { checker, project } = source;
  const known = knownTo(checker);
  const inCode = (code: ts.Node, callers: readonly ts.Node[]): boolean => {
    const inFunction = (fn: ts.Node | undefined): boolean => {
      if (!fn || !ts.isFunctionLikeDeclaration(fn) || !fn.body || isRuntimeText(fn.getSourceFile().text)) return false;
      if (callers.includes(fn) || callers.length > MAX_DEPTH) return true;
      if (!known.has(fn)) known.set(fn, inCode(fn.body, [...callers, fn]));
      return known.get(fn) === true;
    };
    let found = false;
    walk(code, (node) => {
      if (found || ts.isPartOfTypeNode(node)) return "skip";
      if (ts.isWhileStatement(node) || ts.isDoStatement(node)) found = true;
      else if (ts.isForStatement(node)) found = !isBounded(node, source);
      else if (ts.isCallOrNewExpression(node) && !(ts.isNewExpression(node) && isError(node, source))) {
        const callee = checker.getResolvedSignature(node).declaration?.resolve(project);
        const [first] = node.arguments ?? [];
        const handed = (node.arguments ?? []).filter((one) => !isFunctionValue(one) && !ts.isLiteralExpression(one));
        const isSized =
          callee &&
          isBuiltIn(callee, source) &&
          SIZED.test(calleeName(node) ?? "") &&
          first &&
          !ts.isLiteralExpression(first);
        found =
          isSized ||
          inFunction(
            callee && ts.isFunctionLikeDeclaration(callee) && callee.body
              ? callee
              : functionBehind(node.expression, source),
          ) ||
          handed.some((one) => inFunction(functionBehind(one, source)));
      }
      return undefined;
    });
    return found;
  };
  const own = ts.findAncestor(root.parent, ts.isFunctionLikeDeclaration);
  if (!known.has(root)) known.set(root, inCode(root, own ? [own] : []));
  return known.get(root) === true;
}

/** `for (…; i < rows.length; i++)`, or the same up to a constant. */
export function isBounded({ condition, incrementor }: ts.ForStatement, source: Source): boolean {
  const isLimit = (expression: ts.Expression, depth = 0): boolean => {
    const node = bare(expression);
    if (ts.isNumericLiteral(node)) return true;
    if (ts.isPropertyAccessExpression(node) && /^(length|size)$/.test(node.name.text)) {
      const declaration = declarationOf(node.name, source);
      return !declaration || isBuiltIn(declaration, source);
    }
    if (ts.isBinaryExpression(node))
      return /^[-+]$/.test(operatorOf(node) ?? "") && isLimit(node.left) && isLimit(node.right);
    const declaration = ts.isIdentifier(node) && depth < 3 ? declarationOf(node, source) : undefined;
    const value = fixedValueOf(declaration, source);
    return !!value && isLimit(value, depth + 1);
  };
  const countsUp = /\+\+|\+= ?[1-9]/.test(incrementor?.getText() ?? "");
  return (
    countsUp &&
    !!condition &&
    ts.isBinaryExpression(condition) &&
    /^<=?$/.test(operatorOf(condition) ?? "") &&
    isLimit(condition.right)
  );
}
