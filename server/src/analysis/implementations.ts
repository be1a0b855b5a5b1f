// Finds the code behind a value whose type does not name it, as with a function that a hook or a factory returns.
import * as ts from "typescript/ast";
import type { Type } from "typescript/sync";
import type { Source } from "../project/workspace.ts";
import { branchesOf, resultsOf } from "./lambdas.ts";
import { bare, isConst, isFunctionValue } from "./syntax.ts";
import { declarationOf, membersOf } from "./type-facts.ts";
import { fixedValueOf } from "./variables.ts";

const MAX_HOPS = 10;

/** The function with a body that the expression gives, if there is just one. */
export function functionBehind(expression: ts.Expression, source: Source): ts.FunctionLikeDeclaration | undefined {
  const [only, ...others] = new Set(originsOf(expression, source, 0));
  return only && others.length === 0 && ts.isFunctionLikeDeclaration(only) && only.body ? only : undefined;
}

/** What the expression may be, followed back as far as the code shows. */
function originsOf(expression: ts.Expression, source: Source, hops: number): ts.Node[] {
  if (hops > MAX_HOPS) return [expression];
  const follow = (next: ts.Expression): ts.Node[] => originsOf(next, source, hops + 1);
  return branchesOf(bare(expression)).flatMap((branch): ts.Node[] => {
    const node = bare(branch);
    if (ts.isCallExpression(node)) {
      const [callee, ...others] = follow(node.expression);
      const isKnown = callee && others.length === 0 && ts.isFunctionLikeDeclaration(callee) && callee.body;
      return (givenBackBy(node, source) ?? (isKnown ? resultsOf(callee) : undefined))?.flatMap(follow) ?? [node];
    }
    if (!ts.isIdentifier(node) && !ts.isPropertyAccessExpression(node)) return [node];
    const declaration = declarationOf(node, source);
    if (declaration && ts.isFunctionLikeDeclaration(declaration)) return [declaration];
    const value = fixedValueOf(declaration, source) ?? (declaration && arrowFieldOf(declaration));
    if (value) return follow(value);
    const [whole, key] = ts.isPropertyAccessExpression(node)
      ? [node.expression, node.name.text]
      : destructured(declaration);
    return whole ? follow(whole).flatMap((owner) => memberOf(owner, key, follow) ?? [node]) : [node];
  });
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

function memberOf(
  owner: ts.Node,
  key: string | undefined,
  follow: (value: ts.Expression) => ts.Node[],
): ts.Node[] | undefined {
  if (!ts.isObjectLiteralExpression(owner)) return undefined;
  // A later spread may replace it.
  const member = owner.properties.findLast((one) => ts.isSpreadAssignment(one) || one.name.getText() === key);
  if (!member || ts.isSpreadAssignment(member)) return undefined;
  if (ts.isShorthandPropertyAssignment(member)) return follow(member.name as ts.Identifier);
  return ts.isPropertyAssignment(member) ? follow(member.initializer) : [member];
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
