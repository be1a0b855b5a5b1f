import * as ts from "typescript/ast";
import { collectOwn, suspends, within } from "../../compiler/syntax.ts";
import { mayBePromise } from "../../compiler/type-facts.ts";
import type { Source } from "../../compiler/workspace.ts";
import type { GuardRun } from "../../targets/plans.ts";
import { decline } from "../rule.ts";
import type { NamedFunction } from "../signature/named-function.ts";
import { groupFor, mentions, neededByRest, type Needed } from "./carried.ts";
import { canFail, flatten, type Check, type GuardCheck } from "./checks.ts";
import { assertAccumulates } from "./obstacles.ts";
import type { Opening } from "./opening.ts";
import { assuresShapeOf, reliesOn } from "./reliance.ts";
import { sequence } from "./sequencing.ts";

/** Ways to write the checks: the one that accumulates most, then one that keeps more of the narrowing. */
export function guardRuns(opening: Opening, target: NamedFunction, source: Source): GuardRun[] {
  assertAccumulates(opening, target, source);
  const { checks, rest, finalReturn } = opening;
  const needed = neededByRest(opening, target.fn, source);
  const base = {
    checks: checks.map(({ statement }) => statement),
    rest,
    restAwaits: target.isAsync && rest.some((statement) => suspends(statement) || returnsPromise(statement, source)),
    ...(finalReturn && { finalReturn }),
  };

  const run = (groups: ReadonlyMap<Needed, readonly GuardCheck[]>, alsoStop: readonly Check[]): GuardRun => {
    const narrowing = checks.filter((check) =>
      needed.some(
        (value) => !groups.has(value) && mentions(check, value.path) && canFail(check) && narrows(check, value, checks),
      ),
    );
    const grouped = new Set([...groups.values()].flat().map(({ statement }) => statement));
    const stopping = new Set([...narrowing, ...alsoStop].map(({ statement }) => statement));
    const carried = needed.map((value) => ({ ...value, guards: groups.get(value) ?? [] }));
    return { ...base, carried, steps: sequence(checks, { source, stopping, grouped }) };
  };
  const all = checks.flatMap(flatten);
  const reliedOn = all.filter((check, index) =>
    all.slice(index + 1).some((later) => !within(later.statement, check.statement) && reliesOn(later, check)),
  );
  const mentioning = checks.filter((check) => needed.some(({ path }) => mentions(check, path)));
  const cautious = run(new Map(), [...reliedOn, ...mentioning]);
  const runs = [run(groupsOf(needed, checks, source), []), ...(goesOnAfterAnError(cautious) ? [cautious] : [])];
  const throwsLater = rest.some((statement) => collectOwn(statement, ts.isThrowStatement).length > 0);
  if (throwsLater && !runs.some(goesOnAfterAnError)) {
    decline("Each check needs the one before it and later code still throws, so a ValidationNel would add nothing.");
  }
  return runs;
}

function goesOnAfterAnError({ steps, carried }: GuardRun): boolean {
  const records = steps.slice(0, -1).some((step) => step.kind === "delegate" || (step.kind === "fail" && !step.stops));
  return records || carried.some(({ guards }) => guards.length > 0);
}

/** The first check on a value narrows it, and so does any later test of its shape. */
function narrows(check: Check, { path, isLocal }: Needed, checks: readonly Check[]): boolean {
  return assuresShapeOf(check, path) || (!isLocal && checks.find((other) => mentions(other, path)) === check);
}

/** A guard serves one value only, and a group cannot wait for another. */
function groupsOf(needed: readonly Needed[], checks: readonly Check[], source: Source): Map<Needed, GuardCheck[]> {
  const groups = new Map<Needed, GuardCheck[]>();
  for (const value of needed.toReversed()) {
    const group = groupFor(value, checks, source);
    const others = [...groups.values()].flat();
    const isShared = group.some(
      (guard) =>
        needed.some((other) => other !== value && mentions(guard, other.path) && narrows(guard, other, checks)) ||
        others.some((other) => other === guard || reliesOn(other, guard) || reliesOn(guard, other)),
    );
    if (group.length > 0 && !isShared) groups.set(value, group);
  }
  return groups;
}

function returnsPromise(statement: ts.Statement, { checker }: Source): boolean {
  return collectOwn(statement, ts.isReturnStatement).some(
    ({ expression }) => expression && mayBePromise(checker.getTypeAtLocation(expression)),
  );
}
