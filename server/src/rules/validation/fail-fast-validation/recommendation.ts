import * as ts from "typescript/ast";
import { hasEffect } from "../../../analysis/effects.ts";
import type { NamedFunction } from "../../../analysis/named-functions.ts";
import { calleeName, codeOf, collectOwn } from "../../../analysis/syntax.ts";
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
  if (!("steps" in plan))
    return notRecommended(`${codeOf(name)} collects its errors in a list already, so only its type would change.`);
  const { steps, rest, whole } = plan;
  const has = (kind: CheckStep["kind"]): boolean => steps.some((step) => step.kind === kind);
  const prelude = ts.isBlock(body) ? body.statements.filter(({ end }) => end <= (plan.checks[0]?.pos ?? 0)) : [];
  const doesWork =
    whole !== undefined ||
    rest.length > 2 ||
    [...prelude, ...rest].some((one) => hasEffect(one, source) || collectOwn(one, ts.isThrowStatement).length > 0);
  if (doesWork)
    return notRecommended(
      `${codeOf(name)} does other work besides checking its input, so stopping at the first error suits it.`,
    );
  if (!isMainlyChecks(name.text))
    return notRecommended(
      `${codeOf(name)} is not named like a validator, so its checks probably only protect its own work.`,
    );
  if (has("checkpoint") || has("assertion"))
    return notRecommended(
      `${codeOf(name)} would still have to stop partway, to keep later checks away from bad input.`,
    );
  if (steps.some((step) => step.kind === "delegate" && !step.validation))
    return notRecommended(
      `${codeOf(name)} calls a validator that still throws, and each such call would need a wrapper.`,
    );
  const stops = steps.filter((step) => step.kind === "fail" && step.stops).length;
  const together = continuations(plan);
  if (stops > together || steps.filter(({ kind }) => kind === "unless").length > Math.max(1, together / 2))
    return notRecommended(
      `Most checks in ${codeOf(name)} need the ones before them to pass, so few extra errors would be reported.`,
    );
  if (!plan.callers.every(collectsErrors))
    return notRecommended(
      `The callers of ${codeOf(name)} would still take only the first error, unless you then pick "Report every error" on each call.`,
    );
  return recommended(`Several checks in ${codeOf(name)} can fail at once, and it now reports only the first.`);
}

/** It is in a validator that was wrapped earlier, and that will now take every error. */
function collectsErrors(caller: Caller): boolean {
  const { parent } = nodeOf(caller);
  const attempt = ts.isArrowFunction(parent) ? parent.parent : undefined;
  return !!attempt && ts.isCallExpression(attempt) && /^(ifThrows|try|tryCatch)$/.test(calleeName(attempt) ?? "");
}
