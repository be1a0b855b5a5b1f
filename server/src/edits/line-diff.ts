import { diffLines } from "diff";
import type { TextEdit } from "./text-edits.ts";

/** The edits, each of whole lines, that turn one text into another. */
export function lineEdits(before: string, after: string): TextEdit[] {
  const edits: { start: number; end: number; text: string }[] = [];
  let position = 0;
  for (const { added, removed, value } of diffLines(before, after)) {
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
