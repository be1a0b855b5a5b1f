// `isSome(x)`, `!r.isOk()` and their like.
import * as ts from "typescript/ast";
import { namesOf } from "../libraries/index.ts";
import type { LibraryType } from "../libraries/library.ts";
import type { Source } from "../project/workspace.ts";
import { exportedName, stepAt } from "./steps.ts";
import { operatorOf, withoutParentheses } from "./syntax.ts";

const TESTS = namesOf("isGood", "isBad");

export interface CaseTest {
  readonly type: LibraryType;
  readonly subject: ts.Expression;
  /** The condition holds for the case that has a value. */
  readonly isGood: boolean;
}

function withoutNegation(condition: ts.Expression): { test: ts.Expression; isNegated: boolean } {
  const node = withoutParentheses(condition);
  const isNegated = ts.isPrefixUnaryExpression(node) && operatorOf(node) === "!";
  return { test: isNegated ? withoutParentheses(node.operand) : node, isNegated };
}

/** By syntax. */
export function isCaseTest(condition: ts.Expression): boolean {
  return TESTS.has(exportedName(withoutNegation(condition).test) ?? "");
}

export function caseTestOf(condition: ts.Expression, source: Source): CaseTest | undefined {
  const { test, isNegated } = withoutNegation(condition);
  const step = isCaseTest(condition) ? stepAt(test, source) : undefined;
  if (!step?.subject || (step.operation !== "isGood" && step.operation !== "isBad")) return undefined;
  return { type: step.type, subject: step.subject, isGood: (step.operation === "isGood") !== isNegated };
}
