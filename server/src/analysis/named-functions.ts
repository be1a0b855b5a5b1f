import * as ts from "typescript/ast";
import type { Type } from "typescript/sync";
import type { Source } from "../project/workspace.ts";
import { memoized } from "./memoized.ts";
import { hasModifier, isFunctionValue, nodesIn, usesOf, withoutParentheses, type Span } from "./syntax.ts";
import { symbolOf } from "./type-facts.ts";

/** A function that callers reach by name. */
export interface NamedFunction {
  readonly fn: ts.FunctionLikeDeclaration;
  readonly body: ts.Block | ts.Expression;
  /** What declares the name: the function itself, or the variable or property that holds it. */
  readonly declaration: ts.Node;
  readonly name: ts.Identifier | ts.PrivateIdentifier;
  readonly isAsync: boolean;
}

const known = new WeakMap<ts.SourceFile, NamedFunction[]>();

export function namedFunctions(file: ts.SourceFile): readonly NamedFunction[] {
  const found = known.get(file) ?? [];
  if (known.has(file)) return found;
  known.set(file, found);
  const add = (declaration: ts.Node, name: ts.Node | undefined, fn: ts.FunctionLikeDeclaration): void => {
    if (!name || !ts.isMemberName(name) || !fn.body || fn.asteriskToken) return;
    found.push({ fn, body: fn.body, declaration, name, isAsync: hasModifier(fn, ts.SyntaxKind.AsyncKeyword) });
  };
  for (const node of nodesIn(file)) {
    if (ts.isFunctionDeclaration(node) || ts.isMethodDeclaration(node) || ts.isGetAccessorDeclaration(node)) {
      add(node, node.name, node);
    } else if (ts.isVariableDeclaration(node) || ts.isPropertyDeclaration(node) || isFieldOfVariable(node)) {
      const value = node.initializer && withoutParentheses(node.initializer);
      if (value && isFunctionValue(value)) add(node, node.name, value);
    }
  }
  return found;
}

/** `find` in `const api = { find: () => … }`. A callback among a call's options is no function of its own. */
function isFieldOfVariable(node: ts.Node): node is ts.PropertyAssignment {
  return ts.isPropertyAssignment(node) && ts.isVariableDeclaration(node.parent.parent);
}

/** From the start of the declaration's statement up to the body. */
export function headerOf({ declaration, body }: NamedFunction): Span {
  const statement = ts.isVariableDeclaration(declaration) ? declaration.parent.parent : declaration;
  return { start: statement.getStart(), end: body.getStart() };
}

/** What a caller gets, after any `await`. */
export function resultType(target: NamedFunction, { checker }: Source): Type {
  const { fn, isAsync } = target;
  const written = fn.type && !ts.isTypePredicateNode(fn.type) ? resultAnnotation(target) : undefined;
  if (written) return checker.getTypeFromTypeNode(written);
  const type = checker.getReturnTypeOfSignature(checker.getSignatureFromDeclaration(fn));
  return (isAsync && checker.getAwaitedType(type)) || type;
}

/** The written form of `resultType`. */
export function resultAnnotation({ fn, isAsync }: NamedFunction): ts.TypeNode | undefined {
  if (!isAsync || !fn.type) return fn.type;
  return ts.isTypeReferenceNode(fn.type) && fn.type.typeName.getText() === "Promise"
    ? fn.type.typeArguments?.[0]
    : undefined;
}

export function isPrivateMember({ declaration, name }: NamedFunction): boolean {
  return ts.isPrivateIdentifier(name) || hasModifier(declaration, ts.SyntaxKind.PrivateKeyword);
}

export const membersByName = memoized((owner: ts.ClassLikeDeclaration): Map<string, ts.ClassElement[]> => {
  const members = new Map<string, ts.ClassElement[]>();
  for (const member of owner.members) {
    const name = ts.getNameOfDeclaration(member)?.getText() ?? "";
    members.set(name, [...(members.get(name) ?? []), member]);
  }
  return members;
});

/** An overload, a setter, or a namespace or a type of the same name. */
export function hasSecondDeclaration({ name, declaration }: NamedFunction, source: Source): boolean {
  const { parent } = declaration;
  const declares = (use: ts.Node): boolean => use !== name && "name" in use.parent && use.parent.name === use;
  const mayHave = ts.isClassLikeDeclaration(parent)
    ? membersByName(parent).get(name.text)?.length !== 1
    : ts.isObjectLiteralExpression(parent) || usesOf(name.text, source.file).some(declares);
  return mayHave && (symbolOf(name, source)?.declarations.length ?? 1) > 1;
}
