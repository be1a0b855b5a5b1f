import * as ts from "typescript/ast";
import { isCallee, readsIn, samePath, stepOfName } from "../../compiler/access-path.ts";
import { hasEffect } from "../../compiler/effects.ts";
import { bare, isFunctionValue, usesOf, within } from "../../compiler/syntax.ts";
import type { Source } from "../../compiler/workspace.ts";
import { commentsIn } from "../../edits/comments.ts";
import { freshName } from "../../edits/names.ts";
import type { LensMove, LensStep } from "../../targets/plans.ts";
import { decline } from "../rule.ts";
import type { Copy, Entry } from "./shape.ts";

/** How a lone field is written. The later ones read less well, but ask less of the checker. */
export type Manner = "modify" | "set" | "merge";

interface Context {
  readonly source: Source;
  readonly manner: Manner;
  /** `merge` computes its fields before it copies, which only an effect could show. */
  readonly hasEffects: boolean;
  readonly root: Copy;
}

export function stepsOf(root: Copy, manner: Manner, source: Source): LensStep[] {
  return stepsIn(root, [], { source, manner, root, hasEffects: hasEffect(root.literal, source) });
}

function stepsIn(copy: Copy, path: readonly LensMove[], context: Context): LensStep[] {
  const groups: Entry[][] = [];
  for (const entry of copy.entries) {
    const last = groups.at(-1);
    if (entry.kind === "leaf" && last?.[0]?.kind === "leaf" && !context.hasEffects) last.push(entry);
    else groups.push([entry]);
  }
  return groups.flatMap(([entry, ...more]): LensStep[] => {
    if (!entry) return [];
    if (entry.kind === "leaf") {
      const entries = [entry, ...more].map(({ node }) => node);
      return [(more.length === 0 && fieldStep(entry.node, copy, path, context)) || mergeStep(entries, path, context)];
    }
    const below: LensMove[] = [...path, { kind: "key", name: entry.node.name }];
    if (entry.kind === "branch") return stepsIn(entry.copy, below, context);
    const steps = stepsIn(
      entry.copy,
      [...below, { kind: "where", parameter: entry.parameter, test: entry.test }],
      context,
    );
    if (steps.length > 1 || !steps.every((step) => suitsEveryElement(step, entry.parameter))) {
      decline("The new value of an element must be computed for each match, which `map` says better.");
    }
    return steps;
  });
}

function mergeStep(
  entries: readonly ts.ObjectLiteralElementLike[],
  path: readonly LensMove[],
  context: Context,
): LensStep {
  const isLast = (node: ts.Node): boolean => node === context.root.literal || (lastEntry(node) && isLast(node.parent));
  if (context.hasEffects && !entries.every((entry) => isLast(entry) && !hasEffect(entry, context.source))) {
    decline("A merged value or one after it has an effect, whose order a lens would change.");
  }
  return { kind: "merge", path, entries };
}

function lastEntry(node: ts.Node): boolean {
  return !ts.isObjectLiteralExpression(node.parent) || node.parent.properties.at(-1) === node;
}

function fieldStep(
  entry: ts.ObjectLiteralElementLike,
  copy: Copy,
  above: readonly LensMove[],
  context: Context,
): LensStep | undefined {
  if (!ts.isPropertyAssignment(entry) && !ts.isShorthandPropertyAssignment(entry)) return undefined;
  const value = ts.isPropertyAssignment(entry) ? entry.initializer : (entry.name as ts.Identifier);
  // A function takes its `name` from the key that it is written under.
  if (isFunctionValue(bare(value)) || ts.isClassExpression(bare(value))) return undefined;
  const isComputed = ts.isComputedPropertyName(entry.name);
  if (isComputed && (context.manner === "merge" || hasEffect(entry.name, context.source))) return undefined;
  const path: LensMove[] = [...above, { kind: "key", name: entry.name }];

  const own = [...copy.path, stepOfName(entry.name)];
  const reads = readsIn(value);
  const oldValue = reads.filter((read) => samePath(read.path, own)).map((read) => read.node);
  const isPlainRead = (read: ts.Expression): boolean =>
    !isCallee(read) &&
    !ts.isOptionalChain(read) &&
    commentsIn(read).length === 0 &&
    !ts.findAncestor(
      read,
      (node) => node !== value.parent && within(node, value) && ts.isFunctionLikeDeclaration(node),
    );
  const isSoleEntry = copy.entries.every(
    ({ node }) =>
      node === entry || (!ts.isSpreadAssignment(node) && !isComputed && !ts.isComputedPropertyName(node.name)),
  );
  const canModify =
    context.manner === "modify" &&
    oldValue.length > 0 &&
    oldValue.every(isPlainRead) &&
    isSoleEntry &&
    !context.hasEffects;
  if (!canModify) return { kind: "set", path, entry, value };
  const remaining = reads.filter(({ node }) => !oldValue.some((old) => within(node, old)));
  const taken = new Set(remaining.map((read) => read.path[0] ?? ""));
  const parameter = freshName(taken, ts.isIdentifier(entry.name) ? entry.name.text : undefined, "current");
  return { kind: "modify", path, entry, value, parameter, oldValue };
}

/** `set` and `merge` compute their value once, and also when no element matches. */
function suitsEveryElement(step: LensStep, item: string): boolean {
  const readsItem = (node: ts.Node): boolean =>
    usesOf(item, node).some((use) => step.kind !== "modify" || !step.oldValue.some((old) => within(use, old)));
  const isInert = (node: ts.Node): boolean => {
    if (ts.isPropertyAssignment(node)) return !ts.isComputedPropertyName(node.name) && isInert(node.initializer);
    if (ts.isShorthandPropertyAssignment(node)) return !readsItem(node);
    const isConstant =
      ts.isStringLiteralLikeNode(node) ||
      ts.isNumericLiteral(node) ||
      ts.isBooleanLiteral(node) ||
      ts.isNullLiteral(node);
    return isConstant || (ts.isIdentifier(node) && !readsItem(node));
  };
  const inside = step.path.slice(step.path.findLastIndex((move) => move.kind === "where") + 1);
  if (
    inside.some((move) => move.kind === "key" && ts.isComputedPropertyName(move.name) && !isInert(move.name.expression))
  )
    return false;
  if (step.kind === "modify") return !readsItem(step.value);
  return step.kind === "set" ? isInert(step.value) : step.entries.every(isInert);
}
