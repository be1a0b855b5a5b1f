import * as ts from "typescript/ast";
import { pathOf, samePath } from "../../compiler/access-path.ts";
import { hasEffect } from "../../compiler/effects.ts";
import { bare, collectOwn, operatorOf, receiverOf, suspends, usesOf, within } from "../../compiler/syntax.ts";
import { isUnchecked, membersOf, symbolOf } from "../../compiler/type-facts.ts";
import type { Source } from "../../compiler/workspace.ts";
import type { GuardRun } from "../../targets/plans.ts";
import { decline } from "../rule.ts";
import type { NamedFunction } from "../signature/named-function.ts";
import { declaredBy, groupFor, mentions, neededByRest, type Needed } from "./carried.ts";
import { canFail, canFailTwice, flatten, type Check } from "./checks.ts";
import type { Opening } from "./opening.ts";
import { assuresShapeOf, reliesOn } from "./reliance.ts";
import { loopHeader, sequence } from "./sequencing.ts";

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

  const run = (
    groups: ReadonlyMap<Needed, readonly (Check & { kind: "guard" })[]>,
    alsoStop: readonly Check[],
  ): GuardRun => {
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
function groupsOf(
  needed: readonly Needed[],
  checks: readonly Check[],
  source: Source,
): Map<Needed, (Check & { kind: "guard" })[]> {
  const groups = new Map<Needed, (Check & { kind: "guard" })[]>();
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
    ({ expression }) =>
      expression &&
      membersOf(checker.getTypeAtLocation(expression)).some((type) => isUnchecked(type) || type.getProperty("then")),
  );
}

function assertAccumulates({ prelude, checks, rest }: Opening, { name }: NamedFunction, source: Source): void {
  if (!canFailTwice(checks)) decline("It opens with only one check, so there is nothing to accumulate.");
  if (excludeOneAnother(checks)) decline("Its guards pick among cases of one value, so only one can ever fail.");

  const failing = checks.filter(canFail);
  if (
    failing.length > 1 &&
    failing.slice(1).every(({ kind, statement }) => kind !== "loop" && hasEffect(statement, source))
  ) {
    decline("Every check after the first may have an effect, so none of them can run once another has failed.");
  }

  const statements = checks.map(({ statement }) => statement);
  const usedIn =
    (scopes: readonly ts.Node[]) =>
    ({ text }: ts.Identifier): boolean =>
      scopes.some((scope) => usesOf(text, scope).length > 0);
  const vars = rest
    .flatMap((statement) => collectOwn(statement, ts.isVariableStatement))
    .filter(({ declarationList }) => !(declarationList.flags & ts.NodeFlags.BlockScoped));
  const isOutsideUse = (declared: ts.Identifier): boolean =>
    [...prelude, ...statements].some((scope) =>
      usesOf(declared.text, scope).some((use) => symbolOf(use, source) === symbolOf(declared, source)),
    );
  const hoisted = declaredBy([...rest, ...vars]).find(isOutsideUse) ?? declaredBy(statements).find(usedIn(prelude));
  if (hoisted) decline(`It uses a name above its declaration. (${hoisted.text})`);

  for (const check of checks.flatMap(flatten)) {
    const { statement } = check;
    const copied = ts.isIfStatement(statement)
      ? [statement.expression, ...("error" in check ? [check.error] : [])]
      : [];
    if (copied.some((part) => new RegExp(`\\b${name.text}\\(`).test(part.getText())))
      decline("It calls itself in a condition.");
    if (check.kind === "delegate" && source.checker.getTypeAtLocation(check.call).getProperty("then")) {
      decline("It starts an async check without awaiting it.");
    }
    if (check.kind === "loop" && !canRunToItsEnd(statement, source)) {
      decline("A loop reads a source that may be endless or readable only once, and stopped at the first error.");
    }
  }
}

function canRunToItsEnd(loop: ts.Statement, source: Source): boolean {
  if (loopHeader(loop).some((part) => hasEffect(part, source))) return false;
  if (!ts.isForOfStatement(loop)) return true;
  const items = bare(loop.expression);
  const whole = ["entries", "keys", "values"]
    .map((method) => receiverOf(items, method))
    .find((owner) => owner && owner.getText() !== "Object");
  const type = source.checker.getTypeAtLocation(whole ?? loop.expression);
  return membersOf(type).every(
    (member) => isUnchecked(member) || member.getApparentType().getProperty("length") || member.getProperty("size"),
  );
}

/** `status === 401`, `status === 404`: a dispatch. */
function excludeOneAnother(checks: readonly Check[]): boolean {
  const tests = checks
    .flatMap(flatten)
    .flatMap(({ statement }) => (ts.isIfStatement(statement) ? [bare(statement.expression)] : []));
  const subjects = tests.map((test) => {
    if (!ts.isBinaryExpression(test) || !operatorOf(test)?.startsWith("==")) return undefined;
    const isCase = ts.isLiteralExpression(test.right) || /^[A-Z][\w.]*$/.test(test.right.getText());
    return isCase ? pathOf(test.left) : undefined;
  });
  const onlyTests = checks.flatMap(flatten).every(({ kind }) => kind !== "delegate" && kind !== "loop");
  return onlyTests && subjects.length > 1 && subjects.every((subject) => samePath(subject, subjects[0]));
}
