import * as ts from "typescript/ast";
import { operatorOf } from "../analysis/syntax.ts";
import type { Draft } from "../edits/draft.ts";
import { bindsLooserThanAnd, negated } from "../edits/expressions.ts";
import { indentAt, movedText } from "../edits/layout.ts";
import { styleOf } from "../edits/style.ts";
import type { CheckStep, Guard } from "../plans/signature.ts";
import type { Around } from "./callers.ts";

/** Makes a check wait for the ones that it relies on. */
export function spellCondition(step: CheckStep & { kind: "else" | "unless" }, draft: Draft): void {
  const file = step.statement.getSourceFile();
  const start = step.statement.getStart();
  if (step.kind === "else") {
    const { thenStatement: then } = step.after;
    const joins =
      ts.isBlock(then) && then.getText().includes("\n") && file.text.slice(step.after.end, start).trim() === "";
    if (joins) draft.replaceSpan(file, { start: step.after.end, end: start }, " else ");
    else draft.open(file, start, "else ");
  } else {
    const condition = step.statement.expression;
    const [open, close] = bindsLooserThanAnd(condition) ? ["(", ")"] : ["", ""];
    draft.wrap(condition, `${step.conditions.map(negated).join(" && ")} && ${open}`, close);
  }
}

export interface Choice {
  readonly failure: Around;
  readonly success: string;
}

/**
 * Turns adjacent guards into one conditional expression, whose last branch has what they narrowed. It is written for a
 * place one level further in than they stood.
 */
export function spellChoice(
  guards: readonly Guard[],
  draft: Draft,
  { failure, success }: Choice,
  head: string,
  tail: string,
): void {
  const [first, last] = [guards[0]?.statement, guards.at(-1)?.statement];
  if (!first || !last) return;
  const file = first.getSourceFile();
  const { eol, unit, width } = styleOf(file);
  const indent = indentAt(file.text, first.getStart()) + unit + unit;
  const branches = guards.map(({ statement: { expression: condition }, error }) => {
    const text = movedText(condition, indent);
    const test = ts.isConditionalExpression(condition) || operatorOf(condition) === "," ? `(${text})` : text;
    const inline = `${test} ? ${failure.join(movedText(error, indent))}`;
    if (indent.length + 2 + inline.length <= width && !inline.includes("\n")) return inline;
    return `${test}${eol}${indent}${head ? unit : ""}? ${failure.join(movedText(error, indent + (head ? unit : "")))}`;
  });
  const parts = [...branches, success];
  const inline = head + parts.join(" : ") + tail;
  const fits = guards.length === 1 && indent.length - unit.length + inline.length <= width && !inline.includes("\n");
  const opening = head && head.trimEnd() + eol + indent;
  const text = fits ? inline : opening + parts.join(`${eol}${indent}: `) + tail;
  draft.replaceSpan(file, { start: first.getStart(), end: last.end }, text);
}

/** Replaces the keyword of a `throw` or a `return`, and closes after the error. */
export function spellExit(exit: ts.Statement, error: ts.Expression, [before, after]: Around, draft: Draft): void {
  const start = exit.getStart();
  const keyword = /^(throw|return)[ \t]*/.exec(exit.getText())?.[0] ?? "";
  draft.replaceSpan(exit.getSourceFile(), { start, end: start + keyword.length }, before);
  if (operatorOf(error) === ",") draft.wrap(error, "(", ")");
  draft.close(exit.getSourceFile(), error.end, after);
}

/** `line` starts a line at the depth of the chain. */
export function spellApart({ statement, after }: CheckStep & { kind: "apart" }, line: string, draft: Draft): void {
  draft.replaceSpan(statement.getSourceFile(), { start: after.thenStatement.end, end: statement.getStart() }, line);
}

/** The first `if` of the `else if` chain that a statement is in. */
export function headOf(statement: ts.Node): ts.Node {
  return ts.isIfStatement(statement.parent) && statement.parent.elseStatement === statement
    ? headOf(statement.parent)
    : statement;
}
