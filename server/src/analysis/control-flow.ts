import * as ts from "typescript/ast";
import { collectOwn } from "./syntax.ts";

/** Whether control may run past the end of the statement. When unsure, it may. */
export function mayComplete(statement: ts.Statement | undefined): boolean {
  if (!statement) return true;
  if (ts.isReturnStatement(statement) || ts.isThrowStatement(statement)) return false;
  if (ts.isBlock(statement)) return statement.statements.every(mayComplete);
  if (ts.isIfStatement(statement)) return mayComplete(statement.thenStatement) || mayComplete(statement.elseStatement);
  if (ts.isTryStatement(statement)) {
    const { tryBlock, catchClause, finallyBlock } = statement;
    return (mayComplete(tryBlock) || (!!catchClause && mayComplete(catchClause.block))) && mayComplete(finallyBlock);
  }
  if (collectOwn(statement, ts.isBreakStatement).length > 0) return true;
  if (ts.isSwitchStatement(statement)) {
    const { clauses } = statement.caseBlock;
    return !clauses.some(ts.isDefaultClause) || (clauses.at(-1)?.statements.every(mayComplete) ?? true);
  }
  if (ts.isWhileStatement(statement)) return !ts.isTrueLiteral(statement.expression);
  return !ts.isForStatement(statement) || statement.condition !== undefined;
}

/** Whether a function with this body may fall off its end, or has a bare `return`. */
export function mayGiveNothing(body: ts.Node): boolean {
  return (
    ts.isBlock(body) && (mayComplete(body) || collectOwn(body, ts.isReturnStatement).some((one) => !one.expression))
  );
}

/** What a statement returns, if that is all it does. */
export function returnedBy(statement: ts.Statement | undefined): ts.Expression | undefined {
  if (statement && ts.isBlock(statement))
    return statement.statements.length === 1 ? returnedBy(statement.statements[0]) : undefined;
  return statement && ts.isReturnStatement(statement) ? statement.expression : undefined;
}
