import type { Edit, ValueId } from "../format.ts";
import { cell, kindOf, NONE, type Run, type Trace } from "../reader/trace.ts";
import { isGroup, type Values } from "../reader/values.ts";
import { isSame } from "./changes.ts";
import { pathText, preview } from "./preview.ts";
import type { Path, PinView } from "./queries.ts";
import { placeOf, titleOf } from "./row-text.ts";
import { countUpTo, firstAfter, lastBefore } from "./sorted.ts";

const CHANGES_SHOWN = 5;

/** A run's own row, then its steps, then its result: every moment at which its state is known. */
export function momentsOf(trace: Trace, run: number): Int32Array {
  const { row: first, steps } = trace.runs[run] as Run;
  const moments = new Int32Array(steps + 2).fill(first);
  let count = 1;
  for (let row = first + 1; row < cell(trace.rows.end, first); row++) {
    const kind = kindOf(trace, row);
    if (kind === "run") row = cell(trace.rows.end, row) - 1;
    else if (kind !== "call") moments[count++] = row;
  }
  return moments;
}

/** A group on the way down a path, and where in it the path goes on. */
interface Stop {
  readonly group: ValueId;
  readonly index: number;
  readonly item: ValueId;
}

/** `trail` holds the way down in the state before, and is brought up to date. It spares most searches of a wide group. */
function valueAt(values: Values, state: ValueId, path: Path, trail: Stop[]): ValueId {
  let id = state;
  for (const [depth, key] of path.entries()) {
    const last = trail[depth];
    const isUntouched =
      last !== undefined &&
      (last.group === id ||
        (last.item !== NONE && values.editsBetween(last.group, id)?.every((edit) => leavesAlone(edit, last.index))));
    const stop = isUntouched ? { ...last, group: id } : stopIn(values, id, key);
    trail[depth] = stop;
    id = stop.item;
  }
  return id;
}

function leavesAlone([at, removed, added]: Edit, index: number): boolean {
  return at > index || (at + removed <= index && removed === added.length);
}

function stopIn(values: Values, group: ValueId, key: string): Stop {
  const value = values.get(group);
  if (!isGroup(value)) return { group, index: NONE, item: NONE };
  const index = value.keys ? value.keys.indexOf(key) : Number(key);
  return { group, index, item: value.items[index] ?? NONE };
}

/** Many changes go through one small function, and then its call says more than its line. */
function causeOf(trace: Trace, row: number): string {
  const parent = cell(trace.rows.parent, row);
  const isWholeCall = parent === row - 1 && kindOf(trace, parent) === "call" && trace.rows.end[parent] === row + 1;
  return isWholeCall ? `${placeOf(trace, parent)} ${titleOf(trace, parent)}` : placeOf(trace, row);
}

/** What one path in a run's state was at the start, and each row that changed it. */
export class History {
  readonly rows: number[] = [];
  readonly ids: ValueId[] = [];
  private readonly trace: Trace;
  private readonly path: Path;

  constructor(trace: Trace, moments: Int32Array, path: Path) {
    const { rows, values } = trace;
    this.trace = trace;
    this.path = path;
    const trail: Stop[] = [];
    for (const [index, row] of moments.entries()) {
      if (index > 0 && rows.before[row] === rows.after[row]) continue;
      const id = valueAt(values, cell(index === 0 ? rows.before : rows.after, row), path, trail);
      if (index > 0 && isSame(values, this.ids.at(-1) ?? NONE, id)) continue;
      this.rows.push(row);
      this.ids.push(id);
    }
  }

  /** A call or run is shown as it left the state, but the next change is the first one inside it. */
  viewAt(row: number): PinView {
    const { trace, path, rows, ids } = this;
    const textAt = (index: number): string => {
      const id = ids[index] ?? NONE;
      return id === NONE ? "(absent)" : preview(trace.values, id, 80);
    };
    const current = countUpTo(rows, kindOf(trace, row) === "step" ? row : cell(trace.rows.end, row) - 1) - 1;
    const from = Math.max(Math.min(current - (CHANGES_SHOWN >> 1), rows.length - CHANGES_SHOWN), 0);
    const previous = lastBefore(rows, row);
    return {
      path,
      name: pathText(path),
      text: textAt(current),
      changes: rows.length - 1,
      previous: previous === rows[0] ? undefined : previous,
      next: firstAfter(rows, row),
      history: rows.slice(from, from + CHANGES_SHOWN).map((one, offset) => ({
        row: one,
        number: cell(trace.rows.number, one),
        text: textAt(from + offset),
        place: causeOf(trace, one),
        isCurrent: from + offset === current,
      })),
    };
  }
}
