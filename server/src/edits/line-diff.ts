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
