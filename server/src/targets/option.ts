import * as ts from "typescript/ast";
import { operatorOf, spanOf, usesOf } from "../analysis/syntax.ts";
import { endWithComments } from "../edits/comments.ts";
import { addCompanion, splitOffCompanion } from "../edits/companion.ts";
import type { Draft } from "../edits/draft.ts";
import { arrowBodyBrackets } from "../edits/expressions.ts";
import { indentAt, lineStart, movedText, needsLeadingSemicolon } from "../edits/layout.ts";
import { setReturnType, wrappedType } from "../edits/signatures.ts";
import { styleOf } from "../edits/style.ts";
import {
  nodeOf,
  type LiftedCallPlan,
  type OptionCompanionPlan,
  type OptionIdiom,
  type OptionPlan,
  type OptionResult,
} from "../plans/signature.ts";
import { applied, applyTo, restoreCaller, type Around } from "./callers.ts";

export interface OptionStep {
  readonly verb: "map" | "flatMap" | "getOrElse" | "fold" | "isSome" | "isNone" | "toUndefined" | "toNull";
  readonly argument?: string;
  /** The two cases give different types. */
  readonly widens?: boolean;
}

/** How a library writes Option in one file. Asking for a word imports it. */
export interface OptionWords {
  type(payload: string): string;
  none(): string;
  maker(kind: "some" | "nullable"): string;
  around(steps: readonly OptionStep[]): Around;
  readonly pipe?: () => string;
  /** The argument of `fold`. Each case starts with `line`, and `end` follows the last. */
  cases(ifAbsent: string, ifPresent: string, line: string, end: string): string;
}

export type WordsIn = (file: ts.SourceFile) => OptionWords;

/** Stands in a step's argument for code that stays where it is. */
const HOLE = "\0";

function split([before, after]: Around): [before: string, middle: string, after: string] {
  const [middle = "", end = ""] = after.split(HOLE);
  return [before, middle, end];
}

export function spellOption(plan: OptionPlan, draft: Draft, wordsIn: WordsIn): void {
  const file = plan.fn.getSourceFile();
  const words = wordsIn(file);
  for (const caller of plan.callers) {
    const own = wordsIn(("whole" in caller ? caller.whole : nodeOf(caller)).getSourceFile());
    if ("whole" in caller) spellIdiom(caller, draft, own);
    else {
      const unwrap = own.around([{ verb: plan.absent === "null" ? "toNull" : "toUndefined" }]);
      restoreCaller(draft, caller, unwrap, "option", own.pipe);
    }
  }
  for (const result of plan.results) spellResult(result, draft, words);
  if (plan.fallsOffTheEnd) returnAtEnd(plan.fn, draft, `return ${words.none()}`);
  const type = wrappedType(plan, words.type);
  const thrown = plan.results.find((result) => result.kind === "throw")?.statement.expression;
  if (!plan.companion || !thrown) return type === undefined ? undefined : setReturnType(draft, plan.fn, type);
  const { unit, semicolon } = styleOf(file);
  const indent = indentAt(file.text, plan.companion.after.getStart()) + unit + unit;
  const [before, middle, after] = split(
    words.around([{ verb: "getOrElse", argument: `() => {${HOLE}}`, widens: true }]),
  );
  splitOffCompanion(
    draft,
    plan.companion,
    `\`${plan.companion.originalName}\`, with None where it throws.`,
    type,
    (call) => [
      `return ${applied(plan.isAsync ? `await ${call}` : call, [before, middle])}`,
      `${unit}throw ${movedText(thrown, indent)}${semicolon}`,
      after + semicolon,
    ],
  );
}

export function spellOptionCompanion(plan: OptionCompanionPlan, draft: Draft, wordsIn: WordsIn): void {
  const words = wordsIn(plan.fn.getSourceFile());
  const { unit, semicolon } = styleOf(plan.fn.getSourceFile());
  const summary = `\`${plan.companion.originalName}\`, with None where it ${plan.catches ? "throws" : "gives nothing"}.`;
  addCompanion(draft, plan.companion, summary, wrappedType(plan, words.type), (call) => {
    const result = plan.isAsync ? `await ${call}` : call;
    if (!plan.catches) return [`return ${words.maker("nullable")}(${result})${semicolon}`];
    const gives = (option: string): string => `${unit}return ${option}${semicolon}`;
    return ["try {", gives(`${words.maker("some")}(${result})`), "} catch {", gives(words.none()), "}"];
  });
}

export function spellLiftedCall({ call, options, givesOption }: LiftedCallPlan, draft: Draft, wordsIn: WordsIn): void {
  const file = call.getSourceFile();
  const { eol, unit, width } = styleOf(file);
  const indent = indentAt(file.text, call.getStart());
  const substitutions = options.map(({ argument, name }) => ({ ...spanOf(argument), text: name }));
  const nested = (depth: number, at: string, isBroken: boolean): string => {
    const option = options[depth];
    if (!option) return movedText(call, at, substitutions);
    const inner = nested(depth + 1, isBroken ? at + unit : at, isBroken);
    const verb = givesOption || depth < options.length - 1 ? "flatMap" : "map";
    const body = isBroken ? `${eol}${at}${unit}${inner},${eol}${at}` : ` ${inner}`;
    const [before, after] = wordsIn(file).around([{ verb, argument: `(${option.name}) =>${body}` }]);
    const text = option.argument.getText();
    return before + (before || ts.isLeftHandSideExpression(option.argument) ? text : `(${text})`) + after;
  };
  const inline = nested(0, indent, false);
  const fits = call.getStart() - lineStart(file.text, call.getStart()) + inline.length < width;
  const gap = inline.startsWith("(") && needsLeadingSemicolon(call) ? ";" : "";
  draft.replace(call, gap + (fits ? inline : nested(0, indent, true)));
}

/** Drops what stands around `kept` inside `whole`, but for the part from `upTo` on. */
function trim(draft: Draft, whole: ts.Node, kept: ts.Node, upTo: number = whole.end): void {
  const file = whole.getSourceFile();
  draft.replaceSpan(file, { start: whole.getStart(), end: kept.getStart() }, "");
  draft.replaceSpan(file, { start: kept.end, end: upTo }, "");
}

function spellIdiom(idiom: OptionIdiom, draft: Draft, words: OptionWords): void {
  const { whole, result } = idiom;
  if (idiom.kind === "lifted") return trim(draft, whole, result);
  if (idiom.kind === "fold") return spellFold(idiom, draft, words);
  const kept =
    ts.isAwaitExpression(result) && ts.isParenthesizedExpression(result.parent) && result !== whole
      ? result.parent
      : result;
  if (idiom.kind === "test") {
    trim(draft, whole, kept);
    return applyTo(draft, result, words.around([{ verb: idiom.isPresent ? "isSome" : "isNone" }]));
  }
  const { tail } = idiom;
  const mapped: OptionStep[] = tail ? [{ verb: "map", argument: `(${tail.name}) => ${tail.name}${tail.text}` }] : [];
  if (idiom.kind === "chain") {
    trim(draft, whole, kept);
    return applyTo(draft, result, words.around([...mapped, { verb: "toUndefined" }]));
  }
  const { fallback, widens } = idiom;
  const [open, close] = arrowBodyBrackets(fallback);
  const [before, middle, after] = split(
    words.around([...mapped, { verb: "getOrElse", argument: `() => ${HOLE}`, widens }]),
  );
  trim(draft, whole, kept, fallback.getStart());
  applyTo(draft, result, [before, middle]);
  draft.wrap(fallback, open, close + after);
}

function spellFold(
  { result, name, statements, lead, ifAbsent, ifPresent, widens }: OptionIdiom & { kind: "fold" },
  draft: Draft,
  words: OptionWords,
): void {
  const file = result.getSourceFile();
  const { eol, unit, semicolon } = styleOf(file);
  const start = statements[0]?.getStart() ?? 0;
  const indent = indentAt(file.text, start);
  const branch = (parameter: string, value: ts.Expression): string => {
    const [open, close] = arrowBodyBrackets(value);
    return `(${parameter}) => ${open}${movedText(value, indent + unit)}${close}`;
  };
  const present = branch(usesOf(name, ifPresent).length > 0 ? name : "", ifPresent);
  const argument = words.cases(branch("", ifAbsent), present, eol + indent + unit, eol + indent);
  const [before, after] = words.around([{ verb: "fold", argument, widens }]);
  draft.replaceSpan(file, { start, end: result.getStart() }, lead);
  draft.replaceSpan(file, { start: result.end, end: statements.at(-1)?.end ?? result.end }, "");
  applyTo(draft, result, [before, after + semicolon]);
}

function spellResult(result: OptionResult, draft: Draft, words: OptionWords): void {
  if (result.kind === "bare") {
    const { statement } = result;
    return draft.close(statement.getSourceFile(), statement.getStart() + "return".length, ` ${words.none()}`);
  }
  if (result.kind === "throw") {
    const { statement } = result;
    const span = { start: statement.getStart(), end: statement.expression.end };
    return draft.replaceSpan(statement.getSourceFile(), span, `return ${words.none()}`);
  }
  if (result.kind === "none") return draft.replace(result.node, words.none());
  const { node, value } = result;
  trim(draft, node, value);
  if (result.kind === "option") return undefined;
  if (operatorOf(value) === "," || (result.awaits && !ts.isUnaryExpression(value))) draft.wrap(value, "(", ")");
  // Minified code has no space between `return` and a bracket or a quote.
  const gap = /\w/.test(node.getSourceFile().text[node.getStart() - 1] ?? "") ? " " : "";

  return draft.wrap(value, `${gap}${words.maker(result.kind)}(${result.awaits ? "await " : ""}`, ")");
}

export function returnAtEnd(fn: ts.FunctionLikeDeclaration, draft: Draft, statement: string): void {
  const last = fn.body && ts.isBlock(fn.body) ? fn.body.statements.at(-1) : undefined;
  if (!last) return;
  const file = fn.getSourceFile();
  const { eol, semicolon } = styleOf(file);
  draft.close(file, endWithComments(last), eol + indentAt(file.text, last.getStart()) + statement + semicolon);
}
