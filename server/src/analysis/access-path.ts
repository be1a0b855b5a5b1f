import * as ts from "typescript/ast";
import { bare, isBindingUse, walk } from "./syntax.ts";

/**
 * A variable and the keys read from it, spelled so that equal reads are equal: `a.b[id]` and `a["b"][id as K]` are
 * both `["a", ".b", "[id]"]`.
 */
export type AccessPath = readonly string[];

export function pathOf(expression: ts.Expression): AccessPath | undefined {
  const node = bare(expression);
  if (ts.isIdentifier(node)) return [node.text];
  if (ts.isThisExpression(node)) return ["this"];
  if (!ts.isAccessExpression(node)) return undefined;
  const owner = pathOf(node.expression);
  return (
    owner && [...owner, ts.isPropertyAccessExpression(node) ? `.${node.name.text}` : stepOf(node.argumentExpression)]
  );
}

export function stepOf(key: ts.Expression): string {
  const node = bare(key);
  if (ts.isStringLiteralLikeNode(node) || ts.isNumericLiteral(node)) return `.${node.text}`;
  return `[${pathOf(node)?.join("") ?? node.getText()}]`;
}

/** The step that reads the property with this name. */
export function stepOfName(name: ts.PropertyName): string {
  return ts.isComputedPropertyName(name) ? stepOf(name.expression) : `.${name.text}`;
}

export function startsWith(path: AccessPath, prefix: AccessPath): boolean {
  return prefix.length <= path.length && prefix.every((step, index) => step === path[index]);
}

export function samePath(a: AccessPath | undefined, b: AccessPath | undefined): boolean {
  return a !== undefined && b !== undefined && a.length === b.length && startsWith(a, b);
}

export interface Read {
  readonly node: ts.Expression;
  readonly path: AccessPath;
}

/** Every path under the node, outer ones first: `a.b` gives both `a.b` and `a`. */
export function readsIn(root: ts.Node): Read[] {
  const reads: Read[] = [];
  walk(root, (node) => {
    if (ts.isPartOfTypeNode(node)) return "skip";
    if (!ts.isAccessExpression(node) && !isBindingUse(node) && !ts.isThisExpression(node)) return undefined;
    const path = pathOf(node);
    if (path) reads.push({ node, path });
    return undefined;
  });
  return reads;
}

/** The variable or `this` at the start of a path. */
export function rootOf(expression: ts.Expression): ts.Expression {
  const node = bare(expression);
  return ts.isAccessExpression(node) ? rootOf(node.expression) : node;
}

export function isCallee(node: ts.Node): boolean {
  const { parent } = node;
  if (ts.isParenthesizedExpression(parent) || ts.isNonNullExpression(parent)) return isCallee(parent);
  return (ts.isCallExpression(parent) && parent.expression === node) || ts.isTaggedTemplateExpression(parent);
}
