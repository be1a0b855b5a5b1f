import * as ts from "typescript/ast";
import { exportedName } from "../../../analysis/steps.ts";
import { absentLiteral, bare, calleeName, collectOwn, receiverOf, suspends } from "../../../analysis/syntax.ts";
import { namesOf } from "../../../libraries/index.ts";
import { unwrappedValidation } from "../../../targets/recognition.ts";
import { canFail, errorsIn, isValidatorName, type Check, type Reporting } from "./checks.ts";

const FAILURES = namesOf("fail");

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
    parseBlocks(
      bodies.filter((body) => body !== undefined).map((body) => [body]),
      reporting,
      otherwise,
    );
  if (ts.isThrowStatement(statement)) {
    return reporting === "throw" ? { kind: "exit", statement, error: statement.expression } : undefined;
  }
  if (ts.isReturnStatement(statement)) {
    const error = statement.expression;
    if (reporting === "result") {
      const isFailure = error && ts.isCallExpression(error) && FAILURES.has(exportedName(error) ?? "");
      const [held, ...others] = isFailure ? error.arguments : [];
      return held && others.length === 0 && !ts.isSpreadElement(held)
        ? { kind: "exit", statement, error: held }
        : undefined;
    }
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
  if (ts.isSwitchStatement(statement)) return parseSwitch(statement, reporting, otherwise);
  if (ts.isTryStatement(statement)) return parseTry(statement, reporting, otherwise);
  const isWork = isLocalOrEmpty(statement) || (ts.isBreakOrContinueStatement(statement) && !statement.label);
  return isWork ? { kind: "work", statement } : undefined;
}

export function isLocalOrEmpty(statement: ts.Statement): boolean {
  return ts.isVariableStatement(statement) || ts.isEmptyStatement(statement);
}

function isJump(node: ts.Node): node is ts.Statement {
  return ts.isBreakOrContinueStatement(node) || ts.isReturnStatement(node);
}

function parseSwitch(statement: ts.SwitchStatement, reporting: Reporting, otherwise: Otherwise): Check | undefined {
  const { clauses } = statement.caseBlock;
  const blocks = parseBlocks(
    clauses.map((clause) => clause.statements),
    reporting,
    otherwise,
  );
  // A clause that ends in some other way may fall into the next, or begin to once its `throw` is gone.
  const isClosed = (block: readonly Check[]): boolean =>
    block.slice(-1).every((last) => last.kind === "exit" || isJump(last.statement));
  if (!blocks?.slice(0, -1).every(isClosed) || !blocks.flat().some(canFail)) return undefined;
  const header = [statement.expression, ...clauses.filter(ts.isCaseClause).map(({ expression }) => expression)];
  return { kind: "cases", statement, header, blocks };
}

/** `try { new URL(link) } catch { throw … }`. An error that is only thrown on is not the function's own. */
function parseTry(statement: ts.TryStatement, reporting: Reporting, otherwise: Otherwise): Check | undefined {
  const { tryBlock, catchClause, finallyBlock } = statement;
  if (!catchClause || finallyBlock || collectOwn(tryBlock, isJump).length > 0) return undefined;
  const blocks = parseBlocks([[catchClause.block]], reporting, otherwise);
  const errors = errorsIn(blocks?.flat() ?? []);
  const isOwn = errors.length > 0 && !errors.some((error) => ts.isIdentifier(bare(error)));
  return blocks && isOwn ? { kind: "cases", statement, header: [tryBlock], blocks } : undefined;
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
  const blocks = ts.isBlock(callback.body) ? parseBlocks([[callback.body]], "throw", () => undefined) : undefined;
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
  bodies: readonly (readonly ts.Statement[])[],
  reporting: Reporting,
  otherwise: Otherwise,
): Check[][] | undefined {
  const blocks = bodies.map((body) =>
    (body[0] && body.length === 1 && ts.isBlock(body[0]) ? body[0].statements : body).map(
      (one) => parse(one, reporting, otherwise) ?? otherwise(one),
    ),
  );
  if (!blocks.every((block) => block.every((check) => check !== undefined))) return undefined;
  // What follows a `throw` never ran, and would once the `throw` is gone.
  return blocks.some((block) => block.slice(0, -1).some(({ kind }) => kind === "exit")) ? undefined : blocks;
}
