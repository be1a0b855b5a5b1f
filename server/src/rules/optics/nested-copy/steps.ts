import * as ts from "typescript/ast";
import { readsIn, stepOfName, type AccessPath } from "../../../analysis/access-path.ts";
import { hasEffect, hasEffectBetween } from "../../../analysis/effects.ts";
import { isSurelyPresent } from "../../../analysis/presence.ts";
import { bare, isConstant, isFunctionValue, operatorOf, suspends, usesOf, within } from "../../../analysis/syntax.ts";
import { membersOf } from "../../../analysis/type-facts.ts";
import { freshName } from "../../../edits/names.ts";
import type { LensMove, LensStep, Member } from "../../../plans/lens.ts";
import type { Source } from "../../../project/workspace.ts";
import { attempt, decline } from "../../rule.ts";
import { isConditional, oldValueIn, onMissingOf, toleratesMissingOwner, type OnMissing } from "./reads.ts";
import { assertExact, assertSameOriginal, typeMismatchIn, whatSpreadingLoses } from "./safety.ts";
import { fallbackOf, nameOf, nestedIn, withoutFallback, type Copy, type CopyMember, type Nested } from "./shape.ts";

/**
 * How the innermost fields are written. The later ones read less well, but ask less of the checker. With `spread`, the
 * innermost literal stays as it is, inside a `modify`. With `reshape`, the result may have another type.
 */
export type Strategy = "modify" | "set" | "merge" | "spread" | "reshape";

interface Context {
  readonly source: Source;
  readonly strategy: Strategy;
  /** Only `set` on plain keys copies before its value is computed, which an effect could show. */
  readonly hasEffects: boolean;
  readonly root: Copy;
}

type Move = LensMove & { readonly onMissing?: OnMissing };

export function stepsOf(root: Copy, strategy: Strategy, source: Source): LensStep[] {
  const fallback = fallbackOf(root);
  if (fallback && !isEmpty(fallback)) decline("It copies a fallback when the value is missing.");
  const steps = stepsIn(root, [], { source, strategy, root, hasEffects: hasEffect(root.literal, source) });
  // One `atOrCreate` for the whole path reads better than two calls, where it makes no difference.
  return steps.map((step) => {
    const moves: readonly Move[] = step.path;
    if (!moves.some(creates)) return step;
    const path = moves.map((move) =>
      move.kind === "key" && move.onMissing === "cannot be missing" ? { ...move, creates: true } : move,
    );
    return { ...step, path };
  });
}

function keyMove(name: ts.PropertyName, onMissing: OnMissing): Move {
  return { kind: "key", name, creates: onMissing === "gives undefined", onMissing };
}

function creates(move: LensMove): boolean {
  return move.kind === "key" && move.creates;
}

function isEmpty(fallback: ts.Expression): boolean {
  const node = bare(fallback);
  return ts.isObjectLiteralExpression(node) && node.properties.length === 0;
}

function stepsIn(copy: Copy, path: readonly Move[], context: Context): LensStep[] {
  const { source, strategy, hasEffects } = context;
  const groups: CopyMember[][] = [];
  for (const entry of copy.entries) {
    const last = groups.at(-1);
    if (entry.kind === "leaf" && last?.[0]?.kind === "leaf" && !hasEffects && !copy.makesArray) last.push(entry);
    else groups.push([entry]);
  }
  const own = groups.map(([entry, ...more]) => {
    if (!entry || entry.kind === "nested") return entry;
    const entries = [entry, ...more].map(({ node }) => node);
    return (more.length === 0 && fieldStep(entry.node, copy, path, context)) || mergeStep(entries, path, context);
  });
  assertExact(copy, own[0]?.kind === "merge" && own.length === 1, source);
  const mismatch = strategy !== "reshape" && typeMismatchIn(copy, source);
  if (mismatch) decline(`The copy has another type than the original, and a lens keeps the type. (${mismatch})`);
  return own.flatMap((one) => (one?.kind === "nested" ? nestedSteps(one, path, context) : (one ?? [])));
}

function nestedSteps(entry: Nested, above: readonly Move[], context: Context): LensStep[] {
  const { source, strategy, root } = context;
  const { node, element, copy } = entry;
  assertSameOriginal(entry, root, source);
  const path = [...above, keyMove(node.name, onMissingOf(entry, source)), ...(element ? [element] : [])];
  const isInnermost = !copy || nestedIn(copy).length === 0;
  if (isInnermost && strategy === "spread") return [wholeStep(entry, path, context) ?? decline("It cannot be moved.")];
  const entered = attempt(() => stepsBelow(entry, path, context));
  if (entered.kind === "ready") return entered.value;
  // `modify` must give back the type that it was given.
  const changesType =
    copy &&
    !copy.makesArray &&
    (typeMismatchIn(copy, source) ?? whatSpreadingLoses(source.checker.getTypeAtLocation(copy.source), source));
  const canStay = isInnermost && strategy !== "reshape" && !changesType;
  return [(canStay && wholeStep(entry, path, context)) || decline(entered.reason)];
}

function stepsBelow({ node, element, value, copy }: Nested, above: readonly Move[], context: Context): LensStep[] {
  const written = copy && fallbackOf(copy);
  const fallback = written && !isEmpty(written) ? written : undefined;
  const path: Move[] = [...above, ...(fallback ? [{ kind: "fallback", value: fallback } as const] : [])];
  // What is read of the old value would now be the fallback's, and the fallback is computed whether needed or not.
  if (copy && fallback && (nestedIn(copy).length > 0 || !isReady(fallback) || mayBeFalsy(copy, context.source)))
    decline("It copies a fallback when the value is missing.");
  const steps: LensStep[] = copy
    ? stepsIn(copy, path, fallback && context.strategy === "modify" ? { ...context, strategy: "set" } : context)
    : [{ kind: "set", path, entry: node, value }];

  const copiesLate = path.some((move) => move.kind !== "key" || move.creates);
  if (copiesLate && context.hasEffects && steps.some(({ kind }) => kind !== "modify"))
    decline("A value in it has an effect, whose order a lens would change.");
  if (element && steps.length > 1) decline("An element changes in several places, which `map` says better.");
  if (element?.kind === "where" && !steps.every((step) => suitsEveryElement(step, element.parameters)))
    decline("The new value of an element must be computed for each match, which `map` says better.");
  return steps;
}

/** `||` takes the fallback for more than `null` and `undefined`. */
function mayBeFalsy({ source: copied }: Copy, { checker }: Source): boolean {
  const type = checker.getTypeAtLocation(withoutFallback(copied)).getNonNullableType();
  return operatorOf(bare(copied)) === "||" && !membersOf(type).every((member) => member.isObjectType());
}

/** Computing it early cannot fail. */
function isReady(node: ts.Node): boolean {
  if (ts.isObjectLiteralExpression(node)) return node.properties.every(isReady);
  if (ts.isArrayLiteralExpression(node)) return node.elements.every(isReady);
  if (ts.isPropertyAssignment(node)) return !ts.isComputedPropertyName(node.name) && isReady(node.initializer);
  return isConstant(node) || ts.isIdentifier(node) || ts.isShorthandPropertyAssignment(node);
}

/** The value stays as it was written, and gets what it replaces as a parameter. */
function wholeStep(entry: Nested, path: readonly Move[], context: Context): LensStep | undefined {
  const { node, value, element, oldPath, original } = entry;
  if (suspends(value)) return undefined;
  const picks = path.flatMap((move) => (move.kind === "where" ? [move] : []));
  if (element?.kind === "where") {
    const [parameter = "", index] = element.parameters;
    const usesIndex = index !== undefined && usesOf(index, value).length > 0;
    return usesIndex ? undefined : { kind: "modify", path, entry: node, value, parameter, oldValue: [] };
  }
  const reads = oldValueIn(value, [oldPath]);
  const isCurrent = (read: ts.Node): boolean =>
    !context.hasEffects || !hasEffectBetween(node.name, read, context.source);
  const oldValue = reads?.filter(isCurrent);
  if (!oldValue?.length || (!element && !oldValue.some((read) => within(read, original)))) return undefined;
  const wish = element ? "element" : ts.isIdentifier(original) ? original.text : keyText(node.name);
  const step = modifyStep(node, value, path, oldValue, wish);
  return picks.every(({ parameters }) => suitsEveryElement(step, parameters)) ? step : undefined;
}

function keyText(name: ts.PropertyName): string | undefined {
  return ts.isIdentifier(name) ? name.text : undefined;
}

function modifyStep(
  entry: ts.Node,
  value: ts.Expression,
  path: readonly Move[],
  oldValue: readonly ts.Expression[],
  wish: string | undefined,
): LensStep {
  const remaining = readsIn(value).filter(({ node }) => !oldValue.some((old) => within(node, old)));
  const parameter = freshName(new Set(remaining.map((read) => read.path[0] ?? "")), wish, "current");
  return { kind: "modify", path, entry, value, parameter, oldValue };
}

function mergeStep(entries: readonly Member[], path: readonly Move[], context: Context): LensStep {
  const isLast = (node: ts.Node): boolean => node === context.root.literal || (lastEntry(node) && isLast(node.parent));
  if (context.hasEffects && !entries.every((entry) => isLast(entry) && !hasEffect(entry, context.source))) {
    decline("A merged value or one after it has an effect, whose order a lens would change.");
  }
  return { kind: "merge", path, entries };
}

function lastEntry(node: ts.Node): boolean {
  return !ts.isObjectLiteralExpression(node.parent) || node.parent.properties.at(-1) === node;
}

function fieldStep(entry: Member, copy: Copy, above: readonly Move[], context: Context): LensStep | undefined {
  if (!ts.isPropertyAssignment(entry) && !ts.isShorthandPropertyAssignment(entry)) return undefined;
  const { source, strategy } = context;
  const value = ts.isPropertyAssignment(entry) ? entry.initializer : (entry.name as ts.Identifier);
  // A function takes its `name` from the key that it is written under.
  if (isFunctionValue(bare(value)) || ts.isClassExpression(bare(value))) return undefined;
  const isComputed = ts.isComputedPropertyName(entry.name);
  if (isComputed && (strategy === "merge" || hasEffect(entry.name, source))) return undefined;
  const to = (onMissing: OnMissing): Move[] => [...above, keyMove(entry.name, onMissing)];

  const isSoleEntry = copy.entries.every(({ node }) => node === entry || (!isComputed && hasFixedName(node)));
  const own: AccessPath = [...copy.path, stepOfName(entry.name)];
  const oldValue = strategy === "modify" && isSoleEntry && !context.hasEffects ? oldValueIn(value, [own]) : undefined;
  // `modify` reads the old value up front. Where the parent is missing, it must do as the value's own reads did.
  const sure = oldValue?.filter((read) => !isConditional(read, value) && !ts.isOptionalChain(read));
  const onMissing: OnMissing | undefined = oldValue?.every((read) => toleratesMissingOwner(read, source))
    ? "gives undefined"
    : oldValue && isSurelyPresent(withoutFallback(copy.source), source)
      ? "cannot be missing"
      : sure?.length
        ? "throws"
        : undefined;
  if (oldValue && onMissing) return modifyStep(entry, value, to(onMissing), oldValue, keyText(entry.name));
  return { kind: "set", path: to("cannot be missing"), entry, value };
}

function hasFixedName(member: Member): boolean {
  const name = nameOf(member);
  return name !== undefined && !ts.isComputedPropertyName(name);
}

/** `set` and `merge` compute their value once, and also when no element matches. */
function suitsEveryElement(step: LensStep, parameters: readonly string[]): boolean {
  const readsItem = (node: ts.Node): boolean =>
    parameters
      .flatMap((name) => usesOf(name, node))
      .some((use) => step.kind !== "modify" || !step.oldValue.some((old) => within(use, old)));
  const isInert = (node: ts.Node): boolean => {
    if (ts.isPropertyAssignment(node)) return !ts.isComputedPropertyName(node.name) && isInert(node.initializer);
    if (ts.isSpreadAssignment(node)) return isInert(node.expression);
    return isConstant(node) || ((ts.isIdentifier(node) || ts.isShorthandPropertyAssignment(node)) && !readsItem(node));
  };
  const picked = step.path.findIndex((move) => move.kind === "where" && move.parameters === parameters);
  const isFixed = (move: LensMove): boolean => {
    if (move.kind === "key") return !ts.isComputedPropertyName(move.name) || isInert(move.name.expression);
    return move.kind === "where" ? !readsItem(move.test) : move.kind === "slot" && isInert(move.index);
  };
  if (!step.path.slice(picked + 1).every(isFixed)) return false;
  if (step.kind === "modify") return !readsItem(step.value);
  return step.kind === "set" ? isInert(step.value) : step.entries.every(isInert);
}
