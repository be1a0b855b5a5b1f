// The values of a file that may go nowhere, by syntax.
import * as ts from "typescript/ast";
import { isLazy } from "../libraries/library.ts";
import { roleNamed } from "../libraries/step-roles.ts";
import type { Source } from "../project/workspace.ts";
import { functionBehind } from "./implementations.ts";
import { branchesOf, resultsOf } from "./lambdas.ts";
import { libraryTypeAt, packageOf } from "./library-types.ts";
import { memoized } from "./memoized.ts";
import { runtimeCallee } from "./runtime-names.ts";
import { exportedName } from "./steps.ts";
import { bare, isFunctionValue, nodesIn, usesOf, within, withParentheses } from "./syntax.ts";
import { callsBuiltIn } from "./type-facts.ts";
import { mayGiveRightSide, mayHoldArgument } from "./value-route.ts";

export interface Discardable {
  readonly node: ts.Expression;
  /** The node names a function, as in `forEach(save)`, and the value is what that gives. */
  readonly isCallback: boolean;
}

/** The expressions of which this one's value is made, without any change. */
function endsOf(expression: ts.Expression): ts.Expression[] {
  return branchesOf(expression).flatMap((node) => {
    if (ts.isBinaryExpression(node)) return mayGiveRightSide(node) ? endsOf(node.right) : [];
    if (ts.isArrayLiteralExpression(node)) return node.elements.filter(ts.isCallExpression);
    return ts.isCallExpression(node) || isReference(node) ? [node] : [];
  });
}

function isReference(node: ts.Node): boolean {
  return (ts.isIdentifier(node) && node.text !== "undefined") || ts.isPropertyAccessExpression(node);
}

/** `value-route.ts` says which of them really go nowhere. */
export const discardableIn = memoized((file: ts.SourceFile): readonly Discardable[] => {
  const values = new Set<ts.Expression>();
  const callbacks: ts.Expression[] = [];
  const add = (expression: ts.Expression): void => endsOf(expression).forEach((one) => values.add(one));
  for (const node of nodesIn(file)) {
    if (ts.isExpressionStatement(node) || ts.isAwaitExpression(node)) add(node.expression);
    else if (isFunctionValue(node)) {
      if (isHandedOver(node)) resultsOf(node).forEach(add);
    } else if (ts.isJsxAttribute(node)) {
      const value = node.initializer && ts.isJsxExpression(node.initializer) ? node.initializer.expression : undefined;
      if (value && isReference(value) && /^on[A-Z]/.test(node.name.getText())) callbacks.push(value);
    } else if (ts.isCallExpression(node)) {
      const name = ts.isCallExpression(node.expression) ? "" : (exportedName(node) ?? "");
      const [first] = node.arguments;
      if (/^(then|catch|finally)$/.test(name) && ts.isPropertyAccessExpression(node.expression))
        add(node.expression.expression);
      if (first && mayHoldArgument(name) && !isReference(first)) add(first);
      if (roleNamed(name)?.result === "held" || /^(forEach|then|setTimeout|setInterval|setImmediate)$/.test(name))
        callbacks.push(...node.arguments.filter((one) => isReference(one) || ts.isCallExpression(one)));
    }
  }
  return [
    ...[...values].map((node) => ({ node, isCallback: false })),
    ...callbacks.map((node) => ({ node, isCallback: true })),
  ].toSorted((a, b) => a.node.pos - b.node.pos);
});

function isHandedOver(fn: ts.Node): boolean {
  const { parent } = withParentheses(fn);
  return ts.isCallOrNewExpression(parent) || ts.isJsxExpression(parent) || ts.isPropertyAssignment(parent);
}

/** `register(program)` and `queue.pop()` give a value that they did not make, and that someone else may hold. */
export function passesThrough(call: ts.CallExpression, source: Source): boolean {
  const given = libraryTypeAt(call, source);
  const own = runtimeCallee(call, source);
  if (own) return own.name === "getOrElse" || (own.name.startsWith("run") && !!given && isLazy(given));
  if (ts.isSuperExpression(call.expression)) return true;
  const handle = source.checker.getResolvedSignature(call).declaration;
  if (packageOf(handle?.path)) return false;
  if (callsBuiltIn(call, source)) return true;
  const declared = handle?.resolve(source.project);
  if (declared && source.checker.getSignatureFromDeclaration(declared).getReturnType().isTypeParameter()) return true;
  const fn = functionBehind(call.expression, source);
  return call.arguments.some(
    (one, index) => given && libraryTypeAt(one, source) === given && fn && !onlyWraps(fn, index),
  );
}

/** Whether the function does no more with a parameter than build its result around it. */
function onlyWraps(fn: ts.FunctionLikeDeclaration, index: number): boolean {
  const name = fn.parameters[index]?.name;
  const results = resultsOf(fn).map(bare);
  if (!name || !fn.body || !ts.isIdentifier(name)) return false;
  return usesOf(name.text, fn.body).every((use) => results.some((result) => result !== use && within(use, result)));
}
