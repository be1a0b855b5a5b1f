import * as ts from "typescript/ast";
import { TypeFlags } from "typescript/sync";
import { hasEffect } from "../../../analysis/effects.ts";
import { resultAnnotation, resultType, type NamedFunction } from "../../../analysis/named-functions.ts";
import { absentLiteral, bare, codeOf, collectOwn } from "../../../analysis/syntax.ts";
import { absentsIn, isError, membersOf, writableType } from "../../../analysis/type-facts.ts";
import { commentsAt } from "../../../edits/comments.ts";
import { nodeOf, type Caller } from "../../../plans/signature.ts";
import type { GuardRun, ValidationPlan } from "../../../plans/validation.ts";
import type { Source } from "../../../project/workspace.ts";
import { attempt, decline, notRecommended, type Proposal, type Recommendation } from "../../rule.ts";
import { findCallers } from "../../signature/callers.ts";
import { companionOf, inPlaceOr } from "../../signature/companion.ts";
import { assertSignatureIsFree } from "../../signature/contracts.ts";
import { containsDelegate, earlyReturns, errorsIn, type Check } from "./checks.ts";
import { accumulates } from "./continuations.ts";
import { collectedType, type ErrorList } from "./error-list.ts";
import { guardRuns, wholeRuns } from "./guard-run.ts";
import { hasErrorsToCollect } from "./obstacles.ts";
import { mixedReturns, openingOf, wholeOf, type Opening } from "./opening.ts";
import { isVerdict } from "./parsing.ts";
import { recommendValidation } from "./recommendation.ts";

type Shape = ValidationPlan extends infer P ? (P extends unknown ? Omit<P, "callers"> : never) : never;

function inPlaceOrInCompanion(shapes: readonly Shape[], target: NamedFunction, source: Source): Proposal {
  const inPlace = (): Proposal => {
    assertSignatureIsFree(target, source);
    const found = findCallers(target, source);
    const callers = found.map(({ caller }) => caller);
    const takesAll = (shape: Shape, caller: Caller): boolean =>
      "steps" in shape &&
      shape.steps.some((step) => step.kind === "delegate" && step.validation?.node === nodeOf(caller));
    const plans = shapes.map((shape) => ({ ...shape, callers: callers.filter((caller) => !takesAll(shape, caller)) }));
    return {
      plans,
      reach: "touched",
      recommend: (plan) => recommendValidation(plan as ValidationPlan, target, source),
    };
  };
  return inPlaceOr(inPlace, () => inCompanion(shapes, target, source));
}

function inCompanion(shapes: readonly Shape[], target: NamedFunction, source: Source): Proposal & { title: string } {
  const { companion, reach } = companionOf(target, "Nel", "takes the body", source);
  return {
    title: `Move the checks to ${companion.name}`,
    plans: shapes.map((shape) => ({ ...shape, companion, callers: [] })),
    reach,
  };
}

export function planList(list: ErrorList, target: NamedFunction, source: Source): (() => Proposal) | undefined {
  const errorType = collectedType(list, target, source);
  if (errorType === undefined) return undefined;
  const { fn, isAsync } = target;
  const shapes = [{ kind: "validation", fn, isAsync, errorType, payload: "void", ...list }] as const;
  const recommend = (): Recommendation =>
    notRecommended(`${codeOf(target.name)} collects its errors in a list already, so only its type would change.`);
  return () => ({ ...(list.tail.length > 0 ? inCompanion : inPlaceOrInCompanion)(shapes, target, source), recommend });
}

function onlyOneFails({ name }: NamedFunction): string {
  return `Each check in ${codeOf(name)} needs the one before it to pass, or work that comes between them, so there is never more than one error for a ValidationNel to collect.`;
}

function payloadOf(target: NamedFunction, source: Source): string | undefined {
  const { type } = target.fn;
  if (type && ts.isTypePredicateNode(type)) return type.assertsModifier ? "void" : "boolean";
  return resultAnnotation(target)?.getText() ?? writableType(resultType(target, source), target.fn, source);
}

export function planThrows(body: ts.Block, target: NamedFunction, source: Source): (() => Proposal) | undefined {
  const { fn, isAsync } = target;
  const shapesOf = ({ checks, rest }: Opening, runs: readonly GuardRun[]): (Shape & GuardRun)[] =>
    runs.map((run) => {
      const isAllChecks = rest.length === 0 && !run.whole;
      const payload = isAllChecks ? "void" : payloadOf(target, source);
      const errorType = errorTypeOf(checks, isAllChecks, source);
      return { kind: "validation", reports: "throw", fn, isAsync, payload, errorType, ...run };
    });
  const opening = openingOf(body, "throw", (statement) => hasEffect(statement, source));
  const whole = wholeOf(body, "throw");
  const cut =
    opening && hasErrorsToCollect(opening)
      ? attempt(() => shapesOf(opening, guardRuns(opening, target, source)))
      : undefined;
  const isAllChecks = opening?.rest.length === 0;
  const uncut =
    whole && !isAllChecks && hasErrorsToCollect(whole)
      ? attempt(() => shapesOf(whole, wholeRuns(whole, target, source)))
      : undefined;

  // A `throw` after the checks is one more error, which only the whole body can record.
  const throwsLater = opening?.rest.some((statement) => collectOwn(statement, ts.isThrowStatement).length > 0);
  const shapes = (throwsLater ? [uncut, cut] : [cut, uncut])
    .flatMap((own) => (own?.kind === "ready" ? own.value : []))
    .filter(accumulates);
  if (shapes.length === 0) {
    const refusal = cut ?? uncut;
    if (!refusal) return undefined;
    decline(refusal.kind === "declined" ? refusal.reason : onlyOneFails(target));
  }
  return () => inPlaceOrInCompanion(shapes, target, source);
}

export function planReturns(body: ts.Block, target: NamedFunction, source: Source): (() => Proposal) | undefined {
  const cut = openingOf(body, "return", (statement) => hasEffect(statement, source));
  const opening = cut ?? mixedReturns(body);
  if (!opening || !hasErrorsToCollect(opening)) return undefined;
  const { checks, rest, finalReturn } = opening;
  const errors = errorsIn(checks);
  const isMessage = (error: ts.Expression): boolean => isText(error, source) || isError(error, source);
  const areMessages = errors.every(isMessage);
  if (!areMessages && !errors.every((error) => isVerdict(error, false))) return undefined;
  const [result] = rest.filter(ts.isReturnStatement).map(({ expression }) => expression);
  if (result && (areMessages ? !isVerdict(result, true) && isMessage(result) : isVerdict(result, false)))
    return undefined;

  const given = finalReturn && ts.isReturnStatement(finalReturn) ? finalReturn.expression : undefined;
  const absent = result ? undefined : ((given && absentLiteral(given)) ?? "undefined");
  const passed = checks
    .flatMap(earlyReturns)
    .map(({ expression }) => (expression && absentLiteral(expression)) ?? "undefined");
  if (passed.some((one) => one !== absent))
    decline(
      `${codeOf(target.name)} returns both \`null\` and \`undefined\` for valid input, and a ValidationNel would merge the two.`,
    );
  if (finalReturn && commentsAt(source.file.text, finalReturn.pos).length > 0)
    decline(`The comment on the last \`return\` of ${codeOf(target.name)} would be lost.`);
  const { fn, isAsync } = target;
  const declared = payloadOf(target, source);
  const errorType = areMessages
    ? errorTypeOf(checks, true, source)
    : (declared ?? decline(`The result type of ${codeOf(target.name)} has no name here. Give it a return type first.`));
  const runs = (cut ? guardRuns(cut, target, source) : wholeRuns(opening, target, source)).filter(accumulates);
  if (runs.length === 0) decline(onlyOneFails(target));
  const shapes = runs.map((run): Shape => ({
    kind: "validation",
    reports: "return",
    absent,
    fn,
    isAsync,
    errorType,
    payload: result ? declared : "void",
    ...run,
  }));
  return () => inPlaceOrInCompanion(shapes, target, source);
}

function isText(error: ts.Expression, { checker }: Source): boolean {
  if (ts.isNewExpression(error)) return false;
  const type = checker.getTypeAtLocation(error);
  return absentsIn(type).length === 0 && membersOf(type).every((member) => member.flags & TypeFlags.StringLike);
}

function errorTypeOf(checks: readonly Check[], isWholeBody: boolean, source: Source): string {
  const errors = errorsIn(checks);
  const delegates = checks.some(containsDelegate);
  if (!delegates && errors.every((error) => isText(error, source))) return "string";
  if (!errors.every((error) => isError(error, source))) return "unknown";
  const classes = new Set(
    errors.map(bare).map((error) => (ts.isNewExpression(error) ? error.expression.getText() : "Error")),
  );
  const [only] = classes;
  return only && classes.size === 1 && isWholeBody && !delegates ? only : "Error";
}
