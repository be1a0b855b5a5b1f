// `const port = parse(text); if (port.isErr()) return err(port.error);` is one rung of a ladder.
import * as ts from "typescript/ast";
import { isCallee } from "../../analysis/access-path.ts";
import { caseTestOf, isCaseTest } from "../../analysis/case-tests.ts";
import { returnedBy } from "../../analysis/control-flow.ts";
import { siblingsOf } from "../../analysis/scopes.ts";
import { constructedAt } from "../../analysis/steps.ts";
import { collectOwn, isConst, usesOf, within, withoutParentheses, writeTarget } from "../../analysis/syntax.ts";
import { commentsAt, commentsIn } from "../../edits/comments.ts";
import type { LibraryType } from "../../libraries/library.ts";
import type { Source } from "../../project/workspace.ts";

export interface Pair {
  readonly statement: ts.Statement;
  readonly name: ts.Identifier;
  readonly value: ts.Expression;
  readonly guard: ts.IfStatement;
  readonly returned: ts.Expression;
}

export interface Rung extends Pair {
  readonly type: LibraryType;
  /** Each `port.value`. */
  readonly reads: readonly ts.PropertyAccessExpression[];
}

/** Each constant that is followed by a test of a result's case, which returns. By syntax. */
export function pairsIn(body: ts.Block): Pair[] {
  return collectOwn(body, ts.isIfStatement).flatMap((guard) => {
    const returned = !guard.elseStatement && isCaseTest(guard.expression) && returnedBy(guard.thenStatement);
    const siblings = returned ? (siblingsOf(guard) ?? []) : [];
    const statement = siblings[siblings.indexOf(guard) - 1];
    const [only, ...others] =
      statement && ts.isVariableStatement(statement) ? statement.declarationList.declarations : [];
    const isPlain = statement && returned && only?.initializer && others.length === 0 && isConst(only) && !only.type;
    return isPlain && ts.isIdentifier(only.name)
      ? [{ statement, name: only.name, value: only.initializer, guard, returned: withoutParentheses(returned) }]
      : [];
  });
}

/** It is a rung if its guard only passes the failure on, and all later code wants only the value. */
export function rungOf(pair: Pair, isInAsync: boolean, source: Source): Rung | undefined {
  const { statement, name, guard, returned } = pair;
  const test = caseTestOf(guard.expression, source);
  if (!test || test.isGood || test.subject.getText() !== name.text) return undefined;
  const { type } = test;
  const made = constructedAt(returned, source);
  const error = type.fields?.error && `${name.text}.${type.fields.error}`;
  const isSameKind =
    made?.type === type || (isInAsync && made?.type.library === type.library && made.type.takes?.includes(type.name));
  const passesOn =
    returned.getText() === name.text ||
    (isSameKind && made?.operation === "fail" && made.argument?.getText() === error);
  const hasComments = commentsIn(guard).length + commentsAt(source.file.text, guard.pos).length > 0;
  const uses = usesOf(name.text, statement.parent).filter((use) => use !== name && !within(use, guard));
  const reads = uses
    .map(({ parent }) => parent)
    .filter(ts.isPropertyAccessExpression)
    .filter((read) => read.name.text === type.fields?.value && !isCallee(read) && writeTarget(read.parent) !== read);
  return passesOn && !hasComments && reads.length === uses.length ? { ...pair, type, reads } : undefined;
}

/** A generator that fails is left where it stands, so nothing around that place gets to clean up. */
export function skipsCleanup(node: ts.Node, fn: ts.Node, { checker }: Source): boolean {
  const cleansUp = (above: ts.Node): boolean =>
    (ts.isTryStatement(above) && above.finallyBlock !== undefined) ||
    (ts.isForOfStatement(above) && !closesNothing(above)) ||
    (ts.isBlock(above) &&
      above.statements.some((one) => ts.isVariableStatement(one) && /^(await\s+)?using\b/.test(one.getText())));
  const closesNothing = ({ expression, awaitModifier }: ts.ForOfStatement): boolean => {
    const type = checker.getTypeAtLocation(expression);
    return !awaitModifier && (checker.isArrayLikeType(type) || type.getProperty("size") !== undefined);
  };
  return ts.findAncestor(node, (above) => (above === fn ? "quit" : cleansUp(above))) !== undefined;
}
