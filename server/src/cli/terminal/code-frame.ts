import widthOf from "fast-string-width";
import type { Report } from "../../engine/report.ts";
import { safeLine } from "../safe-text.ts";
import type { Paint, Screen } from "./screen.ts";

const TAB = "    ";
const GUTTER_DIGITS = 5;
/** Of a finding with more lines, the middle is left out. */
const MAX_LINES = 3;
/** How much of a long line stays in view before the marker. */
const LEAD_COLUMNS = 20;

/** Split where the compiler counts a new line. */
export function linesOf(text: string): string[] {
  return text.split(/\r\n|[\n\r\u2028\u2029]/);
}

/** A finding's source lines, with a marker under the first, cut to the screen's width. */
export function codeFrame(
  lines: readonly string[],
  { line: first, column, end }: Pick<Report, "line" | "column" | "end">,
  paint: Paint,
  { columns, colours: { dim } }: Screen,
): string[] {
  const isCut = end.line - first >= MAX_LINES;
  const numbers = isCut ? [first, end.line] : Array.from({ length: end.line - first + 1 }, (_, index) => first + index);
  const texts = numbers.map((number) => lines[number - 1] ?? "");
  const indent = Math.min(
    ...texts.filter((text) => text.trim() !== "").map((text) => /^[ \t]*/.exec(text)?.[0].length ?? 0),
  );
  const digits = Math.max(GUTTER_DIGITS, String(end.line).length);
  const room = columns - digits - " │ ".length;
  const gutter = (number: number | "", bar: string): string => `${dim(String(number).padStart(digits))} ${bar}`;

  return numbers.flatMap((number, index) => {
    const text = (texts[index] ?? "").slice(indent).trimEnd();
    if (number > first) {
      const gap = isCut && number === end.line ? [gutter("", paint("┆"))] : [];
      return [...gap, `${gutter(number, paint("│"))} ${excerpt(text, 0, 0, room).text}`.trimEnd()];
    }
    const stop = end.line === first ? end.column - 1 - indent : text.length;
    const shown = excerpt(text, Math.max(0, column - 1 - indent), stop, room);
    const marker = " ".repeat(shown.start) + paint("^".repeat(Math.max(1, shown.end - shown.start)));
    return [`${gutter(number, dim("│"))} ${shown.text}`, `${gutter("", dim("│"))} ${marker}`];
  });
}

/** What is shown of a line, and the screen columns of its marked part. */
interface Excerpt {
  readonly text: string;
  readonly start: number;
  readonly end: number;
}

function excerpt(line: string, start: number, end: number, room: number): Excerpt {
  const visible = (text: string): string => safeLine(text.replaceAll("\t", TAB));
  const width = (from: number, to: number): number => widthOf(visible(line.slice(from, to)));
  // A minified line may be megabytes long, so only what could be in view is ever measured.
  const reach = room * 8;
  const fits = (from: number, to: number, columns: number): boolean => to - from <= reach && width(from, to) <= columns;
  if (fits(0, line.length, room)) return { text: visible(line), start: width(0, start), end: width(0, end) };

  const near = Math.max(0, start - reach);
  const boundaries = [...new Intl.Segmenter().segment(line.slice(near, start + reach))].map(
    ({ index }) => near + index,
  );
  const lead = Math.min(LEAD_COLUMNS, Math.floor(room / 3));
  const from = fits(0, end, room - 1) ? 0 : (boundaries.find((one) => one <= start && fits(one, start, lead)) ?? start);
  const opening = from > 0 ? "…" : "";
  const left = room - opening.length;
  const to = fits(from, line.length, left)
    ? line.length
    : (boundaries.findLast((one) => one >= start && fits(from, one, left - 1)) ?? start);
  return {
    text: opening + visible(line.slice(from, to)) + (to < line.length ? "…" : ""),
    start: opening.length + width(from, start),
    end: opening.length + width(from, Math.min(end, to)),
  };
}
