// Values that go nowhere.
import * as ts from "typescript/ast";
import { isLazy } from "../libraries/library.ts";
import type { Source } from "../project/workspace.ts";
import { branchesOf } from "./lambdas.ts";
import { libraryTypeAt, packageOf } from "./library-types.ts";
import { memoized } from "./memoized.ts";
import { runtimeCallee } from "./runtime-names.ts";
import { nodesIn, operatorOf, receiverOf } from "./syntax.ts";
import { callsBuiltIn } from "./type-facts.ts";

/** What a statement, or a callback of `forEach`, computes and then drops. */
export const discardedIn = memoized((file: ts.SourceFile): readonly ts.Expression[] => {
  const ends = (expression: ts.Expression): ts.Expression[] =>
    branchesOf(expression).flatMap((node) => {
      if (ts.isBinaryExpression(node)) return /^(&&|\|\||\?\?)$/.test(operatorOf(node) ?? "") ? ends(node.right) : [];
      if (receiverOf(node, "forEach")) return [];
      const isValue = ts.isCallExpression(node) || ts.isIdentifier(node) || ts.isPropertyAccessExpression(node);
      return isValue || ts.isAwaitExpression(node) ? [node] : [];
    });
  const found: ts.Expression[] = [];
  for (const node of nodesIn(file)) {
    if (ts.isExpressionStatement(node)) found.push(...ends(node.expression));
    else if (ts.isArrowFunction(node) && !ts.isBlock(node.body) && receiverOf(node.parent, "forEach"))
      found.push(...ends(node.body));
  }
  return found.toSorted((a, b) => a.pos - b.pos);
});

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
  const result = declared && source.checker.getSignatureFromDeclaration(declared).getReturnType();
  return !!result?.isTypeParameter() || (!!given && call.arguments.some((one) => libraryTypeAt(one, source) === given));
}
