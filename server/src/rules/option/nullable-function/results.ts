import * as ts from "typescript/ast";
import type { NamedFunction } from "../../../analysis/named-functions.ts";
import {
  fallsBackOnAbsence,
  isCertainlyPresent,
  isEvidentValue,
  mayBeStray,
  mayHideAbsence,
  mayHoldAbsent,
} from "../../../analysis/presence.ts";
import { lastStepOf } from "../../../analysis/steps.ts";
import {
  absentLiteral,
  codeOf,
  collectOwn,
  lineOf,
  receiverOf,
  withoutParentheses,
  type Absent,
} from "../../../analysis/syntax.ts";
import { absentsIn, hasNullChecks, mayBePromise, membersOf } from "../../../analysis/type-facts.ts";
import { commentsIn } from "../../../edits/comments.ts";
import { holdsComments } from "../../../edits/steps.ts";
import type { OptionResult } from "../../../plans/option.ts";
import type { Source } from "../../../project/workspace.ts";
import { unwrapsOption } from "../../../targets/recognition.ts";
import { decline } from "../../rule.ts";

/** One way for the function to give a result. */
export interface Outcome {
  readonly result: Exclude<OptionResult, { kind: "chain" }>;
  /** What it gives for absence, by its types. */
  readonly absents: readonly Absent[];
  /** It may be `undefined` although its type says not, as `rows[0]` may. */
  readonly doubtful: boolean;
}

function returnStatements({ body }: NamedFunction): ts.ReturnStatement[] {
  return ts.isBlock(body) ? collectOwn(body, ts.isReturnStatement) : [];
}

/** The expressions that the function returns, with the branches of `test ? value : undefined` apart. */
export function returnedExpressions(target: NamedFunction): ts.Expression[] {
  const split = (expression: ts.Expression): ts.Expression[] => {
    const node = withoutParentheses(expression);
    const parts = ts.isConditionalExpression(node) ? [node.whenTrue, node.whenFalse].flatMap(split) : [];
    return parts.some(absentLiteral) ? parts : [expression];
  };
  const { body } = target;
  return (ts.isBlock(body) ? returnStatements(target).flatMap(({ expression }) => expression ?? []) : [body]).flatMap(
    split,
  );
}

export function outcomesOf(target: NamedFunction, source: Source): Outcome[] {
  const bare = returnStatements(target).filter((statement) => !statement.expression);
  return [
    ...bare.map((statement): Outcome => ({
      result: { kind: "bare", statement },
      absents: ["undefined"],
      doubtful: false,
    })),
    ...returnedExpressions(target).map((node) => outcomeOf(node, target, source)),
  ];
}

export function outcomeOf(node: ts.Expression, target: NamedFunction, source: Source): Outcome {
  const { checker } = source;
  const inner = withoutParentheses(node);
  const [settled] =
    target.isAsync && receiverOf(inner, "resolve")?.getText() === "Promise"
      ? (inner as ts.CallExpression).arguments
      : [];
  const literal = absentLiteral(settled ?? node);
  if (literal) return { result: { kind: "none", node: inner }, absents: [literal], doubtful: false };

  const given = checker.getTypeAtLocation(node);
  const awaits = target.isAsync && mayBePromise(given);
  if (awaits && ts.findAncestor(node, (above) => (above === target.fn ? "quit" : ts.isTryStatement(above)))) {
    decline(
      `${codeOf(target.name)} returns a promise from inside \`try\` on line ${lineOf(node)}. Awaiting it there would change which errors are caught.`,
    );
  }
  const canTrim = (value: ts.Node): boolean => commentsIn(node, [value]).length === 0;
  if (!awaits && ts.isBinaryExpression(inner) && fallsBackOnAbsence(inner, source) && canTrim(inner.left)) {
    const absent = absentLiteral(inner.right);
    if (absent)
      return { result: { kind: "nullable", node, value: inner.left, awaits }, absents: [absent], doubtful: false };
  }
  const out = !awaits && unwrapsOption(inner) ? lastStepOf(inner, source) : undefined;
  if (out && out.type.layers[0] === "option" && !holdsComments(out) && !mayHoldAbsent(out, source)) {
    const absents: Absent[] = [out.operation === "toNull" ? "null" : "undefined"];
    if (out.subject && canTrim(out.subject))
      return { result: { kind: "option", node, value: out.subject, awaits }, absents, doubtful: false };
    if (out.pipe) return { result: { kind: "last stage", node, step: out }, absents, doubtful: false };
  }

  const type = (awaits && checker.getAwaitedType(given)) || given;
  const unknowable =
    !isEvidentValue(inner) &&
    (!hasNullChecks(source) || membersOf(type).some((member) => mayHideAbsence(member, source)));
  const absents: Absent[] = unknowable ? ["undefined", "null"] : absentsIn(type);
  const value = canTrim(inner) ? inner : node;
  const doubtful = absents.length > 0 ? mayBeStray(inner, source) : !isCertainlyPresent(inner, source);
  return {
    result: { kind: absents.length > 0 || doubtful ? "nullable" : "some", node, value, awaits },
    absents,
    doubtful,
  };
}
