// A guard that goes on after it has failed narrows nothing. Repeating its condition where the checking ends does.
import * as ts from "typescript/ast";
import { hasEffect } from "../../../analysis/effects.ts";
import { calleeName, collect, operatorOf } from "../../../analysis/syntax.ts";
import { nodeOfStep, type CheckStep } from "../../../plans/validation.ts";
import type { Source } from "../../../project/workspace.ts";
import { canFail, type Check } from "./checks.ts";
import { reliesOn } from "./reliance.ts";
import { goesOn, MAX_REPEATED_CONDITIONS, mustWait } from "./sequencing.ts";

/** Another check could run after it has failed. */
export function couldGoOn(check: Check, checks: readonly Check[], source: Source): boolean {
  const later = checks.slice(checks.indexOf(check) + 1);
  const next = later.find((other) => mustWait(other, source) || (canFail(other) && !reliesOn(other, check, source)));
  return next !== undefined && !mustWait(next, source);
}

/**
 * In place of the first checkpoint after each of the guards, repeats the condition of every check that may have failed.
 * They keep their order, so each is still protected by those before it. Undefined if one cannot be repeated.
 */
export function withRechecks(
  steps: readonly CheckStep[],
  guards: readonly Check[],
  checks: readonly Check[],
  source: Source,
): CheckStep[] | undefined {
  const goingOn = steps.filter(goesOn).map(nodeOfStep);
  const result: CheckStep[] = [];
  let from = 0;
  for (const step of steps) {
    if (step.kind !== "checkpoint" || !checks.some(({ statement }) => statement === step.statement)) {
      result.push(step);
      continue;
    }
    const open = goingOn.filter(({ pos }) => from <= pos && pos < step.statement.pos);
    from = step.statement.pos;
    const openGuards = checks.flatMap((check) => (check.kind === "guard" && open.includes(check.exit) ? [check] : []));
    const conditions = openGuards.map(({ statement }) => statement.expression);
    if (!openGuards.some((guard) => guards.includes(guard))) result.push(step);
    else if (conditions.length < open.length || !canRepeat(conditions, source)) return undefined;
    else result.push({ kind: "recheck", statement: step.statement, conditions });
  }
  return result.some(({ kind }) => kind === "recheck") ? result : undefined;
}

/** They fit on a line, and give the same answer twice. */
function canRepeat(conditions: readonly ts.Expression[], source: Source): boolean {
  const text = conditions.map((condition) => condition.getText()).join("");
  const isSteady = (condition: ts.Expression): boolean =>
    operatorOf(condition) !== "," &&
    !hasEffect(condition, source) &&
    collect(condition, ts.isCallOrNewExpression).every((call) => /^is[A-Z]/.test(calleeName(call) ?? ""));
  return text.length <= MAX_REPEATED_CONDITIONS && !/\n|\/[/*]/.test(text) && conditions.every(isSteady);
}
