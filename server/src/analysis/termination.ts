import * as ts from "typescript/ast";
import { isRuntimeText } from "../project/runtime-mark.ts";
import type { Source } from "../project/workspace.ts";
import { isFixedVariable } from "./evaluation-order.ts";
import { functionBehind } from "./receivers.ts";
import { bare, calleeName, isFunctionValue, operatorOf, walk } from "./syntax.ts";
import { declarationOf, isBuiltIn, isErrorInstance } from "./type-facts.ts";

const MAX_FUNCTIONS_FOLLOWED = 100;
/** Built-ins whose work grows with a number that they are given. */
const SIZED = /^(repeat|padStart|padEnd|Array)$/;

/**
 * Whether running the node may not end, or not soon, on input that a guard would have stopped: it recurses, or has a loop
 * whose turns are not those of a collection. Calls are followed into their bodies.
 */
export function mayNotEnd(root: ts.Node, source: Source): boolean {
  const { checker, project } = source;
  const ended = new Set<ts.Node>();
  const inCode = (code: ts.Node, callers: readonly ts.Node[]): boolean => {
    const inFunction = (fn: ts.Node | undefined): boolean => {
      if (
        !fn ||
        !ts.isFunctionLikeDeclaration(fn) ||
        !fn.body ||
        ended.has(fn) ||
        isRuntimeText(fn.getSourceFile().text)
      )
        return false;
      if (callers.includes(fn) || ended.size + callers.length > MAX_FUNCTIONS_FOLLOWED) return true;
      return inCode(fn.body, [...callers, fn]) || !ended.add(fn);
    };
    let found = false;
    walk(code, (node) => {
      if (found || ts.isPartOfTypeNode(node)) return "skip";
      if (ts.isWhileStatement(node) || ts.isDoStatement(node)) found = true;
      else if (ts.isForStatement(node)) found = !isBounded(node, source);
      else if (
        ts.isCallOrNewExpression(node) &&
        !(ts.isNewExpression(node) && isErrorInstance(checker.getTypeAtLocation(node)))
      ) {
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
  return inCode(root, own ? [own] : []);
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
    const value =
      declaration &&
      ts.isVariableDeclaration(declaration) &&
      isFixedVariable(declaration, source) &&
      declaration.initializer;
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
