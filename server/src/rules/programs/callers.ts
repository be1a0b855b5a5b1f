import * as ts from "typescript/ast";
import { evaluatedBefore, isSettled, mayTradePlaces } from "../../analysis/evaluation-order.ts";
import { placeOf, withParentheses } from "../../analysis/syntax.ts";
import { withoutItem } from "../../edits/lists.ts";
import { freshName, namesIn } from "../../edits/names.ts";
import { inPlaceOf } from "../../edits/operands.ts";
import { hostOf, replaceAfter } from "../../edits/prelude.ts";
import { keyOf, type Rewrites, type Text } from "../../edits/rewrites.ts";
import { arrowHead, braced, styleOf } from "../../edits/style.ts";
import type { ProgramSyntax } from "../../plans/template.ts";
import type { Source } from "../../project/workspace.ts";
import { decline } from "../rule.ts";
import { assertArgumentsAreWritten, type Calls } from "../signature/calls.ts";
import { argumentFor, type Group, type Member } from "./group.ts";
import { accessOf, unpackingOf, type Pair } from "./pairs.ts";

/** What the parts of one conversion share. */
export interface Conversion {
  readonly group: Group;
  readonly rewrites: Rewrites;
  readonly syntax: ProgramSyntax;
  readonly source: Source;
  /** The calls that became steps, by `keyOf`. Every other call runs its program on the spot. */
  readonly steps: Set<string>;
}

/** Declines unless every caller could run the program in place of the call. */
export function assertCallersCanRun(member: Member, { calls, callbacks }: Calls): void {
  const { parameter, pair, target } = member;
  const [handed] = callbacks;
  if (handed && pair) decline(`It is used as a callback that gives a pair. (${placeOf(handed.reference)})`);
  if (!parameter) return;
  for (const { call, source } of calls) {
    assertArgumentsAreWritten(call, target.fn.parameters.indexOf(parameter) + 1);
    const input = argumentFor(member, call);
    if (input && call.arguments.some((other) => other.pos > input.pos && !mayTradePlaces(input, other, source)))
      decline(`A caller's arguments would be evaluated in another order, which could show. (${placeOf(call)})`);
  }
}

/** The call that builds the program. */
export function programText({ rewrites }: Conversion, member: Member, call: ts.CallExpression): Text {
  const input = argumentFor(member, call);
  return (indent) => rewrites.inside(call, indent, input ? [withoutItem(call.arguments, input)] : []);
}

/** Gives every caller that is no step what it had before. `field` picks the result of a function that gives no pair. */
export function runOtherCalls(conversion: Conversion, field = ""): void {
  const { group, rewrites, syntax, steps } = conversion;
  const taken = new Set<string>();
  for (const [member, { calls, callbacks }] of group.members) {
    const picks = member.pair ? "" : field;
    for (const { call, source } of calls.filter((one) => !steps.has(keyOf(one.call)))) {
      const input = argumentFor(member, call);
      const program = programText(conversion, member, call);
      const run: Text = (indent) => syntax.run(program(indent), input ? rewrites.text(input, indent) : "");
      const isUsed = !ts.isExpressionStatement(call.parent);
      rewrites.set(call, (indent) => run(indent) + (isUsed ? picks : ""));
      if (member.pair && isUsed) restorePair(conversion, call, run, member.pair, source, taken);
    }
    const place = member.parameter ? member.target.fn.parameters.indexOf(member.parameter) : -1;
    for (const { reference, parameters } of callbacks) {
      const built = `${reference.getText()}(${parameters.filter((_, index) => index !== place).join(", ")})`;
      rewrites.set(
        reference,
        () => `${arrowHead(parameters.join(", "), reference)} ${syntax.run(built, parameters[place] ?? "")}${picks}`,
      );
    }
  }
}

function restorePair(
  conversion: Conversion,
  call: ts.CallExpression,
  run: Text,
  pair: Pair,
  source: Source,
  taken: Set<string>,
): void {
  const { rewrites } = conversion;
  const { fields } = conversion.syntax;
  if (pair.value === fields.value && pair.side === fields.side && !pair.isSideFirst) return;
  const fieldFor = (key: string): string => (key === pair.value ? fields.value : fields.side);
  const repoint = (node: ts.AccessExpression, field: string): void =>
    rewrites.set(node, (indent) => `${rewrites.text(node.expression, indent)}.${field}`);
  const access = accessOf(withParentheses(call), pair);
  if (access) return repoint(access.node, fieldFor(access.key));

  const unpacking = unpackingOf(call, pair, source);
  if (unpacking?.kind === "record") {
    for (const node of unpacking.values) repoint(node, fields.value);
    for (const node of unpacking.sides) repoint(node, fields.side);
  } else if (unpacking) {
    const { pattern, value, side, keyword } = unpacking;
    rewrites.set(pattern, () => objectText(pattern, [fields.value, value?.getText()], [fields.side, side?.getText()]));
    const assignment = pattern.parent;
    if (keyword === "")
      rewrites.set(assignment, (indent) => inPlaceOf(assignment, rewrites.inside(assignment, indent), true));
  } else {
    rebuildPair(conversion, call, run, pair, source, taken);
  }
}

function objectText(at: ts.Node, ...entries: readonly (readonly [key: string, value: string | undefined])[]): string {
  const written = entries.flatMap(([key, value]) =>
    value === undefined ? [] : key === value ? key : `${key}: ${value}`,
  );
  return braced(written, styleOf(at.getSourceFile()));
}

/** A caller that uses the pair as a whole gets one that is put together again. */
function rebuildPair(
  { rewrites, syntax: { fields } }: Conversion,
  call: ts.CallExpression,
  run: Text,
  pair: Pair,
  source: Source,
  taken: Set<string>,
): void {
  const outermost = ts.findAncestor(call, (node) => hostOf(node) !== undefined);
  const earlier = outermost && evaluatedBefore(call, outermost);
  const host = outermost && hostOf(outermost);
  if (!host || !earlier?.every((part) => isSettled(part, source)))
    decline(
      `A caller uses its pair as a whole, in the middle of an expression. Give that a name first. (${placeOf(call)})`,
    );
  const scope = ts.findAncestor(call, ts.isFunctionLikeDeclaration) ?? source.file;
  const fresh = (wish: string): string => {
    const prefix = `${keyOf(scope)} `;
    const used = [...taken].flatMap((one) => (one.startsWith(prefix) ? one.slice(prefix.length) : []));
    const name = freshName(new Set([...namesIn(scope), ...used]), wish);
    taken.add(prefix + name);
    return name;
  };
  const [value, side] = [fresh(fields.value), fresh(fields.side)];
  const inOrder = <T>(...both: [T, T]): T[] => (pair.isSideFirst ? both.toReversed() : both);
  const tuple = `[${inOrder(value, side).join(", ")}]${source.checker.getContextualType(call) ? "" : " as const"}`;
  const whole = pair.isTuple
    ? tuple
    : objectText(call, ...inOrder([pair.value, value] as const, [pair.side, side] as const));
  const { semicolon } = styleOf(source.file);
  const unpack: Text = (indent) =>
    `const ${objectText(call, [fields.value, value], [fields.side, side])} = ${run(indent)}${semicolon}`;
  replaceAfter(
    rewrites,
    [unpack],
    call,
    () => (host === call ? whole : inPlaceOf(call, whole, !whole.endsWith("const"))),
    host,
  );
}
