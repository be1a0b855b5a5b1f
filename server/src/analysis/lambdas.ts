import * as ts from "typescript/ast";
import { returnedBy } from "./control-flow.ts";
import { functionBoundIn } from "./receivers.ts";
import { collectOwn, hasModifier, isFunctionValue, withoutParentheses } from "./syntax.ts";

export type Lambda = ts.ArrowFunction | ts.FunctionExpression;

export function isAsync(fn: ts.Node): boolean {
  return hasModifier(fn, ts.SyntaxKind.AsyncKeyword);
}

/** A function written in place, whose body means the same if it is moved out of it. */
export function lambdaAt(expression: ts.Expression | undefined): Lambda | undefined {
  const node = expression && withoutParentheses(expression);
  if (!node || !isFunctionValue(node) || node.asteriskToken) return undefined;
  return ts.isArrowFunction(node) || (!node.name && functionBoundIn(node.body).length === 0) ? node : undefined;
}

/** Like `lambdaAt`, for one that is synchronous and takes no more than the one value. */
export function callbackAt(expression: ts.Expression | undefined): Lambda | undefined {
  const lambda = lambdaAt(expression);
  const [first, ...others] = lambda?.parameters ?? [];
  const isPlain = others.length === 0 && !first?.initializer && !first?.dotDotDotToken;
  return lambda && isPlain && !isAsync(lambda) && !lambda.typeParameters ? lambda : undefined;
}

/** What the function returns, if that is all it does. */
export function soleResult({ body }: ts.FunctionLikeDeclaration): ts.Expression | undefined {
  const result = body && (ts.isBlock(body) ? returnedBy(body) : body);
  return result && withoutParentheses(result);
}

/** Every expression that the function may return. */
export function resultsOf({ body }: ts.FunctionLikeDeclaration): ts.Expression[] {
  if (!body || !ts.isBlock(body)) return body ? [body] : [];
  return collectOwn(body, ts.isReturnStatement).flatMap(({ expression }) => expression ?? []);
}

/** The alternatives of `a ? b : c`, at any depth. */
export function branchesOf(expression: ts.Expression): ts.Expression[] {
  const node = withoutParentheses(expression);
  return ts.isConditionalExpression(node) ? [node.whenTrue, node.whenFalse].flatMap(branchesOf) : [node];
}

/** The function and those that it returns at once: the three of `(a) => (b) => (c) => …`. */
export function curriedLevels(fn: ts.FunctionLikeDeclaration): ts.FunctionLikeDeclaration[] {
  const next = fn.parameters.length > 0 && !isAsync(fn) ? lambdaAt(soleResult(fn)) : undefined;
  return next && next.parameters.length > 0 ? [fn, ...curriedLevels(next)] : [fn];
}

/** `f(a)(b)(c)` from `f(a)`, first call first. */
export function callsOnward(call: ts.CallExpression): ts.CallExpression[] {
  const { parent } = call;
  return ts.isCallExpression(parent) && parent.expression === call ? [call, ...callsOnward(parent)] : [call];
}
