import * as ts from "typescript/ast";
import { TypeFlags, type Type } from "typescript/sync";
import { hasEffect } from "../../analysis/effects.ts";
import { evaluatedBefore } from "../../analysis/evaluation-order.ts";
import { bare, withParentheses } from "../../analysis/syntax.ts";
import { absentsIn, isUnchecked, membersOf, writableType } from "../../analysis/type-facts.ts";
import { attachComments, commentsIn } from "../../edits/comments.ts";
import { removeUnusedAliases } from "../../edits/declarations.ts";
import type { Draft } from "../../edits/draft.ts";
import { indentAt, lineStart } from "../../edits/layout.ts";
import { styleOf } from "../../edits/style.ts";
import { keptIn } from "../../plans/lens-steps.ts";
import type { LensPlan, LensStep } from "../../plans/lens.ts";
import type { Source } from "../../project/workspace.ts";
import { argumentText, keyText } from "../lens-steps.ts";
import { unsupported } from "../target.ts";

/** A step through plain keys only, which is all that a library's lens shares with a spread. */
export interface KeyedStep {
  readonly step: LensStep & { kind: "set" | "modify" };
  readonly keys: readonly string[];
  /** The objects that it copies, from the root down. */
  readonly levels: readonly Type[];
}

export interface Update {
  readonly root: string;
  readonly rootType: string;
  readonly steps: readonly KeyedStep[];
}

export function updateOf(plan: LensPlan, source: Source): Update {
  const { literal, root } = plan;
  if (plan.reshapes) unsupported("Its lenses cannot change a type.", true);
  if (hasEffect(literal, source))
    unsupported("A new value has an effect, and its lenses copy after they have computed it.");
  const type = source.checker.getTypeAtLocation(root);
  if (isUnchecked(type) || absentsIn(type).length > 0) unsupported("Its lenses need a root of a known type.");
  const isQueryable = /^[\w$.]+$/.test(root.getText()) && root.getText() !== "this";
  const written = writableType(type, literal, source);
  const rootType =
    (written && !written.startsWith("{") ? written : isQueryable ? `typeof ${root.getText()}` : written) ??
    unsupported("The type of its root has no name here.");
  const steps = plan.steps.flatMap(fieldByField).map((step) => keyed(step, type, source));
  // A spread creates a missing last parent, where a lens throws. Stored data may lack it, whatever its type says.
  if (!steps.every((step) => readsParentOf(step, steps)))
    unsupported("The object that holds the field may be missing.", true);
  return { root: root.getText(), rootType, steps };
}

/** A merge at the root becomes a step for each field. One further down is left to the plan that keeps its literal. */
function fieldByField(step: LensStep): KeyedStep["step"][] {
  if (step.kind !== "merge") return [step];
  return step.entries.map((entry) => {
    const isField = ts.isPropertyAssignment(entry) || ts.isShorthandPropertyAssignment(entry);
    const value = isField
      ? ts.isPropertyAssignment(entry)
        ? entry.initializer
        : (entry.name as ts.Identifier)
      : undefined;
    if (
      !isField ||
      !value ||
      step.path.length > 0 ||
      ts.isFunctionLikeDeclaration(bare(value)) ||
      ts.isClassExpression(bare(value))
    )
      return unsupported("Its lenses cannot merge a patch.", true);
    return { kind: "set", entry, value, path: [{ kind: "key", name: entry.name, creates: false }] };
  });
}

function keyed(step: KeyedStep["step"], rootType: Type, source: Source): KeyedStep {
  const { checker, file } = source;
  const levels: Type[] = [];
  const keys: string[] = [];
  let type: Type | undefined = rootType;
  for (const move of step.path) {
    if (move.kind === "where" || move.kind === "slot")
      return unsupported("Its lenses cannot pick elements and copy them as `map` or `slice` did.");
    if (move.kind !== "key" || move.creates) return unsupported("Its lenses cannot create a missing parent.");
    if (!type || isUnchecked(type)) return unsupported("Its lenses need the type of every object on the way.");
    levels.push(type);
    keys.push(keyText(move.name, "", styleOf(file)));
    const owner: Type = type.getNonNullableType().getApparentType();
    const key = ts.isComputedPropertyName(move.name) ? checker.getTypeAtLocation(move.name.expression) : undefined;
    const sample = key?.isUnionType() ? key.getTypes()[0] : key;
    const name = ts.isComputedPropertyName(move.name)
      ? sample?.isStringLiteralType()
        ? sample.value
        : undefined
      : move.name.text;
    const field = name === undefined ? undefined : owner.getProperty(name);
    const isKnown = (one: Type): boolean =>
      (one.flags & (TypeFlags.StringLiteral | TypeFlags.NumberLike | TypeFlags.ESSymbolLike)) !== 0;
    if (key && !membersOf(key).every(isKnown))
      unsupported('A key on the way may come from outside, and its lenses lose one such as "__proto__".', true);
    const isNumber = key !== undefined ? (key.flags & TypeFlags.NumberLike) !== 0 : ts.isNumericLiteral(move.name);
    type = field
      ? checker.getTypeOfSymbol(field)
      : ((isNumber ? owner.getNumberIndexType() : undefined) ?? owner.getStringIndexType());
  }
  return { step, keys, levels };
}

/** Whether the literal itself read from the object that holds the step's field, and so threw if that was missing. */
function readsParentOf({ keys }: KeyedStep, all: readonly KeyedStep[]): boolean {
  const reads = ({ step }: KeyedStep): boolean =>
    step.kind === "modify" &&
    step.oldValue.some((read) => !ts.isOptionalChain(read) && evaluatedBefore(read, step.value));
  const parent = keys.slice(0, -1);
  const goesThrough = (other: KeyedStep): boolean => parent.every((key, index) => other.keys[index] === key);
  // The way down to a level is read by that level's own spread.
  return (
    parent.length === 0 ||
    all.some(
      (other) =>
        goesThrough(other) && other.keys.length >= keys.length && (other.keys.length > keys.length || reads(other)),
    )
  );
}

export interface OpticSyntax {
  /** One update of `root`, as calls that may each have a line: the first has no dot. */
  applied(step: KeyedStep, argument: string, root: string): readonly string[];
  /** One update as a function of the whole, for a `pipe`. */
  stage(step: KeyedStep, argument: string): string;
  pipe(): string;
}

export function printUpdate(plan: LensPlan, { root, steps }: Update, draft: Draft, syntax: OpticSyntax): void {
  const { literal } = plan;
  const file = literal.getSourceFile();
  const { eol, unit, width } = styleOf(file);
  const outer = withParentheses(literal);
  const node = commentsIn(outer, [literal]).length === 0 ? outer : literal;
  const start = node.getStart();
  const indent = indentAt(file.text, start);
  const comments = attachComments(
    literal,
    steps.map(({ step }) => step.entry),
    steps.flatMap(({ step }) => keptIn(step)),
  );
  const textAt = (at: string, column: number): string => {
    const line = eol + at + unit;
    const [only] = steps;
    if (only && steps.length === 1) {
      const { before = [], after = [] } = comments.get(only.step.entry) ?? {};
      const inline = syntax.applied(only, argumentText(only.step, at), root).join("");
      if (comments.size === 0 && column + (inline.split("\n")[0] ?? "").length < width) return inline;
      const calls = syntax.applied(only, argumentText(only.step, at + unit), root);
      return [...calls.slice(0, -1), ...before, ...after, ...calls.slice(-1)].join(line);
    }
    const stages = steps.flatMap((one) => {
      const { before = [], after = [] } = comments.get(one.step.entry) ?? {};
      return [...before, [`${syntax.stage(one, argumentText(one.step, at + unit))},`, ...after].join(" ")];
    });
    return `${syntax.pipe()}(${[`${root},`, ...stages].map((stage) => line + stage).join("")}${eol}${at})`;
  };
  const inPlace = textAt(indent, start - lineStart(file.text, start));
  const arrow = ts.isArrowFunction(node.parent) ? node.parent.equalsGreaterThanToken.end : undefined;
  // The body of an arrow starts a line of its own before it is broken up.
  if (arrow !== undefined && inPlace.includes("\n") && /^ *$/.test(file.text.slice(arrow, start)))
    draft.replaceSpan(
      file,
      { start: arrow, end: node.end },
      eol + indent + unit + textAt(indent + unit, (indent + unit).length),
    );
  else draft.replace(node, inPlace);
  removeUnusedAliases(draft, plan.aliases, plan.takes);
}
