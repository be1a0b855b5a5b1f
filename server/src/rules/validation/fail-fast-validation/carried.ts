import * as ts from "typescript/ast";
import {
  isCallee,
  readsIn,
  rootOf,
  samePath,
  startsWith,
  type AccessPath,
  type Read,
} from "../../../analysis/access-path.ts";
import { hasEffectBetween } from "../../../analysis/effects.ts";
import { declaredNames } from "../../../analysis/scopes.ts";
import { codeOf, isConst, isReassigned, usesOf, within, writeTarget } from "../../../analysis/syntax.ts";
import { symbolOf } from "../../../analysis/type-facts.ts";
import { commentsAt, commentsIn } from "../../../edits/comments.ts";
import { capitalized, freshName, namesIn } from "../../../edits/names.ts";
import type { Carried } from "../../../plans/validation.ts";
import type { Source } from "../../../project/workspace.ts";
import { decline } from "../../rule.ts";
import { canFail, flatten, type Check } from "./checks.ts";
import type { Opening } from "./opening.ts";
import { assuresShapeOf, reliesOn } from "./reliance.ts";
import { mustWait } from "./sequencing.ts";

export interface Needed extends Omit<Carried, "guards" | "statements" | "isNamed"> {
  readonly path: AccessPath;
  readonly isLocal: boolean;
  readonly isNarrowed: boolean;
}

/** The rest moves into a callback of its own. This finds what it would lose: the checks' locals and their narrowing. */
export function neededByRest({ checks, rest }: Opening, fn: ts.Node, source: Source): Needed[] {
  const last = checks.at(-1)?.statement;
  if (!last) return [];
  const inRest = rest.flatMap(readsIn);
  const locals = checks
    .flatMap(({ statement }) => declaredNames(statement))
    .filter(({ text }) => rest.some((statement) => usesOf(text, statement).length > 0));
  const mutable = locals.find((local) => !isConst(local.parent));
  if (mutable)
    decline(
      `${codeOf(mutable)} is declared among the checks and may be changed after them, so it cannot be passed on as a checked value.`,
    );
  const needed: Needed[] = locals.map((local) => {
    const { text } = local;
    const [use = local] = rest.flatMap((statement) => usesOf(text, statement));
    const isNarrowed = source.checker.getTypeAtLocation(use) !== source.checker.getTypeAtLocation(local);
    return { name: text, expression: text, uses: [], path: [text], isLocal: true, isNarrowed };
  });

  const taken = namesIn(...rest);
  const replaced: ts.Node[] = [];
  // Longer paths first: once `input.email` has a name, the `input` inside it needs none.
  for (const tested of testedPaths(checks).toSorted((a, b) => b.path.length - a.path.length)) {
    if (needed.some(({ path }) => samePath(path, tested.path)) || ts.isThisExpression(tested.node)) continue;
    const uses = inRest.filter(
      (read) => isSameValue(read, tested, source) && !replaced.some((outer) => within(read.node, outer)),
    );
    const declared = source.checker.getTypeAtLocation(tested.node);
    const isNarrowed = uses[0] !== undefined && source.checker.getTypeAtLocation(uses[0].node) !== declared;
    if (!isNarrowed) continue;
    const expression = tested.node.getText().replaceAll("?.[", "[").replaceAll("?.", ".");
    if (isReassigned(tested.path[0] ?? "", fn))
      decline(
        `The checks narrow \`${expression}\`, which is then given a new value, so the narrowing cannot be passed on.`,
      );
    if (ts.isIdentifier(tested.node)) {
      needed.push({ name: expression, expression, uses: [], path: tested.path, isLocal: false, isNarrowed });
      continue;
    }
    if (
      uses.some(
        ({ node }) => isCallee(node) || writeTarget(node.parent) === node || hasEffectBetween(last, node, source),
      )
    ) {
      decline(
        `The code after the checks relies on their narrowing of \`${expression}\`, which may have changed by then.`,
      );
    }
    const key = /^\.#?([\w$]+)$/.exec(tested.path.at(-1) ?? "")?.[1];
    const name = freshName(taken, key, `valid${capitalized(key ?? "value")}`);
    taken.add(name);
    replaced.push(...uses.map(({ node }) => node));
    needed.push({
      name,
      expression,
      uses: uses.map(({ node }) => node),
      path: tested.path,
      isLocal: false,
      isNarrowed,
    });
  }
  const position = ({ path }: Needed): number => checks.findIndex((check) => mentions(check, path));
  return needed.toSorted((a, b) => position(a) - position(b));
}

/** The first read of each path in the conditions, where it still has its declared type. */
function testedPaths(checks: readonly Check[]): Read[] {
  const reads = checks.flatMap(flatten).flatMap(({ kind, statement }) => {
    if (kind === "delegate") return readsIn(statement);
    return ts.isIfStatement(statement) ? readsIn(statement.expression) : [];
  });
  return reads.filter((read, index) => reads.findIndex((other) => samePath(other.path, read.path)) === index);
}

function isSameValue(read: Read, tested: Read, source: Source): boolean {
  if (!samePath(read.path, tested.path)) return false;
  const [a, b] = [rootOf(read.node), rootOf(tested.node)];
  return ts.isThisExpression(a) || symbolOf(a, source) === symbolOf(b, source);
}

export function mentions(check: Check, path: AccessPath): boolean {
  return readsIn(check.statement).some((read) => startsWith(read.path, path));
}

/** The adjacent guards and locals that parse and narrow the value, if they can be set apart as something that gives it. */
export function groupFor({ path }: Needed, checks: readonly Check[], source: Source): Check[] {
  const declares = ({ statement }: Check, other: Check): boolean =>
    declaredNames(statement).some(({ text }) => usesOf(text, other.statement).length > 0);
  const follows = (later: Check, earlier: Check): boolean =>
    declares(earlier, later) || reliesOn(later, earlier, source);
  /** A guard that all the others need belongs to no one value. */
  const isGate = (check: Check, later: readonly Check[]): boolean =>
    later.some(canFail) && later.filter(canFail).every((other) => follows(other, check));
  let start = checks.findIndex((check) => mentions(check, path));
  if (start < 0) return [];
  let end = start + 1;
  while (checks.slice(start, end).some((member) => checks[end] && follows(checks[end] as Check, member))) end++;
  for (let previous = checks[start - 1]; previous; previous = checks[--start - 1]) {
    const before = previous;
    if (!checks.slice(start, end).some((member) => follows(member, before)) || isGate(before, checks.slice(end))) break;
  }
  // A local that opens the group cannot fail, so it can stay outside.
  while (start < end && checks[start]?.kind === "work") start++;
  const group = checks.slice(start, end);
  const isPart = (check: Check): boolean =>
    (check.kind === "guard" || ts.isVariableStatement(check.statement)) && !mustWait(check, source);
  const isNeededLater = (later: Check): boolean =>
    assuresShapeOf(later, path, source) || group.some((member) => declares(member, later));
  return group.every(isPart) && group.some(canFail) && !checks.slice(end).some(isNeededLater) ? group : [];
}

/** Whether the group can be one conditional expression. */
export function fitsInExpression(group: readonly Check[], { file }: Source): boolean {
  return group.every(
    (check, index) =>
      check.kind === "guard" &&
      commentsIn(check.statement, [check.statement.expression, check.error]).length === 0 &&
      (index === 0 || commentsAt(file.text, check.statement.pos).length === 0),
  );
}
