import * as ts from "typescript/ast";
import { spanOf } from "../../analysis/syntax.ts";
import { endWithComments } from "../../edits/comments.ts";
import { addCompanion, splitOffCompanion } from "../../edits/companion.ts";
import { Draft } from "../../edits/draft.ts";
import { indentAt, lineStart, movedText, needsLeadingSemicolon } from "../../edits/layout.ts";
import { setReturnType, wrappedType } from "../../edits/signatures.ts";
import { arrowHead, styleOf } from "../../edits/style.ts";
import type { LiftedCallPlan, LiftedFunction, OptionCompanionPlan, OptionPlan } from "../../plans/option.ts";
import { nodeOf } from "../../plans/signature.ts";
import { applied, restoreCaller } from "../callers.ts";
import { printIdiom } from "./idioms.ts";
import { printResult } from "./results.ts";
import { HOLE, split, unwrapping, type OptionSyntax, type OptionSyntaxIn } from "./syntax.ts";

export function printOption(plan: OptionPlan, draft: Draft, syntaxIn: OptionSyntaxIn): void {
  for (const caller of plan.callers) {
    const syntax = syntaxIn(("whole" in caller ? caller.whole : nodeOf(caller)).getSourceFile());
    if ("whole" in caller) printIdiom(caller, draft, syntax);
    else restoreCaller(draft, caller, unwrapping(caller.absent, syntax), "option", syntax.pipe);
  }
  for (const lifted of plan.functions) printFunction(lifted, draft, syntaxIn(lifted.source.file));
}

function printFunction(plan: LiftedFunction, draft: Draft, syntax: OptionSyntax): void {
  const { file } = plan.source;
  draft.claim(plan.fn);
  for (const result of plan.results) printResult(result, draft, syntax);
  if (plan.fallsOffTheEnd) returnAtEnd(plan.fn, draft, `return ${syntax.none()}`);
  const type = wrappedType(plan, syntax.type);
  const thrown = plan.results.find((result) => result.kind === "throw")?.statement.expression;
  if (!plan.companion || !thrown) return type === undefined ? undefined : setReturnType(draft, plan.fn, type);
  const { unit, semicolon } = styleOf(file);
  const indent = indentAt(file.text, plan.companion.after.getStart()) + unit + unit;
  const [before, middle, after] = split(
    syntax.around([{ operation: "getOrElse", argument: `() => {${HOLE}}`, widens: true }]),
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

export function printOptionCompanion(plan: OptionCompanionPlan, draft: Draft, syntaxIn: OptionSyntaxIn): void {
  const syntax = syntaxIn(plan.fn.getSourceFile());
  const { unit, semicolon } = styleOf(plan.fn.getSourceFile());
  const summary = `\`${plan.companion.originalName}\`, with None where it ${plan.catches ? "throws" : "gives nothing"}.`;
  addCompanion(draft, plan.companion, summary, wrappedType(plan, syntax.type), (call) => {
    const result = plan.isAsync ? `await ${call}` : call;
    if (!plan.catches) return [`return ${syntax.maker("nullable")}(${result})${semicolon}`];
    const gives = (option: string): string => `${unit}return ${option}${semicolon}`;
    return ["try {", gives(`${syntax.maker("some")}(${result})`), "} catch {", gives(syntax.none()), "}"];
  });
}

export function printLiftedCall(
  { call, options, givesOption }: LiftedCallPlan,
  draft: Draft,
  syntaxIn: OptionSyntaxIn,
): void {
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
    const [before, after] = syntaxIn(file).around([
      { operation: verb, argument: `${arrowHead(option.name, file)}${body}` },
    ]);
    const text = option.argument.getText();
    return before + (before || ts.isLeftHandSideExpression(option.argument) ? text : `(${text})`) + after;
  };
  const inline = nested(0, indent, false);
  const fits = call.getStart() - lineStart(file.text, call.getStart()) + inline.length < width;
  const gap = inline.startsWith("(") && needsLeadingSemicolon(call) ? ";" : "";
  draft.replace(call, gap + (fits ? inline : nested(0, indent, true)));
}

export function returnAtEnd(fn: ts.FunctionLikeDeclaration, draft: Draft, statement: string): void {
  const last = fn.body && ts.isBlock(fn.body) ? fn.body.statements.at(-1) : undefined;
  if (!last) return;
  const file = fn.getSourceFile();
  const { eol, semicolon } = styleOf(file);
  draft.close(file, endWithComments(last), eol + indentAt(file.text, last.getStart()) + statement + semicolon);
}
