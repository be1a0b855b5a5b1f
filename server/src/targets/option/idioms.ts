import * as ts from "typescript/ast";
import { usesOf } from "../../analysis/syntax.ts";
import { endWithComments } from "../../edits/comments.ts";
import { Draft } from "../../edits/draft.ts";
import { arrowBodyBrackets } from "../../edits/expressions.ts";
import { indentAt, movedText } from "../../edits/layout.ts";
import { inPlaceOfName } from "../../edits/operands.ts";
import { removeSteps } from "../../edits/steps.ts";
import { arrowHead, styleOf } from "../../edits/style.ts";
import type { OptionIdiom } from "../../plans/option.ts";
import { applied, applyTo } from "../callers.ts";
import type { StepText } from "../printer.ts";
import { HOLE, split, tailStep, unwrapping, type OptionSyntax } from "./syntax.ts";

/** Drops what stands around `kept` inside `whole`, but for the part from `upTo` on. */
export function trim(draft: Draft, whole: ts.Node, kept: ts.Node, upTo: number = whole.end): void {
  const file = whole.getSourceFile();
  draft.replaceSpan(file, { start: whole.getStart(), end: kept.getStart() }, "");
  draft.replaceSpan(file, { start: kept.end, end: upTo }, "");
}

export function printIdiom(idiom: OptionIdiom, draft: Draft, syntax: OptionSyntax): void {
  const { whole, result } = idiom;
  if (idiom.kind === "lifted") return removeSteps(draft, [idiom.step]);
  if (idiom.kind === "fold") return printFold(idiom, draft, syntax);
  if (idiom.kind === "guarded") return printGuarded(idiom, draft, syntax);
  if (idiom.kind === "value")
    return draft.replace(result, inPlaceOfName(result as ts.Identifier, `${result.getText()}.value`));
  const kept =
    ts.isAwaitExpression(result) && ts.isParenthesizedExpression(result.parent) && result !== whole
      ? result.parent
      : result;
  if (idiom.kind === "fallback") {
    const { fallback, tail, widens } = idiom;
    const [open, close] = arrowBodyBrackets(fallback);
    const [before, middle, after] = split(
      syntax.around([
        ...(tail ? [tailStep(tail, whole)] : []),
        { operation: "getOrElse", argument: `() => ${HOLE}`, widens },
      ]),
    );
    trim(draft, whole, kept, fallback.getStart());
    applyTo(draft, result, [before, middle]);
    return draft.wrap(fallback, open, close + after);
  }
  trim(draft, whole, kept);
  if (idiom.kind === "absent") return applyTo(draft, result, unwrapping(idiom.absent, syntax));
  const [isNegated, step] =
    idiom.kind === "equals"
      ? [!idiom.isEqual, { operation: "contains", argument: idiom.value.getText() } as const]
      : presenceTest(idiom.isPresent, idiom.narrows, syntax);
  applyTo(draft, result, syntax.around([step]));
  if (isNegated) draft.wrap(kept, "!", "");
}

function presenceTest(
  isPresent: boolean,
  narrows: boolean | undefined,
  syntax: OptionSyntax,
): [isNegated: boolean, StepText] {
  const asksForNone = !isPresent && (!narrows || syntax.narrowsByNone);
  return [!isPresent && !asksForNone, { operation: asksForNone ? "isBad" : "isGood" }];
}

function printGuarded(
  { result, name, guard }: OptionIdiom & { kind: "guarded" },
  draft: Draft,
  syntax: OptionSyntax,
): void {
  const file = result.getSourceFile();
  const { eol, semicolon } = styleOf(file);
  const [isNegated, step] = presenceTest(false, true, syntax);
  draft.replace(result, name);
  draft.replace(guard.expression, (isNegated ? "!" : "") + applied(name, syntax.around([step])));
  const line = eol + indentAt(file.text, guard.getStart());
  draft.close(file, endWithComments(guard), `${line}const ${result.getText()} = ${name}.value${semicolon}`);
}

function printFold(
  { result, name, statements, lead, ifAbsent, ifPresent, widens }: OptionIdiom & { kind: "fold" },
  draft: Draft,
  syntax: OptionSyntax,
): void {
  const file = result.getSourceFile();
  const { eol, unit, semicolon } = styleOf(file);
  const start = statements[0]?.getStart() ?? 0;
  const indent = indentAt(file.text, start);
  const branch = (parameter: string, value: ts.Expression): string => {
    const [open, close] = arrowBodyBrackets(value);
    return `${arrowHead(parameter, value)} ${open}${movedText(value, indent + unit)}${close}`;
  };
  const present = branch(usesOf(name, ifPresent).length > 0 ? name : "", ifPresent);
  const argument = syntax.cases(branch("", ifAbsent), present, eol + indent + unit, eol + indent);
  const [before, after] = syntax.around([{ operation: "fold", argument, widens }]);
  draft.replaceSpan(file, { start, end: result.getStart() }, lead);
  draft.replaceSpan(file, { start: result.end, end: statements.at(-1)?.end ?? result.end }, "");
  applyTo(draft, result, [before, after + semicolon]);
}
