import { types } from "node:util";
import type { Value, ValueId } from "../format.ts";

const MAX_NODES = 2000;
const MAX_DEPTH = 20;
const MAX_ENTRIES = 200;
const MAX_TEXT = 2000;
const SECRET_KEY = /passw(or)?d|passphrase|secret|token$|authorization|cookie|credential|(api|private|access)[-_]?key/i;
const MASK: Value = { kind: "note", text: "(masked)" };

type Entry = readonly [key: string, value: unknown];

/** Stands for a property whose getter was left uncalled. */
const GETTER = Symbol("getter");

/** Copies values as they are now, without running any of the program's code. Equal parts are stored once. */
export class Snapshots {
  private readonly ids = new Map<string, ValueId>();
  /** Text that was found under a secret key stays masked wherever it turns up next. */
  private readonly secrets = new Set<string>();
  private readonly emit: (value: Value) => void;
  private budget = 0;

  constructor(emit: (value: Value) => void) {
    this.emit = emit;
  }

  take(value: unknown): ValueId {
    this.budget = MAX_NODES;
    return this.visit(value, []);
  }

  masked(text: string): string {
    let result = text;
    for (const secret of this.secrets) result = result.replaceAll(secret, "(masked)");
    return result;
  }

  private store(value: Value): ValueId {
    const key = JSON.stringify(value);
    const known = this.ids.get(key);
    if (known !== undefined) return known;
    this.emit(value);
    return this.ids.set(key, this.ids.size).size - 1;
  }

  private visit(value: unknown, above: readonly object[]): ValueId {
    this.budget--;
    if (typeof value !== "object" || value === null) return this.store(this.primitive(value));
    const note = above.includes(value)
      ? "(circular)"
      : above.length >= MAX_DEPTH
        ? "(too deep to record)"
        : opaqueName(value);
    if (note) return this.store({ kind: "note", text: note });

    const { kind, size, entries } = contentsOf(value);
    for (const [key, child] of entries) {
      if (typeof child === "string" && child.length >= 6 && SECRET_KEY.test(key)) this.secrets.add(child);
    }
    const recorded: [string, ValueId][] = [];
    for (const [key, child] of entries) {
      if (this.budget <= 0) break;
      recorded.push([key, SECRET_KEY.test(key) ? this.store(MASK) : this.visit(child, [...above, value])]);
    }
    const name = className(value);
    const label = name === "Object" || name === "Array" ? "" : name;
    return this.store({
      kind,
      label,
      entries: recorded,
      ...(size > recorded.length && { omitted: size - recorded.length }),
    });
  }

  private primitive(value: unknown): Value {
    if (value === GETTER) return { kind: "note", text: "(getter)" };
    if (typeof value === "string") {
      const text = this.masked(value);
      return {
        kind: "string",
        text: text.length > MAX_TEXT ? `${text.slice(0, MAX_TEXT)}… (${text.length} characters)` : text,
      };
    }
    if (typeof value === "number") return { kind: "number", text: Object.is(value, -0) ? "-0" : String(value) };
    if (typeof value === "bigint") return { kind: "number", text: `${value}n` };
    if (typeof value === "function") return { kind: "note", text: `function ${nameOf(value)}`.trim() };
    return { kind: "keyword", text: String(value) };
  }
}

function opaqueName(value: object): string | undefined {
  if (types.isProxy(value)) return "Proxy";
  if (types.isRegExp(value)) return RegExp.prototype.toString.call(value);
  if (!types.isDate(value)) return undefined;
  return Number.isNaN(Date.prototype.getTime.call(value))
    ? "Invalid Date"
    : `Date ${Date.prototype.toISOString.call(value)}`;
}

export function ownValue(owner: object, key: PropertyKey): unknown {
  const property = types.isProxy(owner) ? undefined : Object.getOwnPropertyDescriptor(owner, key);
  return property?.get ? GETTER : property?.value;
}

function nameOf(fn: object): string {
  const name = ownValue(fn, "name");
  return typeof name === "string" ? name : "";
}

function className(value: object): string {
  const prototype: unknown = Object.getPrototypeOf(value);
  const constructor = prototype ? ownValue(prototype, "constructor") : undefined;
  return typeof constructor === "function" ? nameOf(constructor) : "";
}

function first<T>(items: Iterable<T>): T[] {
  const taken: T[] = [];
  for (const item of items) if (taken.push(item) === MAX_ENTRIES) break;
  return taken;
}

function contentsOf(value: object): { kind: "list" | "object"; size: number; entries: Entry[] } {
  if (Array.isArray(value) || types.isTypedArray(value)) {
    const entries = Array.from({ length: Math.min(value.length, MAX_ENTRIES) }, (_, index): Entry => [
      String(index),
      ownValue(value, index),
    ]);
    return { kind: "list", size: value.length, entries };
  }
  if (types.isSet(value)) {
    const entries = first(Set.prototype.values.call(value)).map((item, index): Entry => [String(index), item]);
    return { kind: "list", size: Reflect.get(Set.prototype, "size", value), entries };
  }
  if (types.isMap(value)) {
    const entries = first<[unknown, unknown]>(Map.prototype.entries.call(value)).map(([key, item], index): Entry =>
      Object(key) === key ? [`entry ${index}`, { key, value: item }] : [String(key), item],
    );
    return { kind: "object", size: Reflect.get(Map.prototype, "size", value), entries };
  }
  const isShown = (key: PropertyKey): boolean =>
    Object.prototype.propertyIsEnumerable.call(value, key) ||
    (types.isNativeError(value) && (key === "message" || key === "cause"));
  const keys = Reflect.ownKeys(value).filter(isShown);
  return { kind: "object", size: keys.length, entries: first(keys).map((key) => [String(key), ownValue(value, key)]) };
}
