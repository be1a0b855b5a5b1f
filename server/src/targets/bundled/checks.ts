import * as ts from "typescript/ast";
import { operatorOf } from "../../compiler/syntax.ts";
import type { Source } from "../../compiler/workspace.ts";
import { startWithComments } from "../../edits/comments.ts";
import type { Draft } from "../../edits/draft.ts";
import { bindsLooserThanAnd, negated } from "../../edits/expressions.ts";
import { indentAt, movedText } from "../../edits/layout.ts";
import { capitalized, freshName, namesIn } from "../../edits/names.ts";
import { styleOf } from "../../edits/style.ts";
import type { Carried, CheckStep, GuardRun } from "../signature-plans.ts";

export interface SpelledChecks {
  /** The checks have become the fields of one object, in place of statements. */
  readonly isObject: boolean;
  /** What the statements must return for the rest to use. */
  readonly result?: string;
}

/** Rewrites the statements that go inside `Validation.accumulate`. */
export function spellChecks(run: GuardRun, draft: Draft, source: Source, fail: string): SpelledChecks {
  const { file, project } = source;
  const { semicolon } = styleOf(file);
  const mustReturnNothing =
    run.carried.length === 0 &&
    !run.whole?.returnsValue &&
    project.program.getCompilerOptions().noImplicitReturns === true;
  for (const step of run.steps) spellStep(step, draft, fail, mustReturnNothing);
  for (const { expression } of run.passes)
    if (expression) draft.replaceSpan(file, { start: expression.parent.getStart(), end: expression.end }, "return");

  const grouped = run.carried.flatMap(({ guards }) => guards);
  if (
    run.steps.length === 0 &&
    grouped.length === run.checks.length &&
    run.carried.every(({ guards }) => guards.length > 0)
  ) {
    for (const value of run.carried) spellGroup(value, draft, fail, `${value.name}:`, ",");
    return { isObject: true };
  }
  const taken = namesIn(...run.checks);
  const fields = run.carried.map((value) => {
    const local =
      value.guards.length > 0 ? freshName(taken, value.name, `valid${capitalized(value.name)}`) : value.expression;
    spellGroup(value, draft, fail, `const ${local} =`, semicolon);
    return local === value.name ? local : `${value.name}: ${local}`;
  });
  return fields.length > 0 ? { isObject: false, result: `{ ${fields.join(", ")} }` } : { isObject: false };
}

/** One conditional expression, whose last branch has the value as the guards narrowed it. */
function spellGroup({ guards, expression }: Carried, draft: Draft, fail: string, head: string, tail: string): void {
  const [first, last] = [guards[0]?.statement, guards.at(-1)?.statement];
  if (!first || !last) return;
  const file = first.getSourceFile();
  const { eol, unit, width } = styleOf(file);
  const indent = indentAt(file.text, first.getStart()) + unit + unit;
  const branches = guards.map(({ statement: { expression: condition }, error }) => {
    const text = movedText(condition, indent);
    const test = ts.isConditionalExpression(condition) || operatorOf(condition) === "," ? `(${text})` : text;
    const inline = `${test} ? ${fail}(${movedText(error, indent)})`;
    if (indent.length + 2 + inline.length <= width && !inline.includes("\n")) return inline;
    return `${test}${eol}${indent}${unit}? ${fail}(${movedText(error, indent + unit)})`;
  });
  const parts = [...branches, expression];
  const inline = `${head} ${parts.join(" : ")}${tail}`;
  const fits = guards.length === 1 && indent.length - unit.length + inline.length <= width && !inline.includes("\n");
  const text = fits ? inline : `${head}${eol}${indent}${parts.join(`${eol}${indent}: `)}${tail}`;
  draft.replaceSpan(file, { start: first.getStart(), end: last.end }, text);
}

function spellStep(step: CheckStep, draft: Draft, fail: string, mustReturnNothing: boolean): void {
  if (step.kind === "assertion") return;
  const node = step.kind === "fail" ? step.exit : step.kind === "delegate" ? step.call : step.statement;
  const file = node.getSourceFile();
  const { eol, semicolon } = styleOf(file);
  const start = node.getStart();
  const line = eol + indentAt(file.text, start) + styleOf(file).unit;

  if (step.kind === "fail") {
    const keyword = /^(throw|return)[ \t]*/.exec(step.exit.getText())?.[0] ?? "";
    draft.replaceSpan(
      file,
      { start, end: start + keyword.length },
      `${step.stops && !mustReturnNothing ? "return " : ""}${fail}(`,
    );
    if (operatorOf(step.error) === ",") draft.wrap(step.error, "(", ")");
    draft.close(file, step.error.end, ")");
    if (!step.stops || !mustReturnNothing) return;
    if (ts.isBlock(step.exit.parent)) draft.close(file, step.exit.end, `${line}return${semicolon}`);
    else draft.wrap(step.exit, "{ ", `${step.exit.getText().endsWith(";") ? "" : ";"} return${semicolon} }`);
  } else if (step.kind === "else") {
    const joins = ts.isBlock(step.after.thenStatement) && file.text.slice(step.after.end, start).trim() === "";
    if (joins) draft.replaceSpan(file, { start: step.after.end, end: start }, " else ");
    else draft.open(file, start, "else ");
  } else if (step.kind === "unless") {
    const condition = step.statement.expression;
    const [open, close] = bindsLooserThanAnd(condition) ? ["(", ")"] : ["", ""];
    draft.wrap(condition, `${step.conditions.map(negated).join(" && ")} && ${open}`, close);
  } else if (step.kind === "checkpoint") {
    if (ts.isBlock(node.parent)) draft.open(file, startWithComments(node), `${fail}.stopIfFailed()${semicolon}${line}`);
    else draft.wrap(node, `{ ${fail}.stopIfFailed(); `, " }");
  } else if (step.validation) {
    draft.replaceSpan(file, { start: step.validation.end, end: step.call.end }, ")");
    draft.open(file, start, `${fail}.ifInvalid(`);
  } else {
    draft.wrap(step.call, `${fail}.ifThrows(() => `, ")");
  }
}
