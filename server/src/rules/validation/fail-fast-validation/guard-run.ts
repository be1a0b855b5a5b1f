import * as ts from "typescript/ast";
import { readsIn, samePath } from "../../../analysis/access-path.ts";
import type { NamedFunction } from "../../../analysis/named-functions.ts";
import { absentLiteral, collectOwn, suspends, within } from "../../../analysis/syntax.ts";
import { mayBePromise } from "../../../analysis/type-facts.ts";
import { nodeOfStep, type CheckStep, type GuardRun } from "../../../plans/signature.ts";
import type { Source } from "../../../project/workspace.ts";
import { decline } from "../../rule.ts";
import { groupFor, mentions, neededByRest, type Needed } from "./carried.ts";
import { canFail, earlyReturns, flatten, type Check, type GuardCheck } from "./checks.ts";
import { assertAccumulates } from "./obstacles.ts";
import type { Opening } from "./opening.ts";
import { couldGoOn, withRechecks } from "./rechecks.ts";
import { assuresShapeOf, reliesOn } from "./reliance.ts";
import { goesOn, mustWait, sequence } from "./sequencing.ts";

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

  const run = (
    groups: ReadonlyMap<Needed, readonly GuardCheck[]>,
    alsoStop: readonly Check[],
    keepsElse = false,
  ): GuardRun => {
    const narrowing = checks.filter((check) =>
      needed.some(
        (value) => !groups.has(value) && mentions(check, value.path) && canFail(check) && narrows(check, value, checks),
      ),
    );
    const grouped = new Set([...groups.values()].flat().map(({ statement }) => statement));
    const stopping = new Set([...narrowing, ...alsoStop].map(({ statement }) => statement));
    const carried = needed.map((value) => ({ ...value, guards: groups.get(value) ?? [] }));
    return { ...base, carried, steps: sequence(checks, { source, stopping, grouped, isWhole: false, keepsElse }) };
  };
  const groups = groupsOf(needed, checks, source);
  const mentioning = checks.filter((check) => needed.some(({ path }) => mentions(check, path)));
  const [some, most] = stopsForNarrowing(checks, source);
  const cautious = run(new Map(), [...most, ...mentioning], true);
  const runs = [...[[], ...some].map((stops) => run(groups, stops)), run(groups, [], true), cautious];
  const throwsLater = rest.some((statement) => collectOwn(statement, ts.isThrowStatement).length > 0);
  if (throwsLater && !runs.some(accumulates)) {
    decline("Each check needs the one before it and later code still throws, so a ValidationNel would add nothing.");
  }
  return runs;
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
function narrowsFor(check: Check, later: readonly Check[], { checker }: Source): boolean {
  if (check.kind !== "guard") return false;
  const reads = later.flatMap(({ statement }) => readsIn(statement));
  return readsIn(check.statement.expression).some(({ node, path }) => {
    const next = reads.find((read) => samePath(read.path, path));
    return (
      next && assuresShapeOf(check, path) && checker.getTypeAtLocation(next.node) !== checker.getTypeAtLocation(node)
    );
  });
}

/** Ever more checks to stop at, in case later ones need their narrowing: some of the assertions, then the most. */
function stopsForNarrowing(checks: readonly Check[], source: Source): [some: Check[][], most: Check[]] {
  const all = checks.flatMap(flatten);
  const assertions = all.slice(0, -1).filter((check) => check.kind === "delegate" && asserts(check.call, source));
  const ofWholeValues = assertions.filter((check) => check.kind === "delegate" && check.call.arguments.length === 1);
  const reliedOn = all.filter((check, index) =>
    all.slice(index + 1).some((later) => !within(later.statement, check.statement) && reliesOn(later, check)),
  );
  const some = [ofWholeValues, [...ofWholeValues, ...reliedOn]].slice(ofWholeValues.length > 0 ? 0 : 1);
  return [some, [...reliedOn, ...assertions]];
}

function asserts(call: ts.CallExpression, { checker, project }: Source): boolean {
  const callee = checker.getResolvedSignature(call).declaration?.resolve(project);
  const type = callee && ts.isSignatureDeclaration(callee) ? callee.type : undefined;
  return type !== undefined && ts.isTypePredicateNode(type) && type.assertsModifier !== undefined;
}

/** How many of the checks go on to another after they have failed, before `limit`. */
export function continuations({ steps, carried }: GuardRun, limit = Infinity): number {
  // The guards of one carried value fail as one.
  const groups = carried
    .flatMap(({ guards }) => guards.slice(-1))
    .map(({ exit, error }): CheckStep => ({ kind: "fail", exit, error, stops: false }));
  const ordered = [...steps, ...groups]
    .filter((step) => !["else", "unless", "apart"].includes(step.kind) && nodeOfStep(step).end <= limit)
    .toSorted((a, b) => nodeOfStep(a).pos - nodeOfStep(b).pos || Number(endsChecking(b)) - Number(endsChecking(a)));
  const continuing = ordered.filter((step, index) => {
    const scope = ts.findAncestor(
      nodeOfStep(step),
      (node) => ts.isIterationStatement(node, false) || ts.isFunctionLikeDeclaration(node),
    );
    const repeats = scope && (ts.isIterationStatement(scope, false) || ts.isCallExpression(scope.parent));
    const next =
      ordered.slice(index + 1).find((other) => !areOtherCases(nodeOfStep(step), nodeOfStep(other))) ??
      (repeats ? ordered.find((other) => within(nodeOfStep(other), scope)) : undefined);
    return goesOn(step) && next !== undefined && !endsChecking(next);
  });
  return continuing.length;
}

function areOtherCases(a: ts.Node, b: ts.Node): boolean {
  const shared = ts.findAncestor(a, (node) => within(b, node));
  return shared !== undefined && ts.isCaseBlock(shared);
}

function endsChecking({ kind }: CheckStep): boolean {
  return kind === "checkpoint" || kind === "recheck";
}

/** Checks that each need the one before still read well as a ValidationNel, but not as bare assertions or among checkpoints. */
export function isWorthWriting(run: GuardRun): boolean {
  const has = (kind: CheckStep["kind"]): boolean => run.steps.some((step) => step.kind === kind);
  const reports = has("fail") || has("delegate") || run.carried.some(({ guards }) => guards.length > 0);
  return accumulates(run) || (reports && !(run.whole && has("checkpoint")));
}

export function accumulates(run: GuardRun): boolean {
  return continuations(run) > 0;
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
