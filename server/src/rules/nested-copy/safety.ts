import * as ts from "typescript/ast";
import { SymbolFlags, TypeFlags, type Type } from "typescript/sync";
import { rootOf, stepOfName } from "../../compiler/access-path.ts";
import { hasEffect, hasEffectBetween } from "../../compiler/effects.ts";
import { bare, collect, isReassigned, withoutParentheses } from "../../compiler/syntax.ts";
import { declarationOf, isUnchecked, membersOf } from "../../compiler/type-facts.ts";
import type { Source } from "../../compiler/workspace.ts";
import { commentsIn } from "../../edits/comments.ts";
import { decline } from "../rule.ts";
import type { Alias } from "../../compiler/aliases.ts";
import { copiesIn, withoutFallback, type Copy, type Entry, type Nested } from "./shape.ts";

/** Declines unless a lens update would do exactly what the spreads do. */
export function assertLensIsExact(root: Copy, source: Source): void {
  if (commentsIn(root.literal).some((comment) => /@ts-(expect-error|ignore)/.test(comment.text))) {
    decline("A `@ts-` comment inside it depends on its line.");
  }
  for (const copy of copiesIn(root)) assertSpread(copy, root, source);
  for (const copy of copiesIn(root)) {
    assertOrder(copy);
    assertPlainObject(copy, source);

    assertSameType(copy, source);
    for (const entry of copy.entries) {
      if (entry.kind === "leaf") assertPlainLeaf(entry.node);
      else assertSameOriginal(entry, root, source);
    }
  }
}

function assertOrder({ literal, spread, entries }: Copy): void {
  if (literal.properties[0] !== spread)
    decline("Something stands before the spread, as a default that the spread overrides.");
  const step = ({ node }: Entry): string | undefined =>
    ts.isSpreadAssignment(node) ? undefined : stepOfName(node.name);
  const isUnknown = (entry: Entry): boolean => step(entry)?.startsWith(".") !== true;
  entries.forEach((entry, index) => {
    // A nested spread starts from the original, and a lens from what earlier entries have made of it.
    const mayCollide = (other: Entry): boolean => isUnknown(entry) || isUnknown(other) || step(entry) === step(other);
    if (entry.kind !== "leaf" && entries.slice(0, index).some(mayCollide)) {
      decline("An earlier key or spread may write the same field as a nested copy beside it.");
    }
  });
}

function assertPlainObject({ spread, entries }: Copy, { checker }: Source): void {
  const type = checker.getTypeAtLocation(withoutFallback(spread.expression));
  const named = ({ node }: Entry): boolean => !ts.isSpreadAssignment(node) && ts.isIdentifier(node.name);
  if (isUnchecked(type)) {
    if (!entries.some(named)) decline("It spreads a value of type `any`, which may be an array.");
    return;
  }
  const members = membersOf(type.getNonNullableType());
  if (members.some((member) => checker.isArrayLikeType(member))) {
    decline("It spreads an array into an object, where a lens would keep the array.");
  }
  const isInstance = (member: Type): boolean => ((member.getSymbol()?.flags ?? 0) & SymbolFlags.Class) !== 0;
  if (members.some(isInstance))
    decline("It spreads a class instance. A lens would claim that the copy keeps its methods.");
}

/** Verifying would find this too, but only after a hint had promised a fix. */
function assertSameType({ spread, entries }: Copy, { checker }: Source): void {
  const type = checker.getTypeAtLocation(withoutFallback(spread.expression)).getNonNullableType();
  if (!type.isObjectType() && !type.isIntersectionType()) return;
  for (const { kind, node } of entries) {
    if (kind !== "leaf" || ts.isSpreadAssignment(node) || !ts.isIdentifier(node.name)) continue;
    const field = checker.getTypeOfPropertyOfType(type, node.name.text) ?? type.getStringIndexType();
    const value = ts.isPropertyAssignment(node) ? checker.getTypeAtLocation(node.initializer) : undefined;
    // The type of an object or a function depends on where it is put, so only plain values are judged here.
    const misfits = field && value && value.flags & TypeFlags.Primitive && !checker.isTypeAssignableTo(value, field);
    if (!field || misfits)
      decline(`The copy has another type than the original, and a lens keeps the type. (${node.name.text})`);
  }
}

function assertSpread(copy: Copy, root: Copy, source: Source): void {
  const spread = withoutParentheses(copy.spread.expression);
  if (ts.isBinaryExpression(spread)) {
    const fallback = bare(spread.right);
    const isEmpty = ts.isObjectLiteralExpression(fallback) && fallback.properties.length === 0;
    if (!isEmpty || copy === root) decline("It copies a fallback when the value is missing.");
  }
  if (hasEffect(spread, source)) decline("Computing a key has an effect, and a lens would compute it only once.");
}

function assertPlainLeaf(node: ts.ObjectLiteralElementLike): void {
  if (ts.isAccessorDeclaration(node)) decline("It defines a getter or a setter, which a lens would turn into a value.");
  if (ts.isMethodDeclaration(node) && collect(node, ts.isSuperExpression).length > 0)
    decline("A method in it uses `super`.");
  if (ts.isPropertyAssignment(node) && !ts.isComputedPropertyName(node.name) && node.name.text === "__proto__") {
    decline("It sets a prototype.");
  }
}

/** The lens finds each original through the root that it was given, so the literal must have read the same one. */
function assertSameOriginal(entry: Entry & Nested, root: Copy, source: Source): void {
  const { original, aliases } = entry;
  if (ts.isOptionalChain(bare(original)) || aliases.some(({ initializer }) => ts.isOptionalChain(initializer))) {
    decline("It reads through `?.`, where a lens would throw on the missing parent.");
  }
  if (entry.kind === "elements" && hasEffect(entry.node.initializer, source)) {
    decline("Updating the elements has an effect, whose order a lens would change.");
  }
  for (const alias of aliases) assertCurrent(alias, original, source);
  if (hasEffectBetween(root.spread, original, source) && !isFixed(root.spread.expression, original, source)) {
    decline("An earlier value has an effect, so the later spread may read a different object.");
  }
}

function assertCurrent(alias: Alias, at: ts.Expression, source: Source): void {
  const sameBinding = (name: string, from: ts.Node): boolean =>
    name === "this" ||
    source.checker.resolveName(name, SymbolFlags.Value, from) ===
      source.checker.resolveName(name, SymbolFlags.Value, at);
  const names = [alias.name, ...collect(alias.initializer, ts.isIdentifier).map(({ text }) => text)];
  if (!names.every((name) => sameBinding(name, alias.initializer)) || hasEffectBetween(alias.statement, at, source)) {
    decline(`The alias may be out of date by the time that it is spread. (${alias.name})`);
  }
}

/** Whether `original` is one step from a variable that nothing reassigns. */
function isFixed(root: ts.Expression, original: ts.Expression, source: Source): boolean {
  const variable = bare(root);
  const read = bare(original);
  if (!ts.isIdentifier(variable) || !ts.isPropertyAccessExpression(read) || bare(read.expression) !== rootOf(read))
    return false;
  const declaration = declarationOf(variable, source);
  const scope =
    declaration && (ts.findAncestor(declaration, ts.isFunctionLikeDeclaration) ?? declaration.getSourceFile());
  return scope !== undefined && !isReassigned(variable.text, scope);
}
