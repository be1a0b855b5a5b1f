import { cell, kindOf, NONE, siteOf, type Trace } from "../reader/trace.ts";
import { cut } from "./preview.ts";
import type { InlineNote } from "./queries.ts";
import { tagsOf, textOf } from "./row-text.ts";

const ROWS_SEARCHED = 200;
const MAX_NOTES = 12;

/** The row's values, and those of the lines that ran before it in the same call. */
export function inlineNotes(trace: Trace, row: number): InlineNote[] {
  const { parent } = trace.rows;
  const notes = new Map<string, InlineNote>();
  for (let one = row; one > Math.max(cell(parent, row), row - ROWS_SEARCHED) && notes.size < MAX_NOTES; one--) {
    const site = parent[one] === parent[row] ? siteOf(trace, one) : undefined;
    if (!site && one === row) return [];
    const key = site && `${site.line} ${site.file}`;
    if (key && !notes.has(key))
      notes.set(key, { site, text: cut(textOf(trace, one) || tagsOf(trace, one).join(", "), 120) });
  }
  return [...notes.values()];
}

export interface LastSeen {
  /** The source line as it was traced, to tell whether it has been edited since. */
  readonly code: string;
  /** The step's operation, or the call's text. */
  readonly name: string;
  /** Plain text from the program, which must be escaped. */
  readonly text: string;
  /** How many steps, calls and runs the line had in all. */
  readonly count: number;
}

/** The last values at a line, counted from 1. */
export function lastSeenAt(trace: Trace, file: string, line: number): LastSeen | undefined {
  const { rows, sites, names } = trace;
  const isHere = sites.map((site) => site.line === line && site.file === file);
  if (!isHere.includes(true)) return undefined;
  let [last, count] = [NONE, 0];
  for (let row = 0; row < rows.count; row++) {
    if (!isHere[cell(rows.site, row)] || kindOf(trace, row) === "result") continue;
    if (cell(rows.finish, row) >= cell(rows.finish, last)) last = row;
    count++;
  }
  const site = siteOf(trace, last);
  return site && { code: site.code, name: names[cell(rows.name, last)] ?? "", text: textOf(trace, last), count };
}
