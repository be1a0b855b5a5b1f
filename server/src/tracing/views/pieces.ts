// A step that joins text made only the joints. The wrong part may be a piece that another step gave it.
import type { ValueId } from "../format.ts";
import { callOf, cell, isCall, nameOf, NONE, rowsIn, type Trace } from "../reader/trace.ts";
import { isGroup, type Values } from "../reader/values.ts";
import { contains, originOf, type Origin } from "./origins.ts";

const MAX_PARTS = 5000;
const MAX_COLLECTORS = 200;
const MAX_STEPS_BACK = 20;

/** The text from `start` up to `end` is where it first differs from the text that was expected. */
interface WrongText {
  readonly text: string;
  readonly start: number;
  readonly end: number;
}

export interface Piece {
  readonly id: ValueId;
  readonly origin: Origin;
}

/** The smallest piece of `actual` that a step gave, that holds the first difference, and that `expected` lacks. */
export function wrongPieceOf(trace: Trace, made: Origin, actual: ValueId, expected: ValueId): Piece | undefined {
  const { values } = trace;
  const [text, wanted] = [actual, expected].map((id) => values.get(id)).map((one) => one.kind === "string" && one.text);
  if (typeof text !== "string" || typeof wanted !== "string") return undefined;
  let wrong = differenceOf(text, wanted);
  let piece: Piece | undefined;
  for (let back = 0; back < MAX_STEPS_BACK; back++) {
    const { row } = piece?.origin ?? made;
    const next = inputsOf(trace, row)
      .flatMap((input) => leavesOf(values, input.id).map((leaf) => ({ ...leaf, row: input.row })))
      .filter(
        (leaf) => leaf.id !== (piece?.id ?? actual) && !hasWhole(wanted, leaf.text) && placeIn(wrong, leaf.text) >= 0,
      )
      .toSorted((a, b) => b.text.length - a.text.length)[0];
    const origin = next && makerOf(trace, next.row, next.id, row);
    if (!origin || origin.wasGiven || origin.row === row) break;
    const at = placeIn(wrong, next.text);
    wrong = { text: next.text, start: wrong.start - at, end: wrong.end - at };
    piece = { id: next.id, origin };
  }
  return piece;
}

/** A piece that no step gave is the work of the call that first passed it to another, if that is inside `outer`. */
function makerOf(trace: Trace, row: number, id: ValueId, outer: number): Origin | undefined {
  const { rows, values } = trace;
  const isGiven = (one: number): boolean => isCall(trace, one) && contains(values, cell(rows.args, one), id);
  const origin = originOf(trace, row, { id });
  if (row <= outer || !isGiven(row) || (origin && !isGiven(origin.row))) return origin;
  let maker = row;
  while (maker > outer && isGiven(maker)) maker = cell(rows.parent, maker);
  return { row: maker, wasGiven: isGiven(maker) };
}

/** Whether the text has the piece, and not as a part of a longer word. */
function hasWhole(text: string, piece: string): boolean {
  if (piece === "") return true;
  const splitsWord = (at: number): boolean => at > 0 && /^[\p{L}\p{N}]{2}$/u.test(text.slice(at - 1, at + 1));
  for (let at = text.indexOf(piece); at >= 0; at = text.indexOf(piece, at + 1))
    if (!splitsWord(at) && !splitsWord(at + piece.length)) return true;
  return false;
}

function differenceOf(text: string, wanted: string): WrongText {
  const shortest = Math.min(text.length, wanted.length);
  let [start, tail] = [0, 0];
  while (start < shortest && text[start] === wanted[start]) start++;
  while (start + tail < shortest && text.at(-1 - tail) === wanted.at(-1 - tail)) tail++;
  return { text, start, end: Math.min(text.length - tail, start + 1) };
}

/** Where the piece lies over the difference, or -1. */
function placeIn({ text, start, end }: WrongText, piece: string): number {
  const at = text.indexOf(piece, Math.max(end - piece.length, 0));
  return at <= start ? at : -1;
}

/** The step's arguments, and the results of the steps inside it. A method or a stage also has that of the step before. */
function inputsOf(trace: Trace, row: number): { row: number; id: ValueId }[] {
  const { rows, values } = trace;
  const args = cell(rows.args, row);
  const takesEarlier = args === NONE || nameOf(trace, row).includes(".");
  const earlier = takesEarlier
    ? rowsIn(trace, cell(rows.parent, row))
        .filter((one) => one < row)
        .slice(-1)
    : [];
  const results = [...earlier, ...rowsIn(trace, row)].map((one) => ({ row: one, id: cell(rows.value, one) }));
  // Text is often collected by calls such as `this.add(word)`.
  const collectors: number[] = [];
  for (let one = row + 1; one < cell(rows.end, row) && collectors.length < MAX_COLLECTORS; one++)
    if (rows.end[one] === one + 1 && callOf(trace, one)?.after !== undefined) collectors.push(one);
  return [
    ...(args === NONE ? [] : [{ row, id: args }]),
    ...results.filter(({ id }) => id !== NONE && (args === NONE || !contains(values, args, id))),
    ...collectors.map((one) => ({ row: one, id: cell(rows.args, one) })),
  ];
}

function leavesOf(values: Values, whole: ValueId): { id: ValueId; text: string }[] {
  const leaves: { id: ValueId; text: string }[] = [];
  const seen = new Set([whole]);
  for (const id of seen) {
    const value = values.get(id);
    if (isGroup(value)) for (const item of seen.size < MAX_PARTS ? value.items : []) seen.add(item);
    else if (value.kind === "string" || value.kind === "number") leaves.push({ id, text: value.text });
  }
  return leaves;
}
