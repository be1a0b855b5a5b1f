import * as ts from "typescript/ast";
import { SymbolFlags } from "typescript/sync";
import { isRuntimeText } from "../project/runtime-mark.ts";
import type { Source } from "../project/workspace.ts";
import { hasEffect } from "./effects.ts";
import { functionOf } from "./receivers.ts";
import { absentLiteral, bare, isFunctionValue, operatorOf, writeTarget } from "./syntax.ts";
import { declarationOf, isBuiltIn, symbolOf } from "./type-facts.ts";
import { isFixedVariable } from "./variables.ts";

/** Whether the expression does nothing, and gives an equal value whenever it is evaluated. */
export function isSettled(expression: ts.Expression, source: Source): boolean {
  const node = bare(expression);
  if (ts.isLiteralExpression(node) || ts.isBooleanLiteral(node) || absentLiteral(node)) return true;
  if (ts.isThisExpression(node) || isFunctionValue(node)) return true;
  if (ts.isIdentifier(node)) return keepsItsValue(node, source);
  if (ts.isPropertyAccessExpression(node)) return isSettled(node.expression, source) && isFixedMember(node, source);
  return (!writeTarget(node) && operandsOf(node)?.every((operand) => isSettled(operand, source))) ?? false;
}

/** Whether it gives the very same value each time: no new object, and no field, which another name may let be written. */
export function isConstantValue(expression: ts.Expression, source: Source): boolean {
  const node = bare(expression);
  if (ts.isPropertyAccessExpression(node)) {
    const flags = symbolOf(node.name, source)?.flags ?? 0;
    return isSettled(node, source) && !(flags & SymbolFlags.Property) && isConstantValue(node.expression, source);
  }
  const isNew =
    ts.isObjectLiteralExpression(node) || ts.isArrayLiteralExpression(node) || ts.isRegularExpressionLiteral(node);
  if (isNew || isFunctionValue(node) || !isSettled(node, source)) return false;
  return operandsOf(node)?.every((operand) => isConstantValue(operand, source)) ?? true;
}

function operandsOf(node: ts.Expression): readonly ts.Expression[] | undefined {
  if (ts.isBinaryExpression(node)) return [node.left, node.right];
  if (ts.isPrefixUnaryExpression(node)) return [node.operand];
  if (ts.isConditionalExpression(node)) return [node.condition, node.whenTrue, node.whenFalse];
  if (ts.isTemplateExpression(node)) return node.templateSpans.map(({ expression }) => expression);
  if (ts.isArrayLiteralExpression(node)) return node.elements;
  if (!ts.isObjectLiteralExpression(node)) return undefined;
  const values = node.properties.map((property) => {
    if (ts.isShorthandPropertyAssignment(property)) return property.name as ts.Expression;
    return ts.isPropertyAssignment(property) && !ts.isComputedPropertyName(property.name) && property.initializer;
  });
  return values.every((value) => value !== false) ? values : undefined;
}

export function keepsItsValue(name: ts.Identifier, source: Source): boolean {
  const declaration = declarationOf(name, source);
  return declaration !== undefined && isFixedVariable(declaration, source);
}

/** Methods are taken to stay in place. */
export function isFixedMember({ name }: ts.PropertyAccessExpression, source: Source): boolean {
  const symbol = symbolOf(name, source);
  const declaration = symbol?.valueDeclaration?.resolve(source.project);
  if (!symbol || !declaration || symbol.flags & SymbolFlags.Accessor) return false;
  if (symbol.flags & (SymbolFlags.Method | SymbolFlags.Function | SymbolFlags.EnumMember)) return true;
  if (symbol.flags & SymbolFlags.Variable) return isFixedVariable(declaration, source);
  if (isRuntimeText(declaration.getSourceFile().text)) return true;
  if (functionOf(declaration)) return true;
  // The platform's `readonly` means only that we cannot write it, as with the size of a Map.
  return source.checker.isReadonlySymbol(symbol) && !isBuiltIn(declaration, source);
}

/** Whether it cannot show which of the two is evaluated first. */
export function mayTradePlaces(one: ts.Expression, other: ts.Expression, source: Source): boolean {
  return isSettled(one, source) || isSettled(other, source) || (!hasEffect(one, source) && !hasEffect(other, source));
}

/** What `root` evaluates before it reaches `part`, or `undefined` if it may reach it never, or more than once. */
export function evaluatedBefore(part: ts.Node, root: ts.Node): ts.Expression[] | undefined {
  const earlier: ts.Expression[] = [];
  for (let node = part; node !== root; node = node.parent) {
    const { parent } = node;
    if (isOptionalIn(parent, node)) return undefined;
    const assignsName = ts.isBinaryExpression(parent) && operatorOf(parent) === "=" && ts.isIdentifier(parent.left);
    if (assignsName || ts.isVariableDeclaration(parent)) continue;
    parent.forEachChild((sibling) => {
      const isKey = ts.isPropertyAssignment(parent) && !ts.isComputedPropertyName(sibling);
      if (sibling.end <= node.pos && !isKey) earlier.push(...expressionsIn(sibling));
    });
  }
  return earlier;
}

function isOptionalIn(parent: ts.Node, node: ts.Node): boolean {
  if (ts.isBinaryExpression(parent)) return parent.right === node && /^(&&|\|\||\?\?)/.test(operatorOf(parent) ?? "");
  if (ts.isConditionalExpression(parent)) return parent.condition !== node;
  if (ts.isIfStatement(parent) || ts.isSwitchStatement(parent) || ts.isOptionalChain(parent))
    return parent.expression !== node;
  if (ts.isVariableDeclarationList(parent)) return parent.declarations[0] !== node;
  return (
    ts.isFunctionLikeDeclaration(parent) ||
    ts.isClassLikeDeclaration(parent) ||
    ts.isBindingElement(parent) ||
    ts.isBlock(parent) ||
    ts.isTryStatement(parent) ||
    ts.isIterationStatement(parent, false)
  );
}

function expressionsIn(node: ts.Node): ts.Expression[] {
  if (ts.isPartOfTypeNode(node) && !ts.isLiteralExpression(node)) return [];
  if (ts.isPropertyAssignment(node) && !ts.isComputedPropertyName(node.name)) return [node.initializer];
  if (ts.isExpression(node)) return [node];
  const found: ts.Expression[] = [];
  node.forEachChild((child) => void found.push(...expressionsIn(child)));
  return found;
}
