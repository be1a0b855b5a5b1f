import { cell, NONE, type Trace } from "../reader/trace.ts";
import { isGroup } from "../reader/values.ts";
import type { History } from "./history.ts";
import type { Timeline } from "./queries.ts";
import { changesState, isFailure, laneOf } from "./row-text.ts";

const MAX_SLICES = 240;

type Range = [low: number, high: number, last: number];

export function timelineOf(trace: Trace, run: number, moments: Int32Array, pins: readonly History[]): Timeline {
  const steps = moments.length - 2;
  const slices = Math.min(steps, MAX_SLICES);
  const sliceOf = (number: number): number => Math.floor(((number - 1) * slices) / steps);
  const idle = (): number[] => Array.from({ length: slices }, () => 0);
  const lanes = { reader: idle(), state: idle(), writer: idle() };
  const failures = idle();
  for (let number = 1; number <= steps; number++) {
    const [row, slice] = [cell(moments, number), sliceOf(number)];
    const lane = laneOf(trace, row);
    if (lane) lanes[lane][slice] ||= 1;
    if (lane === "writer" || (lane === "reader" && trace.rows.value[row] === NONE)) lanes[lane][slice] = 2;
    if (changesState(trace, row)) lanes.state[slice] = 2;
    if (isFailure(trace, row)) failures[slice] = 2;
  }
  return { run, lanes, failures, plots: pins.map((pin) => plotOf(trace, pin, slices, sliceOf)) };
}

function plotOf(
  trace: Trace,
  { rows, ids }: History,
  slices: number,
  sliceOf: (number: number) => number,
): (Range | null)[] | null {
  const numberAt = (index: number): number => {
    const value = trace.values.get(ids[index] ?? NONE);
    return !isGroup(value) && value.kind === "number" ? Number(value.text.replace(/n$/, "")) : NaN;
  };
  const plot: (Range | null)[] = [];
  let [next, last] = [0, NaN];
  // The slice before the first holds the value at the start.
  for (let slice = -1; slice < slices; slice++) {
    let [low, high] = [Infinity, -Infinity];
    for (
      ;
      next < rows.length && (next === 0 || sliceOf(cell(trace.rows.number, rows[next] ?? NONE)) <= slice);
      next++
    ) {
      last = numberAt(next);
      if (Number.isFinite(last)) [low, high] = [Math.min(low, last), Math.max(high, last)];
    }
    plot.push(Number.isFinite(last) ? [Math.min(low, last), Math.max(high, last), last] : null);
  }
  return plot.some(Boolean) ? plot : null;
}
