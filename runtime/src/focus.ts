/*! FP Lantern runtime: focus. MIT licence. */

import type { Change, ElementOf, Fields, Key, Path, Target } from "./optic.js";
import { copyOf, identity, Optic, put } from "./optic.js";

interface ToFocus<R> extends Target {
  readonly type: Focus<this["part"], R>;
}

/**
 * One update in the making: it points at an `A`, and finishing it gives `R`.
 * @example Lens.focus(cart).at("lines", id, "count").modify((count) => count + 1);
 */
export interface Focus<A, R> extends Path<ToFocus<R>, A> {
  /** Like `at`, but it reads as `?.` does, and creates the objects that are missing on the way. */
  atOrCreate: Path<ToFocus<R>, A>["at"];
  /** Reads `null` and `undefined` as the fallback. */
  orDefault(fallback: NonNullable<A>): Focus<NonNullable<A>, R>;
  /** Replaces the part. */
  set(part: A): R;
  /** Transforms the part. */
  modify(f: (part: A) => A): R;
  /** Spreads `fields` over a copy of the part. */
  merge(fields: Partial<NonNullable<A>> | null | undefined): R;
  /** Points at the elements of an array that pass the test. */
  where<E extends ElementOf<A>>(test: (element: ElementOf<A>, index: number) => element is E): Focus<E, R>;
  where(test: (element: ElementOf<A>, index: number) => unknown): Focus<ElementOf<A>, R>;
  /** Points between `slice(0, index)` and `slice(index + 1)`. Past the end of the array, that appends. */
  element(index: number): Focus<ElementOf<A>, R>;
}

/**
 * Several updates to one value, in order. They share their copies, so a chain is a builder: each step changes it.
 * @example Lens.chain(state).at("list", "page").set(2).at("ui", "busy").set(false).done();
 */
export interface Chain<S> extends Path<ToFocus<Chain<S>>, S> {
  /** Like `at`, but it reads as `?.` does, and creates the objects that are missing on the way. */
  atOrCreate: Path<ToFocus<Chain<S>>, S>["at"];
  /** Spreads `fields` over the whole. */
  merge(fields: Partial<NonNullable<S>> | null | undefined): Chain<S>;
  /** The updated copy. */
  done(): S;
}

/**
 * A cursor copies along its path as it is made, before the new value is computed. That is the order of a nested spread,
 * and it shows when computing the value awaits or has an effect.
 */
abstract class Cursor {
  protected readonly path: readonly Key[];
  /** The way on from the path, after a step that is no plain key. It is walked when the new value is known. */
  protected readonly rest: Optic | undefined;

  constructor(path: readonly Key[], rest: Optic | undefined) {
    this.path = path;
    this.rest = rest;
  }
  protected abstract moved(path: readonly Key[], rest?: Optic): Cursor;
  abstract modify(f: Change | undefined, part?: unknown): unknown;

  /** Like the spread, it reads the old value only if it needs it: a missing parent is created. */
  protected write(source: Fields, copy: Fields, f: Change | undefined, part: unknown): void {
    const key = this.path[this.path.length - 1] as Key;
    put(copy, key, f || this.rest ? (this.rest ?? identity).over(source[key as string], f, part) : part);
  }
  at(...keys: Key[]): Cursor {
    const { path, rest } = this;
    return rest ? this.moved(path, rest.at(...keys)) : this.moved(path.length > 0 ? path.concat(keys) : keys);
  }
  atOrCreate(...keys: Key[]): Cursor {
    return keys.reduce<Cursor>((cursor, key) => cursor.orDefault({}).at(key), this);
  }
  orDefault(fallback: unknown): Cursor {
    return this.moved(this.path, (this.rest ?? identity).orDefault(fallback));
  }
  where(test: (element: unknown, index: number) => unknown): Cursor {
    return this.into((list, change) =>
      list.map((element, index) => (test(element, index) ? change(element) : element)),
    );
  }
  element(index: number): Cursor {
    return this.into((list, change) => [...list.slice(0, index), change(list[index]), ...list.slice(index + 1)]);
  }
  private into(rebuild: (list: unknown[], change: Change) => unknown[]): Cursor {
    // A cursor only updates, so this optic is never asked to visit.
    const step = new Optic(identity.visit, (list, f, part) => rebuild(list as unknown[], f ?? (() => part)));
    return this.moved(this.path, (this.rest ?? identity).andThen(step));
  }
  set(part: unknown): unknown {
    return this.modify(undefined, part);
  }
  merge(fields: object): unknown {
    return this.modify((part) => ({ ...(part as object), ...fields }));
  }
}

/** The `optic` beside this file may be from an older copy, whose `copyOf` takes no key. */
const copyFor: (source: unknown, key?: Key) => Fields = copyOf;

interface Copies {
  readonly whole: Fields;
  /** The object that holds the part, and its copy. */
  readonly source: Fields;
  readonly copy: Fields;
}

function copyAlong(source: Fields, path: readonly Key[]): Copies {
  const whole = copyFor(source, path[0]);
  let copy = whole;
  for (let depth = 0; depth < path.length - 1; depth++) {
    const key = path[depth] as Key;
    source = source[key as string] as Fields;
    put(copy, key, (copy = copyFor(source, path[depth + 1])));
  }
  return { whole, source, copy };
}

class FocusCursor extends Cursor {
  private readonly original: Fields;
  private copies: Copies | undefined;

  constructor(original: Fields, path: readonly Key[], rest?: Optic) {
    super(path, rest);
    this.original = original;
    this.copies = path.length > 0 ? copyAlong(original, path) : undefined;
  }
  protected moved(path: readonly Key[], rest?: Optic): Cursor {
    return new FocusCursor(this.original, path, rest);
  }
  modify(f: Change | undefined, part?: unknown): unknown {
    if (this.path.length === 0) return (this.rest ?? identity).over(this.original, f, part);
    // Copies belong to one result, so a cursor that is used again takes new ones.
    const { whole, source, copy } = this.copies ?? copyAlong(this.original, this.path);
    this.copies = undefined;
    this.write(source, copy, f, part);
    return whole;
  }
}

const NO_KEYS: readonly Key[] = [];

export function focus<S>(whole: S): Focus<S, S>;
export function focus(whole: Fields): unknown {
  return new FocusCursor(whole, NO_KEYS);
}

type Part<S, K> = K extends keyof NonNullable<S> ? NonNullable<S>[K] : unknown;
type Merged<S, F> = S extends unknown ? { [K in keyof S as Exclude<K, keyof F>]: S[K] } & F : never;

/** `S` with a `B` at the end of the path, or with the fields `B` over what is there. */
export type Reshaped<S, P, B, How = "set"> = P extends [infer K, ...infer Rest]
  ? Merged<NonNullable<S>, { [_ in K & Key]: Reshaped<Part<S, K>, Rest, B, How> }>
  : How extends "set"
    ? B
    : Merged<NonNullable<S>, B>;

/**
 * One update that may change the type: it can add a field, or give one a value of another type.
 * @example Lens.reshape(order).at("payment", "card").set(null);
 */
export interface Reshape<S, P extends Key[] = []> {
  /** Goes down by keys, which the type need not have yet. */
  at<Keys extends Key[]>(...keys: Keys): Reshape<S, [...P, ...Keys]>;
  /** Replaces the part. */
  set<B>(part: B): Reshaped<S, P, B>;
  /** Spreads `fields` over a copy of the part. */
  merge<F extends object>(fields: F): Reshaped<S, P, F, "merge">;
}

/** An object in a chain. `touched` holds the keys that earlier steps went through, or set. */
interface Level {
  readonly source: Fields;
  readonly copy: Fields;
  readonly touched: Map<Key, Level | undefined>;
}

/** Where a key's value is now. Until a step touches it, that is the original, as for a later spread. */
const holderOf = ({ source, copy, touched }: Level, key: Key): Fields => (touched.has(key) ? copy : source);

function enter(level: Level, key: Key, next?: Key): Level {
  let below = level.touched.get(key);
  if (!below) {
    const source = holderOf(level, key)[key as string] as Fields;
    below = { source, copy: copyFor(source, next), touched: new Map() };
    put(level.copy, key, below.copy);
    level.touched.set(key, below);
  }
  return below;
}

/** Its paths start at a box that holds the whole, so that the whole can be replaced like any other part. */
class ChainCursor extends Cursor {
  private readonly box: Level;

  constructor(box: Level, path: readonly Key[], rest?: Optic) {
    super(path, rest);
    this.box = box;
    this.parent();
  }
  private parent(): Level {
    return this.path
      .slice(0, -1)
      .reduce<Level>((level, key, depth) => enter(level, key, this.path[depth + 1]), this.box);
  }
  protected moved(path: readonly Key[], rest?: Optic): Cursor {
    return new ChainCursor(this.box, path, rest);
  }
  modify(f: Change | undefined, part?: unknown): Cursor {
    const level = this.parent();
    const key = this.path[this.path.length - 1] as Key;
    this.write(holderOf(level, key), level.copy, f, part);
    level.touched.set(key, undefined);
    return this.moved(["whole"]);
  }
  done(): unknown {
    // Forgetting the copies makes any later step take new ones.
    this.box.touched.clear();
    return this.box.copy["whole"];
  }
}

export function chain<S>(whole: S): Chain<S>;
export function chain(whole: unknown): unknown {
  const fields = { whole };
  const box: Level = { source: fields, copy: fields, touched: new Map() };
  enter(box, "whole");
  return new ChainCursor(box, ["whole"]);
}
