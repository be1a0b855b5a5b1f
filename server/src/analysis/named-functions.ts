import * as ts from "typescript/ast";
import type { Type } from "typescript/sync";
import type { Source } from "../project/workspace.ts";
import { hasModifier, isFunctionValue, nodesIn, withoutParentheses, type Span } from "./syntax.ts";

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
export function resultType({ fn, isAsync }: NamedFunction, { checker }: Source): Type {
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
