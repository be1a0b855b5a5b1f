import * as ts from "typescript/ast";
import { hasEffect } from "../../../analysis/effects.ts";
import { isConstantValue, isSettled } from "../../../analysis/evaluation-order.ts";
import { callsOnward, curriedLevels, isAsync, lambdaAt } from "../../../analysis/lambdas.ts";
import { headerOf, namedFunctions, type NamedFunction } from "../../../analysis/named-functions.ts";
import { runtimeCallee } from "../../../analysis/runtime-names.ts";
import { boundNames } from "../../../analysis/scopes.ts";
import { calleeName, collect, placeOf, spanOf } from "../../../analysis/syntax.ts";
import { writableType } from "../../../analysis/type-facts.ts";
import { attachComments, commentsIn } from "../../../edits/comments.ts";
import { removeImportsLeftUnused } from "../../../edits/declarations.ts";
import type { Draft } from "../../../edits/draft.ts";
import { movedText } from "../../../edits/layout.ts";
import { blockText, listText, offsetOf, type Item } from "../../../edits/lists.ts";
import { freshName, namesIn } from "../../../edits/names.ts";
import { asArrowBody, inPlaceOf } from "../../../edits/operands.ts";
import { Rewrites, type Text } from "../../../edits/rewrites.ts";
import { styleOf } from "../../../edits/style.ts";
import type { Source } from "../../../project/workspace.ts";
import { decline, type Proposal, type Refactoring, type Site } from "../../rule.ts";
import { findCalls } from "../../signature/calls.ts";
import { assertNoneIsReassigned, headOf, typeParametersText } from "./head.ts";

type Level = ts.FunctionLikeDeclaration;

export const uncurryFunction: Refactoring = {
  kind: "refactoring",
  id: "uncurry-function",
  finds: "A curried function that could take its parameters all at once",
  title: "Uncurry this function",
  level: "action",
  importsNothing: true,
  docs: {
    why: "If callers give every argument at once, one list of parameters is plainer.",
    hoverExample: ["discount(20)(price);", "discount(20, price);"],
    leaveItIf: "callers keep the half-applied function",
    manual: `
Offered on a function that does nothing but return another, and on one made with \`curry\`. It then takes all its
arguments at once, and callers in every file are updated. A caller that gave only some gets an arrow for the rest, as
long as what it gave is the very same at each call: a constant or a primitive, and no \`{}\` or field.`,
    example: `
const discount = (percent: number) => (price: number): number => price * (1 - percent / 100);

export const sale = discount(20)(50);
export const halved = [10, 30].map(discount(50));`,
  },
  find(file) {
    const byHand = namedFunctions(file).filter(({ fn }) => curriedLevels(fn).length > 1);
    return [...byHand.map((target) => siteOf(target, undefined)), ...wrappedIn(file)].toSorted(
      (a, b) => a.anchor.start - b.anchor.start,
    );
  },
};

function siteOf(target: NamedFunction, wrapper: ts.CallExpression | undefined): Site {
  const last = wrapper ? target.fn : (curriedLevels(target.fn).at(-1) ?? target.fn);
  return {
    anchor: spanOf(target.name),
    extent: { start: headerOf(target).start, end: last.body?.getStart() ?? last.end },
    message: `${target.name.text} can take its arguments all at once.`,
    plan: (source) =>
      wrapper && runtimeCallee(wrapper, source)?.name !== "curry" ? undefined : () => propose(target, wrapper, source),
  };
}

/** `const name = curry((a, b) => …)`. */
function wrappedIn(file: ts.SourceFile): Site[] {
  return (/curry/i.test(file.text) ? collect(file, ts.isVariableDeclaration) : []).flatMap((declaration) => {
    const { name, initializer: call } = declaration;
    if (!call || !ts.isCallExpression(call) || !/curry$/i.test(calleeName(call) ?? "")) return [];
    const fn = lambdaAt(call.arguments[0]);
    return fn && ts.isIdentifier(name) ? [siteOf({ fn, body: fn.body, declaration, name, isAsync: false }, call)] : [];
  });
}

function propose(target: NamedFunction, wrapper: ts.CallExpression | undefined, source: Source): Proposal {
  const levels = wrapper ? [target.fn] : curriedLevels(target.fn);
  const early = levels.slice(0, -1).flatMap((level) => [...level.parameters]);
  const all = levels.flatMap((level) => [...level.parameters]);
  if (early.some((one) => one.questionToken ?? one.initializer ?? one.dotDotDotToken))
    decline("An optional or rest parameter would no longer be the last.");
  const names = [
    ...all.flatMap(({ name }) => boundNames(name)),
    ...levels.flatMap(({ typeParameters }) => typeParameters?.map(({ name }) => name) ?? []),
  ].map(({ text }) => text);
  if (new Set(names).size < names.length) decline("Two of its parameters have the same name.");
  assertNoneIsReassigned(early, target.body);
  if (wrapper && commentsIn(wrapper, [target.fn]).length > 0) decline("A comment inside `curry(…)` would be lost.");

  const { calls, callbacks } = findCalls(target, source);
  const [handed] = callbacks;
  if (handed) decline(`It is used as a callback that gives functions. (${placeOf(handed.reference)})`);
  const rewrites = new Rewrites();
  if (wrapper) rewrites.set(wrapper, (indent) => rewrites.text(target.fn, indent));
  else joinLevels(rewrites, levels, source);
  const sizes = wrapper ? undefined : levels.map(({ parameters }) => parameters.length);
  for (const { call, source: at } of calls) joinCalls(rewrites, call, all, sizes, at);
  const write = (draft: Draft): void => {
    rewrites.applyTo(draft);
    if (wrapper) removeImportsLeftUnused(draft, wrapper.getSourceFile());
  };
  return { plans: [{ kind: "plain", write }], reach: "project" };
}

function joinLevels(rewrites: Rewrites, levels: readonly Level[], source: Source): void {
  const [outer] = levels;
  const last = levels.at(-1);
  if (!outer || !last?.body) return;
  const { body } = last;
  const { file, checker } = source;
  const style = styleOf(file);
  const parameters = levels.flatMap((level) => [...level.parameters]);
  const variables = levels.flatMap(({ typeParameters }) => [...(typeParameters ?? [])]);
  const result = last.type ?? writtenResult(levels);
  const lead = file.text.slice(outer.getStart(), headOf(outer).start);
  const kept = [...variables, ...parameters, ...(result ? [result] : []), body];
  if (/\/[/*]/.test(lead)) decline("A comment inside its signature would be lost.");
  const comments = attachComments(outer, parameters, kept);
  const items = parameters.map((one): Item => {
    const isTypedByOuter = !one.type && !one.initializer && one.parent !== outer && levels.some(({ type }) => type);
    const type = isTypedByOuter
      ? (writableType(checker.getTypeAtLocation(one), outer, source) ??
        decline(`The type of a parameter has no name here. (${one.name.getText()})`))
      : undefined;
    return { text: (indent) => rewrites.text(one, indent) + (type ? `: ${type}` : ""), comments: comments.get(one) };
  });
  const isArrow = ts.isArrowFunction(outer);
  const keyword = isAsync(last) ? "async " : "";
  // `async` goes after `export` and `static`, and before `function` or the name.
  const at = (outer.getModifiers()?.at(-1)?.end ?? outer.getStart() - 1) + 1 - outer.getStart();
  const open = `${lead.slice(0, at)}${keyword}${lead.slice(at)}${typeParametersText(variables, isArrow)}(`;
  const bodyText: Text = (indent) => {
    if (ts.isBlock(body)) return (isArrow ? " => " : " ") + rewrites.text(body, indent);
    const returned: Text = (inner) => `return ${rewrites.text(body, inner)}${style.semicolon}`;
    return isArrow
      ? ` => ${asArrowBody(rewrites.text(body, indent))}`
      : ` ${blockText([{ text: returned }], style)(indent)}`;
  };
  const startsLine = isArrow && /=\s*\n\s*$/.test(file.text.slice(outer.pos - 1, outer.getStart()));
  rewrites.set(
    outer,
    (own) => {
      const indent = startsLine && own.endsWith(style.unit) ? own.slice(0, -style.unit.length) : own;
      const offset = startsLine ? offsetOf(outer.parent) + outer.pos - outer.parent.getStart() : offsetOf(outer);
      const close = `)${result ? `: ${movedText(result, indent)}` : ""}`;
      const head = listText(open, items, close, style, offset + " => {".length)(indent);
      const rest = bodyText(indent);
      const length = indent.length + offset + (head.split("\n").at(-1) + rest).length;
      const wraps = isArrow && !ts.isBlock(body) && !rest.includes("\n") && length >= style.width;
      return (
        (startsLine ? " " : "") + head + (wraps ? rest.replace("=> ", `=>${style.eol}${indent}${style.unit}`) : rest)
      );
    },
    { start: startsLine ? outer.pos : outer.getStart(), end: outer.end },
  );
}

/** The `C` of an outer function's `(b: B) => C`. */
function writtenResult(levels: readonly Level[]): ts.TypeNode | undefined {
  const index = levels.findLastIndex(({ type }) => type);
  let type = levels[index]?.type;
  for (const _ of index < 0 ? [] : levels.slice(index + 1)) {
    if (!type || !ts.isFunctionTypeNode(type) || type.typeParameters)
      decline("The function that it returns has a type of its own, which would be lost.");
    type = type.type;
  }
  return type;
}

/** `sizes` says how many arguments each call takes. `curry` lets them come in any groups. */
function joinCalls(
  rewrites: Rewrites,
  first: ts.CallExpression,
  parameters: readonly ts.ParameterDeclaration[],
  sizes: readonly number[] | undefined,
  source: Source,
): void {
  const at = `(${placeOf(first)})`;
  const calls: ts.CallExpression[] = [];
  const given: ts.Expression[] = [];
  const isComplete = (): boolean => (sizes ? calls.length === sizes.length : given.length >= parameters.length);
  for (const call of callsOnward(first)) {
    if (isComplete()) break;
    const expected = sizes?.[calls.length];
    calls.push(call);
    given.push(...call.arguments);
    const isLast = sizes !== undefined && isComplete();
    if (
      !isLast &&
      (call.arguments.some(ts.isSpreadElement) || call.arguments.length !== (expected ?? call.arguments.length))
    )
      decline(`A caller spreads or leaves out its arguments. ${at}`);
    if (call !== first && call.typeArguments) decline(`A caller gives type arguments in a later call. ${at}`);
  }
  const whole = calls.at(-1) ?? first;
  if (whole === first && isComplete()) return;
  const missing = isComplete() ? [] : parameters.slice(given.length);
  if (
    missing.length > 0 &&
    (ts.isOptionalChain(whole) ||
      !isSettled(first.expression, source) ||
      !given.every((part) => isConstantValue(part, source)))
  )
    decline(`A caller gives only some arguments, and an arrow would compute them again at each call. ${at}`);
  // `curry` takes a pattern apart only when it has every argument, and a function by hand as soon as it has that one.
  const waitsForMore = (index: number): boolean =>
    missing.length > 0 || given.slice(index + 1).some((one) => hasEffect(one, source));
  const early = sizes ? parameters.slice(0, -(sizes.at(-1) ?? 0)) : [];
  if (early.some(({ name }, index) => !ts.isIdentifier(name) && waitsForMore(index)))
    decline(`It takes an argument apart at once, and would then do so later, when that may have changed. ${at}`);
  if (missing.length > 0 && (sizes ? sizes.length - calls.length > 1 : missing.length > 1))
    decline(`A caller leaves more than one call to come. ${at}`);

  const waiting = waitingParameters(whole, missing, source);
  const comments = attachComments(whole, given, [first.expression, ...(first.typeArguments ?? []), ...given]);
  const items: Item[] = [
    ...given.map((one) => ({ text: (indent: string) => rewrites.text(one, indent), comments: comments.get(one) })),
    ...waiting.map(({ name }) => ({ text: () => name })),
  ];
  const types = first.typeArguments ? `<${first.typeArguments.map((one) => one.getText()).join(", ")}>` : "";
  const arrow = waiting.length > 0 ? `(${waiting.map(({ declared }) => declared).join(", ")}) => ` : "";
  rewrites.set(whole, (indent) => {
    const open = `${arrow}${rewrites.text(first.expression, indent)}${first.questionDotToken ? "?." : ""}${types}(`;
    return inPlaceOf(whole, listText(open, items, ")", styleOf(source.file), offsetOf(whole))(indent), !arrow);
  });
}

/** The parameters of the arrow that stands for a partial call. They need types unless the place gives them some. */
function waitingParameters(
  call: ts.CallExpression,
  missing: readonly ts.ParameterDeclaration[],
  source: Source,
): { name: string; declared: string }[] {
  if (missing.length === 0) return [];
  const { checker } = source;
  const taken = namesIn(call);
  const [wanted] = checker.getContextualType(call)?.getNonNullableType().getCallSignatures() ?? [];
  const signature = checker.getTypeAtLocation(call).getCallSignatures().at(-1);
  return missing.map((parameter, index) => {
    const own = freshName(taken, parameter.name.getText(), "value");
    taken.add(own);
    const name = parameter.dotDotDotToken ? `...${own}` : own;
    if (index < (wanted?.parameters.length ?? 0)) return { name, declared: name };
    const symbol = signature?.getParameters()[index];
    const type = symbol && writableType(checker.getTypeOfSymbol(symbol), call, source);
    if (!type) decline(`The type of a missing argument has no name where it is left out. (${placeOf(call)})`);
    return { name, declared: `${name}${(parameter.questionToken ?? parameter.initializer) ? "?" : ""}: ${type}` };
  });
}
