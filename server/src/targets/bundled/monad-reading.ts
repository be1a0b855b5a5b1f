import * as ts from "typescript/ast";
import type { Type } from "typescript/sync";
import { hasEffect } from "../../analysis/effects.ts";
import { isFixedMember, keepsItsValue } from "../../analysis/evaluation-order.ts";
import { contentsOf, libraryTypeOf } from "../../analysis/library-types.ts";
import { functionBehind } from "../../analysis/receivers.ts";
import { runtimeCallee } from "../../analysis/runtime-names.ts";
import { constructedAt } from "../../analysis/steps.ts";
import { collect, isBindingUse, walk, withoutParentheses, writeTarget } from "../../analysis/syntax.ts";
import { isBundled, LIBRARY_TYPES } from "../../libraries/index.ts";
import { isLazy, type LibraryType } from "../../libraries/library.ts";
import type { Source } from "../../project/workspace.ts";

const typeNamed = (monad: string | undefined): LibraryType | undefined =>
  LIBRARY_TYPES.find((type) => isBundled(type) && type.name === monad);

export const isProgram = (monad: string | undefined): boolean => isLazy(typeNamed(monad) ?? { layers: [] });
export const hasBlocks = (monad: string): boolean => !!typeNamed(monad)?.operations.generator.length;
export const takesStep = (block: string, step: string): boolean =>
  block === step || (typeNamed(block)?.takes?.includes(step) ?? false);

/** "an Option", "a Task". */
export function withArticle(name: string): string {
  return `${/^[AEIO]/.test(name) ? "an" : "a"} ${name}`;
}

/** The runtime's type with a `flatMap` that this is, in every case. */
export function monadOf(type: Type, source: Source): string | undefined {
  const found = libraryTypeOf(type, source);
  return found && isBundled(found) ? found.name : undefined;
}

export function monadAt(node: ts.Node, source: Source): string | undefined {
  return monadOf(source.checker.getTypeAtLocation(node), source);
}

/** The type arguments of such a type. The last is what it gives, and the one before that any error. */
export function contentsAt(node: ts.Node, source: Source): readonly Type[] {
  const type = source.checker.getTypeAtLocation(node);
  const found = libraryTypeOf(type, source);
  return found ? contentsOf(type, found, source) : [];
}

/** `receiver.map(argument)` or `receiver.flatMap(argument)`, by syntax. */
export interface Link {
  readonly call: ts.CallExpression;
  readonly receiver: ts.Expression;
  readonly name: ts.MemberName;
  readonly isFlat: boolean;
  readonly argument: ts.Expression;
}

export function linkAt(node: ts.Node | undefined): Link | undefined {
  const call = node && ts.isParenthesizedExpression(node) ? withoutParentheses(node) : node;
  if (!call || !ts.isCallExpression(call) || !ts.isPropertyAccessExpression(call.expression)) return undefined;
  const { name, expression: receiver } = call.expression;
  const [argument, ...others] = call.arguments;
  const isPlain = argument && others.length === 0 && !ts.isSpreadElement(argument) && !ts.isOptionalChain(call);
  if (!isPlain || !/^(map|flatMap)$/.test(name.text)) return undefined;
  return { call, receiver, name, isFlat: name.text === "flatMap", argument };
}

/** The link that is called on this expression. */
export function linkAfter(node: ts.Node): Link | undefined {
  const next = linkAt(node.parent.parent);
  return next?.receiver === node ? next : undefined;
}

/** `owner.gen(function* () { … })`, by syntax. */
export interface Block {
  readonly call: ts.CallExpression;
  readonly owner: ts.Expression;
  readonly name: ts.MemberName;
  readonly generator: ts.FunctionExpression;
}

export function blockAt(call: ts.Node | undefined): Block | undefined {
  if (!call || !ts.isCallExpression(call) || !ts.isPropertyAccessExpression(call.expression)) return undefined;
  const { name, expression: owner } = call.expression;
  const [generator] = call.arguments;
  const isGenerator = generator && ts.isFunctionExpression(generator) && generator.asteriskToken;
  return isGenerator && name.text === "gen" ? { call, owner, name, generator } : undefined;
}

/** The block that a `yield` at this place would belong to. */
export function blockAround(node: ts.Node): Block | undefined {
  const fn = ts.findAncestor(node.parent, ts.isFunctionLikeDeclaration);
  const block = blockAt(fn?.parent);
  return block?.generator === fn ? block : undefined;
}

export function monadOfBlock({ call }: Block, source: Source): string | undefined {
  return runtimeCallee(call, source)?.owner;
}

const known = new WeakMap<ts.SourceFile, { links: Link[]; blocks: Block[] }>();

/** One pass for all the rules that read them. */
export function monadSyntaxIn(file: ts.SourceFile): { readonly links: Link[]; readonly blocks: Block[] } {
  const found = known.get(file) ?? { links: [], blocks: [] };
  if (known.has(file)) return found;
  known.set(file, found);
  for (const call of collect(file, ts.isCallExpression)) {
    const [link, block] = [linkAt(call), blockAt(call)];
    if (link) found.links.push(link);
    if (block) found.blocks.push(block);
  }
  return found;
}

/** The `value` of `Option.some(value)`, `State.of(value)` and the like. */
export function wrappedValue(expression: ts.Expression, source: Source): ts.Expression | undefined {
  const call = withoutParentheses(expression);
  const made = ts.isCallExpression(call) && !call.typeArguments ? constructedAt(call, source) : undefined;
  return made?.operation === "succeed" ? made.argument : undefined;
}

/**
 * Whether evaluating the code does no more than build a program, so that it can be done later, earlier or again.
 * `fields` says whether it may read fields that could be changed in the meantime.
 */
export function onlyBuilds(root: ts.Node, fields: "any" | "fixed", source: Source, depth = 0): boolean {
  let builds = depth < 5;
  walk(root, (node) => {
    if (!builds || ts.isFunctionLikeDeclaration(node) || ts.isPartOfTypeNode(node)) return "skip";
    if (ts.isCallOrNewExpression(node)) builds = callOnlyBuilds(node, fields, source, depth);
    else if (isBindingUse(node)) builds = node.text === "undefined" || keepsItsValue(node, source);
    else if (ts.isPropertyAccessExpression(node)) builds = fields === "any" || isFixedMember(node, source);
    else if (ts.isElementAccessExpression(node) || ts.isSpreadElement(node) || ts.isSpreadAssignment(node))
      builds = fields === "any";
    else builds = !writeTarget(node) && !ts.isAwaitExpression(node) && !ts.isYieldExpression(node);
    return undefined;
  });
  return builds;
}

function callOnlyBuilds(
  call: ts.CallExpression | ts.NewExpression,
  fields: "any" | "fixed",
  source: Source,
  depth: number,
): boolean {
  if (!ts.isCallExpression(call) || !isProgram(monadAt(call, source))) {
    // A clock gives another answer later, and a new object would no longer be shared between runs.
    const isTimeless = ts.isCallExpression(call) ? !/^Date\b/.test(call.expression.getText()) : fields === "any";
    return isTimeless && !hasEffect(call, source);
  }
  const member = runtimeCallee(call, source);
  if (member) return !member.name.startsWith("run");
  const body = functionBehind(call.expression, source)?.body;
  return body !== undefined && onlyBuilds(body, fields, source, depth + 1);
}
