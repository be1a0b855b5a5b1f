import * as ts from "typescript/ast";
import { spanOf, withParentheses } from "../../compiler/syntax.ts";
import { attachComments, commentsIn, type Attached } from "../../edits/comments.ts";
import { removeDeclarations } from "../../edits/declarations.ts";
import type { Draft } from "../../edits/draft.ts";
import { arrowBodyBrackets } from "../../edits/expressions.ts";
import { indentAt, lineStart, movedText, type Substitution } from "../../edits/layout.ts";
import { quoted, styleOf, type Style } from "../../edits/style.ts";
import type { LensMove, LensPlan, LensStep } from "../plans.ts";
import type { Importer } from "./runtime-import.ts";

const KEYS_PER_CALL = 5;

interface Page {
  readonly style: Style;
  readonly comments: ReadonlyMap<ts.Node, Attached>;
}

export function spellLens(plan: LensPlan, draft: Draft, use: Importer): void {
  const [Lens] = use([{ name: "Lens" }]);
  const file = plan.literal.getSourceFile();
  const style = styleOf(file);
  const page = {
    style,
    comments: attachComments(plan.literal, plan.steps.flatMap(entriesOf), plan.steps.flatMap(keptIn)),
  };
  const head = `${Lens}.${plan.steps.length > 1 ? "chain" : "focus"}(${plan.root.getText()})`;

  const outer = withParentheses(plan.literal);
  const node = commentsIn(outer, [plan.literal]).length === 0 ? outer : plan.literal;
  const { start, end } = spanOf(node);
  const indent = indentAt(file.text, start);
  const column = start - lineStart(file.text, start);
  const tail = /^.*/.exec(file.text.slice(end, end + style.width))?.[0].length ?? 0;
  const arrow = node.parent;
  const inPlace = compact(head, plan.steps, indent, style.width - column, tail, page);

  if (
    (inPlace === undefined || inPlace.includes("\n")) &&
    ts.isArrowFunction(arrow) &&
    /^ *$/.test(file.text.slice(arrow.equalsGreaterThanToken.end, start))
  ) {
    // The body of an arrow starts a line of its own before it is broken up.
    const inner = indent + style.unit;
    const line = compact(head, plan.steps, inner, style.width - inner.length, 1, page);
    const text = line === undefined || line.includes("\n") ? broken(head, plan.steps, inner, page) : line;
    const closesCall = ts.isCallExpression(arrow.parent) && arrow.parent.end === end + 1;
    const span = { start: arrow.equalsGreaterThanToken.end, end };
    draft.replaceSpan(file, span, style.eol + inner + text + (closesCall ? `,${style.eol}${indent}` : ""));
  } else {
    draft.replace(node, inPlace ?? broken(head, plan.steps, indent, page));
  }
  removeDeclarations(draft, plan.unusedAliases);
}

function entriesOf(step: LensStep): readonly ts.Node[] {
  return step.kind === "merge" ? step.entries : [step.entry];
}

/** The nodes whose text is copied as it is, comments and all. */
function keptIn(step: LensStep): readonly ts.Node[] {
  const inPath = step.path.flatMap((move) =>
    move.kind === "where" ? [move.test] : ts.isComputedPropertyName(move.name) ? [move.name.expression] : [],
  );
  return [...inPath, ...(step.kind === "merge" ? step.entries : [step.value])];
}

/** A single step that starts and, unless its value spans lines, ends on the current line. */
function compact(
  head: string,
  steps: readonly LensStep[],
  indent: string,
  room: number,
  tail: number,
  page: Page,
): string | undefined {
  const [step] = steps;
  if (!step || steps.length > 1 || (step.kind !== "merge" && page.comments.has(step.entry))) return undefined;
  const start = head + movesText(step.path, indent, page.style).join("");
  const text = start + actionText(step, indent, room - start.length - tail, page);
  const [first = "", ...more] = text.split("\n");
  return (more.length > 0 ? /[{[]\r?$/.test(first) && first.length <= room : first.length + tail <= room)
    ? text
    : undefined;
}

function broken(head: string, steps: readonly LensStep[], indent: string, page: Page): string {
  const { style } = page;
  const inner = indent + style.unit;
  const room = style.width - inner.length;
  const lines = steps.flatMap((step) => {
    const { before = [], after = [] } = (step.kind !== "merge" && page.comments.get(step.entry)) || {};
    const moves = movesText(step.path, inner, style);
    const action = (): string => actionText(step, inner, room, page);
    // What follows the update on its last line must not end up inside a comment.
    if (steps.length === 1) return [...moves, ...before, ...after, action()];
    const joined = moves.join("") + actionText(step, inner, room - moves.join("").length, page);
    const fits = joined.length <= room || (step.kind === "merge" && (joined.split("\n")[0] ?? "").length <= room);
    const calls = fits ? [joined] : [...moves, action()];
    return [...before, ...calls.slice(0, -1), [calls.at(-1), ...after].join(" ")];
  });
  return [head, ...lines, ...(steps.length > 1 ? [".done()"] : [])].join(style.eol + inner);
}

function movesText(path: readonly LensMove[], indent: string, style: Style): string[] {
  const calls: (string | string[])[] = [];
  for (const move of path) {
    const last = calls.at(-1);
    if (move.kind === "where") calls.push(`.where((${move.parameter}) => ${movedText(move.test, indent)})`);
    else if (Array.isArray(last) && last.length < KEYS_PER_CALL) last.push(keyText(move.name, indent, style));
    else calls.push([keyText(move.name, indent, style)]);
  }
  return calls.map((call) => (Array.isArray(call) ? `.at(${call.join(", ")})` : call));
}

function keyText(name: ts.PropertyName, indent: string, style: Style): string {
  if (ts.isComputedPropertyName(name)) return movedText(name.expression, indent);
  return ts.isIdentifier(name) ? quoted(name.text, style) : name.getText();
}

function actionText(step: LensStep, indent: string, room: number, page: Page): string {
  const { eol, unit } = page.style;
  if (step.kind === "merge") return `.merge(${fieldsText(step.entries, indent, room - ".merge()".length, page)})`;
  const [open, close] = step.kind === "modify" ? arrowBodyBrackets(step.value) : ["", ""];
  const argument = (at: string): string =>
    step.kind === "set"
      ? movedText(step.value, at)
      : `(${step.parameter}) => ${open}${movedText(
          step.value,
          at,
          step.oldValue.map((read) => renamed(read, step.parameter)),
        )}${close}`;
  const hugged = `.${step.kind}(${argument(indent)})`;
  const [first = "", ...more] = hugged.split("\n");
  const hugs = more.length > 0 ? /[{[(]\r?$/.test(first) : first.length + indent.length <= page.style.width;
  return hugs ? hugged : `.${step.kind}(${eol}${indent}${unit}${argument(indent + unit)},${eol}${indent})`;
}

function renamed(read: ts.Expression, name: string): Substitution {
  const isShorthand = ts.isShorthandPropertyAssignment(read.parent) && read.getText() !== name;
  return { ...spanOf(read), text: isShorthand ? `${read.getText()}: ${name}` : name };
}

function fieldsText(entries: readonly ts.ObjectLiteralElementLike[], indent: string, room: number, page: Page): string {
  const { eol, unit } = page.style;
  const [only] = entries;
  if (!entries.some((entry) => page.comments.has(entry))) {
    if (
      only &&
      entries.length === 1 &&
      ts.isSpreadAssignment(only) &&
      commentsIn(only, [only.expression]).length === 0
    ) {
      return movedText(only.expression, indent);
    }
    const inline = `{ ${entries.map((entry) => entry.getText()).join(", ")} }`;
    if (inline.length <= room && !inline.includes("\n")) return inline;
  }
  const lines = entries.flatMap((entry) => {
    const { before = [], after = [] } = page.comments.get(entry) ?? {};
    return [...before, [`${movedText(entry, indent + unit)},`, ...after].join(" ")];
  });
  return `{${lines.map((line) => eol + indent + unit + line).join("")}${eol}${indent}}`;
}
