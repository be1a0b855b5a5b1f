import { align } from "../align.ts";
import type { Edit, ValueId } from "../format.ts";
import { NONE } from "../reader/trace.ts";
import { isGroup, keyAt, type Group, type Values } from "../reader/values.ts";
import { pathText, preview } from "./preview.ts";

const MAX_COMPARISONS = 100_000;
const MAX_DEPTH = 100;

/** The entries of two versions of a group, side by side. `NONE` stands where one has no such entry. */
export interface Pairs {
  readonly old: readonly number[];
  readonly now: readonly number[];
}

export interface Change {
  readonly path: readonly string[];
  readonly old: ValueId;
  readonly now: ValueId;
}

/** Equal values nearly always have one id, but the recorder forgets old ones. */
export function isSame(values: Values, first: ValueId, second: ValueId): boolean {
  if (first === second) return true;
  if (first === NONE || second === NONE) return false;
  const waiting = [first, second];
  for (let compared = 0; waiting.length > 0; compared++) {
    const [now, old] = [waiting.pop() as ValueId, waiting.pop() as ValueId];
    // The recorder writes an edit only for what differs.
    if (values.editsBetween(old, now)) return false;
    const [a, b] = [values.get(old), values.get(now)];
    if (a.kind !== b.kind || a.omitted !== b.omitted || compared > MAX_COMPARISONS) return false;
    if (!isGroup(a) || !isGroup(b)) {
      if (isGroup(a) || isGroup(b) || a.text !== b.text) return false;
      continue;
    }
    if (a.label !== b.label || a.items.length !== b.items.length) return false;
    for (let index = 0; index < a.items.length; index++) {
      if (a.keys?.[index] !== b.keys?.[index]) return false;
      if (a.items[index] !== b.items[index]) waiting.push(a.items[index] as ValueId, b.items[index] as ValueId);
    }
  }
  return true;
}

/** The two as groups, if it makes sense to compare them entry by entry. */
export function comparable(values: Values, old: ValueId, now: ValueId): readonly [Group, Group] | undefined {
  const [a, b] = [values.get(old), values.get(now)];
  return isGroup(a) && isGroup(b) && a.kind === b.kind && a.label === b.label ? [a, b] : undefined;
}

export function pairsOf(before: Group, after: Group): Pairs {
  const [old, now]: [number[], number[]] = [[], []];
  const partners = before.keys && after.keys ? byKey(before.keys, after.keys) : align(before.items, after.items);
  const isKept = new Uint8Array(before.items.length);
  for (const partner of partners) if (partner !== NONE) isKept[partner] = 1;
  let next = 0;
  const addRemoved = (): void => {
    for (; next < isKept.length && !isKept[next]; next++) {
      old.push(next);
      now.push(NONE);
      isKept[next] = 1;
    }
  };
  addRemoved();
  for (let index = 0; index < partners.length; index++) {
    const partner = partners[index] as number;
    old.push(partner);
    now.push(index);
    if (partner === NONE) continue;
    next = partner + 1;
    addRemoved();
  }
  return { old, now };
}

function byKey(old: readonly string[], now: readonly string[]): number[] {
  let places: Map<string, number> | undefined;
  return now.map((key, index) =>
    old[index] === key ? index : ((places ??= new Map(old.map((one, place) => [one, place]))).get(key) ?? NONE),
  );
}

/** Pairs only the entries that were edited, so that a change to a wide group is found without a pass over it. */
function editedPairs(before: Group, after: Group, edits: readonly Edit[]): Pairs {
  const [old, now]: [number[], number[]] = [[], []];
  const slice = (group: Group, start: number, length: number): Group => ({
    ...group,
    keys: group.keys?.slice(start, start + length),
    items: group.items.slice(start, start + length),
  });
  let shift = 0;
  for (const [at, removed, { length: added }] of edits) {
    const pairs = pairsOf(slice(before, at, removed), slice(after, at + shift, added));
    for (const index of pairs.old) old.push(index === NONE ? NONE : at + index);
    for (const index of pairs.now) now.push(index === NONE ? NONE : at + shift + index);
    shift += added - removed;
  }
  return { old, now };
}

/** The first `most` places at which two values differ. */
export function changesBetween(values: Values, before: ValueId, after: ValueId, most: number): Change[] {
  const changes: Change[] = [];
  const visit = (old: ValueId, now: ValueId, path: readonly string[]): void => {
    if (old === NONE && path.length === 0) return void (now === NONE || changes.push({ path, old, now }));
    if (isSame(values, old, now)) return;
    const found = changes.length;
    const groups = path.length < MAX_DEPTH ? comparable(values, old, now) : undefined;
    if (!groups) return void changes.push({ path, old, now });
    const edits = values.editsBetween(old, now);
    // A key that has moved is in two edits, and must not look as if it was removed and added.
    const pairs = edits && (!groups[0].keys || edits.length === 1) ? editedPairs(...groups, edits) : pairsOf(...groups);
    for (let index = 0; index < pairs.now.length && changes.length < most; index++) {
      const [from, to] = [pairs.old[index] as number, pairs.now[index] as number];
      const [a, b] = [groups[0].items[from] ?? NONE, groups[1].items[to] ?? NONE];
      if (a !== b) visit(a, b, [...path, to === NONE ? keyAt(groups[0], from) : keyAt(groups[1], to)]);
    }
    // Only the order of its keys may have changed.
    if (changes.length === found) changes.push({ path, old, now });
  };
  visit(before, after, []);
  return changes;
}

/** `total: 3 → 8, +items[1]: "scone"`, or "" if nothing changed. */
export function changesText(values: Values, before: ValueId, after: ValueId, most = 4): string {
  const changes = changesBetween(values, before, after, most + 1);
  const texts = changes.slice(0, most).map(({ path, old, now }) => {
    const name = path.length > 0 ? `${pathText(path)}: ` : "";
    if (old === NONE) return `+${name}${preview(values, now, 60)}`;
    if (now === NONE) return `−${name}${preview(values, old, 60)}`;
    return `${name}${preview(values, old, 40)} → ${preview(values, now, 60)}`;
  });
  return [...texts, ...(changes.length > most ? ["…"] : [])].join(", ");
}
