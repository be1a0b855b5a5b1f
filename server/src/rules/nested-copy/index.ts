import * as ts from "typescript/ast";
import { spanOf, usesOf, walk, within, withoutParentheses } from "../../compiler/syntax.ts";
import type { Reach } from "../../compiler/verify.ts";
import type { Source } from "../../compiler/workspace.ts";
import { commentsIn } from "../../edits/comments.ts";
import type { LensPlan, LensStep } from "../../targets/plans.ts";
import { attempt, type Proposal, type Rule, type Site } from "../rule.ts";
import { assertLensIsExact } from "./safety.ts";
import { copiesIn, nestedCopyAt, type Copy } from "./shape.ts";
import { stepsOf } from "./steps.ts";

export const nestedCopy: Rule = {
  id: "nested-copy",
  title: "Convert to lens update",
  level: "hint",
  manual: `
Shown as a hint on an object spread that copies its own field with another spread. A one-level spread is left alone.

It handles any depth, computed keys, several fields and branches, merged patches, \`const\` aliases (removed when left
unused), missing parents, and array elements picked by \`map\`. The lens copies what the spreads copied, in the same
order, even when the value is unchanged.

It declines defaults before a spread, \`?.\` and fallbacks on the way down, class instances, arrays spread as objects,
accessors, and keys that may collide.`,
  example: `
interface Account {
  user: { name: string; address: { city: string } };
  stats: { moves: number; busy: boolean };
}

export function move(account: Account, city: string): Account {
  return {
    ...account,
    user: { ...account.user, address: { ...account.user.address, city } },
  };
}

export function countMove(account: Account): Account {
  return {
    ...account,
    stats: { ...account.stats, moves: account.stats.moves + 1 },
  };
}`,
  find(file) {
    const sites: Site[] = [];
    const covered = new Set<ts.Node>();
    walk(file, (node) => {
      const copy = ts.isObjectLiteralExpression(node) && !covered.has(node) ? nestedCopyAt(node) : undefined;
      if (!copy) return;
      for (const { literal } of copiesIn(copy)) covered.add(literal);
      sites.push({
        anchor: spanOf(copy.spread),
        extent: spanOf(node),
        message: "This nested copy can be a lens update.",

        plan: (source) => plan(copy, source),
      });
    });
    return sites;
  },
};

function plan(copy: Copy, source: Source): () => Proposal {
  assertLensIsExact(copy, source);
  const best = stepsOf(copy, "modify", source);
  return () => {
    const plainer = (["set", "merge"] as const).map((manner) => attempt(() => stepsOf(copy, manner, source)));
    const choices = [best, ...plainer.flatMap((steps) => (steps.kind === "ready" ? [steps.value] : []))];
    const distinct = new Map(choices.map((steps) => [steps.map(({ kind }) => kind).join(), steps]));
    const plans = [...distinct.values()].map((steps): LensPlan => ({
      kind: "lens",
      literal: copy.literal,
      root: withoutParentheses(copy.spread.expression),
      steps,
      unusedAliases: unusedAliases(copy, steps),
    }));
    return { plans, reach: reachOf(copy, source) };
  };
}

function unusedAliases(root: Copy, steps: readonly LensStep[]): LensPlan["unusedAliases"] {
  const nested = copiesIn(root).flatMap(({ entries }) =>
    entries.flatMap((entry) => (entry.kind === "leaf" ? [] : [entry])),
  );
  const gone: ts.Node[] = [
    ...nested.map(({ original }) => original),
    ...steps.flatMap((step) => (step.kind === "modify" ? step.oldValue : [])),
  ];
  const aliases = new Map(nested.flatMap((entry) => entry.aliases).map((alias) => [alias.declaration, alias]));
  const unused: LensPlan["unusedAliases"][number][] = [];
  // Last first, since an alias may be the only use of an earlier one.
  for (const { name, declaration, statement } of [...aliases.values()].toSorted(
    (a, b) => b.declaration.pos - a.declaration.pos,
  )) {
    const list = declaration.parent;
    const feedsRest = ts.isObjectBindingPattern(list) && list.elements.some((element) => element.dotDotDotToken);
    const isKey = steps.some(({ path }) =>
      path.some((move) => usesOf(name, move.kind === "key" ? move.name : move.test).length > 0),
    );
    const isUsed = usesOf(name, statement.parent).some(
      (use) => ![declaration, ...gone].some((node) => within(use, node)),
    );
    if (feedsRest || isKey || isUsed || commentsIn(statement).length > 0) continue;
    unused.push(declaration);
    gone.push(
      ts.isObjectBindingPattern(list) && list.elements.every((element) => unused.includes(element))
        ? list.parent
        : declaration,
    );
  }
  return unused;
}

/** A lens gives the root's type. If the literal's was narrower and is inferred outward, other files may notice. */
function reachOf({ literal, spread }: Copy, { checker }: Source): Reach {
  const staysInside = ts.findAncestor(
    literal,
    (node) => (ts.isFunctionLikeDeclaration(node) || ts.isVariableDeclaration(node)) && node.type !== undefined,
  );
  if (staysInside) return "touched";
  return checker.isTypeAssignableTo(checker.getTypeAtLocation(spread.expression), checker.getTypeAtLocation(literal))
    ? "touched"
    : "project";
}
