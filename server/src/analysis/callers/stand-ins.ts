// What may stand in for a class, or what the class may stand in for. Either way, one call could reach two functions.
import * as ts from "typescript/ast";
import { SymbolFlags, type Symbol, type Type } from "typescript/sync";
import type { Source } from "../../project/workspace.ts";
import { isPrivateMember, type NamedFunction } from "../named-functions.ts";
import { sourcesMentioning } from "../repository.ts";
import { hasModifier, isConstant, nodeAt, usesOf, withParentheses } from "../syntax.ts";
import { isDeclaredBy, isUnchecked, membersOf } from "../type-facts.ts";
import { unaccounted, type Unaccounted } from "./mention.ts";
import { usesOfModule } from "./module-uses.ts";

const DOUBLE = "it may have a test double, which would keep the old signature.";
const SAME_MEMBER = "another type declares the same member, and would keep the old signature.";

/** `name` is that of a member of another class, interface or type. */
export function asOtherType(name: ts.Node, source: Source, target: NamedFunction): Unaccounted | undefined {
  const { checker } = source;
  const owner = ts.isParameterDeclaration(name.parent) ? name.parent.parent.parent : name.parent.parent;
  const bases =
    ts.isClassLikeDeclaration(owner) || ts.isInterfaceDeclaration(owner) ? (owner.heritageClauses ?? []) : [];
  const isLibrary = source.file.fileName.includes("/node_modules/");
  const inherits = (base: ts.Node): boolean => {
    const type = checker.getTypeAtLocation(
      isStatic(name.parent) && ts.isExpressionWithTypeArguments(base) ? base.expression : base,
    );
    return isDeclaredBy(type.getProperty(target.name.text), target.declaration, source);
  };
  if (!isLibrary && bases.some(({ types }) => types.some(inherits))) return unaccounted(SAME_MEMBER, name);
  if (isPrivateMember(target) || isStatic(name.parent)) return undefined;
  if (fits(target, owner, source))
    return unaccounted("its class may be used as another type, whose callers expect the old signature.", name);
  if (isLibrary || !ts.isClassLikeDeclaration(owner)) return undefined;
  const cast = owner.name && sourcesMentioning(owner.name.text, source).flatMap((other) => castsOf(owner, other));
  const isUntyped = /\.[cm]?jsx?$/.test(source.file.fileName);
  return !cast || cast.length > 0 || isUntyped ? unaccounted(DOUBLE, cast?.[0] ?? name) : undefined;
}

function isStatic(member: ts.Node): boolean {
  return hasModifier(member, ts.SyntaxKind.StaticKeyword);
}

/** An instance can satisfy a type that its class never names, and `() => void` accepts any new result in silence. */
function fits(target: NamedFunction, owner: ts.Node, source: Source): boolean {
  const { checker } = source;
  const family = familyOf(target, source);
  const required = (owner as ts.InterfaceDeclaration).members
    .filter((member) => !isStatic(member) && !("postfixToken" in member && member.postfixToken))
    .flatMap((member) => ts.getNameOfDeclaration(member) ?? [])
    .flatMap((name) => (ts.isMemberName(name) ? name.text : []));
  const candidates = family.filter(({ names }) => required.every((name) => names.has(name)));
  if (candidates.length === 0) return false;
  const wanted = typeOfOwner(owner, source);
  const isGeneric = (node: ts.Node): boolean =>
    !!ts.findAncestor(node, (above) => "typeParameters" in above && above.typeParameters !== undefined);
  const all = wanted.getProperties().filter(({ flags }) => !(flags & SymbolFlags.Optional));
  return candidates.some(({ declaration, names }) => {
    if (!all.every(({ name }) => names.has(name) || name.startsWith("__@"))) return false;
    // Its type arguments are not known, and a class that this project does not hold has no type in it.
    const own = !isGeneric(owner) && !isGeneric(declaration) && sameIn(declaration, source);
    return !own || checker.isTypeAssignableTo(sideOf(own, target, source), wanted);
  });
}

function typeOfOwner(owner: ts.Node, { checker }: Source): Type {
  if (!ts.isClassExpression(owner)) return checker.getTypeAtLocation(owner);
  return checker.getDeclaredTypeOfSymbol(checker.getSymbolOfDeclaration(owner));
}

/** The type of the class's instances, or for a static member that of the class itself. */
function sideOf(owner: ts.ClassLikeDeclaration, { declaration }: NamedFunction, source: Source): Type {
  const { checker } = source;
  return isStatic(declaration)
    ? checker.getTypeOfSymbol(checker.getSymbolOfDeclaration(owner))
    : typeOfOwner(owner, source);
}

function sameIn(owner: ts.ClassLikeDeclaration, { project }: Source): ts.ClassLikeDeclaration | undefined {
  const file = project.program.getSourceFile(owner.getSourceFile().fileName);
  return file && ts.findAncestor(nodeAt(file, owner.end - 1), ts.isClassLikeDeclaration);
}

interface Relative {
  readonly declaration: ts.ClassLikeDeclaration;
  /** Those of all its members, inherited ones too. */
  readonly names: ReadonlySet<string>;
}

/** The member's class, and those that extend it. */
function familyOf(target: NamedFunction, { workspace }: Source): Relative[] {
  const owner = target.declaration.parent as ts.ClassLikeDeclaration;
  const { fileName } = owner.getSourceFile();
  return workspace.once(`family of ${fileName} ${owner.pos} ${isStatic(target.declaration)}`, () => {
    const home = workspace.source(fileName);
    const found = new Map([[sameIn(owner, home) ?? owner, home]]);
    for (const { name } of found.keys()) {
      for (const source of name ? sourcesMentioning(name.text, home, (text) => text.includes("extends")) : []) {
        for (const use of usesOf(name?.text ?? "", source.file)) {
          const clause = ts.findAncestor(use, ts.isHeritageClause);
          if (clause?.token === ts.SyntaxKind.ExtendsKeyword && ts.isClassLikeDeclaration(clause.parent))
            found.set(clause.parent, source);
        }
      }
    }
    return [...found].map(([declaration, source]) => ({
      declaration,
      names: new Set(
        sideOf(declaration, target, source)
          .getProperties()
          .map(({ name }) => name),
      ),
    }));
  });
}

/** Where an instance of the class is cast to something else, at once or through a variable. */
function castsOf(owner: ts.ClassLikeDeclaration, source: Source): ts.Node[] {
  return usesOf(owner.name?.text ?? "", source.file).flatMap(({ parent }) =>
    ts.isNewExpression(parent) && isCast(parent, source) ? [parent] : [],
  );
}

function isCast(value: ts.Node, source: Source): boolean {
  const { parent } = withParentheses(value);
  if (ts.isAssertionExpression(parent)) return parent.type.getText() !== "const" || isCast(parent, source);
  if (!ts.isVariableDeclaration(parent) || !ts.isIdentifier(parent.name) || parent.name === value) return false;
  return (
    parent.type?.getText() === "any" ||
    usesOf(parent.name.text, source.file).some((use) => ts.isAssertionExpression(use.parent))
  );
}

/** `name` is that of a member of an object literal, which is harmless only if the literal is plainly something else. */
export function asLiteralMember(
  name: ts.Node,
  literal: ts.ObjectLiteralExpression,
  source: Source,
  { fn, name: { text }, declaration }: NamedFunction,
): Unaccounted | undefined {
  const { checker } = source;
  const { parent } = name;
  const context = checker.getContextualType(literal);
  const wanted = (context ? membersOf(context) : []).flatMap((type) => type.getProperty(text) ?? []);
  if (wanted.some((symbol) => isDeclaredBy(symbol, declaration, source))) return unaccounted(SAME_MEMBER, name);
  const isGetter = ts.isGetAccessorDeclaration(fn);
  const mayBeFunction = (): boolean => {
    if (ts.isPropertyAssignment(parent) && isConstant(parent.initializer)) return false;
    return membersOf(checker.getTypeAtLocation(name)).some(
      (type) => isUnchecked(type) || type.getCallSignatures().length > 0,
    );
  };
  const isOfOtherType = wanted.some(({ declarations }) =>
    declarations.some((one) => one.resolve(source.project) !== parent),
  );
  const outer = withParentheses(literal).parent;
  const isCastTwice = ts.isAssertionExpression(outer) && ts.isAssertionExpression(withParentheses(outer).parent);
  if (isOfOtherType && !isCastTwice) return undefined;
  // Plain data often shares a getter's name, so there only a cast counts.
  return (isGetter ? isCast(literal, source) : mayBeFunction()) ? unaccounted(DOUBLE, name) : undefined;
}

/** Doubles that name no member: `mock<Policy>()`, or a mock of the whole module. */
export function* doublesOfClass(
  { declaration: { parent: owner } }: NamedFunction,
  home: Source,
): Generator<Unaccounted> {
  yield* usesOfModule(home.file.fileName, home).flatMap((use) => (use.kind === "hidden" && use.isMock ? [use] : []));
  const name = (owner as ts.ClassLikeDeclaration).name?.text ?? "";
  const makesDoubles = /mock|stub|spy|fake|substitute/i;
  for (const source of name ? sourcesMentioning(name, home, (text) => makesDoubles.test(text)) : []) {
    for (const use of usesOf(name, source.file)) {
      const call = (ts.isTypeReferenceNode(use.parent) ? use.parent : use).parent;
      if (ts.isCallExpression(call) && makesDoubles.test(call.expression.getText())) yield unaccounted(DOUBLE, use);
    }
  }
}

/** Whether a member belongs to a type that values are cast to, as tests do to reach what is private. */
export function isMadeUp({ declarations }: Symbol, source: Source): boolean {
  const isCastTo = (node: ts.Node): boolean =>
    !!ts.findAncestor(
      node,
      (above) =>
        ts.isAssertionExpression(above.parent ?? above) && (above.parent as ts.AssertionExpression).type === above,
    );
  return declarations.some((handle) => {
    const owner = handle.path.includes("/node_modules/") ? undefined : handle.resolve(source.project)?.parent;
    if (!owner || !(ts.isTypeLiteralNode(owner) || ts.isInterfaceDeclaration(owner))) return false;
    const named = ts.findAncestor(
      owner,
      (above) => ts.isTypeAliasDeclaration(above) || ts.isInterfaceDeclaration(above),
    );
    const name = named && ts.getNameOfDeclaration(named as ts.Declaration)?.getText();
    return isCastTo(owner) || (!!name && usesOf(name, source.file).some(isCastTo));
  });
}
