import * as ts from "typescript/ast";
import { hasEffect } from "../../../analysis/effects.ts";
import { declaredNames } from "../../../analysis/scopes.ts";
import { usesOf } from "../../../analysis/syntax.ts";
import { isBounded, mayNotEnd } from "../../../analysis/termination.ts";
import type { CheckStep } from "../../../plans/validation.ts";
import type { Source } from "../../../project/workspace.ts";
import { unwrappedValidation, wrapperOf } from "../../../targets/recognition.ts";
import { canFail, flatten, isForEach, returnsEarly, type Check, type GuardCheck } from "./checks.ts";
import { linksApart } from "./else-chains.ts";
import { reliesOn } from "./reliance.ts";

/** Past this, repeating earlier conditions reads worse than stopping at them. */
export const MAX_REPEATED_CONDITIONS = 60;

export interface Sequencing {
  readonly source: Source;
  /** Checks whose failures end the checking, because what follows needs their narrowing. */
  readonly stopping: ReadonlySet<ts.Node>;
  /** Guards that the target writes as part of a carried value. */
  readonly grouped: ReadonlySet<ts.Node>;
  readonly isItself: (call: ts.CallExpression) => boolean;
  /** The checks are mixed with the function's work. */
  readonly isWhole: boolean;
  /** `else if` chains stay as they are, with all their narrowing. */
  readonly keepsElse: boolean;
}

/** Decides what each check waits for, so that it runs whenever it safely can. */
export function sequence(checks: readonly Check[], context: Sequencing, inLoop = false, stopsAll = false): CheckStep[] {
  const stopping = new Set(checks.filter((check) => stopsAll || context.stopping.has(check.statement)));
  const needs = prerequisites(checks, context.source);
  for (const [index, check] of checks.entries()) {
    const later = checks.slice(index + 1);
    const formChain = later.every((other, place) => needs.get(other)?.includes(checks[index + place] ?? check));
    const gatesAll = !formChain && !context.isWhole && later.every((other) => needs.get(other)?.includes(check));
    const isOutermost = ts.isFunctionLikeDeclaration(check.statement.parent.parent);
    if (check.kind === "guard" && gatesAll && isOutermost && !context.grouped.has(check.statement)) stopping.add(check);
    // A guard that stands alone between pieces of work returns, which is shorter than a checkpoint after it.
    const [previous, next] = [checks[index - 1], later[0]];
    const isFirst = !previous || mustWait(previous, context.source) || mustWait(check, context.source);
    const isAlone = next ? isFirst && mustWait(next, context.source) : isOutermost && check.kind === "exit";
    if (context.isWhole && (check.kind === "guard" || check.kind === "exit") && isAlone) stopping.add(check);
    if (repeatsItsFault(check, checks) || wouldFallThrough(check)) stopping.add(check);
  }
  for (;;) {
    const outcome = tryOrder(checks, needs, stopping, context, inLoop);
    if (Array.isArray(outcome)) return outcome;
    stopping.add(outcome);
  }
}

/**
 * Whether going on after the check would report its fault again: an unconditional error comes next, or is all that a
 * loop holds, or it closes one case of a dispatch, whose valid input returns before the checks below.
 */
function repeatsItsFault(check: Check, block: readonly Check[]): boolean {
  const { parent } = check.statement;
  const isEveryTurn = ts.isIterationStatement(ts.isBlock(parent) ? parent.parent : parent, false) && block.length === 1;
  if (check.kind === "exit") return isEveryTurn || block.some(returnsEarly);
  const later = block.slice(block.indexOf(check) + 1);
  return canFail(check) && later.at(-1)?.kind === "exit" && !later.some(returnsEarly);
}

function wouldFallThrough({ kind, statement: { parent } }: Check): boolean {
  const clause = ts.isBlock(parent) ? parent.parent : parent;
  return kind === "exit" && ts.isCaseBlock(clause.parent) && clause.parent.clauses.at(-1) !== clause;
}

/** For each check, the earlier ones that it relies on, directly or not, in source order. */
function prerequisites(checks: readonly Check[], source: Source): Map<Check, Check[]> {
  const needs = new Map<Check, Check[]>();
  checks.forEach((check, index) => {
    const earlier = checks.slice(0, index);
    const direct = earlier.filter((other) => reliesOn(check, other, source));
    needs.set(
      check,
      earlier.filter((other) => direct.some((one) => one === other || needs.get(one)?.includes(other))),
    );
  });
  return needs;
}

/** The steps, or else a guard that has to stop the checking for them to be written. */
function tryOrder(
  checks: readonly Check[],
  needs: ReadonlyMap<Check, readonly Check[]>,
  stopping: ReadonlySet<Check>,
  context: Sequencing,
  inLoop: boolean,
): CheckStep[] | Check {
  const { source, grouped } = context;
  const steps: CheckStep[] = [];
  /** Checks that may have failed without ending the checking. */
  let open: Check[] = [];
  /** The guards of the `else if` chain that the last check ended. */
  let chain: GuardCheck[] = [];
  let earlierTurns = inLoop;

  const nested = new Set<Check>();

  for (const check of checks) {
    if (nested.has(check)) continue;
    const waitsFor = (needs.get(check) ?? []).filter((other) => open.includes(other));
    const previous = chain.at(-1);
    const needsChain =
      waitsFor.length > 0 && waitsFor.length === chain.length && chain.every((link) => waitsFor.includes(link));
    const group =
      previous && needsChain && !earlierTurns ? nestAt(check, previous, checks, needs, stopping, context) : undefined;
    if (group) {
      steps.push(...group.steps);
      for (const member of group.checks) nested.add(member);
      open.push(...group.checks);
      chain = [];
      continue;
    }
    const isGrouped = grouped.has(check.statement);
    const asIf = check.kind === "guard" || check.kind === "branch" ? check.statement : undefined;
    const joinsChain = asIf && !isGrouped && previous && chain.every((link) => waitsFor.includes(link));
    const remaining = waitsFor.filter(
      (other) => !(joinsChain && chain.some((link) => link === other)) && !(isGrouped && grouped.has(other.statement)),
    );
    const conditions = remaining.flatMap((other) =>
      other.kind === "guard" && !hasEffect(other.statement.expression, source) ? [other.statement.expression] : [],
    );
    const canRepeat =
      asIf &&
      !asIf.elseStatement &&
      !isGrouped &&
      conditions.length === remaining.length &&
      conditions.map((condition) => condition.getText()).join("").length <= MAX_REPEATED_CONDITIONS;
    const isBlocked = remaining.length > 0 && !canRepeat;
    const stoppable = remaining.find(
      (other) =>
        (other.kind === "guard" && !grouped.has(other.statement)) ||
        (other.kind === "delegate" && !passesErrorsOn(other) && !context.isItself(other.call) && !stopping.has(other)),
    );
    const waitsAnyway = context.isWhole && mustWait(check, source);
    if (isBlocked && stoppable && !waitsAnyway) return stoppable;

    const needsCheckpoint = isBlocked || ((open.length > 0 || earlierTurns) && mustWait(check, source));
    // If only the guard just before can have failed, it returns, which is shorter than a checkpoint after it.
    const [only, ...others] = open;
    const isJustBefore = only?.kind === "guard" && others.length === 0 && only === checks[checks.indexOf(check) - 1];
    if (needsCheckpoint && context.isWhole && isJustBefore && !earlierTurns && !stopping.has(only)) return only;
    if (needsCheckpoint) [open, earlierTurns] = [[], false];
    const stops = stopping.has(check);
    // Inner steps come first, since the target writes from the inside out.
    const inside = stepsInside(check, stops, context, earlierTurns);
    if (!isGrouped) steps.push(...inside);
    if (needsCheckpoint) steps.push({ kind: "checkpoint", statement: check.statement });
    else if (asIf && remaining.length > 0) steps.push({ kind: "unless", statement: asIf, conditions });
    if (joinsChain && !needsCheckpoint) steps.push({ kind: "else", statement: asIf, after: previous.statement });
    else chain = [];
    if (mayLeaveErrors(check, inside)) open.push(check);
    chain = check.kind === "guard" && !stops && !isGrouped ? [...chain, check] : [];
  }
  return steps;
}

/** A local that needs the guard before it goes into that guard's `else`, along with the checks on it. */
function nestAt(
  local: Check,
  guard: GuardCheck,
  checks: readonly Check[],
  needs: ReadonlyMap<Check, readonly Check[]>,
  stopping: ReadonlySet<Check>,
  context: Sequencing,
): { checks: Check[]; steps: CheckStep[] } | undefined {
  const { statement } = local;
  if (!ts.isVariableStatement(statement) || context.grouped.has(statement)) return undefined;
  const from = checks.slice(checks.indexOf(local));
  const end = from.findIndex((check) => !needs.get(check)?.includes(guard));
  const [own, later] = [from.slice(0, end), from.slice(end)];
  const last = own.at(-1)?.statement;
  if (
    end < 0 ||
    !last ||
    !later.some(canFail) ||
    own.some((check) => stopping.has(check) || mustWait(check, context.source))
  )
    return undefined;
  const isUsedOutside = ({ text }: ts.Identifier): boolean =>
    usesOf(text, statement.parent).some((use) => use.pos < statement.pos || use.end > last.end);
  const isNeeded = later.some((check) => needs.get(check)?.some((other) => own.includes(other)));
  if (isNeeded || own.flatMap((check) => declaredNames(check.statement)).some(isUsedOutside)) return undefined;
  const steps = sequence(own, context);
  const isPlain = steps.every((step) => goesOn(step) || step.kind === "else" || step.kind === "unless");
  return isPlain
    ? { checks: own, steps: [...steps, { kind: "nest", statement, last, after: guard.statement }] }
    : undefined;
}

function stepsInside(check: Check, stops: boolean, context: Sequencing, inLoop: boolean): CheckStep[] {
  switch (check.kind) {
    case "guard":
      return [{ kind: "fail", exit: check.exit, error: check.error, stops }];
    case "exit":
      return [{ kind: "fail", exit: check.statement, error: check.error, stops }];
    case "delegate": {
      if (stops && !passesErrorsOn(check) && !context.isItself(check.call))
        return [{ kind: "assertion", statement: check.statement }];
      if (context.isItself(check.call))
        return [{ kind: "delegate", call: check.call, validation: { node: check.call, library: "own" } }];
      const inner = ts.isOptionalChain(check.call) ? undefined : unwrappedValidation(check.call);
      const wrapper = inner && wrapperOf(context.source.checker.getTypeAtLocation(inner), context.source);
      const validation = inner && wrapper?.kind === "either" ? { node: inner, library: wrapper.library } : undefined;
      return [{ kind: "delegate", call: check.call, ...(validation && { validation }) }];
    }
    case "work":
      return [];
    default: {
      const blocks = (afterFailure: boolean): CheckStep[] =>
        check.blocks.flatMap((block) => sequence(block, context, afterFailure, stops));
      const steps = blocks(inLoop);
      if (check.kind === "loop") return !inLoop && mayLeaveErrors(check, steps) ? blocks(true) : steps;
      return [
        ...steps,
        ...(stops || context.keepsElse
          ? []
          : linksApart(check, (rest) => mustWait(rest, context.source), context.source)),
      ];
    }
  }
}

/** The checking continues after this step has failed. */
export function goesOn(step: CheckStep): boolean {
  return step.kind === "delegate" || (step.kind === "fail" && !step.stops);
}

/** A `return` in a `forEach` ends only its turn. */
function mayLeaveErrors(check: Check, steps: readonly CheckStep[]): boolean {
  return steps.some(goesOn) || flatten(check).some(isForEach);
}

/** It calls a validator that has been wrapped already, and all of whose errors can be taken. */
function passesErrorsOn(check: Check): boolean {
  return check.kind === "delegate" && unwrappedValidation(check.call) !== undefined;
}

/** Whether the check may run only on input that has passed so far: it has an effect, or might never end on other input. */
export function mustWait(check: Check, source: Source): boolean {
  const { statement } = check;
  const isUnsafe = (part: ts.Node): boolean => hasEffect(part, source) || mayNotEnd(part, source);
  if (check.kind === "work" && check.waits) return true;
  if (!("blocks" in check)) return isUnsafe(statement);
  const header =
    check.kind === "loop" ? loopHeader(check) : check.kind === "cases" ? check.header : [check.statement.expression];
  const isOpenEnded = ts.isForStatement(statement) && !isBounded(statement, source);
  return isOpenEnded || header.some(isUnsafe) || check.blocks.flat().some((inner) => mustWait(inner, source));
}

/** The parts of a loop that run between its turns, but for a counter's own increment. */
export function loopHeader({ statement: loop, list }: Check & { kind: "loop" }): ts.Node[] {
  if (list) return [list];
  if (ts.isForStatement(loop)) return [loop.initializer ?? [], loop.condition ?? []].flat();
  return ts.isForOfStatement(loop) || ts.isForInStatement(loop) ? [loop.expression] : [];
}
