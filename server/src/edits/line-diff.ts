import { diffLines } from "diff";
import type { TextEdit } from "./text-edits.ts";

/** A diff takes time in the square of its size. Past this, one edit replaces the whole text. */
const MAX_LINES_CHANGED = 1000;

/** The edits, each of whole lines, that turn one text into another. */
export function lineEdits(before: string, after: string): TextEdit[] {
  const edits: { start: number; end: number; text: string }[] = [];
  let position = 0;
  const parts = diffLines(before, after, { maxEditLength: MAX_LINES_CHANGED });
  if (!parts) return [{ start: 0, end: before.length, text: after }];
  for (const { added, removed, value } of parts) {
    if (added || removed) {
      const last = edits.at(-1);
      const edit = last?.end === position ? last : { start: position, end: position, text: "" };
      if (edit !== last) edits.push(edit);
      if (added) edit.text += value;
      else edit.end += value.length;
    }
    if (!added) position += value.length;
  }
  return edits;
}

/** What a formatter adds, drops or exchanges. */
const LAYOUT = /[\s"'`;,()]/g;

/** A formatter's edit of many lines, cut wherever the old lines and the new ones have come to the same code. */
export function splitAtLines(before: string, { start, end, text }: TextEdit): TextEdit[] {
  const lineEnds = (lines: string): Map<number, number> => {
    let [code, position] = [0, 0];
    return new Map(
      lines.split(/(?<=\n)/).map((line) => [(code += line.replace(LAYOUT, "").length), (position += line.length)]),
    );
  };
  const [old, fresh] = [lineEnds(before.slice(start, end)), lineEnds(text)];
  const inner = [...old].slice(0, -1).filter(([code]) => fresh.has(code));
  const cuts = [[0, 0], ...inner.map(([code, position]) => [position, fresh.get(code)]), [end - start, text.length]];
  return cuts.slice(1).map(([to = 0, textTo], index) => {
    const [from = 0, textFrom] = cuts[index] ?? [];
    return { start: start + from, end: start + to, text: text.slice(textFrom, textTo) };
  });
}
