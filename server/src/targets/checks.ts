import * as ts from "typescript/ast";
import { operatorOf } from "../analysis/syntax.ts";
import { endWithComments, startWithComments } from "../edits/comments.ts";
import type { Draft } from "../edits/draft.ts";
import { bindsLooserThanAnd, negated } from "../edits/expressions.ts";
import { indentAt, movedText } from "../edits/layout.ts";
import { capitalized, freshName } from "../edits/names.ts";
import { styleOf } from "../edits/style.ts";
import type { Around } from "../libraries/syntax.ts";
import { nodeOfStep, type Carried, type CheckStep, type Guard, type GuardRun } from "../plans/validation.ts";

/** Makes a check wait for the ones that it relies on. */
export function printCondition(step: CheckStep & { kind: "else" | "unless" }, draft: Draft): void {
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

/** `line` starts a line at the depth of the `if`. */
export function printNest({ statement, last, after }: CheckStep & { kind: "nest" }, line: string, draft: Draft): void {
  const file = statement.getSourceFile();
  const { unit } = styleOf(file);
  const span = { start: startWithComments(statement), end: endWithComments(last) };
  const joins = ts.isBlock(after.thenStatement) && file.text.slice(after.end, span.start).trim() === "";
  if (joins) draft.replaceSpan(file, { start: after.end, end: span.start }, ` else {${line}${unit}`);
  else draft.open(file, span.start, `else {${line}${unit}`);
  draft.indent(file, span, unit);
  draft.close(file, span.end, `${line}}`);
}

export interface Choice {
  readonly failure: Around;
  readonly success: string;
}

/**
 * Turns adjacent guards into one conditional expression, whose last branch has what they narrowed. It is written for a
 * place one level further in than they stood.
 */
export function printChoice(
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
export function printExit(exit: ts.Statement, error: ts.Expression, [before, after]: Around, draft: Draft): void {
  const start = exit.getStart();
  const keyword = /^(throw|return)[ \t]*/.exec(exit.getText())?.[0] ?? "";
  draft.replaceSpan(exit.getSourceFile(), { start, end: start + keyword.length }, before);
  if (operatorOf(error) === ",") draft.wrap(error, "(", ")");
  draft.close(exit.getSourceFile(), error.end, after);
}

/** `line` starts a line at the depth of the chain. */
export function printApart({ statement, after }: CheckStep & { kind: "apart" }, line: string, draft: Draft): void {
  draft.replaceSpan(statement.getSourceFile(), { start: after.thenStatement.end, end: statement.getStart() }, line);
}

/** The first `if` of the `else if` chain that a statement is in. */
export function headOf(statement: ts.Node): ts.Node {
  return ts.isIfStatement(statement.parent) && statement.parent.elseStatement === statement
    ? headOf(statement.parent)
    : statement;
}

/** Turns the value's statements into a function, and gives its call. `line` starts a line at that function's depth. */
export function printNamedCheck(
  value: Carried,
  taken: Set<string>,
  line: string,
  { failure, success }: Choice,
  draft: Draft,
): string {
  const [first, last] = [value.statements[0], value.statements.at(-1)] as [ts.Statement, ts.Statement];
  const file = first.getSourceFile();
  const { unit, semicolon } = styleOf(file);
  const name = freshName(taken, `check${capitalized(value.name)}`);
  const span = { start: startWithComments(first), end: endWithComments(last) };
  taken.add(name);
  for (const { exit, error } of value.guards) printExit(exit, error, [`return ${failure[0]}`, failure[1]], draft);
  draft.indent(file, span, unit);
  draft.open(file, span.start, `const ${name} = () => {${line}${unit}`);
  draft.close(file, span.end, `${line}${unit}return ${success}${semicolon}${line}}${semicolon}`);
  return `${name}()`;
}

/** Whether the named checks can all be called at the end, and still give their errors in order. */
export function onlyNamedChecksFollow({ steps, carried }: GuardRun): boolean {
  const starts = carried.flatMap(({ statements }) => statements[0]?.pos ?? []);
  const isInOrder = starts.every((start, index) => start >= (starts[index - 1] ?? 0));
  return isInOrder && steps.every((step) => nodeOfStep(step).end <= (starts[0] ?? 0));
}
