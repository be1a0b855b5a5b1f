import * as ts from "typescript/ast";
import { SymbolFlags, type Symbol } from "typescript/sync";
import { isUsedWhole } from "../../analysis/callers/function-mentions.ts";
import { callsHook, isHookName, isLifecycleMember } from "../../analysis/hooks.ts";
import {
  hasSecondDeclaration,
  isPrivateMember,
  membersByName,
  type NamedFunction,
} from "../../analysis/named-functions.ts";
import { librariesDeclaring, repositoryOf } from "../../analysis/repository.ts";
import { siblingsOf } from "../../analysis/scopes.ts";
import { codeOf, collect, hasModifier, hasWord, isConst, usesOf, wordPositions } from "../../analysis/syntax.ts";
import { isUnchecked, writableType } from "../../analysis/type-facts.ts";
import type { Companion, CompanionParameter } from "../../edits/companion.ts";
import { camelCased, capitalized, freshName, namesIn } from "../../edits/names.ts";
import { isOwnSource } from "../../project/paths.ts";
import type { Source } from "../../project/workspace.ts";
import { wrapperOf } from "../../targets/recognition.ts";
import type { Reach } from "../reach.ts";
import { attempt, decline, type Proposal } from "../rule.ts";
import { isFrameworkExport, isVisibleToImports } from "./contracts.ts";

/** A companion that `calls` the original leaves it as it is. One that `takes the body` is called by it. */
export type Role = "calls" | "takes the body";

/** The edit in place if it can be made, and else one that leaves the signature as it is. */
export function inPlaceOr(
  inPlace: () => Proposal,
  withCompanion: () => Proposal & { readonly title: string },
): Proposal {
  const fallback = (reason: string): Proposal => {
    const made = attempt(withCompanion);
    if (made.kind === "declined") decline(`${reason} ${made.reason}`);
    return { ...made.value, companion: { title: made.value.title, reason } };
  };
  const own = attempt(inPlace);
  return own.kind === "ready" ? { ...own.value, fallback } : fallback(own.reason);
}

/** The reason to give where no companion can be added. `why` calls the original function "it". */
export function noCompanion({ name }: NamedFunction, why: string): string {
  return `A separate version of ${codeOf(name)} cannot be added: ${why}.`;
}

function namesFor({ name, declaration: { parent } }: NamedFunction, suffix: string): string[] {
  const owner = ts.isClassLikeDeclaration(parent) ? parent.name?.text : undefined;
  const stem = camelCased(name.text);
  // Code that was fixed before may have a companion under the name as it stands.
  return [
    stem + suffix,
    stem + capitalized(owner ?? "as") + suffix,
    ...(stem === name.text ? [] : [name.text + suffix]),
  ];
}

/** Whether an earlier fix gave the function a companion, or gave one to the member that it overrides. */
export function hasCompanion(target: NamedFunction, suffix: string, source: Source): boolean {
  const { checker } = source;
  return namesFor(target, suffix).some((name) => {
    const symbol = symbolBeside(target, name, source);
    const type = symbol && checker.getTypeOfSymbol(symbol);
    const [signature] = type?.getCallSignatures() ?? [];
    const result = signature ? checker.getReturnTypeOfSignature(signature) : type;
    return result !== undefined && wrapperOf(checker.getAwaitedType(result) ?? result, source) !== undefined;
  });
}

function symbolBeside(target: NamedFunction, name: string, source: Source): Symbol | undefined {
  const { checker } = source;
  const owner = target.declaration.parent;
  // A name that the file does not hold could only be a global, which a companion may hide.
  if (!ts.isClassLikeDeclaration(owner))
    return hasWord(name, source.file.text) ? checker.resolveName(name, SymbolFlags.Value, owner) : undefined;
  const own = membersByName(owner).get(name)?.[0];
  const ownName = own && ts.getNameOfDeclaration(own);
  return ownName ? checker.getSymbolAtLocation(ownName) : inherited(target, name, source);
}

function inherited({ declaration }: NamedFunction, name: string, { checker }: Source): Symbol | undefined {
  const base = (declaration.parent as ts.ClassLikeDeclaration).heritageClauses?.find(
    ({ token }) => token === ts.SyntaxKind.ExtendsKeyword,
  )?.types[0];
  const side = base && isStatic(declaration) && ts.isExpressionWithTypeArguments(base) ? base.expression : base;
  return side && checker.getTypeAtLocation(side).getProperty(name);
}

function overriddenBy(target: NamedFunction, source: Source): ts.Node[] {
  const { declaration, name } = target;
  const handle = ts.isClassElement(declaration) ? inherited(target, name.text, source)?.valueDeclaration : undefined;
  const member = handle && isOwnSource(handle.path) ? handle.resolve(source.project) : undefined;
  return member ? [member, ...overriddenBy({ ...target, declaration: member }, source)] : [];
}

function isStatic(member: ts.Node): boolean {
  return hasModifier(member, ts.SyntaxKind.StaticKeyword);
}

export function companionOf(
  target: NamedFunction,
  suffix: string,
  role: Role,
  source: Source,
): { companion: Companion; reach: Reach } {
  const { fn, declaration, body } = target;
  if (fn.parameters.some(({ name }) => name.getText() === "this") || usesOf("arguments", body).length > 0)
    decline(noCompanion(target, "it uses `this` or `arguments`, which could not be passed on"));
  if (
    role === "calls" &&
    ts.isFunctionLikeDeclaration(declaration) &&
    !ts.isGetAccessorDeclaration(fn) &&
    hasSecondDeclaration(target, source)
  )
    decline(noCompanion(target, "one function cannot cover all its overloads"));
  if (isLifecycleMember(declaration, target.name.text))
    decline(noCompanion(target, "only the framework calls it, so nothing would call the new one"));
  if (callsHook(fn) && !isHookName(target.name.text))
    decline(noCompanion(target, "it calls hooks, which only a component or another hook may do"));
  const mentioning = (word: string): string[] => repositoryOf(source).mentioning(word);
  const isMember = ts.isClassLikeDeclaration(declaration.parent);
  // A subclass with a member of the same name would take the call that the original makes.
  const isFree = (name: string): boolean =>
    !symbolBeside(target, name, source) && (role === "calls" || !isMember || mentioning(name).length === 0);
  const name =
    namesFor(target, suffix).find(isFree) ??
    decline(noCompanion(target, `the name \`${target.name.text}${suffix}\` is taken`));
  const companion: Companion = {
    name,
    original: fn,
    originalName: target.name.text,
    overridden: overriddenBy(target, source),
    parameters: parametersOf(target, name, source),
    ...(isMember ? placeInClass(target, role) : placeInScope(target, role, source)),
  };
  const mentions = mentioning(name).filter((file) => file !== source.file.fileName && isOwnSource(file));
  if (isMember) return { companion, reach: reachOfMember(target, mentions, source) };
  // Two `export *` clash if they bring the same name.
  return { companion, reach: mentions.length > 0 ? "project" : "touched" };
}

function usesThis({ fn }: NamedFunction): boolean {
  return collect(fn, (node): node is ts.Node => ts.isThisExpression(node) || ts.isSuperExpression(node)).length > 0;
}

type Placement = Pick<Companion, "after" | "lead" | "receiver">;

function placeInClass(target: NamedFunction, role: Role): Placement {
  const { declaration, fn, isAsync } = target;
  const access = declaration.getModifiers()?.find((one) => /^(public|private|protected)$/.test(one.getText()));
  // A method that does without `this` may be called without one, so its companion cannot need it.
  const needsNoInstance = role === "takes the body" && !usesThis(target);
  const owner = (declaration.parent as ts.ClassLikeDeclaration).name?.text;
  if (needsNoInstance && !owner) decline(noCompanion(target, "its class has no name by which to call one"));
  const words = [
    access?.getText(),
    (isStatic(declaration) || needsNoInstance) && "static",
    isAsync && "async",
    ts.isGetAccessorDeclaration(fn) && "get",
  ];
  const lead = words.map((word) => (word ? `${word} ` : "")).join("");
  return { after: declaration, lead, receiver: needsNoInstance ? `${owner}.` : "this." };
}

function placeInScope(target: NamedFunction, role: Role, source: Source): Placement {
  const { declaration, fn, isAsync } = target;
  const inLiteral = ts.isObjectLiteralExpression(declaration.parent);
  const holder = inLiteral ? declaration.parent.parent : declaration;
  if (
    inLiteral &&
    (role !== "calls" || !ts.isVariableDeclaration(holder) || !ts.isIdentifier(holder.name) || !isConst(holder))
  )
    decline(noCompanion(target, "there is no place to declare one beside it"));
  if (inLiteral && ts.isGetAccessorDeclaration(fn))
    decline(noCompanion(target, "there is no place to declare one beside it"));
  const after = ts.isVariableDeclaration(holder) ? holder.parent.parent : holder;
  const isAlone = !ts.isVariableDeclaration(holder) || holder.parent.getText().endsWith(holder.getText());
  if (!siblingsOf(after) || ts.isCaseOrDefaultClause(after.parent) || (role !== "calls" && !isAlone))
    decline(noCompanion(target, "there is no place to declare one beside it"));
  if (role !== "calls" && (usesThis(target) || (ts.isFunctionExpression(fn) && fn.name)))
    decline(noCompanion(target, "its body uses `this` or its own name, which would mean something else there"));

  // A new export would be seen by whatever takes the module as a whole, and a framework may reject or publish it.
  const owner = inLiteral
    ? { ...target, declaration: holder, name: (holder as ts.VariableDeclaration).name as ts.Identifier }
    : target;
  const isExported =
    isVisibleToImports(owner) && !isFrameworkExport(owner) && !isUsedWhole(source.file.fileName, source);
  const lead = `${isExported ? "export " : ""}${isAsync ? "async " : ""}function `;
  return { after, lead, receiver: inLiteral ? `${owner.name.text}.` : "" };
}

function parametersOf(target: NamedFunction, companion: string, source: Source): CompanionParameter[] {
  const { fn, name: own, declaration: holder } = target;
  if (
    fn.parameters.some(({ name }) => [own.text, companion].some((word) => name.getText() === word)) &&
    !ts.isClassElement(fn)
  )
    decline(noCompanion(target, "a parameter hides the name of the function to call"));
  const taken = namesIn(fn);
  const isAnnotated = ts.isVariableDeclaration(holder) && holder.type !== undefined;
  return fn.parameters.map((declaration, index) => {
    const { name: binding, type, initializer } = declaration;
    const name = ts.isIdentifier(binding)
      ? binding.text
      : freshName(taken, ts.isArrayBindingPattern(binding) ? "items" : "options");
    taken.add(name);
    const rest = source.file.text.slice(binding.end, declaration.end);
    const given = type || initializer ? undefined : source.checker.getTypeAtLocation(declaration);
    const isImplicit =
      !given ||
      isUnchecked(given) ||
      (!ts.isIdentifier(binding) && !source.checker.getContextualType(fn as ts.Expression));
    if (isImplicit) return { declaration, name, rest };
    const ofOriginal =
      isAnnotated && !declaration.dotDotDotToken ? `Parameters<typeof ${own.text}>[${index}]` : undefined;
    const written =
      writableType(given, fn, source) ??
      ofOriginal ??
      decline(noCompanion(target, `the type of the parameter \`${name}\` has no name here`));
    return { declaration, name, rest: `${rest}: ${written}` };
  });
}

/** A new member is missed by any other type that stands in for the class. None can if a member is private, or unlike any other. */
function reachOfMember(target: NamedFunction, mentions: readonly string[], source: Source): Reach {
  const owner = target.declaration.parent as ts.ClassLikeDeclaration;
  const key = `${source.file.fileName} ${owner.pos} ${isPrivateMember(target)}`;
  const mapping = source.workspace.once(`types made from ${key}`, () => filesMapping(target, owner, source));
  return mapping ? [...mentions, ...mapping] : "project";
}

/** The files that make other types of the class's members. `undefined` if any type at all may stand in for it. */
function filesMapping(target: NamedFunction, owner: ts.ClassLikeDeclaration, source: Source): string[] | undefined {
  const isHidden = (node: ts.Node): boolean =>
    !isStatic(node) &&
    [ts.SyntaxKind.PrivateKeyword, ts.SyntaxKind.ProtectedKeyword].some((kind) => hasModifier(node, kind));
  const declared = owner.members.flatMap((member): ts.Node[] =>
    ts.isConstructorDeclaration(member) ? [...member.parameters] : [member],
  );
  const methods = owner.members.filter((one) => ts.isMethodDeclaration(one) && !isStatic(one) && !one.postfixToken);
  const names = methods.flatMap(
    (one) =>
      ts
        .getNameOfDeclaration(one)
        ?.getText()
        .match(/^[\w$]+$/)?.[0] ?? [],
  );
  if (
    !owner.name ||
    !(declared.some(isHidden) || isPrivateMember(target) || names.some((name) => isDeclaredOnce(name, source)))
  )
    return undefined;
  const mapsIt = new RegExp(
    `(keyof\\s+|(Required|Readonly|Omit|Mocked\\w*)<\\s*)${owner.name.text.replaceAll("$", "\\$&")}\\b`,
  );
  const naming = repositoryOf(source).mentioning(owner.name.text).filter(isOwnSource);
  return naming.filter((file) => mapsIt.test(source.workspace.text(file) ?? ""));
}

/** Whether the name stands only once, leaving aside reads after a dot. No other type can then have that member. */
function isDeclaredOnce(name: string, source: Source): boolean {
  return source.workspace.once(`${name} is declared once in ${source.project.id}`, () => {
    const texts = repositoryOf(source)
      .mentioning(name)
      .map((file) => source.workspace.text(file) ?? "");
    const places = texts.flatMap((text) => [...wordPositions(name, text)].filter((at) => text[at - 1] !== "."));
    return places.length === 1 && librariesDeclaring(name, source).length === 0;
  });
}
