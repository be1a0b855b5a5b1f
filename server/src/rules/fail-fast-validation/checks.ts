import * as ts from "typescript/ast";
import { absentLiteral, calleeName, collectOwn, receiverOf, suspends } from "../../compiler/syntax.ts";
import type { Exit, Guard } from "../../targets/plans.ts";

/** A statement of a validator, by the part that it plays. */
export type GuardCheck = Guard & { readonly kind: "guard" };

export type Check =
  | GuardCheck
  | { readonly kind: "exit"; readonly statement: Exit; readonly error: ts.Expression }
  | { readonly kind: "branch"; readonly statement: ts.IfStatement; readonly blocks: readonly (readonly Check[])[] }
  | { readonly kind: "loop"; readonly statement: ts.Statement; readonly blocks: readonly (readonly Check[])[] }
  | { readonly kind: "delegate"; readonly statement: ts.Statement; readonly call: ts.CallExpression }
  /** It reports nothing: a local, a log line, a `continue`. */
  | { readonly kind: "work"; readonly statement: ts.Statement };

/** How a function reports its first error. */
export type Reporting = "throw" | "return";

export function isValidatorName(name: string): boolean {
  return /^[_#]*(validate|check|assert|ensure|verify|require)(?![a-z])/.test(name);
}

/** `undefined` for a statement that cannot move into a synchronous callback. */
export function parseCheck(statement: ts.Statement, reporting: Reporting): Check | undefined {
  const declaresVar = collectOwn(statement, ts.isVariableDeclarationList).some(
    (list) => !(list.flags & ts.NodeFlags.BlockScoped) || list.getText().startsWith("using"),
  );
  return suspends(statement) || declaresVar ? undefined : parse(statement, reporting);
}

function parse(statement: ts.Statement, reporting: Reporting): Check | undefined {
  if (ts.isThrowStatement(statement)) {
    return reporting === "throw" ? { kind: "exit", statement, error: statement.expression } : undefined;
  }
  if (ts.isReturnStatement(statement)) {
    const error = statement.expression;
    if (!error || absentLiteral(error) === "undefined") return { kind: "work", statement };
    return reporting === "return" && !absentLiteral(error) ? { kind: "exit", statement, error } : undefined;
  }
  if (ts.isExpressionStatement(statement)) {
    const call = statement.expression;
    const delegates =
      ts.isCallExpression(call) && (isValidatorName(calleeName(call) ?? "") || receiverOf(call, "getOrThrow"));
    return delegates && reporting === "throw" ? { kind: "delegate", statement, call } : { kind: "work", statement };
  }
  if (ts.isIfStatement(statement)) {
    const blocks = parseBlocks([statement.thenStatement, statement.elseStatement], reporting);
    const [only, ...others] = blocks?.flat() ?? [];
    if (only?.kind === "exit" && others.length === 0 && !statement.elseStatement) {
      return { kind: "guard", statement, exit: only.statement, error: only.error };
    }
    return blocks && { kind: "branch", statement, blocks };
  }
  if (ts.isForOfStatement(statement) || ts.isForInStatement(statement) || isCountingLoop(statement)) {
    const blocks = parseBlocks([statement.statement], reporting);
    return blocks && { kind: "loop", statement, blocks };
  }
  const isWork = ts.isVariableStatement(statement) || (ts.isBreakOrContinueStatement(statement) && !statement.label);
  return isWork ? { kind: "work", statement } : undefined;
}

/** `for (let i = …; …; i++)`, whose header changes nothing but its own counter. */
function isCountingLoop(statement: ts.Statement): statement is ts.ForStatement {
  if (!ts.isForStatement(statement) || !statement.condition) return false;
  const { initializer, incrementor } = statement;
  const counter =
    initializer && ts.isVariableDeclarationList(initializer) ? initializer.declarations[0]?.name.getText() : undefined;
  return [`${counter}++`, `++${counter}`, `${counter} += 1`].includes(incrementor?.getText() ?? "");
}

function parseBlocks(bodies: readonly (ts.Statement | undefined)[], reporting: Reporting): Check[][] | undefined {
  const blocks = bodies
    .filter((body) => body !== undefined)
    .map((body) => (ts.isBlock(body) ? body.statements : [body]).map((statement) => parse(statement, reporting)));
  if (!blocks.every((block) => block.every((check) => check !== undefined))) return undefined;
  // What follows a `throw` never ran, and would once the `throw` is gone.
  return blocks.some((block) => block.slice(0, -1).some(({ kind }) => kind === "exit")) ? undefined : blocks;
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
  const all = checks.flatMap(flatten);
  return all.filter(reports).length > 1 || all.some((check) => check.kind === "loop" && canFail(check));
}

export function errorsIn(checks: readonly Check[]): ts.Expression[] {
  return checks.flatMap(flatten).flatMap((check) => ("error" in check ? [check.error] : []));
}

export function containsDelegate(check: Check): boolean {
  return flatten(check).some(({ kind }) => kind === "delegate");
}

export function returnsEarly(check: Check): boolean {
  return flatten(check).some(({ kind, statement }) => kind === "work" && ts.isReturnStatement(statement));
}

/** The statements in a check that report nothing, but for those that lead up to an error, such as a log line. */
export function workIn(check: Check): ts.Statement[] {
  if (!("blocks" in check)) return check.kind === "work" ? [check.statement] : [];
  return check.blocks.filter((block) => block.at(-1)?.kind !== "exit").flatMap((block) => block.flatMap(workIn));
}
