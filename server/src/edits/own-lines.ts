// In a file that its formatter would change all over, a fix takes the formatter's layout for its own lines only.
import type { Span } from "../analysis/syntax.ts";
import { lineEdits, splitAtLines } from "./line-diff.ts";
import { indentUnit } from "./style.ts";
import { withEdits, type TextEdit } from "./text-edits.ts";

/** `whole` is `after`, formatted. The lines keep the indentation of their neighbours. */
export function formattedWhereEdited(before: string, after: string, whole: string): string {
  const isPart = ({ start, end }: Span): boolean => start < end && end - start < after.length;
  const pieces = lineEdits(after, whole).flatMap((edit) => splitAtLines(after, edit));
  const [ownUnit, formatterUnit] = [indentUnit(after.split("\n")), indentUnit(whole.split("\n"))];
  const edits = lineEdits(after, before)
    .filter(isPart)
    .flatMap(({ start, end }): TextEdit[] => {
      const inside = pieces.filter((piece) => start <= piece.start && piece.end <= end);
      if (inside.length === 0) return [];
      const text = withEdits(after, inside, { start, end });
      const [own, base] = [firstIndent(after.slice(start, end)), firstIndent(text)];
      const indented = text.replace(/^[ \t]*(?=\S)/gm, (indent) => {
        const steps = (indent.length - base.length) / formatterUnit.length;
        if (steps < 0) return own.slice(0, Math.max(0, own.length + Math.floor(steps) * ownUnit.length));
        return own + ownUnit.repeat(steps) + " ".repeat((indent.length - base.length) % formatterUnit.length);
      });
      return [{ start, end, text: indented }];
    });
  return withEdits(after, edits);
}

function firstIndent(lines: string): string {
  return /^[ \t]*(?=\S)/m.exec(lines)?.[0] ?? "";
}
