import * as ts from "typescript/ast";
import {
  hasSecondDeclaration,
  isPrivateMember,
  resultAnnotation,
  type NamedFunction,
} from "../../analysis/named-functions.ts";
import { hasModifier, isConst, usesOf } from "../../analysis/syntax.ts";
import { isUnchecked } from "../../analysis/type-facts.ts";
import type { Source } from "../../project/workspace.ts";
import { decline } from "../rule.ts";

/** Members that the language or a platform calls by name. */
const PROTOCOL_MEMBERS =
  /^(toJSON|toString|valueOf|then|next|render|handleEvent|getDerivedStateFrom\w+|getSnapshotBeforeUpdate|\w+edCallback)$/;
/** Exports that a framework or a host calls by name. */
const FRAMEWORK_EXPORTS =
  /^(activate|deactivate|handler|handle|middleware|proxy|load|(clientL|l)oader|(clientA|a)ction|meta|get(ServerSide|Static|Initial)\w+|generate(Metadata|StaticParams)|GET|HEAD|POST|PUT|PATCH|DELETE|OPTIONS)$/;

/** Declines a function whose signature is promised to something, as far as its own declaration shows. */
export function assertSignatureIsFree(target: NamedFunction, source: Source): void {
  const { fn, declaration, name } = target;
  if (hasSecondDeclaration(target, source)) {
    decline("It has overloads or a second declaration, which would all have to change.");
  }
  if (fn.type && ts.isTypePredicateNode(fn.type))
    decline("Its callers rely on the narrowing that its signature asserts.");
  if (fn.type && !resultAnnotation(target)) decline("Its promise type is written through an alias.");
  if (ts.isVariableOrPropertyDeclaration(declaration) && declaration.type) {
    decline("Its type is set by an annotation that other code may share.");
  }
  if (ts.isVariableDeclaration(declaration) && !isConst(declaration))
    decline("Its variable can be given another function.");
  if (ts.isFunctionExpression(fn) && fn.name && usesOf(fn.name.text, fn.body).length > 0) {
    decline("It calls itself under a second name.");
  }
  if (ts.isObjectLiteralExpression(declaration.parent)) {
    decline("It belongs to an object literal, which may be handed to code that calls it.");
  }
  if (ts.isClassLikeDeclaration(declaration.parent)) assertMemberIsFree(target, declaration.parent, source);
  else if (isExported(target) && FRAMEWORK_EXPORTS.test(name.text)) decline("Frameworks call an export of this name.");
  else if (isExported(target) && isServerAction(source.file))
    decline("It is a server action, whose result is sent as plain data.");
}

function isExported({ declaration }: NamedFunction): boolean {
  return (ts.getCombinedModifierFlags(declaration as ts.Declaration) & ts.ModifierFlags.Export) !== 0;
}

/** Exported by its own modifier, or by a statement that names it. */
export function isVisibleToImports(target: NamedFunction): boolean {
  const exports = ({ parent }: ts.Node): boolean => ts.isExportSpecifier(parent) || ts.isExportAssignment(parent);
  return isExported(target) || usesOf(target.name.text, target.name.getSourceFile()).some(exports);
}

/** A route, a page or a server action: the framework decides what its module may export. */
export function isFrameworkExport({ declaration, name }: NamedFunction): boolean {
  const isDefault = hasModifier(declaration, ts.SyntaxKind.DefaultKeyword);
  return isDefault || FRAMEWORK_EXPORTS.test(name.text) || isServerAction(name.getSourceFile());
}

function isServerAction({ statements: [first] }: ts.SourceFile): boolean {
  return first !== undefined && /^["']use server["'];?$/.test(first.getText());
}

function assertMemberIsFree(target: NamedFunction, owner: ts.ClassLikeDeclaration, { checker }: Source): void {
  const { declaration, name } = target;
  const decorated = (node: ts.Node): boolean => node.forEachChild(ts.isDecorator) ?? false;
  if (decorated(declaration) || (decorated(owner) && !isPrivateMember(target))) {
    decline("A decorator hands it to a framework.");
  }
  if (ts.isPrivateIdentifier(name)) return;
  if (PROTOCOL_MEMBERS.test(name.text)) decline("The language or a framework calls a member of this name.");
  for (const base of (owner.heritageClauses ?? []).flatMap((clause) => [...clause.types])) {
    const type = checker.getTypeAtLocation(base);
    if (isUnchecked(type)) decline(`Its class builds on a type that does not resolve. (${base.getText()})`);
    if (type.getProperty(name.text))
      decline(`It overrides or implements a member of another type. (${base.getText()})`);
  }
}
