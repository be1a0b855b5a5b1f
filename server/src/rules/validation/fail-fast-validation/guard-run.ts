import * as ts from "typescript/ast";
import { readsIn, samePath } from "../../../analysis/access-path.ts";
import { hasEffect } from "../../../analysis/effects.ts";
import type { NamedFunction } from "../../../analysis/named-functions.ts";
import { declaredNames } from "../../../analysis/scopes.ts";
import { absentLiteral, collectOwn, suspends, within } from "../../../analysis/syntax.ts";
import { mayNotEnd } from "../../../analysis/termination.ts";
import { isDeclaredBy, mayBePromise, symbolOf } from "../../../analysis/type-facts.ts";
import type { Carried, CheckStep, GuardRun } from "../../../plans/validation.ts";
import type { Source } from "../../../project/workspace.ts";
import { fitsInExpression, groupFor, mentions, neededByRest, type Needed } from "./carried.ts";
import { canFail, earlyReturns, flatten, type Check } from "./checks.ts";
import { assertAccumulates } from "./obstacles.ts";
import type { Opening } from "./opening.ts";
import { couldGoOn, withRechecks } from "./rechecks.ts";
import { assuresShapeOf, reliesOn } from "./reliance.ts";
import { mustWait, sequence } from "./sequencing.ts";

/** Ways to write the checks that a body opens with. The first accumulates most, and the last narrows most. */
export function guardRuns(opening: Opening, target: NamedFunction, source: Source): GuardRun[] {
  assertAccumulates(opening, target, source);
  const { checks, rest, finalReturn } = opening;
  const needed = neededByRest(opening, target.fn, source);
  const promises = promisesIn(rest, target, source);
  const base = {
    checks: checks.map(({ statement }) => statement),
    rest,
    promises,
    restAwaits: promises.length > 0 || rest.some(suspends),
    passes: passesIn(checks),
    ...(finalReturn && { finalReturn }),
  };

  const [only, ...more] = rest;
  const isHarmless =
    !!only &&
    more.length === 0 &&
    ts.isReturnStatement(only) &&
    !base.restAwaits &&
    !hasEffect(only, source) &&
    !mayNotEnd(only, source);
  const run = (groups: Groups, alsoStop: readonly Check[], keepsElse = false): GuardRun => {
    const narrowing = checks.filter((check) =>
      needed.some(
        (value) =>
          !groups.has(value) && mentions(check, value.path) && canFail(check) && narrows(check, value, checks, source),
      ),
    );
    const grouped = new Set([...groups.values()].flat().map(({ statement }) => statement));
    const stopping = new Set([...narrowing, ...alsoStop].map(({ statement }) => statement));
    const isNamed = [...groups.values()].some((group) => !fitsInExpression(group, source));
    const carried = needed.map((value): Carried => {
      const group = groups.get(value) ?? [];
      const guards = group.filter((check) => check.kind === "guard");
      return {
        ...value,
        guards,
        statements: group.map(({ statement }) => statement),
        isNamed: isNamed && guards.length > 0,
      };
    });
    const steps = sequence(checks, {
      source,
      stopping,
      grouped,
      isWhole: false,
      keepsElse,
      isItself: callsOf(target, source),
    });
    return { ...base, carried, steps, isRestInside: isHarmless && groups.size === 0 };
  };
  const groups = groupsOf(needed, checks, source);
  const mentioning = checks.filter((check) => needed.some(({ path }) => mentions(check, path)));
  const [some, most] = stopsForNarrowing(checks, source);
  const each = (own: Groups): GuardRun[] => [...[[], ...some].map((stops) => run(own, stops)), run(own, [], true)];
  const [inPlace, grouped] = [each(new Map()), groups.size > 0 ? each(groups) : []];
  // The form that stays closest to the user's code is the best, unless it must stop before the last group.
  const lastStart = Math.max(...[...groups.values()].map((group) => group[0]?.statement.pos ?? 0));
  const stopsEarly = ({ steps }: GuardRun): number =>
    steps.filter((step) => step.kind === "fail" && step.stops && step.exit.end <= lastStart).length;
  const isLossless = (own: GuardRun): boolean => grouped.every((other) => stopsEarly(own) <= stopsEarly(other));
  return [
    ...new Set([...inPlace.filter(isLossless), ...grouped, ...inPlace]),
    run(new Map(), [...most, ...mentioning], true),
  ];
}

type Groups = ReadonlyMap<Needed, readonly Check[]>;

function callsOf({ declaration, name, isAsync }: NamedFunction, source: Source): (call: ts.CallExpression) => boolean {
  return (call) => {
    const callee = ts.isPropertyAccessExpression(call.expression) ? call.expression.name : call.expression;
    const isPlain = !isAsync && !ts.isOptionalChain(call) && callee.getText() === name.text;
    return isPlain && isDeclaredBy(symbolOf(callee, source), declaration, source);
  };
}

/** Ways to write a body whose checks and work are mixed, in the same order of preference. */
export function wholeRuns(whole: Opening, target: NamedFunction, source: Source): GuardRun[] {
  assertAccumulates(whole, target, source);
  const { checks } = whole;
  const statements = checks.map(({ statement }) => statement);
  const returns = statements.flatMap((statement) => collectOwn(statement, ts.isReturnStatement));
  const promises = promisesIn(statements, target, source);
  const awaits = promises.length > 0 || statements.some(suspends);
  const base = {
    checks: statements,
    rest: [],
    restAwaits: false,
    promises,
    passes: passesIn(checks),
    carried: [],
    ...(whole.finalReturn && { finalReturn: whole.finalReturn }),
  };
  const narrowing = checks.filter((check, index) =>
    narrowsFor(
      check,
      checks.slice(index + 1).filter((later) => mustWait(later, source)),
      source,
    ),
  );
  const [some, most] = stopsForNarrowing(checks, source);
  const exits = checks.flatMap(flatten).filter(({ kind }) => kind === "exit");
  const reported = new Set<ts.Node>(
    checks
      .flatMap(flatten)
      .flatMap((check) => (check.kind === "guard" ? [check.exit] : check.kind === "exit" ? [check.statement] : [])),
  );
  const returnsValue = returns.some((one) => one.expression && !reported.has(one) && !base.passes.includes(one));
  const stepsWith = (stops: readonly Check[], keepsElse = false): CheckStep[] =>
    sequence(checks, {
      source,
      stopping: new Set(stops.map(({ statement }) => statement)),
      grouped: new Set(),
      isWhole: true,
      isItself: callsOf(target, source),
      keepsElse,
    });
  const repeatable = checks.filter((check, index) => {
    const work = checks.findIndex((later, place) => place > index && mustWait(later, source));
    return work >= 0 && couldGoOn(check, checks, source) && narrowsFor(check, checks.slice(work), source);
  });
  const others = narrowing.filter((check) => !repeatable.includes(check));
  const rechecked = repeatable.length > 0 ? withRechecks(stepsWith(others), repeatable, checks, source) : undefined;
  const choices = [
    ...(rechecked ? [rechecked] : []),
    ...[[], ...some].map((stops) => stepsWith([...narrowing, ...stops])),
    stepsWith([...narrowing, ...most, ...exits], true),
  ];
  return choices.map((steps) => ({ ...base, steps, whole: { awaits, returnsValue } }));
}

/** Whether later code reads a value that the guard tests, at a narrower type. */
function narrowsFor(check: Check, later: readonly Check[], source: Source): boolean {
  const { checker } = source;
  if (check.kind !== "guard") return false;
  const reads = later.flatMap(({ statement }) => readsIn(statement));
  return readsIn(check.statement.expression).some(({ node, path }) => {
    const next = reads.find((read) => samePath(read.path, path));
    return (
      next &&
      assuresShapeOf(check, path, source) &&
      checker.getTypeAtLocation(next.node) !== checker.getTypeAtLocation(node)
    );
  });
}

/** Ever more checks to stop at, in case later ones need their narrowing: some of the assertions, then the most. */
function stopsForNarrowing(checks: readonly Check[], source: Source): [some: Check[][], most: Check[]] {
  const all = checks.flatMap(flatten);
  const assertions = all.slice(0, -1).filter((check) => check.kind === "delegate" && asserts(check.call, source));
  const ofWholeValues = assertions.filter((check) => check.kind === "delegate" && check.call.arguments.length === 1);
  const reliedOn = all.filter((check, index) =>
    all.slice(index + 1).some((later) => !within(later.statement, check.statement) && reliesOn(later, check, source)),
  );
  const some = [ofWholeValues, [...ofWholeValues, ...reliedOn]].slice(ofWholeValues.length > 0 ? 0 : 1);
  return [some, [...reliedOn, ...assertions]];
}

function asserts(call: ts.CallExpression, { checker, project }: Source): boolean {
  const callee = checker.getResolvedSignature(call).declaration?.resolve(project);
  const type = callee && ts.isSignatureDeclaration(callee) ? callee.type : undefined;
  return type !== undefined && ts.isTypePredicateNode(type) && type.assertsModifier !== undefined;
}

/** The first check on a value narrows it, and so does any later test of its shape. */
function narrows(
  check: Check,
  { path, isLocal, isNarrowed }: Needed,
  checks: readonly Check[],
  source: Source,
): boolean {
  if (!isNarrowed) return false;
  return assuresShapeOf(check, path, source) || (!isLocal && checks.find((other) => mentions(other, path)) === check);
}

/** A guard serves one value only, and a group cannot wait for another. */
function groupsOf(needed: readonly Needed[], checks: readonly Check[], source: Source): Groups {
  const groups = new Map<Needed, Check[]>();
  for (const value of needed.toReversed()) {
    const group = groupFor(value, checks, source);
    const others = [...groups.values()].flat();
    const isShared = group.some(
      (guard) =>
        needed.some(
          (other) =>
            other !== value &&
            (declaredNames(guard.statement).some(({ text }) => text === other.path[0]) ||
              (mentions(guard, other.path) && narrows(guard, other, checks, source))),
        ) ||
        others.some((other) => other === guard || reliesOn(other, guard, source) || reliesOn(guard, other, source)),
    );
    if (group.length > 0 && !isShared) groups.set(value, group);
  }
  return groups;
}

function promisesIn(
  statements: readonly ts.Statement[],
  { isAsync }: NamedFunction,
  { checker }: Source,
): ts.Expression[] {
  return (isAsync ? statements : [])
    .flatMap((statement) => collectOwn(statement, ts.isReturnStatement))
    .flatMap(({ expression }) =>
      expression && mayBePromise(checker.getTypeAtLocation(expression)) ? [expression] : [],
    );
}

function passesIn(checks: readonly Check[]): ts.ReturnStatement[] {
  return checks.flatMap(earlyReturns).filter(({ expression }) => expression && absentLiteral(expression) === "null");
}
