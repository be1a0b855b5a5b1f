import type { ValueId } from "../format.ts";
import { NONE } from "../reader/trace.ts";
import { isGroup, keyAt, type Values } from "../reader/values.ts";
import { comparable, isSame, pairsOf } from "./changes.ts";
import { cut, headingOf, preview } from "./preview.ts";
import type { Gap, Part } from "./queries.ts";

/** A group of up to this many entries is sent whole. */
const PAGE = 50;
/** Beyond this many, the unchanged entries of a changed group would push its changes out of sight. */
const FEW = 12;
const UNASKED_PARTS = 300;
const UNASKED_DEPTH = 12;
const LONGEST_TEXT = 20_000;

/** Cuts values into the parts that the panel shows. One of these serves one answer, and bounds its size. */
export class Parts {
  private readonly values: Values;
  private budget = UNASKED_PARTS;

  constructor(values: Values) {
    this.values = values;
  }

  /** A whole value, opened at the top and wherever it differs from `against`. */
  root(id: ValueId, against: ValueId = id): Part {
    const part = this.part("", against, id, 0);
    return part.heading && !part.entries ? { ...part, entries: this.entries(id, undefined, 0, Infinity, 1) } : part;
  }

  part(key: string, old: ValueId, now: ValueId, depth: number): Part {
    const { values } = this;
    const id = now === NONE ? old : now;
    const value = values.get(id);
    const plain: Part = {
      key,
      id,
      kind: value.kind,
      text: preview(values, id, isGroup(value) ? 80 : LONGEST_TEXT),
      ...(isGroup(value) && value.items.length + value.omitted > 0 && { heading: headingOf(value) }),
    };
    this.budget--;
    if (old === NONE || now === NONE) return { ...plain, change: now === NONE ? "removed" : "added" };
    if (isSame(values, old, now)) return plain;
    if (!isGroup(value) || !comparable(values, old, now))
      return { ...plain, change: "changed", was: cut(preview(values, old, 200), 300) };
    const entries =
      this.budget > 0 && depth < UNASKED_DEPTH ? this.entries(now, old, 0, Infinity, depth + 1) : undefined;
    return { ...plain, heading: headingOf(value), change: "inside", against: old, entries };
  }

  /** The entries in a range. Of many, it gives those that changed or else the first, and gaps for the rest. */
  entries(id: ValueId, against: ValueId | undefined, from: number, until: number, depth: number): (Part | Gap)[] {
    const groups = comparable(this.values, against ?? id, id);
    if (!groups) return [];
    const [before, after] = groups;
    const pairs = against === undefined ? undefined : pairsOf(before, after);
    const to = Math.min(until, (pairs?.now ?? after.items).length);
    const oldAt = (index: number): ValueId => before.items[pairs?.old[index] ?? index] ?? NONE;
    const nowAt = (index: number): ValueId => after.items[pairs?.now[index] ?? index] ?? NONE;
    const changed: number[] = [];
    if (pairs) for (let index = from; index < to; index++) if (oldAt(index) !== nowAt(index)) changed.push(index);
    const shown =
      changed.length > 0 && to - from > FEW
        ? changed.slice(0, PAGE)
        : Array.from({ length: Math.max(Math.min(to - from, PAGE), 0) }, (_, offset) => from + offset);

    const entries: (Part | Gap)[] = [];
    let next = from;
    for (const index of shown) {
      if (index > next) entries.push({ from: next, to: index, changes: 0 });
      const place = pairs?.now[index] ?? index;
      const key = place === NONE ? keyAt(before, pairs?.old[index] ?? index) : keyAt(after, place);
      entries.push(this.part(key, oldAt(index), nowAt(index), depth));
      next = index + 1;
    }
    if (next < to) entries.push({ from: next, to, changes: Math.max(changed.length - PAGE, 0) });
    return entries;
  }
}
