import * as ts from "typescript/ast";
import {
  hasSecondDeclaration,
  isPrivateMember,
  resultAnnotation,
  type NamedFunction,
} from "../../analysis/named-functions.ts";
import { codeOf, hasModifier, isConst, usesOf } from "../../analysis/syntax.ts";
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
    decline(fixedSignature(target, "it has overloads or a second declaration, which would all have to change."));
  }
  if (fn.type && ts.isTypePredicateNode(fn.type))
    decline(fixedSignature(target, "it is a type guard or an assertion, and its callers rely on that narrowing."));
  if (fn.type && !resultAnnotation(target))
    decline(fixedSignature(target, `its promise type is written through an alias, ${codeOf(fn.type)}.`));
  if (ts.isVariableOrPropertyDeclaration(declaration) && declaration.type) {
    decline(
      fixedSignature(
        target,
        `its type is set by the annotation ${codeOf(declaration.type)}, which other code may share.`,
      ),
    );
  }
  if (ts.isVariableDeclaration(declaration) && !isConst(declaration))
    decline(fixedSignature(target, "it is not a `const`, so it can be given another function."));
  if (ts.isFunctionExpression(fn) && fn.name && usesOf(fn.name.text, fn.body).length > 0) {
    decline(fixedSignature(target, `it calls itself under a second name, ${codeOf(fn.name)}.`));
  }
  if (ts.isObjectLiteralExpression(declaration.parent)) {
    decline(fixedSignature(target, "it belongs to an object literal, which may be passed to code that calls it."));
  }
  if (ts.isClassLikeDeclaration(declaration.parent)) assertMemberIsFree(target, declaration.parent, source);
  else if (isExported(target) && FRAMEWORK_EXPORTS.test(name.text))
    decline(fixedSignature(target, "frameworks call an export of this name."));
  else if (isExported(target) && isServerAction(source.file))
    decline(fixedSignature(target, "it is a server action, whose result is sent as plain data."));
}

/** The reason to give where something relies on the function's signature. `why` calls the function "it". */
export function fixedSignature({ name }: NamedFunction, why: string): string {
  return `The signature of ${codeOf(name)} cannot change: ${why}`;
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
    decline(fixedSignature(target, "it or its class has a decorator, so a framework may call it."));
  }
  if (ts.isPrivateIdentifier(name)) return;
  if (PROTOCOL_MEMBERS.test(name.text))
    decline(fixedSignature(target, "the language or a framework calls a member of this name."));
  for (const base of (owner.heritageClauses ?? []).flatMap((clause) => [...clause.types])) {
    const type = checker.getTypeAtLocation(base);
    if (isUnchecked(type))
      decline(fixedSignature(target, `its class builds on ${codeOf(base)}, which does not resolve.`));
    if (type.getProperty(name.text))
      decline(fixedSignature(target, `it overrides or implements a member of ${codeOf(base)}.`));
  }
}
