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
import { isConst, isReassigned, usesOf, within, writeTarget } from "../../../analysis/syntax.ts";
import { symbolOf } from "../../../analysis/type-facts.ts";
import { commentsIn } from "../../../edits/comments.ts";
import { capitalized, freshName, namesIn } from "../../../edits/names.ts";
import type { Carried } from "../../../plans/signature.ts";
import type { Source } from "../../../project/workspace.ts";
import { decline } from "../../rule.ts";
import { flatten, type Check, type GuardCheck } from "./checks.ts";
import type { Opening } from "./opening.ts";
import { assuresShapeOf, reliesOn } from "./reliance.ts";
import { mustWait } from "./sequencing.ts";

export interface Needed extends Omit<Carried, "guards"> {
  readonly path: AccessPath;
  readonly isLocal: boolean;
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
  if (mutable) decline(`A variable declared among the checks is changed after them. (${mutable.text})`);
  const needed: Needed[] = locals.map(({ text }) => ({
    name: text,
    expression: text,
    uses: [],
    path: [text],
    isLocal: true,
  }));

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
      decline(`The checks narrow a variable that is then given a new value. (${expression})`);
    if (ts.isIdentifier(tested.node)) {
      needed.push({ name: expression, expression, uses: [], path: tested.path, isLocal: false });
      continue;
    }
    if (
      uses.some(
        ({ node }) => isCallee(node) || writeTarget(node.parent) === node || hasEffectBetween(last, node, source),
      )
    ) {
      decline(
        `The code after the checks relies on their narrowing of a field that may have changed by then. (${expression})`,
      );
    }
    const key = /^\.#?([\w$]+)$/.exec(tested.path.at(-1) ?? "")?.[1];
    const name = freshName(taken, key, `valid${capitalized(key ?? "value")}`);
    taken.add(name);
    replaced.push(...uses.map(({ node }) => node));
    needed.push({ name, expression, uses: uses.map(({ node }) => node), path: tested.path, isLocal: false });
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

/** The adjacent guards that narrow the value, if they can be written as one expression that gives it. */
export function groupFor({ path, isLocal }: Needed, checks: readonly Check[], source: Source): GuardCheck[] {
  const start = isLocal ? -1 : checks.findIndex((check) => mentions(check, path));
  const group: GuardCheck[] = [];
  for (const check of start < 0 ? [] : checks.slice(start)) {
    if (check.kind !== "guard" || !mentions(check, path) || (group[0] && !reliesOn(check, group[0]))) break;
    const hasComments = commentsIn(check.statement, [check.statement.expression, check.error]).length > 0;
    const previous = group.at(-1)?.statement;
    const between = previous ? source.file.text.slice(previous.end, check.statement.getStart()) : "";
    if (hasComments || between.trim() !== "" || mustWait(check, source)) return [];
    group.push(check);
  }
  const narrowedLater = checks.slice(start + group.length).some((check) => assuresShapeOf(check, path));
  return narrowedLater ? [] : group;
}
