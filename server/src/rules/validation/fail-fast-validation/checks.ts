import * as ts from "typescript/ast";
import type { Exit, Guard } from "../../../plans/validation.ts";

/** A statement of a validator, by the part that it plays. */
export type GuardCheck = Guard & { readonly kind: "guard" };

export type Check =
  | GuardCheck
  | { readonly kind: "exit"; readonly statement: Exit; readonly error: ts.Expression }
  | { readonly kind: "branch"; readonly statement: ts.IfStatement; readonly blocks: readonly (readonly Check[])[] }
  /** With a `list`, it is that list's `forEach`, whose `return` only ends a turn. */
  | {
      readonly kind: "loop";
      readonly statement: ts.Statement;
      readonly blocks: readonly (readonly Check[])[];
      readonly list?: ts.Expression;
    }
  /** A `switch`, or a `try` whose `catch` reports. Its `header` runs, and then at most one of its blocks. */
  | {
      readonly kind: "cases";
      readonly statement: ts.SwitchStatement | ts.TryStatement;
      readonly header: readonly ts.Node[];
      readonly blocks: readonly (readonly Check[])[];
    }
  | { readonly kind: "delegate"; readonly statement: ts.Statement; readonly call: ts.CallExpression }
  /** It reports nothing: a local, a log line, a `continue`. If it `waits`, it runs only if nothing has failed. */
  | { readonly kind: "work"; readonly statement: ts.Statement; readonly waits?: true };

/** How a function reports its first error: it throws it, returns it, or returns a library's failed result. */
export type Reporting = "throw" | "return" | "result";

export function isValidatorName(name: string): boolean {
  return /^[_#]*(validate|check|assert|ensure|verify|require)(?![a-z])/.test(name);
}

/** Whether the name says that checking its input is what the function is for. */
export function isMainlyChecks(name: string): boolean {
  return isValidatorName(name) || /^[_#]*parse(?![a-z])/.test(name);
}

/** The check and those inside it. */
export function flatten(check: Check): Check[] {
  return "blocks" in check ? [check, ...check.blocks.flat().flatMap(flatten)] : [check];
}

function reports({ kind }: Check): boolean {
  return kind === "guard" || kind === "exit" || kind === "delegate";
}

export function canFail(check: Check): boolean {
  return flatten(check).some(reports);
}

/** Whether there is more than one error to be found. */
export function canFailTwice(checks: readonly Check[]): boolean {
  return mostErrorsOf(checks) > 1;
}

function mostErrorsOf(checks: readonly Check[]): number {
  const counts = checks.map((check) => {
    if (!("blocks" in check)) return Number(reports(check));
    if (check.kind === "cases") return Math.max(...check.blocks.map(mostErrorsOf));
    return mostErrorsOf(check.blocks.flat()) * (check.kind === "loop" ? 2 : 1);
  });
  return counts.reduce((sum, count) => sum + count, 0);
}

export function errorsIn(checks: readonly Check[]): ts.Expression[] {
  return checks.flatMap(flatten).flatMap((check) => ("error" in check ? [check.error] : []));
}

export function containsDelegate(check: Check): boolean {
  return flatten(check).some(({ kind }) => kind === "delegate");
}

/** The `return`s that leave the function and report nothing. */
export function earlyReturns(check: Check): ts.ReturnStatement[] {
  if (check.kind === "work") return ts.isReturnStatement(check.statement) ? [check.statement] : [];
  return "blocks" in check && !isForEach(check) ? check.blocks.flat().flatMap(earlyReturns) : [];
}

export function returnsEarly(check: Check): boolean {
  return earlyReturns(check).length > 0;
}

export function isForEach(check: Check): boolean {
  return check.kind === "loop" && check.list !== undefined;
}

/** The statements in a check that report nothing, but for those that lead up to an error, such as a log line. */
export function workIn(check: Check): ts.Statement[] {
  if (!("blocks" in check)) return check.kind === "work" ? [check.statement] : [];
  const tried = ts.isTryStatement(check.statement) ? [check.statement.tryBlock] : [];
  return [
    ...tried,
    ...check.blocks.filter((block) => block.at(-1)?.kind !== "exit").flatMap((block) => block.flatMap(workIn)),
  ];
}
