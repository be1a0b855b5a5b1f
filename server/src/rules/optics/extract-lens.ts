import * as ts from "typescript/ast";
import { stepOf, stepOfName } from "../../analysis/access-path.ts";
import { hasEffect } from "../../analysis/effects.ts";
import { bare, collectOwn, isConstant, spanOf, within, withParentheses } from "../../analysis/syntax.ts";
import { writableType } from "../../analysis/type-facts.ts";
import { commentsIn } from "../../edits/comments.ts";
import { capitalized, freshName, takenIn } from "../../edits/names.ts";
import { quoted, styleOf } from "../../edits/style.ts";
import { keptIn } from "../../plans/lens-steps.ts";
import type { LensUse, NamedLensPlan } from "../../plans/lens.ts";
import type { Source } from "../../project/workspace.ts";
import { possibleUpdatesIn, readNamedLens, readUpdate } from "../../targets/bundled/lens-reading.ts";
import { attempt, decline, type Proposal, type Refactoring } from "../rule.ts";
import { reachOf, updateOf } from "./nested-copy/index.ts";
import { nestedCopiesIn, type Copy } from "./nested-copy/shape.ts";

export const extractLens: Refactoring = {
  kind: "refactoring",
  id: "extract-lens",
  finds: "A path that is updated in several places and has no named lens",
  title: "Extract a named lens",
  level: "action",
  docs: {
    why: "A path with a name can be reused, and changed in one place.",
    leaveItIf: "the path is updated in one place only",
    manual: `
Offered on a nested copy or a lens update that changes one place. The lens is declared once, at the top level, and every
update of the same path and type in the file goes through it. A computed key becomes a parameter. If the file has that
lens already, it is used.

Plain reads of the path are left as they are, since they read well and keep their narrowing. So is an update whose new
value has an effect: a named lens copies after its value is computed, and a spread before.`,
    example: `
interface Account {
  user: { name: string; visits: number };
}

export function visit(account: Account): Account {
  return {
    ...account,
    user: { ...account.user, visits: account.user.visits + 1 },
  };
}

export function forget(account: Account): Account {
  return { ...account, user: { ...account.user, visits: 0 } };
}`,
  },
  find: (file) =>
    updatesIn(file).map((update) => ({
      anchor: spanOf("spread" in update ? update.spread : update),
      extent: spanOf(nodeOf(update)),
      message: "This path can have a named lens.",
      plan: (source) => plan(update, source),
    })),
};

type Update = Copy | ts.CallExpression;

/** A key is its text if it is fixed, and else the expression that computes it. */
type Keyed = LensUse & { readonly keys: readonly (string | ts.Expression)[]; readonly origin: Update };

function nodeOf(update: Update): ts.Expression {
  return "spread" in update ? update.literal : update;
}

function updatesIn(file: ts.SourceFile): Update[] {
  return [...nestedCopiesIn(file), ...possibleUpdatesIn(file)].toSorted((a, b) => nodeOf(a).pos - nodeOf(b).pos);
}

function plan(update: Update, source: Source): (() => Proposal) | undefined {
  const chosen = useOf(update, source);
  if (!chosen) return undefined;
  const { checker, file } = source;
  const type = checker.getTypeAtLocation(chosen.root);
  return () => {
    const alike = updatesIn(file).flatMap((other) => {
      const use = attempt(() => (other === update ? chosen : useOf(other, source)));
      const found = use.kind === "ready" ? use.value : undefined;
      return found && shapeOf(found.keys) === shapeOf(chosen.keys) && checker.getTypeAtLocation(found.root) === type
        ? [found]
        : [];
    });
    const overlaps = (a: Keyed, b: Keyed): boolean => a !== b && within(nodeOf(a.origin), nodeOf(b.origin));
    const apart = alike.filter(
      (use) =>
        use === chosen || !alike.some((other) => overlaps(use, other) || (other === chosen && overlaps(other, use))),
    );
    const reaches = apart.map(({ origin }) => ("spread" in origin ? reachOf(origin, false, source) : "touched"));
    const lens = existingLens(chosen, source);
    const choices = apart.length > 1 ? [apart, [chosen]] : [apart];
    return {
      plans: choices.map((uses) => ({ kind: "named lens", uses, ...(lens ?? newLens(chosen, uses, source)) })),
      reach: reaches.includes("project") ? "project" : "touched",
    };
  };
}

function useOf(origin: Update, source: Source): Keyed | undefined {
  const onlyStep = <T extends { path: readonly { kind: string; creates?: boolean }[] }>(steps: readonly T[]): T => {
    const [step] = steps;
    if (!step || steps.length > 1) return decline("It changes several places, and a lens leads to one.");
    if (step.path.length === 0 || step.path.some((move) => move.kind !== "key" || move.creates))
      decline("Its path is more than a list of keys.");
    return step;
  };
  const assertMovable = (node: ts.Node, kept: readonly ts.Node[], computedFirst: readonly ts.Node[]): void => {
    if (commentsIn(withParentheses(node), kept).length > 0) decline("A comment inside it would be lost.");
    if (computedFirst.some((part) => hasEffect(part, source)))
      decline("Its new value has an effect, and a named lens would compute it before it copies.");
  };
  const keyed = (keys: Keyed["keys"]): Pick<Keyed, "origin" | "keys" | "computedKeys"> => ({
    origin,
    keys,
    computedKeys: keys.filter((key) => typeof key !== "string"),
  });

  if ("spread" in origin) {
    const update = updateOf(origin, "modify", source);
    const step = onlyStep(update.steps);
    assertMovable(origin.literal, keptIn(step), step.kind === "modify" ? [] : keptIn(step));
    const names = step.path.flatMap((move) => (move.kind === "key" ? [move.name] : []));
    const keys = names.map((name) => (ts.isComputedPropertyName(name) ? keyOf(name.expression) : stepOfName(name)));
    return { from: "copy", root: update.root, update, step, ...keyed(keys) };
  }
  const written = readUpdate(origin, source);
  if (!written || written.declaration) return undefined;
  const step = onlyStep(written.steps);
  const keys = step.path.map(({ argument }) => argument);
  assertMovable(origin, [written.root, step.argument], [written.root, step.argument, ...keys]);
  return { from: "update", root: written.root, node: origin, step, ...keyed(keys.map(keyOf)) };
}

function keyOf(key: ts.Expression): string | ts.Expression {
  return isConstant(key) ? stepOf(key) : key;
}

function shapeOf(keys: readonly unknown[]): string {
  return JSON.stringify(keys.map((key) => (typeof key === "string" ? key : null)));
}

function existingLens({ keys, root, origin }: Keyed, { file, checker }: Source): { name: string } | undefined {
  const found = file.statements
    .filter((statement) => statement.end <= nodeOf(origin).pos)
    .flatMap((statement) => (ts.isVariableStatement(statement) ? [...statement.declarationList.declarations] : []))
    .find((declaration) => {
      const lens = readNamedLens(declaration);
      const places = lens?.keys.filter((key) => typeof key === "number");
      return (
        lens &&
        places?.every((place, index) => place === index) &&
        shapeOf(lens.keys.map((key) => (typeof key === "number" ? key : stepOf(key)))) === shapeOf(keys) &&
        checker.getTypeFromTypeNode(lens.rootType) === checker.getTypeAtLocation(root)
      );
    });
  return found && { name: found.name.getText() };
}

function newLens(
  { keys, root }: Keyed,
  uses: readonly Keyed[],
  source: Source,
): Pick<NamedLensPlan, "name" | "declaration"> {
  const { file, checker } = source;
  const firstUse = Math.min(...uses.map(({ origin }) => nodeOf(origin).end));
  // A hoisted function can be called by any code above it, so the lens goes above all code that runs.
  const before = file.statements.find((statement) => statement.end >= firstUse || runsCode(statement));
  const typeOf = (node: ts.Expression, what: string): string =>
    writableType(checker.getTypeAtLocation(node), before ?? file, source) ??
    decline(`The type of ${what} has no short name at the top of the file. (${node.getText()})`);
  const parameters = new Set<string>();
  const written = keys.map((key) => {
    if (typeof key === "string")
      return { text: /^\.(0|[1-9]\d*)$/.test(key) ? key.slice(1) : quoted(key.slice(1), styleOf(file)) };
    const read = bare(key);
    const text = freshName(parameters, (ts.isPropertyAccessExpression(read) ? read.name : read).getText(), "key");
    parameters.add(text);
    return { text, type: typeOf(key, "a key") };
  });
  const [last, parent] = keys
    .flatMap((key) => (typeof key === "string" && !/^\.\d/.test(key) ? key.slice(1) : []))
    .toReversed();
  const name = freshName(
    takenIn(file),
    last && `${last}Lens`,
    parent && `${parent}${capitalized(last ?? "")}Lens`,
    "lens",
  );
  return { name, ...(before && { declaration: { before, rootType: typeOf(root, "the whole"), keys: written } }) };
}

function runsCode(statement: ts.Statement): boolean {
  const runs = (node: ts.Node): node is ts.Node =>
    ts.isCallOrNewExpression(node) || ts.isTaggedTemplateExpression(node) || ts.isDecorator(node);
  return collectOwn(statement, runs).length > 0;
}
