import { MagicString } from "magic-string";
import type { Span } from "../analysis/syntax.ts";

export interface TextEdit extends Span {
  readonly text: string;
}

/** An `open` belongs to the text that follows it, and a `close` to the text before it. */
export interface Stroke extends TextEdit {
  readonly kind: "open" | "close" | "replace";
}

/** `edits` are in order, and do not overlap. */
export function withEdits(
  text: string,
  edits: readonly TextEdit[],
  within: Span = { start: 0, end: text.length },
): string {
  let result = "";
  let position = within.start;
  for (const edit of edits) {
    result += text.slice(position, edit.start) + edit.text;
    position = edit.end;
  }
  return result + text.slice(position, within.end);
}

export function byPosition(a: Span, b: Span): number {
  return a.start - b.start || a.end - b.end;
}

/** Spans that only meet at an end touch too, since the order of what is inserted there matters. */
export function touch(a: Span, b: Span): boolean {
  return a.start <= b.end && b.start <= a.end;
}

/** One edit for each run of strokes that touch. Its cost does not depend on the length of the file. */
export function editsOf(text: string, strokes: readonly Stroke[]): TextEdit[] {
  const runs: { start: number; end: number; members: number[] }[] = [];
  for (const [index, { start, end }] of [...strokes.entries()].toSorted(([, a], [, b]) => byPosition(a, b))) {
    const last = runs.at(-1);
    if (last && start <= last.end) {
      last.end = Math.max(last.end, end);
      last.members.push(index);
    } else runs.push({ start, end, members: [index] });
  }
  return runs
    .map(({ start, end, members }) => {
      // The padding stands for the text on either side, which an insertion at an end belongs to.
      const part = new MagicString(` ${text.slice(start, end)} `);
      for (const stroke of members.toSorted((a, b) => a - b).flatMap((index) => strokes[index] ?? [])) {
        const [from, to] = [stroke.start - start + 1, stroke.end - start + 1];
        if (stroke.kind === "open") part.prependRight(from, stroke.text);
        else if (stroke.kind === "close") part.appendLeft(from, stroke.text);
        else part.update(from, to, stroke.text);
      }
      return { start, end, text: part.toString().slice(1, -1) };
    })
    .filter((edit) => edit.text !== text.slice(edit.start, edit.end));
}
