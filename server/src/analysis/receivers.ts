import * as ts from "typescript/ast";
import type { Source } from "../project/workspace.ts";
import { runtimeMemberAt } from "./runtime-names.ts";
import { bare, hasModifier, isConst, isFunctionValue, walk } from "./syntax.ts";
import { declarationOf, isBuiltIn } from "./type-facts.ts";

/** Each `this`, `super`, `arguments` and `new.target` that would mean something else inside a new `function`. */
export function functionBoundIn(root: ts.Node): ts.Node[] {
  const found: ts.Node[] = [];
  walk(root, (node) => {
    const isBound =
      ts.isThisExpression(node) ||
      ts.isSuperExpression(node) ||
      (ts.isMetaProperty(node) && node.name.text === "target") ||
      (ts.isIdentifier(node) && node.text === "arguments" && !ts.isPropertyAssignment(node.parent));
    if (isBound) found.push(node);
    const bindsItsOwn = ts.isClassElement(node) || (ts.isFunctionLikeDeclaration(node) && !ts.isArrowFunction(node));
    return bindsItsOwn ? "skip" : undefined;
  });
  return found;
}

/** The function that a declaration is, or holds for good. */
export function functionOf(declaration: ts.Node | undefined): ts.FunctionLikeDeclaration | undefined {
  if (!declaration || ts.isFunctionLikeDeclaration(declaration)) return declaration;
  const isField = ts.isPropertyAssignment(declaration) || ts.isPropertyDeclaration(declaration);
  const value = (isField || (ts.isVariableDeclaration(declaration) && isConst(declaration))) && declaration.initializer;
  const inner = value ? bare(value) : undefined;
  return inner && isFunctionValue(inner) ? inner : undefined;
}

export function functionBehind(reference: ts.Expression, source: Source): ts.FunctionLikeDeclaration | undefined {
  const node = bare(reference);
  const name = ts.isPropertyAccessExpression(node) ? node.name : node;
  return isFunctionValue(node) ? node : ts.isMemberName(name) ? functionOf(declarationOf(name, source)) : undefined;
}

const STANDS_ALONE = /^(Math\.\w+|JSON\.\w+|Object\.\w+|Number\.\w+|String\.from\w+|Array\.isArray|Date\.parse)$/;

/** Whether calling `a.f` without its `a` may differ. */
export function needsReceiver(callee: ts.Expression, source: Source): boolean {
  const node = bare(callee);
  if (!ts.isPropertyAccessExpression(node)) return ts.isAccessExpression(node);
  const declaration = declarationOf(node.name, source);
  if (!declaration) return true;
  if (isBuiltIn(declaration, source)) return !STANDS_ALONE.test(node.getText());
  if (runtimeMemberAt(node.name, source)) return ts.isMethodSignatureDeclaration(declaration);
  const fn = functionOf(declaration);
  // An instance's member may be overridden by one that does use `this`.
  if (!fn || (ts.isClassElement(declaration) && !hasModifier(declaration, ts.SyntaxKind.StaticKeyword))) return true;
  if (!fn.body) return !ts.isFunctionDeclaration(fn);
  return !ts.isArrowFunction(fn) && functionBoundIn(fn.body).length > 0;
}
