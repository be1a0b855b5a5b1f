import * as ts from "typescript/ast";
import { absentLiteral, bare, calleeName, collectOwn, receiverOf, suspends } from "../../compiler/syntax.ts";
import { unwrappedValidation } from "../../targets/recognition.ts";
import type { Exit, Guard } from "../../targets/signature-plans.ts";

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
  | { readonly kind: "delegate"; readonly statement: ts.Statement; readonly call: ts.CallExpression }
  /** It reports nothing: a local, a log line, a `continue`. If it `waits`, it runs only if nothing has failed. */
  | { readonly kind: "work"; readonly statement: ts.Statement; readonly waits?: true };

/** How a function reports its first error. */
export type Reporting = "throw" | "return";

export function isValidatorName(name: string): boolean {
  return /^[_#]*(validate|check|assert|ensure|verify|require)(?![a-z])/.test(name);
}

/** `undefined` for a statement that cannot move into a synchronous callback. */
export function parseCheck(statement: ts.Statement, reporting: Reporting): Check | undefined {
  return suspends(statement) || isTiedToItsFunction(statement)
    ? undefined
    : parse(statement, reporting, () => undefined);
}

/** For a body that moves as a whole: what is no check is work. */
export function parseAny(statement: ts.Statement, reporting: Reporting): Check {
  const asWork = (node: ts.Statement): Check => ({ kind: "work", statement: node, waits: true });
  return parse(statement, reporting, asWork) ?? asWork(statement);
}

/** It declares a `var` or a `using`, which would last for less long in a callback. */
export function isTiedToItsFunction(statement: ts.Statement): boolean {
  return collectOwn(statement, ts.isVariableDeclarationList).some(
    (list) => !(list.flags & ts.NodeFlags.BlockScoped) || /^(await\s+)?using/.test(list.getText()),
  );
}

type Otherwise = (statement: ts.Statement) => Check | undefined;

function parse(statement: ts.Statement, reporting: Reporting, otherwise: Otherwise): Check | undefined {
  const blocksOf = (...bodies: (ts.Statement | undefined)[]): Check[][] | undefined =>
    parseBlocks(bodies, reporting, otherwise);
  if (ts.isThrowStatement(statement)) {
    return reporting === "throw" ? { kind: "exit", statement, error: statement.expression } : undefined;
  }
  if (ts.isReturnStatement(statement)) {
    const error = statement.expression;
    const absent = error ? absentLiteral(error) : "undefined";
    if (absent === "undefined" || (absent && reporting === "return")) return { kind: "work", statement };
    return reporting === "return" && error && !isVerdict(error, true) ? { kind: "exit", statement, error } : undefined;
  }
  if (ts.isExpressionStatement(statement)) {
    const call = statement.expression;
    if (!ts.isCallExpression(call) || reporting !== "throw" || suspends(call)) return { kind: "work", statement };
    const name = calleeName(call) ?? "";
    if (isValidatorName(name) || name === "invariant" || unwrappedValidation(call))
      return { kind: "delegate", statement, call };
    return forEachLoop(statement, call) ?? { kind: "work", statement };
  }
  if (ts.isIfStatement(statement)) {
    const blocks = blocksOf(statement.thenStatement, statement.elseStatement);
    const [only, ...others] = blocks?.flat() ?? [];
    if (only?.kind === "exit" && others.length === 0 && !statement.elseStatement) {
      return { kind: "guard", statement, exit: only.statement, error: only.error };
    }
    return blocks && { kind: "branch", statement, blocks };
  }
  if (ts.isForOfStatement(statement) || ts.isForInStatement(statement) || isCountingLoop(statement)) {
    const blocks =
      ts.isForOfStatement(statement) && statement.awaitModifier ? undefined : blocksOf(statement.statement);
    return blocks && { kind: "loop", statement, blocks };
  }
  const isWork =
    ts.isVariableStatement(statement) ||
    ts.isEmptyStatement(statement) ||
    (ts.isBreakOrContinueStatement(statement) && !statement.label);
  return isWork ? { kind: "work", statement } : undefined;
}

/** `true`, or an object such as `{ ok: true }`; with `passed` false, their opposites and `{ error }`. */
export function isVerdict(value: ts.Expression, passed: boolean): boolean {
  const node = bare(value);
  if (!ts.isObjectLiteralExpression(node))
    return passed && (ts.isTrueLiteral(node) || (node.getText().length === 2 && ts.isStringLiteralLikeNode(node)));
  const flag = node.properties
    .filter(ts.isPropertyAssignment)
    .find(({ name }) => /^(ok|(is)?valid|success|passed)$/i.test(name.getText()));
  if (flag) return bare(flag.initializer).getText() === String(passed);
  return (
    !passed &&
    node.properties.some((one) => !ts.isSpreadAssignment(one) && /^(error|message|reason)$/.test(one.name.getText()))
  );
}

function forEachLoop(statement: ts.Statement, call: ts.CallExpression): Check | undefined {
  const list = receiverOf(call, "forEach");
  const [callback] = call.arguments;
  if (!list || !callback || !ts.isArrowFunction(callback) || callback.modifiers?.length) return undefined;
  const blocks = ts.isBlock(callback.body) ? parseBlocks([callback.body], "throw", () => undefined) : undefined;
  return blocks?.flat().some(canFail) ? { kind: "loop", statement, blocks, list } : undefined;
}

/** `for (let i = …; …; i++)`, whose header changes nothing but its own counter. */
function isCountingLoop(statement: ts.Statement): statement is ts.ForStatement {
  if (!ts.isForStatement(statement) || !statement.condition) return false;
  const { initializer, incrementor } = statement;
  const counter =
    initializer && ts.isVariableDeclarationList(initializer) ? initializer.declarations[0]?.name.getText() : undefined;
  return [`${counter}++`, `++${counter}`, `${counter} += 1`].includes(incrementor?.getText() ?? "");
}

function parseBlocks(
  bodies: readonly (ts.Statement | undefined)[],
  reporting: Reporting,
  otherwise: Otherwise,
): Check[][] | undefined {
  const blocks = bodies
    .filter((body) => body !== undefined)
    .map((body) =>
      (ts.isBlock(body) ? body.statements : [body]).map((one) => parse(one, reporting, otherwise) ?? otherwise(one)),
    );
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
  return check.blocks.filter((block) => block.at(-1)?.kind !== "exit").flatMap((block) => block.flatMap(workIn));
}
