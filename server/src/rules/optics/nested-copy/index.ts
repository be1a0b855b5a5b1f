import * as ts from "typescript/ast";
import { spanOf, within, writeTarget } from "../../../analysis/syntax.ts";
import { isUnchecked } from "../../../analysis/type-facts.ts";
import { keptIn } from "../../../plans/lens-steps.ts";
import type { LensPlan, LensStep, LensUpdate } from "../../../plans/lens.ts";
import type { Source } from "../../../project/workspace.ts";
import type { Reach } from "../../reach.ts";
import { attempt, decline, type Proposal, type Refactoring } from "../../rule.ts";
import {
  copiesIn,
  nestedCopiesIn,
  nestedIn,
  patchOf,
  withoutFallback,
  type Copy,
  type CopyMember,
  type Nested,
} from "./shape.ts";
import { stepsOf, type Strategy } from "./steps.ts";
import { recommendLens } from "./recommendation.ts";

export const nestedCopy: Refactoring = {
  kind: "refactoring",
  id: "nested-copy",
  finds: "Nested object spreads that repeat a path to update one field",
  title: "Convert to lens update",
  level: "hint",
  typeErrorHint: "A lens gives back the type of what it was given, and this copy has a narrower or a different one",
  docs: {
    why: "Each level of a nested spread repeats the path, and one wrong name silently loses fields. A lens says the path once.",
    leaveItIf: "the literal is short, or the code is hot and sees one shape only: a lens then costs about 80 ns more",
    manual: `
Shown on an object spread or an \`Object.assign({}, …)\` that copies its own field with another copy. A one-level spread
is left alone. The lens copies what the spreads copied, in the same order, even when the value is unchanged.

| The copy has | The update uses |
| --- | --- |
| One field, at any depth, by fixed or computed keys | \`at\` and \`set\`, or \`modify\` if it reads the old value |
| Several fields, or a patch | \`merge\` |
| Several branches | \`Lens.chain\` |
| \`const\` aliases | The full path. An alias that is left unused is removed |
| \`?.\` on the way down | \`atOrCreate\` |
| A fallback, \`?? defaults\` | \`orDefault\` |
| Elements picked by \`map\`, by a test or by index | \`where\` |
| An element between two \`slice\`s | \`element\` |
| One change that gives the result another type | \`Lens.reshape\` |
| An innermost literal that no step equals, such as one with defaults | \`modify\`, around that literal |

It is recommended where it takes the place of three spreads or more. For two, it is if the literal is one crowded line,
looks an entry up twice, or reads the old value. It is not where a cast or a spread would stay, or for
\`{ ...byId, [id]: { ...byId[id], ...changes } }\`.

It declines outer levels that have defaults before the spread, are class instances or have keys that may collide, and
an alias that may be out of date.`,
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
  },
  find: (file) =>
    nestedCopiesIn(file).map((copy) => ({
      anchor: spanOf(copy.spread),
      extent: spanOf(copy.literal),
      message: "This nested copy can be a lens update.",
      plan: (source) => plan(belowNarrowing(copy, source), source),
    })),
};

/** A lens on `s` knows nothing of what `s.request` has been narrowed to. So it starts there, and `...s` stays. */
function belowNarrowing(copy: Copy, source: Source): Copy {
  const { checker } = source;
  const isNarrowedUnion = ({ original, copy: inner }: Nested): boolean => {
    const field =
      inner && nestedIn(inner).length > 0 && ts.isPropertyAccessExpression(original)
        ? checker.getSymbolAtLocation(original.name)
        : undefined;
    const declared = field && checker.getTypeOfSymbol(field).getNonNullableType();
    return !!declared?.isUnionType() && declared !== checker.getTypeAtLocation(original).getNonNullableType();
  };
  return copiesIn(copy).flatMap(nestedIn).findLast(isNarrowedUnion)?.copy ?? copy;
}

function plan(copy: Copy, source: Source): () => Proposal {
  const withStrategy = (strategy: Strategy): LensPlan => {
    const update = updateOf(copy, strategy, source);
    if (strategy === "reshape" && !isOnePlainStep(update.steps)) decline("It changes the type in several places.");
    return { kind: "lens", reshapes: strategy === "reshape", ...update };
  };
  const ready = (strategy: Strategy): LensPlan[] => {
    const planned = attempt(() => withStrategy(strategy));
    return planned.kind === "ready" ? [planned.value] : [];
  };
  const best = attempt(() => withStrategy("modify"));
  const reshaped = best.kind === "declined" ? ready("reshape") : [];
  if (best.kind === "declined" && reshaped.length === 0) decline(best.reason);
  // The first plan nearly always passes, so the others are made only when they are needed.
  const plans = {
    *[Symbol.iterator](): Generator<LensPlan> {
      if (best.kind === "declined") return yield* reshaped;
      yield best.value;
      for (const strategy of ["set", "merge", "spread", "reshape"] as const) yield* ready(strategy);
    },
  };
  return () => ({
    plans,
    recommend: (one) => recommendLens(one as LensPlan),
    get reach(): Reach {
      return reachOf(copy, best.kind === "declined", source);
    },
  });
}

export function updateOf(copy: Copy, strategy: Strategy, source: Source): LensUpdate {
  const steps = stepsOf(copy, strategy, source);
  const root = withoutFallback(copy.source);
  const kept = [root, ...steps.flatMap(keptIn)];
  const replaced = steps.flatMap((step) => (step.kind === "modify" ? step.oldValue : []));
  const isGone = (use: ts.Node): boolean =>
    within(use, copy.literal) &&
    (replaced.some((read) => within(use, read)) || !kept.some((node) => within(use, node)));
  const aliases = copiesIn(copy)
    .flatMap(nestedIn)
    .flatMap((entry) => entry.aliases);
  return { literal: copy.literal, root, steps, aliases, takes: isGone };
}

function isOnePlainStep([step, ...more]: readonly LensStep[]): boolean {
  if (!step || more.length > 0 || (step.kind === "merge" && step.entries.some((entry) => patchOf(entry)))) return false;
  return step.path.every((move) => move.kind === "key" && !move.creates && !ts.isComputedPropertyName(move.name));
}

/** A lens gives the root's type. If the literal's was narrower and is inferred outward, other files may notice. */
export function reachOf(copy: Copy, reshapes: boolean, { checker }: Source): Reach {
  const { literal, source: copied } = copy;
  const staysInside = ts.findAncestor(literal, (node) => {
    if (ts.isExpressionStatement(node)) return !writeTarget(node.expression);
    return (ts.isFunctionLikeDeclaration(node) || ts.isVariableDeclaration(node)) && node.type !== undefined;
  });
  if (staysInside) return "touched";
  const keepsType = checker.isTypeAssignableTo(checker.getTypeAtLocation(copied), checker.getTypeAtLocation(literal));
  // Everything is assignable to `any`, which let other files do anything with that field.
  const hidesChange = ({ node }: CopyMember): boolean =>
    isUnchecked(checker.getTypeAtLocation(ts.isPropertyAssignment(node) ? node.initializer : (patchOf(node) ?? node)));
  return keepsType && !reshapes && !copiesIn(copy).some(({ entries }) => entries.some(hidesChange))
    ? "touched"
    : "project";
}
