import * as ts from "typescript/ast";
import { absentLiteral, collectOwn } from "../../../analysis/syntax.ts";
import { canFail, canFailTwice, flatten, returnsEarly, workIn, type Check, type Reporting } from "./checks.ts";
import { isLocalOrEmpty, isTiedToItsFunction, parseAny, parseCheck } from "./parsing.ts";

/** A function's body in three parts. */
export interface Opening {
  /** Declarations above the first check. They stay where they are. */
  readonly prelude: readonly ts.Statement[];
  readonly checks: readonly Check[];
  readonly rest: readonly ts.Statement[];
  readonly finalReturn?: ts.Statement;
}

/** The checks that a body opens with. They end at the first statement that does work for its own sake. */
export function openingOf(
  body: ts.Block,
  reporting: Reporting,
  hasEffect: (statement: ts.Statement) => boolean = () => false,
): Opening | undefined {
  const { statements, finalReturn } = withoutFinalReturn(body, reporting);
  const start = statements.findIndex((statement) => !ts.isVariableStatement(statement));
  if (start < 0) return undefined;

  let checks: Check[] = [];
  for (const statement of statements.slice(start)) {
    const check = parseCheck(statement, reporting);
    const isLocal = isLocalOrEmpty(statement);
    if (
      !check ||
      check.kind === "exit" ||
      workIn(check).some(hasEffect) ||
      !(isLocal || canFail(check) || (check.kind === "branch" && returnsEarly(check)))
    )
      break;
    checks.push(check);
  }
  const trimmed = (): Check[] => checks.slice(0, checks.findLastIndex(canFail) + 1);
  checks = trimmed();
  // A `return` among the checks leaves only the callback, so it cannot skip what comes after them.
  if (start + checks.length < statements.length && checks.some(returnsEarly)) {
    checks = checks.slice(0, checks.findIndex(returnsEarly));
    checks = trimmed();
  }
  const rest = statements.slice(start + checks.length);
  const isOneResult = rest.length === 0 || (!finalReturn && rest.length === 1 && rest.every(ts.isReturnStatement));
  if (checks.length === 0 || (reporting === "return" && (!isOneResult || !canFailTwice(checks)))) return undefined;
  return { prelude: statements.slice(0, start), checks, rest, ...(finalReturn && { finalReturn }) };
}

/** The body as checks and work in any order, for when it cannot be cut in two. */
export function wholeOf(body: ts.Block, reporting: Reporting): Opening | undefined {
  const { statements: all, finalReturn } = withoutFinalReturn(body, reporting);
  const start = all.findIndex((statement) => !ts.isVariableStatement(statement));
  const statements = all.slice(start);
  if (start < 0 || statements.some(isTiedToItsFunction)) return undefined;
  const parsed = statements.map((statement) => parseAny(statement, reporting));
  // A `return` inside work could be an error or not, and nothing would record it.
  const hidesReturn = (check: Check): boolean =>
    check.kind === "work" && !!check.waits && collectOwn(check.statement, ts.isReturnStatement).length > 0;
  if (reporting === "return" && parsed.flatMap(flatten).some(hidesReturn)) return undefined;
  const last = parsed.findLastIndex(canFail);
  if (last < 0 || parsed.slice(0, -1).some(({ kind }) => kind === "exit")) return undefined;
  // A local belongs to what comes after it.
  const isWork = (index: number): boolean => {
    const next = parsed.slice(index).find(({ statement }) => !isLocalOrEmpty(statement));
    return index > last || !next || !(canFail(next) || returnsEarly(next));
  };
  const checks = parsed.map((check, index): Check =>
    ts.isFunctionDeclaration(check.statement) || ts.isEmptyStatement(check.statement)
      ? { kind: "work", statement: check.statement }
      : isWork(index)
        ? { kind: "work", statement: check.statement, waits: true }
        : check,
  );
  return { prelude: body.statements.slice(0, start), checks, rest: [], ...(finalReturn && { finalReturn }) };
}

/** A validator that returns its errors may close by returning none, which is no check. */
function withoutFinalReturn(
  body: ts.Block,
  reporting: Reporting,
): { statements: ts.Statement[]; finalReturn?: ts.Statement } {
  const last = body.statements.at(-1);
  const givesNothing = last && ts.isReturnStatement(last) && (!last.expression || absentLiteral(last.expression));
  return givesNothing && reporting === "return"
    ? { statements: body.statements.slice(0, -1), finalReturn: last }
    : { statements: [...body.statements] };
}

/** Checks that return their errors, with awaits or work among them, and nothing but no error for valid input. */
export function mixedReturns(body: ts.Block): Opening | undefined {
  const whole = wholeOf(body, "return");
  const endsInValue = whole?.checks.some(({ statement }) => ts.isReturnStatement(statement));
  return whole && !endsInValue && canFailTwice(whole.checks) ? whole : undefined;
}
