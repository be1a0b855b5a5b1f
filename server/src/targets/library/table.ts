import * as ts from "typescript/ast";
import { usesOf } from "../../analysis/syntax.ts";
import { commentsIn, endWithComments, startWithComments } from "../../edits/comments.ts";
import type { Draft } from "../../edits/draft.ts";
import { indentAt } from "../../edits/layout.ts";
import { capitalized, freshName, namesIn } from "../../edits/names.ts";
import { styleOf } from "../../edits/style.ts";
import type { ValidationSyntax } from "../../libraries/syntax.ts";
import type { Carried, Guard } from "../../plans/validation.ts";
import type { Source } from "../../project/workspace.ts";
import { printChoice, printExit, printNamedCheck } from "../checks.ts";
import { unsupported } from "../target.ts";
import { fallsThrough, returnsIn, printSuccess, stopWith, type Run } from "./results.ts";
import { mayCrashAfterAnError } from "./statements.ts";

interface Row {
  /** Each runs only if the one before it passed. */
  readonly guards: Guard[];
  readonly value?: Carried;
}

export interface Rows {
  /** Guards that all the others need. */
  readonly gates: readonly Guard[];
  readonly rows: readonly Row[];
}

/** The checks as independent rows, if they are nothing but guards. */
export function tableOf(run: Run, source: Source): Rows | undefined {
  const gates: Guard[] = [];
  const rows: Row[] = [];
  if (run.whole || run.steps.some(({ kind }) => kind !== "fail" && kind !== "else")) return undefined;
  const isNamed = run.carried.some((value) => value.isNamed);
  for (const statement of run.checks) {
    const value = run.carried.find(({ statements }) => statements.includes(statement));
    if (value) {
      if (value.statements[0] === statement) rows.push({ guards: [...value.guards], value });
      continue;
    }
    if (isNamed && ts.isVariableStatement(statement)) continue;
    if (!ts.isIfStatement(statement) || statement.elseStatement) return undefined;
    const then = statement.thenStatement;
    const only = ts.isBlock(then) && then.statements.length === 1 ? then.statements[0] : then;
    const step = run.steps.find((one) => one.kind === "fail" && one.exit === only);
    if (step?.kind !== "fail" || (step.stops && rows.length > 0)) return undefined;
    const guard = { statement, exit: step.exit, error: step.error };
    const joins = run.steps.some((one) => one.kind === "else" && one.statement === statement);
    const hasComments = commentsIn(statement, [statement.expression, step.error]).length > 0;
    if (
      !step.stops &&
      (hasComments || (joins && source.file.text.slice(statement.pos, statement.getStart()).trim() !== ""))
    )
      return undefined;
    if (step.stops) gates.push(guard);
    else if (joins) rows.at(-1)?.guards.push(guard);
    else rows.push({ guards: [guard] });
  }
  const isWhole = !isNamed || rows.every(({ value }) => value);
  return isWhole && !mayCrashAfterAnError(run, source) ? { gates, rows } : undefined;
}

/** Each row becomes one result, and the library combines them. */
export function printTable(run: Run, { gates, rows }: Rows, draft: Draft, syntax: ValidationSyntax): void {
  const [first, last] = [rows[0]?.guards[0]?.statement, run.checks.at(-1)];
  if (!first || !last) return;
  const file = first.getSourceFile();
  const { eol, unit, semicolon } = styleOf(file);
  const taken = namesIn(run.fn);
  const claim = (...wishes: [string, ...string[]]): string => {
    const name = freshName(taken, ...(wishes as [string]));
    taken.add(name);
    return name;
  };
  const names = rows.map(({ value }) => value && claim(value.name, `valid${capitalized(value.name)}`));
  for (const [index, { value }] of rows.entries()) if (value) rename(value, names[index] ?? "", run, draft);
  for (const statement of returnsIn(run.rest)) printSuccess(statement, run, draft, syntax);
  for (const { exit, error } of gates) printExit(exit, error, stopWith(undefined, syntax), draft);

  const table = syntax.table(run.errorType, claim);
  const span = { start: startWithComments(first), end: endWithComments(last) };
  const line = eol + indentAt(file.text, first.getStart());
  const calls = rows.flatMap(({ guards, value }) => {
    const choice = { failure: table.failure, success: value ? syntax.success().join(value.expression) : syntax.unit() };
    if (value?.isNamed) return [printNamedCheck(value, taken, line, choice, draft)];
    printChoice(guards, draft, choice, "", ",");
    return [];
  });
  const bound = names.slice(0, names.findLastIndex((name) => name) + 1);
  const closing = table.closing(`[${bound.join(", ")}]`);
  const opening = table.opening.join(semicolon + line);
  if (run.finalReturn) draft.replaceSpan(file, { start: span.end, end: run.finalReturn.end }, "");
  if (calls.length > 0)
    draft.close(file, span.end, line + opening + calls.map((call) => `${line}${unit}${call},`).join(""));
  else {
    draft.indent(file, span, unit);
    draft.open(file, span.start, opening + line + unit);
  }
  draft.close(file, span.end, closing.map((statement) => line + statement + semicolon).join(""));
  const end = run.rest.at(-1);
  if (end && fallsThrough(run.rest, run))
    draft.close(file, endWithComments(end), `${line}return ${syntax.unit()}${semicolon}`);
}

/** The rest stays in the function, so a narrowed parameter needs a new name there. */
function rename({ name: old, expression, uses }: Carried, name: string, { rest }: Run, draft: Draft): void {
  for (const use of old === expression ? rest.flatMap((statement) => usesOf(old, statement)) : uses) {
    const { parent } = use;
    if (ts.isShorthandPropertyAssignment(parent)) draft.replace(use, `${old}: ${name}`);
    else if (ts.isPropertyAssignment(parent) && parent.name.getText() === name) draft.replace(parent, name);
    else if (!ts.isAccessExpression(parent) && "name" in parent && parent.name === use)
      unsupported(`The name ${old} is declared twice.`);
    else draft.replace(use, name);
  }
}
