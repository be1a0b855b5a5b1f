import * as ts from "typescript/ast";
import { operatorOf, spanOf, usesOf, withoutParentheses, withParentheses } from "../../analysis/syntax.ts";
import { attachComments, commentsIn, type Attached } from "../../edits/comments.ts";
import { removeUnusedAliases } from "../../edits/declarations.ts";
import type { Draft } from "../../edits/draft.ts";
import { negated } from "../../edits/expressions.ts";
import { indentAt, lineStart, movedText } from "../../edits/layout.ts";
import { arrowHead, braced, styleOf, type Style } from "../../edits/style.ts";
import { entriesOf, keptIn } from "../../plans/lens-steps.ts";
import type { LensMove, LensPlan, LensStep, Member } from "../../plans/lens.ts";
import { argumentText, keyText } from "../lens-steps.ts";
import type { Importer } from "./runtime-import.ts";

export const KEYS_PER_CALL = 5;

export interface Page {
  readonly style: Style;
  readonly comments: ReadonlyMap<ts.Node, Attached>;
}

export function printLens(plan: LensPlan, draft: Draft, use: Importer): void {
  const [Lens] = use([{ name: "Lens" }]);
  const file = plan.literal.getSourceFile();
  const style = styleOf(file);
  const page = {
    style,
    comments: attachComments(plan.literal, plan.steps.flatMap(entriesOf), plan.steps.flatMap(keptIn)),
  };
  const head = `${Lens}.${plan.reshapes ? "reshape" : plan.steps.length > 1 ? "chain" : "focus"}(${plan.root.getText()})`;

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
  removeUnusedAliases(draft, plan.aliases, plan.takes);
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
  const calls: { method: string; args: string[] }[] = [];
  for (const move of path) {
    const [method, argument] = callFor(move, indent, style);
    const last = calls.at(-1);
    if (move.kind === "key" && last?.method === method && last.args.length < KEYS_PER_CALL) last.args.push(argument);
    else calls.push({ method, args: [argument] });
  }
  return calls.map(({ method, args }) => `.${method}(${args.join(", ")})`);
}

function callFor(move: LensMove, indent: string, style: Style): [method: string, argument: string] {
  switch (move.kind) {
    case "key":
      return [move.creates ? "atOrCreate" : "at", keyText(move.name, indent, style)];
    case "fallback":
      return ["orDefault", movedText(move.value, indent)];
    case "slot":
      return ["element", movedText(move.index, indent)];
    case "where": {
      const used = move.parameters.map((name) => usesOf(name, move.test).length > 0);
      const names = move.parameters
        .slice(0, used.lastIndexOf(true) + 1)
        .map((name, at) => (used[at] ? name : `_${name}`));
      const test = move.picksIf ? movedText(move.test, indent) : negated(move.test);
      return ["where", `${arrowHead(names.join(", "), move.test)} ${test}`];
    }
  }
}

/** `lead` goes before the argument. */
export function actionText(step: LensStep, indent: string, room: number, page: Page, lead = ""): string {
  const { eol, unit } = page.style;
  if (step.kind === "merge")
    return `.merge(${lead}${fieldsText(step.entries, indent, room - `.merge(${lead})`.length, page)})`;
  const argument = (at: string): string => argumentText(step, at);
  const hugged = `.${step.kind}(${lead}${argument(indent)})`;
  const [first = "", ...more] = hugged.split("\n");
  const hugs = more.length > 0 ? /[{[(]\r?$/.test(first) : first.length + indent.length <= page.style.width;
  return hugs ? hugged : `.${step.kind}(${eol}${indent}${unit}${lead}${argument(indent + unit)},${eol}${indent})`;
}

function fieldsText(entries: readonly Member[], indent: string, room: number, page: Page): string {
  const { eol, unit } = page.style;
  const [only] = entries;
  const dots = (entry: Member): string => (ts.isObjectLiteralExpression(entry.parent) ? "" : "...");
  if (!entries.some((entry) => page.comments.has(entry))) {
    if (
      only &&
      entries.length === 1 &&
      ts.isSpreadAssignment(only) &&
      commentsIn(only, [withoutParentheses(only.expression)]).length === 0
    ) {
      const patch = withoutParentheses(only.expression);
      return movedText(operatorOf(patch) === "," ? only.expression : patch, indent);
    }
    if (only && entries.length === 1 && dots(only)) return movedText(only, indent);
    const inline = braced(
      entries.map((entry) => dots(entry) + entry.getText()),
      page.style,
    );
    if (inline.length <= room && !inline.includes("\n")) return inline;
  }
  const lines = entries.flatMap((entry) => {
    const { before = [], after = [] } = page.comments.get(entry) ?? {};
    return [...before, [`${dots(entry)}${movedText(entry, indent + unit)},`, ...after].join(" ")];
  });
  return `{${lines.map((line) => eol + indent + unit + line).join("")}${eol}${indent}}`;
}
