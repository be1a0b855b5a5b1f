import * as ts from "typescript/ast";
import type { Source } from "../project/workspace.ts";
import { isCallee, pathOf } from "./access-path.ts";
import { evaluatedBefore } from "./evaluation-order.ts";
import { isCertainlyPresent } from "./presence.ts";
import { constructedAt } from "./steps.ts";
import { bare, calleeName, isFunctionValue, walk } from "./syntax.ts";
import { declarationOf, isBuiltIn, isError, isUnchecked } from "./type-facts.ts";

/** Built-in functions that take any argument. */
const TAKES_ANYTHING =
  /^(Array\.isArray|Number\.is\w+|Object\.is|Boolean|isNaN|isFinite|Number|String|parse(Int|Float)|Math\.\w+)$/;
/** Built-in methods that take any argument, if the value that they are called on has them. */
const READS =
  /^(has|get|getTime|includes|indexOf|startsWith|endsWith|trim\w*|to(Lower|Upper)Case|test|slice|split|join)$/;

/** What running some code has shown of its values: that one has fields, as `a.b` shows of `a`, or that it has a method. */
export type Shown = Set<string>;

/** Adds what the condition shows once it has been evaluated, however it came out. */
export function noteShown(condition: ts.Expression, shown: Shown): void {
  walk(condition, (node) => {
    if (ts.isFunctionLikeDeclaration(node)) return "skip";
    if (!ts.isAccessExpression(node) || ts.isOptionalChain(node) || !evaluatedBefore(node, condition)) return undefined;
    for (const part of isCallee(node) ? [node, node.expression] : [node.expression])
      shown.add(pathOf(part)?.join("") ?? "");
    shown.delete("");
    return undefined;
  });
}

/**
 * Whether running the node may throw, other than by a `throw` of its own. Types are no help: a validator is there for
 * data that does not match them.
 */
export function mayCrash(root: ts.Node, shown: Shown, skipped: ReadonlySet<ts.Node>, source: Source): boolean {
  const isShown = (node: ts.Expression): boolean => shown.has(pathOf(node)?.join("") ?? "");
  const isOurs = (value: ts.Expression): boolean => {
    const node = bare(value);
    const declaration = ts.isIdentifier(node) ? declarationOf(node, source) : undefined;
    return (
      ts.isLiteralExpression(node) || (!!declaration && !ts.findAncestor(declaration, ts.isFunctionLikeDeclaration))
    );
  };
  const isUnsure = (node: ts.Expression | undefined): boolean =>
    !node || !(isShown(node) || isOurs(node) || isCertainlyPresent(node, source));
  const mayThrow = (call: ts.CallExpression | ts.NewExpression): boolean => {
    const { checker, project } = source;
    if (ts.isNewExpression(call)) return !isError(call, source);
    const isText = (node: ts.Node): boolean => ts.isStringLiteralLikeNode(node) || ts.isTemplateExpression(node);
    if (constructedAt(call, source) || (call.arguments.every(isText) && isError(call, source))) return false;
    const callee = checker.getResolvedSignature(call).declaration?.resolve(project);
    if (!callee || !isBuiltIn(callee, source)) return true;
    if (TAKES_ANYTHING.test(call.expression.getText())) return false;
    const method = bare(call.expression);
    if (!ts.isPropertyAccessExpression(method) || !READS.test(calleeName(call) ?? "")) return true;
    return !(isShown(method) || isOurs(method.expression) || isNarrowedFromUnknown(method.expression, source));
  };
  let found = false;
  walk(root, (node) => {
    const isDeferred =
      ts.isFunctionLikeDeclaration(node) && !(isFunctionValue(node) && ts.isCallExpression(node.parent));
    const isCaught = ts.isTryStatement(node.parent) && node.parent.tryBlock === node && node.parent.catchClause;
    if (found || isDeferred || isCaught || skipped.has(node) || ts.isPartOfTypeNode(node)) return "skip";
    if (ts.isAccessExpression(node)) found = !ts.isOptionalChain(node) && isUnsure(node.expression);
    else if (ts.isVariableDeclaration(node) && !ts.isIdentifier(node.name))
      found = ts.isArrayBindingPattern(node.name) || isUnsure(node.initializer);
    else if (ts.isCallOrNewExpression(node)) found = mayThrow(node);
    else
      found =
        [ts.isForOfStatement, ts.isSpreadElement, ts.isAwaitExpression, ts.isTaggedTemplateExpression].some((is) =>
          is(node),
        ) ||
        (ts.isBinaryExpression(node) && node.operatorToken.kind === ts.SyntaxKind.InKeyword && !isOurs(node.right));
    return undefined;
  });
  return found;
}

/** Its type then comes from a test that has run, and not from a declaration. */
function isNarrowedFromUnknown(value: ts.Expression, { checker }: Source): boolean {
  const symbol = checker.getSymbolAtLocation(ts.isPropertyAccessExpression(value) ? value.name : value);
  return symbol !== undefined && isUnchecked(checker.getTypeOfSymbol(symbol));
}
