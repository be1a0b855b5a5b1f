import * as ts from "typescript/ast";
import { hasEffect } from "../../../analysis/effects.ts";
import type { NamedFunction } from "../../../analysis/named-functions.ts";
import { calleeName, collectOwn } from "../../../analysis/syntax.ts";
import { nodeOf, type Caller } from "../../../plans/signature.ts";
import type { CheckStep, ValidationPlan } from "../../../plans/validation.ts";
import type { Source } from "../../../project/workspace.ts";
import { notRecommended, recommended, type Recommendation } from "../../rule.ts";
import { isMainlyChecks } from "./checks.ts";
import { continuations } from "./continuations.ts";

/** A ValidationNel pays off in a function that does nothing but check, and whose checks can mostly fail together. */
export function recommendValidation(
  plan: ValidationPlan,
  { name, body }: NamedFunction,
  source: Source,
): Recommendation {
  if (!("steps" in plan)) return notRecommended("It gives all its errors already.");
  const { steps, rest, whole } = plan;
  const has = (kind: CheckStep["kind"]): boolean => steps.some((step) => step.kind === kind);
  const prelude = ts.isBlock(body) ? body.statements.filter(({ end }) => end <= (plan.checks[0]?.pos ?? 0)) : [];
  const doesWork =
    whole !== undefined ||
    rest.length > 2 ||
    [...prelude, ...rest].some((one) => hasEffect(one, source) || collectOwn(one, ts.isThrowStatement).length > 0);
  if (doesWork) return notRecommended("Its guards sit inside other work.");
  if (!isMainlyChecks(name.text))
    return notRecommended("By its name it is no validator, so its guards only protect its work.");
  if (has("checkpoint") || has("assertion"))
    return notRecommended("It would have to stop partway, to keep later checks off bad input.");
  if (steps.some((step) => step.kind === "delegate" && !step.validation))
    return notRecommended("It calls a validator that still throws, and each such call would need a wrapper.");
  const stops = steps.filter((step) => step.kind === "fail" && step.stops).length;
  const together = continuations(plan);
  if (stops > together || steps.filter(({ kind }) => kind === "unless").length > Math.max(1, together / 2))
    return notRecommended("Most of its checks need the ones before, so it would gain few errors.");
  if (!plan.callers.every(collectsErrors))
    return notRecommended(
      'Its callers would still take only the first error. It pays off if you then pick "Report every error" there.',
    );
  return recommended("Several of its checks can fail at once, and it now reports only the first.");
}

/** It is in a validator that was wrapped earlier, and that will now take every error. */
function collectsErrors(caller: Caller): boolean {
  const { parent } = nodeOf(caller);
  const attempt = ts.isArrowFunction(parent) ? parent.parent : undefined;
  return !!attempt && ts.isCallExpression(attempt) && /^(ifThrows|try|tryCatch)$/.test(calleeName(attempt) ?? "");
}
