import * as ts from "typescript/ast";
import { TypeFlags } from "typescript/sync";
import { hasEffect } from "../../compiler/effects.ts";
import { absentLiteral, bare, spanOf } from "../../compiler/syntax.ts";
import { absentsIn, isErrorInstance, membersOf, writableType } from "../../compiler/type-facts.ts";
import type { Source } from "../../compiler/workspace.ts";
import { commentsAt } from "../../edits/comments.ts";
import type { ValidationPlan } from "../../targets/plans.ts";
import { decline, type Proposal, type Rule, type Site } from "../rule.ts";
import { findCallers } from "../signature/callers.ts";
import { assertSignatureIsFree } from "../signature/contracts.ts";
import {
  headerOf,
  namedFunctions,
  resultAnnotation,
  resultType,
  type NamedFunction,
} from "../signature/named-function.ts";
import { containsDelegate, errorsIn, isValidatorName, returnsEarly, type Check, type Reporting } from "./checks.ts";
import { errorListOf, type ErrorList } from "./error-list.ts";
import { guardRuns } from "./guard-run.ts";
import { openingOf } from "./opening.ts";

export const failFastValidation: Rule = {
  id: "fail-fast-validation",
  title: "Wrap into ValidationNel",
  level: "hint",
  manual: `
Offered on a function that opens with two or more throwing guards, and on a validator that returns its first error or
fills an array of errors. It is a hint if the name starts with \`validate\`, \`check\`, \`assert\`, \`ensure\`, \`verify\` or
\`require\`; otherwise it is offered with the cursor on the signature or a guard.

Independent checks accumulate in source order, in nested \`if\`s and loops too. A check that relies on an earlier one
(presence, type, length) runs only if that one passed. A check with an effect runs only if nothing has failed. The code
after the checks keeps its narrowing and runs only on valid input; what it throws is still thrown. Existing callers
unwrap the result, and see the same first error as before.

It declines a lone guard, guards that pick among cases of one value, and \`asserts\` signatures. See also
[when a signature cannot change](fixes.md#when-a-signature-cannot-change).`,
  example: `
function validateOrder(order: { id?: string; count: number }): void {
  if (!order.id) throw new Error("id is missing");
  if (order.id.length > 20) throw new Error("id is too long");
  if (order.count < 1) throw new RangeError("count is below 1");
}

export function parseSignup(input: { email?: string; age?: unknown }) {
  if (input.email === undefined) throw new Error("no email");
  if (!input.email.includes("@")) throw new Error("no @");
  if (typeof input.age !== "number") throw new Error("no age");
  return { email: input.email.toLowerCase(), age: input.age };
}

validateOrder({ id: "a1", count: 2 });`,
  find: (file) => namedFunctions(file).flatMap((target) => siteOf(target) ?? []),
};

function siteOf(target: NamedFunction): Site | undefined {
  const { body, name, fn } = target;
  if (!ts.isBlock(body) || ts.isGetAccessorDeclaration(fn)) return undefined;
  const isValidator = isValidatorName(name.text);
  const site = (end: number, plan: Site["plan"]): Site => ({
    anchor: spanOf(name),
    extent: { start: headerOf(target).start, end },
    message: `${name.text} can report its errors as a ValidationNel.`,
    isQuiet: !isValidator,
    plan,
  });

  const list = errorListOf(body);
  if (list) return site(list.declaration.end, (source) => planList(list, target, source));
  for (const reporting of isValidator ? (["throw", "return"] as const) : (["throw"] as const)) {
    const checks = openingOf(body, reporting)?.checks ?? [];
    const last = checks.at(-1);
    // Calls of validators alone make a validator only of a function that is named like one.
    if (last && (errorsIn(checks).length > 0 || isValidator)) {
      return site(last.statement.end, (source) => planGuards(body, reporting, target, source));
    }
  }
  return undefined;
}

type PlanWithoutCallers = ValidationPlan extends infer P ? (P extends unknown ? Omit<P, "callers"> : never) : never;

function withCallers(plans: readonly PlanWithoutCallers[], target: NamedFunction, source: Source): Proposal {
  const { found, probe } = findCallers(target, source);
  const callers = found.map(({ caller }) => caller);
  return { plans: plans.map((plan) => ({ ...plan, callers })), reach: "touched", probe };
}

function planList({ declaration, returned }: ErrorList, target: NamedFunction, source: Source): () => Proposal {
  assertSignatureIsFree(target, source);
  const written =
    declaration.type && ts.isArrayTypeNode(declaration.type) ? declaration.type.elementType.getText() : undefined;
  const element = resultType(target, source).getNumberIndexType();
  const errorType =
    written ??
    (element && writableType(element, target.fn, source)) ??
    decline("The type of its errors has no name here.");
  const { fn, isAsync } = target;
  return () =>
    withCallers(
      [{ kind: "validation", reports: "list", fn, isAsync, errorType, payload: "void", lists: returned }],
      target,
      source,
    );
}

function planGuards(
  body: ts.Block,
  reporting: Reporting,
  target: NamedFunction,
  source: Source,
): (() => Proposal) | undefined {
  const opening = openingOf(body, reporting, (statement) => hasEffect(statement, source));
  if (!opening) return undefined;
  const { checks, rest, finalReturn } = opening;
  const { fn, isAsync } = target;
  const isMessage = (error: ts.Expression): boolean =>
    isText(error, source) || isErrorInstance(source.checker.getTypeAtLocation(error));
  if (reporting === "return" && !errorsIn(checks).every(isMessage)) return undefined;
  assertSignatureIsFree(target, source);
  const runs = guardRuns(opening, target, source);

  const payload =
    rest.length === 0
      ? "void"
      : (resultAnnotation(target)?.getText() ?? writableType(resultType(target, source), fn, source));
  const base = {
    kind: "validation",
    fn,
    isAsync,
    payload,
    errorType: errorTypeOf(checks, rest.length === 0, source),
  } as const;
  if (reporting === "throw")
    return () =>
      withCallers(
        runs.map((run) => ({ ...base, ...run, reports: "throw" })),
        target,
        source,
      );

  const given = finalReturn && ts.isReturnStatement(finalReturn) ? finalReturn.expression : undefined;
  const absent = (given && absentLiteral(given)) ?? "undefined";
  if (absent === "null" && checks.some(returnsEarly)) decline("It gives both null and undefined for valid input.");
  if (finalReturn && commentsAt(source.file.text, finalReturn.pos).length > 0)
    decline("The comment on its last return would be lost.");
  return () =>
    withCallers(
      runs.map((run) => ({ ...base, ...run, reports: "return", absent })),
      target,
      source,
    );
}

function isText(error: ts.Expression, { checker }: Source): boolean {
  const type = checker.getTypeAtLocation(error);
  return absentsIn(type).length === 0 && membersOf(type).every((member) => member.flags & TypeFlags.StringLike);
}

function errorTypeOf(checks: readonly Check[], isWholeBody: boolean, source: Source): string {
  const errors = errorsIn(checks);
  const delegates = checks.some(containsDelegate);
  if (!delegates && errors.every((error) => isText(error, source))) return "string";
  if (!errors.every((error) => isErrorInstance(source.checker.getTypeAtLocation(error)))) return "unknown";
  const classes = new Set(
    errors.map(bare).map((error) => (ts.isNewExpression(error) ? error.expression.getText() : "Error")),
  );
  const [only] = classes;
  return only && classes.size === 1 && isWholeBody && !delegates ? only : "Error";
}
