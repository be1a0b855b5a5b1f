import * as ts from "typescript/ast";
import { pathOf, samePath, stepOfName, type AccessPath } from "../../../analysis/access-path.ts";
import { expand, type Alias } from "../../../analysis/aliases.ts";
import { bare, operatorOf, receiverOf, walk, withoutParentheses } from "../../../analysis/syntax.ts";
import type { ElementMove, Member } from "../../../plans/lens.ts";
import { elementUpdateIn } from "./elements.ts";

/** An expression that copies something and then changes parts of it: a literal with a spread, or `Object.assign`. */
export interface Copy {
  readonly literal: ts.Expression;
  /** The member that copies. */
  readonly spread: Member;
  /** What is copied, with any fallback. */
  readonly source: ts.Expression;
  readonly path: AccessPath;
  /** Nothing stands before the spread. */
  readonly leads: boolean;
  readonly makesArray: boolean;
  readonly entries: readonly CopyMember[];
}

export type CopyMember = { readonly kind: "leaf"; readonly node: Member } | Nested;

/** `key: { ...parent.key, … }`, or an array under `key` that is rebuilt to change some of its elements. */
export interface Nested {
  readonly kind: "nested";
  readonly node: ts.PropertyAssignment;
  /** The expression that reads `parent.key`. */
  readonly original: ts.Expression;
  readonly aliases: readonly Alias[];
  readonly element?: ElementMove;
  /** What the field or the element becomes, and the path by which that reads what it was. */
  readonly value: ts.Expression;
  readonly oldPath: AccessPath;
  /** Set if the value is a copy of what it replaces. */
  readonly copy: Copy | undefined;
}

const known = new WeakMap<ts.SourceFile, Copy[][]>();

/** Each expression in the file that copies something, as a copy of each thing that it spreads. */
export function allCopiesIn(file: ts.SourceFile): Copy[][] {
  const found = known.get(file) ?? [];
  if (known.has(file)) return found;
  const marks = [...file.text.matchAll(/\.\.\.|\bassign\b/g)].map(({ index }) => index);
  let next = 0;
  walk(file, (node) => {
    while ((marks[next] ?? Infinity) < node.pos) next++;
    if ((marks[next] ?? Infinity) >= node.end) return "skip";
    const readings = readingsOf(node);
    if (readings.length > 0) found.push(readings);
    return undefined;
  });
  known.set(file, found);
  return found;
}

const outermost = new WeakMap<ts.SourceFile, Copy[]>();

/** The outermost nested copies. Shapes that no lens can stand for are kept, so that they get a reason. */
export function nestedCopiesIn(file: ts.SourceFile): Copy[] {
  const covered = new Set<ts.Node>();
  const found =
    outermost.get(file) ??
    allCopiesIn(file).flatMap((readings) => {
      const copy = readings.find((one) => !covered.has(one.literal) && nestedIn(one).length > 0);
      for (const { literal } of copy ? copiesIn(copy) : []) covered.add(literal);
      return copy ?? [];
    });
  outermost.set(file, found);
  return found;
}

export function nestedIn({ entries }: Copy): Nested[] {
  return entries.filter((entry) => entry.kind === "nested");
}

export function copiesIn(copy: Copy): Copy[] {
  return [copy, ...nestedIn(copy).flatMap((entry) => (entry.copy ? copiesIn(entry.copy) : []))];
}

/** `x` in `x ?? {}`. */
export function withoutFallback(expression: ts.Expression): ts.Expression {
  const node = withoutParentheses(expression);
  return ts.isBinaryExpression(node) && ["??", "||"].includes(operatorOf(node) ?? "") ? node.left : node;
}

export function fallbackOf({ source }: Copy): ts.Expression | undefined {
  const node = withoutParentheses(source);
  return ts.isBinaryExpression(node) ? withoutParentheses(node.right) : undefined;
}

/** What a member copies, if it copies a whole object. */
export function patchOf(member: Member): ts.Expression | undefined {
  if (ts.isSpreadAssignment(member)) return member.expression;
  return ts.isObjectLiteralExpression(member.parent) ? undefined : (member as ts.Expression);
}

export function nameOf(member: Member): ts.PropertyName | undefined {
  return patchOf(member) ? undefined : (member as ts.PropertyAssignment).name;
}

/** The node as a copy of each thing that it spreads. */
export function readingsOf(node: ts.Node): Copy[] {
  const { members, makesArray } = membersOf(node) ?? {};
  if (!members || members.length < 2) return [];
  return members.flatMap((spread): Copy[] => {
    const source = patchOf(spread);
    const path = source && pathOf(withoutFallback(source));
    if (!source || !path) return [];
    const entries = members
      .filter((member) => member !== spread)
      .map((member): CopyMember => nestedAt(member, path) ?? { kind: "leaf", node: member });
    const leads = members[0] === spread;
    return [{ literal: node as ts.Expression, spread, source, path, leads, makesArray: makesArray === true, entries }];
  });
}

function membersOf(node: ts.Node): { members: readonly Member[]; makesArray?: boolean } | undefined {
  if (ts.isObjectLiteralExpression(node)) return { members: node.properties };
  if (!ts.isCallExpression(node) || receiverOf(node, "assign")?.getText() !== "Object") return undefined;
  const [target, ...sources] = node.arguments;
  if (!target || sources.some(ts.isSpreadElement)) return undefined;
  const members = sources.flatMap((one): Member[] => (ts.isObjectLiteralExpression(one) ? [...one.properties] : [one]));
  if (ts.isObjectLiteralExpression(target)) return { members: [...target.properties, ...members] };
  if (!ts.isArrayLiteralExpression(target) || target.elements.length > 1) return undefined;
  const [copied] = target.elements;
  if (copied && !ts.isSpreadElement(copied)) return undefined;
  return { members: [...(copied ? [copied.expression] : []), ...members], makesArray: true };
}

function nestedAt(node: Member, parent: AccessPath): Nested | undefined {
  if (!ts.isPropertyAssignment(node)) return undefined;
  const wanted = [...parent, stepOfName(node.name)];
  const value = withoutParentheses(node.initializer);
  // A lens gives the field's own type, so a cast of the copy goes with the copy.
  for (const copy of readingsOf(bare(value))) {
    const original = withoutFallback(copy.source);
    const aliases = readsPath(original, wanted);
    if (aliases) return { kind: "nested", node, original, aliases, value, oldPath: copy.path, copy };
  }
  const update = elementUpdateIn(value);
  const aliases = update && readsPath(update.original, wanted);
  if (!update || !aliases) return undefined;
  const copy = readingsOf(update.value).find(({ path }) => samePath(path, update.oldPath));
  return { kind: "nested", node, aliases, ...update, copy };
}

/** The aliases through which the expression reads the path, or `undefined` if it reads something else. */
function readsPath(expression: ts.Expression, wanted: AccessPath): readonly Alias[] | undefined {
  const path = pathOf(expression);
  if (!path) return undefined;
  if (samePath(path, wanted)) return [];
  const [actual, expected] = [expand(path, expression), expand(wanted, expression)];
  return samePath(actual.path, expected.path) ? [...actual.aliases, ...expected.aliases] : undefined;
}
