// A test that is always true does no harm if it only guards against `undefined`, before the value is used as it should be.
import * as ts from "typescript/ast";
import { TypeFlags, type Type } from "typescript/sync";
import { pathOf, readsIn, samePath } from "../../analysis/access-path.ts";
import { mayComplete } from "../../analysis/control-flow.ts";
import { contentsOf, libraryTypeOf } from "../../analysis/library-types.ts";
import { siblingsOf } from "../../analysis/scopes.ts";
import { constructedAt } from "../../analysis/steps.ts";
import { absentLiteral, operatorOf, withParentheses } from "../../analysis/syntax.ts";
import { membersOf, symbolOf } from "../../analysis/type-facts.ts";
import type { LibraryType } from "../../libraries/library.ts";
import type { Source } from "../../project/workspace.ts";
import type { Test } from "./conditions.ts";

/** Whether what it holds could itself be the condition: `Either<Error, boolean>` or `Option<User | null>`. */
export function holdsCondition(type: Type, wrapper: LibraryType, source: Source): boolean {
  const flags = TypeFlags.BooleanLike | TypeFlags.Null | TypeFlags.Undefined;
  return membersOf(type).some((member) => {
    const contents = contentsOf(member, wrapper, source);
    const held = wrapper.layers[0] === "fiber" ? contents[0] : contents.at(-1);
    return held && membersOf(held).some((one) => one.flags & flags);
  });
}

export function isHarmless(test: Test, type: Type, wrapper: LibraryType, source: Source): boolean {
  const { subject, fallback } = test;
  if (fallback && absentLiteral(fallback)) return standsForWrapper(test.whole, source);
  if (fallback) return constructedAt(fallback, source)?.operation === "fail";
  const path = pathOf(subject);
  if (!path) return false;
  if (wasTestedBefore(subject, type, source)) return true;
  const { operands, statements } = guardedBy(test);
  const usesAsWrapper = (code: ts.Node): boolean =>
    readsIn(code).some((read) => samePath(read.path, path) && isUsedAsWrapper(read.node, source));
  // `if (!found) return notFound();` may have been meant for the `null` that the result holds.
  return operands.some(usesAsWrapper) || (statements.some(usesAsWrapper) && !holdsCondition(type, wrapper, source));
}

/** An earlier `isSome` has narrowed it, so this test adds nothing and hides nothing. */
function wasTestedBefore(subject: ts.Expression, type: Type, source: Source): boolean {
  const symbol = symbolOf(ts.isPropertyAccessExpression(subject) ? subject.name : subject, source);
  const declared = symbol && source.checker.getTypeOfSymbol(symbol);
  return !!declared && membersOf(declared).length > 1 && !type.isUnionType();
}

/** The code that runs only once the test has passed. */
function guardedBy({ whole, answer, assertion }: Test): { operands: ts.Node[]; statements: readonly ts.Node[] } {
  const operands: ts.Node[] = [];
  let node = withParentheses(whole);
  for (; ts.isBinaryExpression(node.parent); node = withParentheses(node.parent)) {
    if (node.parent.left === node && operatorOf(node.parent) === (answer ? "&&" : "||"))
      operands.push(node.parent.right);
  }
  const { parent } = node;
  const after = (statement: ts.Node): readonly ts.Node[] =>
    siblingsOf(statement)?.filter(({ pos }) => pos >= statement.end) ?? [];
  if (ts.isConditionalExpression(parent))
    return { operands: [...operands, answer ? parent.whenTrue : parent.whenFalse], statements: [] };
  if (assertion) return { operands, statements: after(assertion.parent) };
  if (!ts.isIfStatement(parent)) return { operands, statements: [] };
  if (answer) return { operands: [...operands, parent.thenStatement], statements: [] };
  const rest = mayComplete(parent.thenStatement) ? [] : after(parent);
  return { operands, statements: parent.elseStatement ? [parent.elseStatement, ...rest] : rest };
}

/** It is run, a member of it is read, it is kept in another variable, or it stands where a wrapper is wanted. */
function isUsedAsWrapper(use: ts.Expression, source: Source): boolean {
  const { parent } = withParentheses(use);
  if (ts.isAccessExpression(parent) || ts.isYieldExpression(parent) || ts.isAwaitExpression(parent)) return true;
  if (ts.isCallExpression(parent) && parent.expression === use) return true;
  if (ts.isVariableDeclaration(parent)) return parent.initializer === use;
  return standsForWrapper(use, source);
}

function standsForWrapper(value: ts.Expression, source: Source): boolean {
  const wanted = source.checker.getContextualType(value);
  return !!wanted && membersOf(wanted).some((member) => libraryTypeOf(member, source));
}
