import * as ts from "typescript/ast";
import { mayComplete } from "../../analysis/control-flow.ts";
import { absentLiteral, collectOwn, operatorOf } from "../../analysis/syntax.ts";
import type { Draft } from "../../edits/draft.ts";
import type { Around, ValidationSyntax } from "../../libraries/syntax.ts";
import type { Signature } from "../../plans/signature.ts";
import type { GuardRun } from "../../plans/validation.ts";
import { unsupported } from "../target.ts";

export type Run = GuardRun & Signature & { readonly errorType: string };

/** Makes a `return` give a success. */
export function printSuccess(statement: ts.ReturnStatement, run: Run, draft: Draft, syntax: ValidationSyntax): void {
  const { expression } = statement;
  if (!expression) return printReturnOf(statement, syntax.unit(), draft);
  const isPromise = run.promises.includes(expression);
  if (isPromise && ts.findAncestor(statement, (node) => (node === run.fn ? "quit" : ts.isTryStatement(node))))
    unsupported("It returns a promise from inside `try`, where awaiting it would change what is caught.");
  if (operatorOf(expression) === "," || (isPromise && !ts.isUnaryExpression(expression)))
    draft.wrap(expression, "(", ")");
  const [before, after] = syntax.success();
  const gap = expression.getStart() === statement.getStart() + "return".length ? " " : "";
  draft.wrap(expression, gap + before + (isPromise ? "await " : ""), after);
}

/** Gives a `return` that has no value, or an absent one, this one. */
export function printReturnOf(statement: ts.ReturnStatement, value: string, draft: Draft): void {
  const start = statement.getStart();
  const end = statement.expression?.end ?? start + "return".length;
  draft.replaceSpan(statement.getSourceFile(), { start, end }, `return ${value}`);
}

export function givesNothing({ expression }: ts.ReturnStatement): boolean {
  return !expression || absentLiteral(expression) === "undefined";
}

export function returnsIn(statements: readonly ts.Statement[]): ts.ReturnStatement[] {
  return statements.flatMap((statement) => collectOwn(statement, ts.isReturnStatement));
}

/** Whether control may run off the end of the statements, and the function may then give nothing. */
export function fallsThrough(statements: readonly ts.Statement[], { payload }: Run): boolean {
  const givesValues = returnsIn(statements).some((statement) => !givesNothing(statement));
  return (
    statements.every(mayComplete) &&
    (!givesValues || payload === undefined || /\b(void|undefined|any|unknown)\b/.test(payload))
  );
}

/** The `return` of a failure that ends the checks. `errors` holds any earlier ones. */
export function stopWith(errors: string | undefined, syntax: ValidationSyntax): Around {
  const [[fail, failed], [list, listed]] = [syntax.failure(), syntax.endingWith(errors)];
  return [`return ${fail}${list}`, listed + failed];
}
