// Guards that can collect their errors in an array where they stand, with no callback and no library.
import * as ts from "typescript/ast";
import { readsIn, startsWith } from "../../../analysis/access-path.ts";
import { hasEffect } from "../../../analysis/effects.ts";
import type { NamedFunction } from "../../../analysis/named-functions.ts";
import { within } from "../../../analysis/syntax.ts";
import type { CheckStep } from "../../../plans/validation.ts";
import type { Source } from "../../../project/workspace.ts";
import { mayCrashAfterAnError } from "../../../targets/library/statements.ts";
import { decline } from "../../rule.ts";
import { mentions, neededByRest } from "../fail-fast-validation/carried.ts";
import {
  canFail,
  containsDelegate,
  errorsIn,
  flatten,
  returnsEarly,
  workIn,
  type Check,
  type Reporting,
} from "../fail-fast-validation/checks.ts";
import { continuations } from "../fail-fast-validation/continuations.ts";
import { assertAccumulates, hasErrorsToCollect } from "../fail-fast-validation/obstacles.ts";
import type { Opening } from "../fail-fast-validation/opening.ts";
import { isLocalOrEmpty, parseCheck } from "../fail-fast-validation/parsing.ts";
import { MAX_REPEATED_CONDITIONS, sequence } from "../fail-fast-validation/sequencing.ts";
import { excludes, failsWhenever } from "./implication.ts";
import { checksInputOf } from "./input.ts";

export interface CollectingRun {
  readonly fn: ts.FunctionLikeDeclaration;
  readonly checks: readonly ts.Statement[];
  readonly steps: readonly CheckStep[];
  /** Conditions that the last test repeats, so that the code after it keeps their narrowing. */
  readonly repeated: readonly ts.Expression[];
}

/** The first stretch of a body that is nothing but checks of its input, with two guards or more. Without `acts`, it goes by syntax. */
export function guardsIn(
  target: NamedFunction,
  reporting: Reporting,
  acts: (statement: ts.Statement) => boolean = () => false,
): Opening | undefined {
  const statements = ts.isBlock(target.body) ? target.body.statements : [];
  const checksInput = checksInputOf(target);
  let stretch: Check[] = [];
  for (const statement of [...statements, undefined]) {
    const check = statement && parseCheck(statement, reporting);
    const fits =
      check &&
      check.kind !== "exit" &&
      (canFail(check) || isLocalOrEmpty(check.statement)) &&
      !containsDelegate(check) &&
      !returnsEarly(check) &&
      checksInput(check) &&
      !workIn(check).some(acts);
    if (fits) {
      if (stretch.length > 0 || canFail(check)) stretch.push(check);
      continue;
    }
    const checks = stretch.slice(0, stretch.findLastIndex(canFail) + 1);
    const end = checks.at(-1)?.statement.end ?? 0;
    if (errorsIn(checks).length > 1) return { prelude: [], checks, rest: statements.filter(({ pos }) => pos >= end) };
    stretch = [];
  }
  return undefined;
}

/** Ways to collect, the one that reports most first. There are none if only one guard can ever fail. */
export function collectingRuns(
  opening: Opening,
  target: NamedFunction,
  mayRepeat: boolean,
  source: Source,
): CollectingRun[] {
  const { checks } = opening;
  const { fn } = target;
  if (!hasErrorsToCollect(opening)) return [];
  assertAccumulates(opening, target, source);
  const narrowed = neededByRest(opening, fn, source).filter(({ isNarrowed }) => isNarrowed);
  const narrowing = checks.filter((check) => canFail(check) && narrowed.some(({ path }) => mentions(check, path)));
  const guards = checks.flatMap(flatten).filter((check) => check.kind === "guard");
  // After these, one fault would be reported twice, or no other can follow.
  const implying = guards.filter(({ statement: { expression } }, index) => {
    const later = guards.slice(index + 1).map(({ statement }) => statement.expression);
    const isAlone = later.length > 0 && later.every((other) => excludes(expression, other));
    return isAlone || later.some((other) => failsWhenever(other, expression));
  });
  const runOf = (stops: readonly Check[], repeated: readonly ts.Expression[]): CollectingRun => {
    const stopping = new Set([...implying, ...stops].map(({ statement }) => statement));
    const steps = sequence(checks, {
      source,
      stopping,
      grouped: new Set(),
      isWhole: false,
      keepsElse: false,
      isItself: () => false,
    });
    const goesOn = (test: ts.Expression): boolean =>
      steps.some((step) => step.kind === "fail" && !step.stops && within(step.exit, test.parent));
    return { fn, checks: checks.map(({ statement }) => statement), steps, repeated: repeated.filter(goesOn) };
  };
  const conditions = narrowing.flatMap((check) =>
    check.kind === "guard" && !hasEffect(check.statement.expression, source) ? [check.statement.expression] : [],
  );
  const isShort = conditions.map((one) => one.getText()).join("").length <= 2 * MAX_REPEATED_CONDITIONS;
  const repeats = mayRepeat && narrowing.length > 0 && conditions.length === narrowing.length && isShort;
  const shareInput = (one: Check, other: Check): boolean =>
    readsIn(one.statement).some(
      ({ path }) => path.length > 1 && readsIn(other.statement).some((read) => startsWith(read.path, path)),
    );
  const relied = checks.filter(
    (check, index) => canFail(check) && checks.slice(index + 1).some((later) => shareInput(check, later)),
  );
  const runs = [
    ...(repeats ? [runOf([], conditions)] : []),
    runOf(narrowing, []),
    runOf([...narrowing, ...relied], []),
  ].filter(({ steps }) => continuations({ steps, carried: [] }) > 0);
  const safe = runs.filter((run) => !mayCrashAfterAnError({ ...run, carried: [] }, source));
  if (runs.length > 0 && safe.length === 0)
    decline(`A later check of \`${target.name.text}\` may crash on input that an earlier one rejects.`);
  return safe;
}
