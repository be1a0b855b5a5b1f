import * as ts from "typescript/ast";
import { SymbolFlags, TypeFlags, type Type } from "typescript/sync";
import { rootOf, stepOfName } from "../../../analysis/access-path.ts";
import type { Alias } from "../../../analysis/aliases.ts";
import { hasEffect, hasEffectBetween } from "../../../analysis/effects.ts";
import { bare, collect, isReassigned } from "../../../analysis/syntax.ts";
import { callsBuiltIn, declarationOf, isUnchecked, membersOf } from "../../../analysis/type-facts.ts";
import type { Member } from "../../../plans/lens.ts";
import type { Source } from "../../../project/workspace.ts";
import { decline } from "../../rule.ts";
import { nameOf, withoutFallback, type Copy, type CopyMember, type Nested } from "./shape.ts";

/** Declines unless lens steps can do exactly what this level of the copy does. `merges`: one `merge` does it all. */
export function assertExact(copy: Copy, merges: boolean, source: Source): void {
  const { literal } = copy;
  if (hasEffect(copy.source, source)) decline("Computing a key has an effect, and a lens would compute it only once.");
  if (ts.isCallExpression(literal)) {
    if (!callsBuiltIn(literal, source)) decline("This `Object.assign` is not the built-in one.");
    if (literal.arguments.some((argument) => hasEffect(argument, source)))
      decline("`Object.assign` copies after it has computed every value, and one of them has an effect.");
  }
  assertOrder(copy);
  assertSameKind(copy, merges, source);
  for (const { kind, node } of copy.entries) if (kind === "leaf") assertPlainLeaf(node);
}

function assertOrder({ leads, entries }: Copy): void {
  if (!leads) decline("Something stands before the spread, as a default that the spread overrides.");
  const step = ({ node }: CopyMember): string | undefined => {
    const name = nameOf(node);
    return name && stepOfName(name);
  };
  const isUnknown = (entry: CopyMember): boolean => step(entry)?.startsWith(".") !== true;
  entries.forEach((entry, index) => {
    // A nested spread starts from the original, and a lens from what earlier entries have made of it.
    const mayCollide = (other: CopyMember): boolean =>
      isUnknown(entry) || isUnknown(other) || step(entry) === step(other);
    if (entry.kind !== "leaf" && entries.slice(0, index).some(mayCollide)) {
      decline("An earlier key or spread may write the same field as a nested copy beside it.");
    }
  });
}

/** A lens copies an array as an array and all else as a plain object. `merge` always makes a plain object. */
function assertSameKind({ source: copied, entries, makesArray }: Copy, merges: boolean, source: Source): void {
  const { checker } = source;
  const type = checker.getTypeAtLocation(withoutFallback(copied));
  if (makesArray) {
    const isArray = (member: Type): boolean => checker.isArrayType(member) || checker.isTupleType(member);
    if (merges || !membersOf(type).every(isArray)) decline("It makes an array of what a lens may copy as an object.");
    return;
  }
  if (isUnchecked(type)) {
    const hasTextKey = ({ node }: CopyMember): boolean => {
      const name = nameOf(node);
      if (!name || !ts.isComputedPropertyName(name)) return name !== undefined && ts.isIdentifier(name);
      return membersOf(checker.getTypeAtLocation(name.expression)).every(({ flags }) => flags & TypeFlags.StringLike);
    };
    if (!merges && !entries.some(hasTextKey)) decline("It spreads a value of type `any`, which may be an array.");
    return;
  }
  const loss = whatSpreadingLoses(type, source);
  if (loss) decline(loss);
}

export function whatSpreadingLoses(type: Type, { checker }: Source): string | undefined {
  const members = isUnchecked(type) ? [] : membersOf(type.getNonNullableType());
  if (members.some((member) => checker.isArrayLikeType(member)))
    return "It spreads an array into an object, where a lens would keep the array.";
  // NgRx declares its table of entities as a class with nothing but index signatures.
  const isTable = (member: Type): boolean => member.getProperties().length === 0 && !!member.getStringIndexType();
  const isInstance = (member: Type): boolean =>
    ((member.getSymbol()?.flags ?? 0) & SymbolFlags.Class) !== 0 && !isTable(member);
  return members.some(isInstance)
    ? "It spreads a class instance. A lens would claim that the copy keeps its methods."
    : undefined;
}

/** A field that the copy adds, or gives a value of another type. Verifying would find it only after a hint's promise. */
export function typeMismatchIn({ source: copied, entries }: Copy, { checker }: Source): string | undefined {
  const type = checker.getTypeAtLocation(withoutFallback(copied)).getNonNullableType();
  if (!type.isObjectType() && !type.isIntersectionType()) return undefined;
  for (const { kind, node } of entries) {
    const name = nameOf(node);
    if (kind !== "leaf" || !name || !ts.isIdentifier(name)) continue;
    const field = checker.getTypeOfPropertyOfType(type, name.text) ?? type.getStringIndexType();
    const value = ts.isPropertyAssignment(node) ? checker.getTypeAtLocation(node.initializer) : undefined;
    // The type of an object or a function depends on where it is put, so only plain values are judged here.
    if (!field || (value && value.flags & TypeFlags.Primitive && !checker.isTypeAssignableTo(value, field)))
      return name.text;
  }
  return undefined;
}

function assertPlainLeaf(node: Member): void {
  if (ts.isAccessorDeclaration(node)) decline("It defines a getter or a setter, which a lens would turn into a value.");
  if (ts.isMethodDeclaration(node) && collect(node, ts.isSuperExpression).length > 0)
    decline("A method in it uses `super`.");
  if (ts.isPropertyAssignment(node) && !ts.isComputedPropertyName(node.name) && node.name.text === "__proto__") {
    decline("It sets a prototype.");
  }
}

/** The lens finds each original through the root that it was given, so the literal must have read the same one. */
export function assertSameOriginal({ node, original, aliases, element }: Nested, root: Copy, source: Source): void {
  if ([original, node.name].some((part) => hasEffect(part, source)))
    decline("Computing a key has an effect, and a lens would compute it only once.");
  if (element && !membersOf(source.checker.getTypeAtLocation(original)).every((type) => isList(type, source)))
    decline("It rebuilds a list that is not an array.");
  for (const alias of aliases) assertCurrent(alias, original, source);
  if (hasEffectBetween(root.spread, original, source) && !isFixed(root.source, original, source)) {
    decline("An earlier value has an effect, so the later spread may read a different object.");
  }
}

function isList(type: Type, { checker }: Source): boolean {
  return isUnchecked(type) || checker.isArrayLikeType(type);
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
