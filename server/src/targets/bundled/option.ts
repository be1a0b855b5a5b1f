import * as ts from "typescript/ast";
import { operatorOf } from "../../compiler/syntax.ts";
import { endWithComments } from "../../edits/comments.ts";
import type { Draft } from "../../edits/draft.ts";
import { arrowBodyBrackets } from "../../edits/expressions.ts";
import { indentAt } from "../../edits/layout.ts";
import { setReturnType } from "../../edits/signatures.ts";
import { styleOf } from "../../edits/style.ts";
import type { OptionIdiom, OptionPlan, OptionResult } from "../plans.ts";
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
  if (plan.payload) {
    const type = `${Option}<${plan.payload}>`;
    setReturnType(draft, plan.fn, plan.isAsync ? `Promise<${type}>` : type);
  }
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
  const kept =
    ts.isAwaitExpression(result) && ts.isParenthesizedExpression(result.parent) && result !== whole
      ? result.parent
      : result;
  if (idiom.kind === "test") {
    trim(draft, whole, kept);
    return appendCall(draft, result, idiom.isPresent ? ".isSome()" : ".isNone()");
  }
  const { fallback, property } = idiom;
  const [open, close] = arrowBodyBrackets(fallback);
  trim(draft, whole, kept, fallback.getStart());
  appendCall(draft, result, `${property ? `.map((found) => found.${property})` : ""}.getOrElse(() => `);
  draft.wrap(fallback, open, `${close})`);
}

function spellResult(result: OptionResult, draft: Draft, Option: string): void {
  if (result.kind === "bare") {
    const { statement } = result;
    return draft.close(statement.getSourceFile(), statement.getStart() + "return".length, ` ${Option}.none()`);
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
