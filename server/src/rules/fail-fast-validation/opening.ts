import * as ts from "typescript/ast";
import { absentLiteral } from "../../compiler/syntax.ts";
import { canFail, canFailTwice, parseCheck, returnsEarly, workIn, type Check, type Reporting } from "./checks.ts";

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
  const last = body.statements.at(-1);
  const givesNothing = last && ts.isReturnStatement(last) && (!last.expression || absentLiteral(last.expression));
  const finalReturn = givesNothing && reporting === "return" ? last : undefined;
  const statements = finalReturn ? body.statements.slice(0, -1) : [...body.statements];
  const start = statements.findIndex((statement) => !ts.isVariableStatement(statement));
  if (start < 0) return undefined;

  let checks: Check[] = [];
  for (const statement of statements.slice(start)) {
    const check = parseCheck(statement, reporting);
    const isLocal = ts.isVariableStatement(statement);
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
  if (checks.length === 0 || (reporting === "return" && (rest.length > 0 || !canFailTwice(checks)))) return undefined;
  return { prelude: statements.slice(0, start), checks, rest, ...(finalReturn && { finalReturn }) };
}
