import type { WriteStream } from "node:tty";
import { wrapAnsi } from "fast-wrap-ansi";
import picocolors from "picocolors";
import { safeLine } from "../safe-text.ts";

export type Colours = ReturnType<typeof picocolors.createColors>;
export type Paint = (text: string) => string;

/** The terminal that output is laid out for. */
export interface Screen {
  readonly columns: number;
  readonly colours: Colours;
}

const DEFAULT_COLUMNS = 80;
const MIN_COLUMNS = 40;
/** Longer lines of prose are hard to read, however wide the window is. */
const MAX_PROSE_COLUMNS = 120;

export function screenWith(columns: number, hasColour: boolean): Screen {
  return { columns: Math.max(MIN_COLUMNS, columns), colours: picocolors.createColors(hasColour) };
}

/** For help that goes to a pipe or a file. */
export const PLAIN_SCREEN: Screen = screenWith(MAX_PROSE_COLUMNS, false);

/** `undefined` for a pipe or a file. Node's `hasColors` follows `NO_COLOR`, `FORCE_COLOR` and `TERM`. */
export function screenOf(stream: WriteStream): Screen | undefined {
  return stream.isTTY ? screenWith(stream.columns || DEFAULT_COLUMNS, stream.hasColors()) : undefined;
}

export interface ParagraphStyle {
  readonly indent?: number;
  /** Our own words before the first line, such as `help:`. The other lines are indented past it. */
  readonly label?: string;
  readonly paintLabel?: Paint;
  readonly paint?: Paint;
}

/** Any text, made safe and wrapped. */
export function paragraph(text: string, screen: Screen, style: ParagraphStyle = {}): string[] {
  const { indent = 0, label, paintLabel = String, paint = String } = style;
  const margin = indent + (label === undefined ? 0 : label.length + 1);
  const room = Math.max(Math.min(screen.columns, MAX_PROSE_COLUMNS) - margin, MIN_COLUMNS / 2);
  const lead = " ".repeat(indent) + (label === undefined ? "" : `${paintLabel(label)} `);
  // Wrapping may have moved `::` to the start of a line, so each line is made safe again.
  return wrapAnsi(safeLine(text.replace(/\s+/g, " ")), room, { hard: true })
    .split("\n")
    .map((line, index) => (index === 0 ? lead : " ".repeat(margin)) + paint(safeLine(line)));
}

/** Blocks of lines, with an empty line between them. */
export function stacked(blocks: readonly (readonly string[])[]): string[] {
  return blocks.filter((block) => block.length > 0).flatMap((block, index) => (index === 0 ? block : ["", ...block]));
}
