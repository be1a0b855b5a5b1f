import type { Edit, Entry, Leaf, StoredGroup, StoredValue, ValueId } from "../format.ts";
import type { Secrets } from "../secrets.ts";
import { nameOf } from "./contents.ts";

const GENERATION = 50_000;
/** Text is masked before it is cut, this far past the cut, so that no half of a secret is left. */
const MASK_MARGIN = 4096;

/** A map that forgets what has not been used for a while, so that a long run takes no more memory than a short one. */
class Recent<K> {
  private young = new Map<K, ValueId>();
  private old = new Map<K, ValueId>();

  get(key: K): ValueId | undefined {
    const id = this.young.get(key);
    if (id !== undefined) return id;
    const older = this.old.get(key);
    return older === undefined ? undefined : this.set(key, older);
  }

  set(key: K, id: ValueId): ValueId {
    if (this.young.size >= GENERATION) [this.old, this.young] = [this.young, new Map()];
    this.young.set(key, id);
    return id;
  }
}

/** Numbers the values, and holds the new ones until they are written. Equal values mostly share a number. */
export class ValueTable {
  /** Whether any text has been cut. */
  hasCut = false;
  private count = 0;
  private pending: StoredValue[] = [];
  private readonly plain = new Recent<unknown>();
  private readonly composed = new Recent<string>();
  private readonly secrets: Secrets;
  private readonly maxText: number;

  constructor(secrets: Secrets, maxText: number) {
    this.secrets = secrets;
    this.maxText = maxText;
  }

  primitive(value: unknown): ValueId {
    switch (typeof value) {
      case "string": {
        if (value.length <= this.maxText) break;
        this.hasCut = true;
        const text = this.secrets.masked(value.slice(0, this.maxText + MASK_MARGIN)).slice(0, this.maxText);
        return this.shared({ kind: "string", text, omitted: value.length - this.maxText });
      }
      case "number":
        if (Object.is(value, -0)) return this.shared({ kind: "number", text: "-0" });
        if (!Number.isFinite(value)) return this.shared({ kind: "number", text: String(value) });
        break;
      case "bigint":
        return this.shared({ kind: "number", text: `${value}n` });
      case "function":
        return this.note(`function ${nameOf(value)}`.trim());
      case "symbol":
        return this.shared({ kind: "keyword", text: String(value) });
    }
    return (
      this.plain.get(value) ??
      this.plain.set(
        value,
        this.add(value === undefined ? { kind: "keyword", text: "undefined" } : (value as StoredValue)),
      )
    );
  }

  note(text: string): ValueId {
    return this.shared({ kind: "note", text });
  }

  shared(value: Leaf | StoredGroup): ValueId {
    const key = JSON.stringify(value);
    return this.composed.get(key) ?? this.composed.set(key, this.add(value));
  }

  add(value: StoredValue): ValueId {
    this.pending.push(value);
    return this.count++;
  }

  /** The values that are yet to be written. Masking waits until now, as a secret's key may come after its first use. */
  drain(): StoredValue[] {
    const { pending } = this;
    if (pending.length === 0) return pending;
    this.pending = [];
    return pending.map((value) => this.masked(value));
  }

  private masked(value: StoredValue): StoredValue {
    if (typeof value === "string") return this.secrets.masked(value);
    if (typeof value !== "object" || value === null || "items" in value) return value;
    if ("text" in value) return { ...value, text: this.secrets.masked(value.text) };
    const entry = ([key, id]: Entry): Entry => [this.secrets.masked(key), id];
    if ("entries" in value) return { ...value, entries: value.entries.map(entry) };
    const edit = ([at, removed, added]: Edit): Edit => [
      at,
      removed,
      added.map((one) => (typeof one === "number" ? one : entry(one))),
    ];
    return { ...value, edits: value.edits.map(edit) };
  }
}
