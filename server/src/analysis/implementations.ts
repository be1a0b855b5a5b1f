// Finds the code behind a value whose type does not name it, as with a function that a hook or a factory returns.
import * as ts from "typescript/ast";
import type { Type } from "typescript/sync";
import type { Source } from "../project/workspace.ts";
import { resultsOf } from "./lambdas.ts";
import { bare, isConst, isFunctionValue } from "./syntax.ts";
import { declarationOf, membersOf } from "./type-facts.ts";
import { fixedValueOf } from "./variables.ts";

const MAX_HOPS = 10;

/** The function with a body that the expression gives, if there is just one. */
export function functionBehind(expression: ts.Expression, source: Source): ts.FunctionLikeDeclaration | undefined {
  return functionOf(originOf(expression, source, 0));
}

function functionOf(node: ts.Node | undefined): ts.FunctionLikeDeclaration | undefined {
  return node && ts.isFunctionLikeDeclaration(node) && node.body ? node : undefined;
}

/** The expression followed back, for as long as the code shows one place that it comes from. */
function originOf(expression: ts.Expression | undefined, source: Source, hops: number): ts.Node | undefined {
  if (!expression || hops > MAX_HOPS) return undefined;
  const follow = (next: ts.Expression | undefined): ts.Node | undefined => originOf(next, source, hops + 1);
  const node = bare(expression);
  if (ts.isCallExpression(node)) {
    const callee = functionOf(follow(node.expression));
    const results = givenBackBy(node, source) ?? (callee ? resultsOf(callee) : []);
    return results.length === 1 ? follow(results[0]) : undefined;
  }
  if (!ts.isIdentifier(node) && !ts.isPropertyAccessExpression(node)) return node;
  const declaration = declarationOf(node, source);
  if (declaration && ts.isFunctionLikeDeclaration(declaration)) return declaration;
  const value = fixedValueOf(declaration, source) ?? (declaration && arrowFieldOf(declaration));
  if (value) return follow(value);
  const [whole, key] = ts.isPropertyAccessExpression(node)
    ? [node.expression, node.name.text]
    : destructured(declaration);
  const member = memberOf(follow(whole), key);
  if (member && ts.isShorthandPropertyAssignment(member)) return follow(member.name as ts.Identifier);
  return member && ts.isPropertyAssignment(member) ? follow(member.initializer) : member;
}

/** A class field that holds an arrow function is a method in all but syntax. */
function arrowFieldOf(declaration: ts.Node): ts.Expression | undefined {
  const value = ts.isPropertyDeclaration(declaration) ? declaration.initializer : undefined;
  return value && isFunctionValue(value) ? value : undefined;
}

/** The `hook` and `"call"` of `const { call } = hook`. */
function destructured(declaration: ts.Node | undefined): [whole?: ts.Expression, key?: string] {
  if (!declaration || !ts.isBindingElement(declaration) || !isConst(declaration)) return [];
  const { parent: owner } = declaration.parent;
  const key = (declaration.propertyName ?? declaration.name)?.getText();
  return ts.isObjectBindingPattern(declaration.parent) && ts.isVariableDeclaration(owner)
    ? [owner.initializer, key]
    : [];
}

function memberOf(owner: ts.Node | undefined, key: string | undefined): ts.Node | undefined {
  if (!owner || !ts.isObjectLiteralExpression(owner)) return undefined;
  // A later spread may replace it.
  const member = owner.properties.findLast((one) => ts.isSpreadAssignment(one) || one.name.getText() === key);
  return member && !ts.isSpreadAssignment(member) ? member : undefined;
}

/**
 * What a generic function gives back, by its declared types: the argument of `useCallback<T>(f: T): T`, or the results
 * of the one of `useMemo<T>(make: () => T): T` and `lock<T>(work: () => T | Promise<T>): Promise<T>`.
 */
export function givenBackBy(call: ts.CallExpression, { checker, project }: Source): ts.Expression[] | undefined {
  const declared = checker.getResolvedSignature(call).declaration?.resolve(project);
  if (!declared || !ts.isSignatureDeclaration(declared) || !declared.typeParameters) return undefined;
  const signature = checker.getSignatureFromDeclaration(declared);
  const withoutPromise = (type: Type): Type =>
    (type.isTypeReference() && type.getSymbol()?.name === "Promise" && checker.getTypeArguments(type)[0]) || type;
  const result = withoutPromise(signature.getReturnType());
  if (!result.isTypeParameter()) return undefined;
  const found = signature.getParameters().flatMap((parameter, index) => {
    const [argument, type] = [call.arguments[index], checker.getTypeOfSymbol(parameter)];
    if (!argument || type === result) return argument ?? [];
    const fn = bare(argument);
    const gives = type.getCallSignatures().flatMap((one) => membersOf(one.getReturnType()).map(withoutPromise));
    return isFunctionValue(fn) && gives.includes(result) ? resultsOf(fn) : [];
  });
  return found.length > 0 ? found : undefined;
}
