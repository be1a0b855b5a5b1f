import * as ts from "typescript/ast";
import { operatorOf, spanOf, usesOf } from "../../compiler/syntax.ts";
import { endWithComments } from "../../edits/comments.ts";
import type { Draft } from "../../edits/draft.ts";
import { arrowBodyBrackets } from "../../edits/expressions.ts";
import { indentAt, lineStart, movedText, needsLeadingSemicolon } from "../../edits/layout.ts";
import { setReturnType, wrappedType } from "../../edits/signatures.ts";
import { styleOf } from "../../edits/style.ts";
import { addTwin, splitOffTwin } from "../../edits/twin.ts";
import type { CompanionPlan, LiftedCallPlan, OptionIdiom, OptionPlan, OptionResult } from "../signature-plans.ts";
import { appendCall, restoreCaller } from "./callers.ts";
import type { Importer } from "./runtime-import.ts";

export function spellOption(plan: OptionPlan, draft: Draft, use: Importer): void {
  const [Option = ""] = use([{ name: "Option" }]);
  for (const caller of plan.callers) {
    if ("whole" in caller) spellIdiom(caller, draft);
    else restoreCaller(draft, caller, plan.absent === "null" ? "toNull()" : "toUndefined()", "option");
  }
  for (const result of plan.results) spellResult(result, draft, Option);
  if (plan.fallsOffTheEnd) returnAtEnd(plan.fn, draft, `return ${Option}.none()`);
  const type = wrappedType(plan, (payload) => `${Option}<${payload}>`);
  const thrown = plan.results.find((result) => result.kind === "throw")?.statement.expression;
  if (!plan.twin || !thrown) return type === undefined ? undefined : setReturnType(draft, plan.fn, type);
  const { unit, semicolon } = styleOf(thrown.getSourceFile());
  const indent = indentAt(thrown.getSourceFile().text, plan.twin.after.getStart()) + unit + unit;
  splitOffTwin(draft, plan.twin, `\`${plan.twin.originalName}\`, with None where it throws.`, type, (call) => [
    `return ${plan.isAsync ? `(await ${call})` : call}.getOrElse(() => {`,
    `${unit}throw ${movedText(thrown, indent)}${semicolon}`,
    `})${semicolon}`,
  ]);
}

export function spellCompanion(plan: CompanionPlan, draft: Draft, use: Importer): void {
  const [Option = ""] = use([{ name: "Option" }]);
  const { unit, semicolon } = styleOf(plan.fn.getSourceFile());
  const type = wrappedType(plan, (payload) => `${Option}<${payload}>`);
  const summary = `\`${plan.twin.originalName}\`, with None where it ${plan.catches ? "throws" : "gives nothing"}.`;
  addTwin(draft, plan.twin, summary, type, (call) => {
    const result = plan.isAsync ? `await ${call}` : call;
    if (!plan.catches) return [`return ${Option}.fromNullable(${result})${semicolon}`];
    const gives = (option: string): string => `${unit}return ${Option}.${option}${semicolon}`;
    return ["try {", gives(`some(${result})`), "} catch {", gives("none()"), "}"];
  });
}

export function spellLiftedCall({ call, options, givesOption }: LiftedCallPlan, draft: Draft): void {
  const file = call.getSourceFile();
  const { eol, unit, width } = styleOf(file);
  const indent = indentAt(file.text, call.getStart());
  const openings = options.map(({ argument, name }, index) => {
    const method = givesOption || index < options.length - 1 ? "flatMap" : "map";
    const receiver = ts.isLeftHandSideExpression(argument) ? argument.getText() : `(${argument.getText()})`;
    return `${receiver}.${method}((${name}) =>`;
  });
  const body = (at: string): string =>
    movedText(
      call,
      at,
      options.map(({ argument, name }) => ({ ...spanOf(argument), text: name })),
    );
  const inline = `${openings.join(" ")} ${body(indent)}${")".repeat(options.length)}`;
  const fits = call.getStart() - lineStart(file.text, call.getStart()) + inline.length < width;
  const nested = (depth: number, at: string): string =>
    depth === openings.length
      ? body(at)
      : `${openings[depth]}${eol}${at}${unit}${nested(depth + 1, at + unit)},${eol}${at})`;
  const gap = inline.startsWith("(") && needsLeadingSemicolon(call) ? ";" : "";
  draft.replace(call, gap + (fits ? inline : nested(0, indent)));
}

/** Drops what stands around `kept` inside `whole`, but for the part from `upTo` on. */
function trim(draft: Draft, whole: ts.Node, kept: ts.Node, upTo: number = whole.end): void {
  const file = whole.getSourceFile();
  draft.replaceSpan(file, { start: whole.getStart(), end: kept.getStart() }, "");
  draft.replaceSpan(file, { start: kept.end, end: upTo }, "");
}

function spellIdiom(idiom: OptionIdiom, draft: Draft): void {
  const { whole, result } = idiom;
  if (idiom.kind === "lifted") return trim(draft, whole, result);
  if (idiom.kind === "fold") return spellFold(idiom, draft);
  const kept =
    ts.isAwaitExpression(result) && ts.isParenthesizedExpression(result.parent) && result !== whole
      ? result.parent
      : result;
  if (idiom.kind === "test") {
    trim(draft, whole, kept);
    return appendCall(draft, result, idiom.isPresent ? ".isSome()" : ".isNone()");
  }
  const mapped = idiom.tail ? `.map((${idiom.tail.name}) => ${idiom.tail.name}${idiom.tail.text})` : "";
  if (idiom.kind === "chain") {
    trim(draft, whole, kept);
    return appendCall(draft, result, `${mapped}.toUndefined()`);
  }
  const { fallback } = idiom;
  const [open, close] = arrowBodyBrackets(fallback);
  trim(draft, whole, kept, fallback.getStart());
  appendCall(draft, result, `${mapped}.getOrElse(() => `);
  draft.wrap(fallback, open, `${close})`);
}

function spellFold(
  { result, name, statements, lead, ifAbsent, ifPresent }: OptionIdiom & { kind: "fold" },
  draft: Draft,
): void {
  const file = result.getSourceFile();
  const { eol, unit, semicolon } = styleOf(file);
  const start = statements[0]?.getStart() ?? 0;
  const indent = indentAt(file.text, start);
  const branch = (parameter: string, value: ts.Expression): string => {
    const [open, close] = arrowBodyBrackets(value);
    return `${eol}${indent}${unit}(${parameter}) => ${open}${movedText(value, indent + unit)}${close},`;
  };
  const branches = branch("", ifAbsent) + branch(usesOf(name, ifPresent).length > 0 ? name : "", ifPresent);
  draft.replaceSpan(file, { start, end: result.getStart() }, lead);
  draft.replaceSpan(file, { start: result.end, end: statements.at(-1)?.end ?? result.end }, "");
  appendCall(draft, result, `.fold(${branches}${eol}${indent})${semicolon}`);
}

function spellResult(result: OptionResult, draft: Draft, Option: string): void {
  if (result.kind === "bare") {
    const { statement } = result;
    return draft.close(statement.getSourceFile(), statement.getStart() + "return".length, ` ${Option}.none()`);
  }
  if (result.kind === "throw") {
    const { statement } = result;
    const span = { start: statement.getStart(), end: statement.expression.end };
    return draft.replaceSpan(statement.getSourceFile(), span, `return ${Option}.none()`);
  }
  if (result.kind === "none") return draft.replace(result.node, `${Option}.none()`);
  const { node, value } = result;
  trim(draft, node, value);
  if (result.kind === "option") return undefined;
  if (operatorOf(value) === "," || (result.awaits && !ts.isUnaryExpression(value))) draft.wrap(value, "(", ")");
  // Minified code has no space between `return` and a bracket or a quote.
  const gap = /\w/.test(node.getSourceFile().text[node.getStart() - 1] ?? "") ? " " : "";
  const wrapper = result.kind === "some" ? "some" : "fromNullable";
  return draft.wrap(value, `${gap}${Option}.${wrapper}(${result.awaits ? "await " : ""}`, ")");
}

function returnAtEnd(fn: ts.FunctionLikeDeclaration, draft: Draft, statement: string): void {
  const last = fn.body && ts.isBlock(fn.body) ? fn.body.statements.at(-1) : undefined;
  if (!last) return;
  const file = fn.getSourceFile();
  const { eol, semicolon } = styleOf(file);
  draft.close(file, endWithComments(last), eol + indentAt(file.text, last.getStart()) + statement + semicolon);
}
