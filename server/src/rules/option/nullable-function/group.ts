import type { Member } from "./member.ts";
import * as ts from "typescript/ast";
import { namedFunctions, type NamedFunction } from "../../../analysis/named-functions.ts";
import { isConst, operatorOf, within, withoutParentheses, withParentheses } from "../../../analysis/syntax.ts";
import { declarationOf, symbolOf } from "../../../analysis/type-facts.ts";
import { keyOf } from "../../../edits/rewrites.ts";
import { nodeOf, type Caller } from "../../../plans/signature.ts";
import { isGenerated } from "../../../project/generated.ts";
import { isOwnSource } from "../../../project/paths.ts";
import { isRuntimeText } from "../../../project/runtime-mark.ts";
import type { Source } from "../../../project/workspace.ts";
import { attempt } from "../../rule.ts";
import { chained, type Producer } from "./chains.ts";
import { mayBeNullable, memberOf, nullableOf } from "./member.ts";

/** Past this, one edit is too much to review. */
const MAX_MEMBERS = 12;

/** The member, and all that an Option could pass to from it or to it from them, in source order. */
export function groupOf(first: Member): Member[] {
  const group = new Set([first]);
  for (const member of group) {
    const consumers = member.callers.flatMap(({ caller, source }) => {
      const fn = caller.kind === "result" && mayPassOn(caller.result) ? ownerOf(caller.result) : undefined;
      const consumer = fn && memberAt(fn, first.source, source);
      return consumer && producersOf(consumer).includes(member) ? [consumer] : [];
    });
    for (const other of [...producersOf(member), ...consumers]) if (group.size < MAX_MEMBERS) group.add(other);
  }
  return [...group].toSorted(({ target: a }, { target: b }) => a.name.pos - b.name.pos);
}

function mayPassOn(result: ts.Expression): boolean {
  const { parent } = withParentheses(result);
  const continues =
    ts.isOptionalChain(parent) || ts.isConditionalExpression(parent) || /\?\?|\|\|/.test(operatorOf(parent) ?? "");
  return continues
    ? mayPassOn(parent as ts.Expression)
    : ts.isReturnStatement(parent) || ts.isArrowFunction(parent) || ts.isVariableDeclaration(parent);
}

function ownerOf(node: ts.Node): NamedFunction | undefined {
  const owner = ts.findAncestor(node, ts.isFunctionLikeDeclaration);
  return namedFunctions(node.getSourceFile()).find(({ fn }) => fn === owner);
}

/** Only a function that would be a site of its own, in the same project, can come along. */
function memberAt(target: NamedFunction, home: Source, source: Source): Member | undefined {
  const { file } = source;
  if (source.project.id !== home.project.id || !file.externalModuleIndicator || !mayBeNullable(target))
    return undefined;
  if (isRuntimeText(file.text) || isGenerated(file.fileName, file.text)) return undefined;
  const nullable = attempt(() => nullableOf(target, source));
  const member = nullable.kind === "ready" && nullable.value ? memberOf(nullable.value) : undefined;
  return member?.kind === "ready" ? member.value : undefined;
}

function producersOf(member: Member): readonly Member[] {
  const { source, target } = member;
  const called: Producer = (node) => {
    const call = ts.isAwaitExpression(node) ? withoutParentheses(node.expression) : node;
    const callee = ts.isCallExpression(call) ? call.expression : undefined;
    const name = callee && (ts.isPropertyAccessExpression(callee) ? callee.name : callee);
    const handle = name && ts.isMemberName(name) ? symbolOf(name, source)?.valueDeclaration : undefined;
    const declaration = handle && isOwnSource(handle.path) ? handle.resolve(source.project) : undefined;
    const file = declaration?.getSourceFile();
    const other = file && namedFunctions(file).find((one) => one.declaration === declaration);
    const isHeld = file && source.workspace.projectOf(file.fileName)?.id === source.project.id;
    const found = other && isHeld ? memberAt(other, source, { ...source, file }) : undefined;
    return found?.callers.some(({ caller }) => givesOption(caller) && keyOf(nodeOf(caller)) === keyOf(node))
      ? found
      : undefined;
  };
  const producer: Producer = (node) => {
    const held = ts.isIdentifier(node) ? declarationOf(node, source) : undefined;
    if (!held) return called(node);
    return ts.isVariableDeclaration(held) && held.initializer && isConst(held) && within(held, target.fn)
      ? called(held.initializer)
      : undefined;
  };
  return source.workspace.once(`producers of ${keyOf(target.name)}`, () =>
    chained(member, producer, []).passed.flatMap((node) => producer(node) ?? []),
  );
}

/** Whether the caller's expression would be an Option, and no promise of one or `undefined`. */
export function givesOption(caller: Caller): caller is Caller & { kind: "result" } {
  return caller.kind === "result" && !caller.mayBeSkipped;
}
