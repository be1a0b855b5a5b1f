import * as ts from "typescript/ast";
import { returnedBy } from "../../../analysis/control-flow.ts";
import { hasEffect } from "../../../analysis/effects.ts";
import { headerOf, namedFunctions, type NamedFunction } from "../../../analysis/named-functions.ts";
import { placeOf, spanOf, usesOf } from "../../../analysis/syntax.ts";
import { attachComments, commentsAt, commentsIn } from "../../../edits/comments.ts";
import type { Draft } from "../../../edits/draft.ts";
import { indentAt, movedText } from "../../../edits/layout.ts";
import { listText } from "../../../edits/lists.ts";
import { asArrowBody } from "../../../edits/operands.ts";
import { arrowHead, styleOf } from "../../../edits/style.ts";
import type { Source } from "../../../project/workspace.ts";
import { decline, type Proposal, type Refactoring } from "../../rule.ts";
import { assertArgumentsAreWritten, findCalls } from "../../signature/calls.ts";
import { assertNoneIsReassigned, asyncSpan, headOf, typeParametersText } from "./head.ts";

export const curryFunction: Refactoring = {
  kind: "refactoring",
  id: "curry-function",
  finds: "A function that could take its parameters one at a time",
  title: "Curry this function",
  level: "action",
  importsNothing: true,
  docs: {
    why: "A curried function can be given its first arguments now, and the rest later.",
    hoverExample: ["prices.map((price) => discount(20, price));", "prices.map(discount(20));"],
    leaveItIf: "every caller gives all the arguments at once",
    manual: `
Offered on the signature of a function or method with two or more required parameters. It then takes one at a time, and
callers in every file are updated. Optional and rest parameters stay with the last required one, and each type parameter
goes where it is first needed. A declaration stays a declaration, so it is still hoisted.

It declines [a signature that cannot change](fixes.md#when-a-signature-cannot-change), and a caller that spreads its
arguments.`,
    example: `
const discount = (percent: number, price: number): number => price * (1 - percent / 100);

export const sale = discount(20, 50);`,
  },
  find: (file) =>
    namedFunctions(file)
      .filter(({ fn, declaration }) => requiredOf(fn).length > 1 && !ts.isObjectLiteralExpression(declaration.parent))
      .map((target) => ({
        anchor: spanOf(target.name),
        extent: headerOf(target),
        message: `${target.name.text} can take its arguments one at a time.`,
        plan: (source) => () => propose(target, source),
      })),
};

function requiredOf({ parameters }: ts.FunctionLikeDeclaration): readonly ts.ParameterDeclaration[] {
  const end = parameters.findIndex((one) => one.questionToken ?? one.initializer ?? one.dotDotDotToken);
  return parameters.slice(0, end < 0 ? undefined : end);
}

function propose(target: NamedFunction, source: Source): Proposal {
  const { fn, body } = target;
  const count = requiredOf(fn).length;
  const early = fn.parameters.slice(0, count - 1);
  assertNoneIsReassigned(early, body);
  const head = headOf(fn);
  if (commentsIn(fn, signatureParts(fn)).some(({ start, end }) => start < head.start || end > head.end))
    decline("A comment between its signature and its body has no place.");
  const { calls, callbacks, reach } = findCalls(target, source);
  const pattern = early.findIndex(({ name }) => !ts.isIdentifier(name));
  for (const { call, source: at } of calls) {
    assertArgumentsAreWritten(call, count);
    if (pattern >= 0 && call.arguments.slice(pattern + 1).some((argument) => hasEffect(argument, at)))
      decline(`An argument would be taken apart before a later one has had its effect. (${placeOf(call)})`);
  }
  const groups = [...early.map((one) => [one]), fn.parameters.slice(count - 1)];
  const keepsTypesTogether = calls.some(({ call }) => call.typeArguments);
  const write = (draft: Draft): void => {
    for (const { call } of calls) splitArguments(draft, call, count);
    for (const { reference, parameters } of callbacks) {
      const lists = [...parameters.slice(0, count - 1), parameters.slice(count - 1).join(", ")];
      draft.wrap(
        reference,
        `${arrowHead(parameters.join(", "), reference)} `,
        lists.map((list) => `(${list})`).join(""),
      );
    }
    writeFunction(draft, target, groups, keepsTypesTogether);
  };
  // Types that are inferred call by call may come out different, and flow on from the callers.
  return { plans: [{ kind: "plain", write }], reach: fn.typeParameters ? "project" : reach };
}

function signatureParts({ typeParameters, parameters, type, body }: ts.FunctionLikeDeclaration): ts.Node[] {
  return [...(typeParameters ?? []), ...parameters, type, body].filter((part) => part !== undefined);
}

function splitArguments(draft: Draft, call: ts.CallExpression, count: number): void {
  const file = call.getSourceFile();
  const { text } = file;
  const [first, ...later] = call.arguments.slice(0, count);
  const isBroken = !!first && text.slice(first.pos, first.getStart()).includes("\n");
  const closingLine = styleOf(file).eol + indentAt(text, call.end - 1);
  for (const next of later) {
    // A node's full start is just after the comma before it.
    const comma = next.pos - 1;
    const lineEnd = ts.getTrailingCommentRanges(text, next.pos)?.at(-1)?.end ?? next.pos;
    if (isBroken && text.slice(next.pos, next.getStart()).includes("\n"))
      draft.close(file, lineEnd, `${closingLine})(`);
    else draft.replaceSpan(file, { start: comma, end: commentsAt(text, next.pos)[0]?.start ?? next.getStart() }, ")(");
  }
}

type Groups = readonly (readonly ts.ParameterDeclaration[])[];

/** For each type parameter, the first group that mentions it, itself or through another's constraint. */
function placesOf(variables: readonly ts.TypeParameterDeclaration[], groups: Groups): number[] {
  const mentions = (node: ts.Node, { name }: ts.TypeParameterDeclaration): boolean =>
    usesOf(name.text, node).length > 0;
  let places = variables.map((variable) => {
    const first = groups.findIndex((group) => group.some((parameter) => mentions(parameter, variable)));
    return first < 0 ? groups.length - 1 : first;
  });
  for (const _ of variables) {
    const sofar = places;
    places = variables.map((variable) =>
      Math.min(...variables.flatMap((other, index) => (mentions(other, variable) ? (sofar[index] ?? 0) : []))),
    );
  }
  return places;
}

function writeFunction(draft: Draft, target: NamedFunction, groups: Groups, keepsTypesTogether: boolean): void {
  const { fn, body, isAsync } = target;
  const file = fn.getSourceFile();
  const style = styleOf(file);
  const { eol, unit, semicolon } = style;
  const isArrow = ts.isArrowFunction(fn);
  const head = headOf(fn);
  const variables = fn.typeParameters ?? [];
  const places = keepsTypesTogether ? variables.map(() => 0) : placesOf(variables, groups);
  const comments = attachComments(fn, fn.parameters, signatureParts(fn));

  const indent = indentAt(file.text, fn.getStart());
  const heads = (at: string): string[] =>
    groups.map((group, index) => {
      const isLast = index === groups.length - 1;
      const generics = variables.filter((_, place) => places[place] === index);
      const open = `${isLast && isAsync ? "async " : ""}${typeParametersText(generics, isArrow || index > 0)}(`;
      const close = `)${isLast && fn.type ? `: ${movedText(fn.type, at)}` : ""}`;
      const items = group.map((one) => ({ text: (to: string) => movedText(one, to), comments: comments.get(one) }));
      return listText(open, items, close, style)(at);
    });
  const dropped = asyncSpan(fn);
  if (dropped) draft.replaceSpan(file, dropped, "");

  const inner = indent + unit;
  const joined = (parts: readonly string[], lead: number, at: string): string => {
    const inline = parts.join(" => ");
    return lead + inline.length + " => {".length <= style.width ? inline : parts.join(` =>${eol}${at}`);
  };
  if (isArrow) {
    const column = file.getLineAndCharacterOfPosition(head.start).character;
    const text = joined(heads(indent), column, inner);
    if (!text.includes(`=>${eol}`)) return draft.replaceSpan(file, head, text);
    const gap = /[ \t]*$/.exec(file.text.slice(0, dropped?.start ?? head.start).slice(-20))?.[0].length ?? 0;
    const start = dropped?.start ?? head.start;
    draft.replaceSpan(file, { start: start - gap, end: start }, "");
    draft.replaceSpan(file, head, eol + inner + heads(inner).join(` =>${eol}${inner}`));
    return draft.indent(file, { start: head.end, end: body.end }, unit);
  }
  const opening = `${heads(indent)[0]} {${eol}${inner}return ${joined(heads(inner).slice(1), inner.length + 7, inner + unit)} =>`;
  const result = ts.isBlock(body) ? returnedBy(body) : undefined;
  const isShort = result && commentsIn(body, [result]).length === 0 && !result.getText().includes("\n");
  if (isShort && asArrowBody(result.getText(), result) === result.getText()) {
    const fits = (opening.split("\n").at(-1)?.length ?? 0) + result.getWidth() + 2 <= style.width;
    draft.replaceSpan(file, { start: head.start, end: result.getStart() }, opening + (fits ? " " : eol + inner + unit));
    return draft.replaceSpan(file, { start: result.end, end: body.end }, `${semicolon}${eol}${indent}}`);
  }
  draft.replaceSpan(file, { start: head.start, end: body.getStart() }, `${opening} `);
  draft.indent(file, spanOf(body), unit);
  draft.close(file, body.end, `${semicolon}${eol}${indent}}`);
}
