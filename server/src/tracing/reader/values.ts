import type { Edit, Entry, Failure, GroupKind, Leaf, StoredGroup, StoredValue, ValueId } from "../format.ts";

export interface Group {
  readonly kind: GroupKind;
  readonly label: string;
  readonly failure: Failure | undefined;
  readonly omitted: number;
  /** Absent for a list. */
  readonly keys: readonly string[] | undefined;
  readonly items: readonly ValueId[];
}

export type Value = Leaf | Group;

/** A group that is stored as edits to another. */
export interface Patch extends Omit<Group, "keys" | "items"> {
  readonly base: ValueId;
  readonly edits: readonly Edit[];
  readonly length: number;
}

export type Held = string | number | boolean | null | Leaf | Group | Patch;

const RESOLVED_KEPT = 64;
const MISSING: Leaf = { kind: "note", text: "(not recorded)" };

export const idIn = (entry: Entry | ValueId): ValueId => (typeof entry === "number" ? entry : entry[1]);
const keyIn = (entry: Entry | ValueId): string => (typeof entry === "number" ? "" : entry[0]);

export function isGroup(value: Value): value is Group {
  return "items" in value;
}

export function keyAt({ keys }: Group, index: number): string {
  return keys?.[index] ?? String(index);
}

/** A trace's values, by id. */
export class Values {
  readonly held: Held[] = [];
  private readonly resolved = new Map<ValueId, Group>();
  /** Most objects have the keys of one that came just before, and can share its list of them. */
  private readonly keyLists = new Map<string, readonly string[]>();

  add(value: StoredValue): void {
    if (typeof value !== "object" || value === null) this.held.push(value);
    else if ("items" in value || "entries" in value || "base" in value) this.held.push(this.groupOf(value));
    else this.held.push({ kind: value.kind, text: value.text, omitted: value.omitted });
  }

  get(id: ValueId): Value {
    const held = this.held[id];
    if (held === undefined) return MISSING;
    if (typeof held === "string") return { kind: "string", text: held };
    if (typeof held !== "object" || held === null)
      return { kind: typeof held === "number" ? "number" : "keyword", text: String(held) };
    return "base" in held ? this.resolve(id, held) : held;
  }

  /** These two do not apply any edits, so they are quick. */
  lengthOf(id: ValueId): number | undefined {
    const held = this.held[id];
    if (typeof held !== "object" || held === null) return undefined;
    return "base" in held ? held.length : "items" in held ? held.items.length : undefined;
  }

  failureOf(id: ValueId): Failure | undefined {
    const held = this.held[id];
    return typeof held === "object" && held !== null && "failure" in held ? held.failure : undefined;
  }

  /** The edits that lead from one value to the other, if that is how the second is stored. */
  editsBetween(old: ValueId, now: ValueId): readonly Edit[] | undefined {
    const held = this.held[now];
    return typeof held === "object" && held !== null && "base" in held && held.base === old ? held.edits : undefined;
  }

  private groupOf(stored: StoredGroup): Group | Patch {
    const { label = "", failure, omitted = 0 } = stored;
    if ("base" in stored) {
      const { base, edits } = stored;
      const length = edits.reduce((sum, [, removed, added]) => sum - removed + added.length, this.lengthOf(base) ?? 0);
      return { kind: (this.held[base] as Group | Patch).kind, label, failure, omitted, base, edits, length };
    }
    if ("items" in stored) return { kind: "list", label, failure, omitted, keys: undefined, items: stored.items };
    const { kind = "object", entries } = stored;
    return {
      kind,
      label,
      failure,
      omitted,
      keys: kind === "list" ? undefined : this.keysOf(entries),
      items: entries.map(idIn),
    };
  }

  private keysOf(entries: readonly Entry[]): readonly string[] {
    const first = entries[0]?.[0] ?? "";
    const known = this.keyLists.get(first);
    if (known?.length === entries.length && entries.every(([key], index) => key === known[index])) return known;
    const keys = entries.map(keyIn);
    if (this.keyLists.size > 10_000) this.keyLists.clear();
    this.keyLists.set(first, keys);
    return keys;
  }

  private resolve(id: ValueId, patch: Patch): Group {
    const chain: Patch[] = [];
    let start = this.resolved.get(id) ?? patch;
    while ("base" in start) {
      chain.push(start);
      start = this.resolved.get(start.base) ?? (this.held[start.base] as Group | Patch);
    }
    if (chain.length === 0) return start;
    const [keys, items] = [start.keys?.slice(), start.items.slice()];
    for (const { edits } of chain.toReversed()) {
      for (const [at, removed, added] of edits.toReversed()) {
        replace(items, at, removed, added.map(idIn));
        if (keys) replace(keys, at, removed, added.map(keyIn));
      }
    }
    const { kind, label, failure, omitted } = patch;
    const group = { kind, label, failure, omitted, keys, items };
    if (this.resolved.size >= RESOLVED_KEPT) this.resolved.delete(this.resolved.keys().next().value as ValueId);
    this.resolved.set(id, group);
    return group;
  }
}

/** `splice` for any number of entries: arguments go on the stack. */
function replace<T>(list: T[], at: number, removed: number, added: readonly T[]): void {
  const PIECE = 10_000;
  list.splice(at, removed, ...added.slice(0, PIECE));
  for (let done = PIECE; done < added.length; done += PIECE)
    list.splice(at + done, 0, ...added.slice(done, done + PIECE));
}
