import * as ts from "typescript/ast";
import { absentLiteral } from "../../compiler/syntax.ts";
import {
  canFail,
  canFailTwice,
  isTiedToItsFunction,
  parseAny,
  parseCheck,
  returnsEarly,
  workIn,
  type Check,
  type Reporting,
} from "./checks.ts";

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
  const isOneResult = rest.length === 0 || (!finalReturn && rest.length === 1 && rest.every(ts.isReturnStatement));
  if (checks.length === 0 || (reporting === "return" && (!isOneResult || !canFailTwice(checks)))) return undefined;
  return { prelude: statements.slice(0, start), checks, rest, ...(finalReturn && { finalReturn }) };
}

/** The body as checks and work in any order, for when it cannot be cut in two. */
export function wholeOf(body: ts.Block): Opening | undefined {
  const start = body.statements.findIndex((statement) => !ts.isVariableStatement(statement));
  const statements = body.statements.slice(start);
  if (start < 0 || statements.some(isTiedToItsFunction)) return undefined;
  const parsed = statements.map(parseAny);
  const last = parsed.findLastIndex(canFail);
  if (last < 0 || parsed.slice(0, -1).some(({ kind }) => kind === "exit")) return undefined;
  const checks = parsed.map((check, index): Check =>
    ts.isFunctionDeclaration(check.statement)
      ? { kind: "work", statement: check.statement }
      : index > last || !(canFail(check) || returnsEarly(check) || ts.isVariableStatement(check.statement))
        ? { kind: "work", statement: check.statement, waits: true }
        : check,
  );
  return { prelude: body.statements.slice(0, start), checks, rest: [] };
}
