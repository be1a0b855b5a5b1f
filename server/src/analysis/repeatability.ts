import * as ts from "typescript/ast";
import { TypeFlags, type Type } from "typescript/sync";
import { isRuntimeText } from "../project/runtime-mark.ts";
import type { Source } from "../project/workspace.ts";
import { isCallee, rootOf } from "./access-path.ts";
import { hasEffect } from "./effects.ts";
import { functionBoundIn, functionOf } from "./receivers.ts";
import { runtimeCallee, runtimeTypeAmong } from "./runtime-names.ts";
import { bare, isBindingUse, isConst, usesOf, walk, within, writeTarget } from "./syntax.ts";
import { declarationOf, isBuiltIn, membersOf } from "./type-facts.ts";
import { isFixedVariable } from "./variables.ts";

const PRIMITIVE =
  TypeFlags.StringLike |
  TypeFlags.NumberLike |
  TypeFlags.BigIntLike |
  TypeFlags.BooleanLike |
  TypeFlags.EnumLike |
  TypeFlags.ESSymbolLike |
  TypeFlags.VoidLike |
  TypeFlags.Null |
  TypeFlags.Never;
const IMMUTABLE_WRAPPERS = new Set(["Option", "Either", "Validation"]);

export function isPrimitive(type: Type): boolean {
  return membersOf(type).every(
    (member) => member.flags & PRIMITIVE || (member.isIntersectionType() && member.getTypes().some(isPrimitive)),
  );
}

/** Whether no code at all can change such a value. `readonly` does not say so: a mutable object is assignable to it. */
export function isImmutable(type: Type, source: Source): boolean {
  if (isPrimitive(type)) return true;
  const wrapper = runtimeTypeAmong(IMMUTABLE_WRAPPERS, type, source);
  return wrapper?.typeArguments.every((inner) => isImmutable(inner, source)) ?? false;
}

export interface Disturbance {
  /** `unseen` is a function with no body to read. */
  readonly kind: "side effect" | "changing" | "unseen";
  readonly node: ts.Node;
}

const TIMELESS_GLOBALS =
  /^(Array|BigInt|Boolean|Date|\w*Error|Infinity|JSON|(Weak)?(Map|Set)|Math|NaN|Number|Object|RegExp|String|\w+Array|(de|en)codeURI\w*|is(Finite|NaN)|parse(Int|Float))$/;
const MAX_FUNCTIONS_FOLLOWED = 100;

/**
 * What could make two calls with the same immutable arguments differ, or make skipping one show. A function that
 * reaches nothing changeable outside itself has no such thing, whatever it does to its own variables.
 */
export function firstDisturbance(fn: ts.FunctionLikeDeclaration, source: Source): Disturbance | undefined {
  const followed = new Set<ts.Node>([fn]);
  let found: Disturbance | undefined;
  for (const owner of followed) {
    const [bound] = ts.isFunctionLikeDeclaration(owner) && owner.body ? functionBoundIn(owner.body) : [];
    if (bound) return { kind: "changing", node: bound };
    walk(owner, (node) => {
      if (found || (ts.isPartOfTypeNode(node) && !ts.isLiteralExpression(node))) return "skip";
      if (!isBindingUse(node) || node.text === "undefined") return undefined;
      const verdict = judge(node, owner, source);
      if (typeof verdict === "string") found = { kind: verdict, node: outermostAccess(node) };
      else if (verdict && followed.add(verdict).size > MAX_FUNCTIONS_FOLLOWED) found = { kind: "unseen", node };
      return undefined;
    });
    if (found) return found;
  }
  return undefined;
}

/** Gives the fault, or the code to follow, or nothing if the name is harmless. */
function judge(use: ts.Identifier, owner: ts.Node, source: Source): Disturbance["kind"] | ts.Node | undefined {
  const { parent } = use;
  const isNoValue =
    ts.isLabeledStatement(parent) ||
    ts.isBreakOrContinueStatement(parent) ||
    ts.isTypeParameterDeclaration(parent) ||
    ts.isTypeAliasDeclaration(parent) ||
    ts.isInterfaceDeclaration(parent);
  if (isNoValue) return undefined;
  let declaration = declarationOf(use, source);
  if (declaration && ts.isSourceFile(declaration) && ts.isPropertyAccessExpression(parent))
    declaration = declarationOf(parent.name, source);
  if (!declaration) return "unseen";
  if (within(declaration, owner) && declaration !== owner) return undefined;
  const access = outermostAccess(use);
  const written = writeTarget(access.parent);
  if (written && rootOf(written) === use) return "side effect";
  if (isRuntimeText(declaration.getSourceFile().text) || ts.isEnumDeclaration(declaration)) return undefined;
  if (isBuiltIn(declaration, source)) return judgeGlobal(use, access);
  const fn = functionOf(declaration);
  if (fn) return fn.body ? fn : "unseen";
  const made = ts.isVariableDeclaration(declaration) && isConst(declaration) ? declaration.initializer : undefined;
  if (made && ts.isCallExpression(made) && isFunctionMaker(made, source)) return made;
  if (ts.isClassDeclaration(declaration)) {
    const isAmbient = declaration.getSourceFile().isDeclarationFile;
    return isAmbient ? "unseen" : access === use ? declaration : "changing";
  }
  if (isFixedVariable(declaration, source) && staysAsItIs(declaration, use, source)) return undefined;
  return isCallee(access) && hasEffect(access.parent, source) ? "side effect" : "changing";
}

/** What these give does whatever their arguments do, and nothing else that shows. */
function isFunctionMaker(call: ts.CallExpression, source: Source): boolean {
  const { owner, name = "" } = runtimeCallee(call, source) ?? {};
  return owner === undefined ? /^(flow|compose|curry|partial)$/.test(name) : owner === "Memo" && name !== "inState";
}

function judgeGlobal(use: ts.Identifier, access: ts.Node): Disturbance["kind"] | undefined {
  if (!TIMELESS_GLOBALS.test(use.text)) return isCallee(access) ? "side effect" : "changing";
  const readsClock = use.text === "Date" && access === use && !(use.parent as ts.NewExpression).arguments?.length;
  return readsClock || /^(Date\.now|Math\.random)$/.test(access.getText()) ? "changing" : undefined;
}

function outermostAccess(node: ts.Node): ts.Node {
  const { parent } = node;
  const goesOn = (ts.isAccessExpression(parent) && parent.expression === node) || ts.isNonNullExpression(parent);
  return goesOn ? outermostAccess(parent) : node;
}

/** It cannot be changed, or no code that can reach it does more than read it. */
function staysAsItIs(declaration: ts.Node, use: ts.Identifier, source: Source): boolean {
  const { checker } = source;
  if (isImmutable(checker.getTypeAtLocation(use), source)) return true;
  const value = ts.isVariableDeclaration(declaration) && isConst(declaration) ? declaration.initializer : undefined;
  if (value && ts.isRegularExpressionLiteral(value)) return !/\/[a-z]*[gy][a-z]*$/.test(value.text);
  const isFresh = value && (ts.isArrayLiteralExpression(bare(value)) || ts.isObjectLiteralExpression(bare(value)));
  const isExported = ts.getCombinedModifierFlags(declaration as ts.Declaration) & ts.ModifierFlags.Export;
  if (isExported || !(isFresh || (value && ts.isNewExpression(value)) || isLentFor(declaration, use))) return false;
  const scope = ts.findAncestor(declaration, ts.isFunctionLikeDeclaration) ?? declaration.getSourceFile();
  const isPlain = (node: ts.Node): boolean => isImmutable(checker.getTypeAtLocation(node), source);
  return usesOf(use.text, scope).every((other) => {
    if (other.parent === declaration) return true;
    const access = outermostAccess(other);
    const { parent } = access;
    if (writeTarget(parent) === access) return false;
    if (ts.isForOfStatement(parent)) {
      const element = checker.getTypeAtLocation(access).getNumberIndexType();
      return !!element && isImmutable(element, source);
    }
    return isCallee(access) ? !hasEffect(parent, source) && isPlain(parent) : isPlain(access);
  });
}

/** A parameter of the function around, which cannot change while that runs, if no inner function outlives it. */
function isLentFor(declaration: ts.Node, use: ts.Node): boolean {
  const outer = declaration.parent;
  if (!ts.isParameterDeclaration(declaration) || !ts.isFunctionLikeDeclaration(outer) || !within(use, outer))
    return false;
  let escapes = false;
  walk(outer, (node) => {
    const fn = node !== outer && (ts.isFunctionDeclaration(node) || ts.isVariableDeclaration(node)) && functionOf(node);
    const name = fn ? ts.getNameOfDeclaration(node) : undefined;
    if (name && usesOf(name.getText(), outer).some((other) => other !== name && !isCallee(other))) escapes = true;
    const isNameless = ts.isFunctionLikeDeclaration(node) && node !== outer && !ts.getNameOfDeclaration(node);
    if ((isNameless && !ts.isCallExpression(node.parent)) || ts.isAwaitExpression(node)) escapes = true;
  });
  return !escapes;
}
