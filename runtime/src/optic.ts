/*! FP Lantern runtime: optic. MIT licence. */

import { Option } from "./option.js";

type Keys<A> = keyof NonNullable<A>;
type At<A, K extends Keys<A>> = NonNullable<A>[K];
export type ElementOf<A> = A extends readonly (infer T)[] ? T : never;

/** A type with one parameter left open, so that `at` is declared once for all that have it. */
export interface Target {
  readonly part: unknown;
  readonly type: unknown;
}
type To<T extends Target, A> = (T & { readonly part: A })["type"];

export interface Path<T extends Target, A> {
  /** Goes down by up to five keys. Call it again to go deeper. */
  at<B extends Keys<A>>(b: B): To<T, At<A, B>>;
  at<B extends Keys<A>, C extends Keys<At<A, B>>>(b: B, c: C): To<T, At<At<A, B>, C>>;
  at<B extends Keys<A>, C extends Keys<At<A, B>>, D extends Keys<At<At<A, B>, C>>>(
    ...keys: [B, C, D]
  ): To<T, At<At<At<A, B>, C>, D>>;
  at<
    B extends Keys<A>,
    C extends Keys<At<A, B>>,
    D extends Keys<At<At<A, B>, C>>,
    E extends Keys<At<At<At<A, B>, C>, D>>,
  >(
    ...keys: [B, C, D, E]
  ): To<T, At<At<At<At<A, B>, C>, D>, E>>;
  at<
    B extends Keys<A>,
    C extends Keys<At<A, B>>,
    D extends Keys<At<At<A, B>, C>>,
    E extends Keys<At<At<At<A, B>, C>, D>>,
    F extends Keys<At<At<At<At<A, B>, C>, D>, E>>,
  >(
    ...keys: [B, C, D, E, F]
  ): To<T, At<At<At<At<At<A, B>, C>, D>, E>, F>>;
}

interface ToLens<S> extends Target {
  readonly type: Lens<S, this["part"]>;
}
interface ToOptional<S> extends Target {
  readonly type: Optional<S, this["part"]>;
}
interface ToTraversal<S> extends Target {
  readonly type: Traversal<S, this["part"]>;
}

/** What every optic can do. */
interface Updates<S, A> {
  /** Every part that is there. */
  getAll(whole: S): A[];
  /** A copy with each part replaced. */
  set(whole: S, part: A): S;
  /** A copy with each part transformed. */
  modify(whole: S, f: (part: A) => A): S;
  /** A copy with `fields` spread over each part. */
  merge(whole: S, fields: Partial<NonNullable<A>> | null | undefined): S;
}

interface AtMostOne<S, A> extends Updates<S, A> {
  /** The part, if it is there. */
  getOption(whole: S): Option<A>;
}

interface ExactlyOne<S, A> extends AtMostOne<S, A> {
  /** Reads the part. */
  get(whole: S): A;
}

/** `Same` is the optic that a step leads to if it cannot miss, and `Maybe` if it can. */
interface Steps<Same extends Target, Maybe extends Target, S, A> extends Path<Same, A> {
  /** Goes to a key, if the object has it as its own. */
  key<K extends Keys<A>>(key: K): To<Maybe, Exclude<At<A, K>, undefined>>;
  /** Goes to an element, if the array has one there. */
  index(index: number): To<Maybe, ElementOf<A>>;
  /** Goes on only if the part passes the test. */
  filter<B extends A>(test: (part: A) => part is B): To<Maybe, B>;
  filter(test: (part: A) => boolean): To<Maybe, A>;
  /** Reads `null` and `undefined` as the fallback. */
  orDefault(fallback: NonNullable<A>): To<Same, NonNullable<A>>;
  /** Goes to every element of an array. */
  each(): Traversal<S, ElementOf<A>>;
  /** Goes on through another optic. The result promises as much as the weaker of the two. */
  andThen<B>(inner: ExactlyOne<A, B>): To<Same, B>;
  andThen<B>(inner: AtMostOne<A, B>): To<Maybe, B>;
  andThen<B>(inner: Updates<A, B>): Traversal<S, B>;
}

export interface Lens<S, A> extends ExactlyOne<S, A>, Steps<ToLens<S>, ToOptional<S>, S, A> {
  /** `andThen` the other way round: goes through `outer` first. */
  compose<T>(outer: ExactlyOne<T, S>): Lens<T, A>;
}
export interface Optional<S, A> extends AtMostOne<S, A>, Steps<ToOptional<S>, ToOptional<S>, S, A> {}
export interface Traversal<S, A> extends Updates<S, A>, Steps<ToTraversal<S>, ToTraversal<S>, S, A> {}

export type Key = string | number | symbol;
/** Before TypeScript 4.4 an index signature cannot take symbols, so a `Key` is cast where it is used. */
export type Fields = { [key: string]: unknown };
export type Change = (part: unknown) => unknown;

/** A copy in which to set `key`. An array that is given a name, as the `[]` in JSON for an empty object is, becomes an object. */
export const copyOf = (source: unknown, key: Key = 0): Fields =>
  (Array.isArray(source) && (typeof key !== "string" || /^(\d+|length)$/.test(key))
    ? source.slice()
    : { ...(source as object) }) as Fields;

/** Adds an own property as a computed key in an object literal does: `__proto__` is a key like any other. */
export function put(copy: Fields, key: Key, value: unknown): Fields {
  if (key === "__proto__")
    Object.defineProperty(copy, key, { value, writable: true, enumerable: true, configurable: true });
  else copy[key as string] = value;
  return copy;
}

/** Shows each part to `see`. */
type Visit = (whole: unknown, see: Change) => unknown;
/** Transforms each part with `f`. With no `f` it puts `part` there, and need not read what was there before. */
type Over = (whole: unknown, f: Change | undefined, part?: unknown) => unknown;

/** With no `inner`, the key is the last of its path, and setting it reads nothing: a missing parent is created. */
const overKey =
  (inner: Over | undefined, key: Key): Over =>
  (whole, f, part) =>
    put(
      copyOf(whole, key),
      key,
      inner ? inner((whole as Fields)[key as string], f, part) : f ? f((whole as Fields)[key as string]) : part,
    );

/** Every optic at run time. The interfaces above say which methods make sense for which. */
export class Optic {
  readonly visit: Visit;
  readonly over: Over;
  constructor(visit: Visit, over: Over) {
    this.visit = visit;
    this.over = over;
  }
  getAll(whole: unknown): unknown[] {
    const parts: unknown[] = [];
    this.visit(whole, (part) => parts.push(part));
    return parts;
  }
  get(whole: unknown): unknown {
    return this.getAll(whole)[0];
  }
  getOption(whole: unknown): Option<unknown> {
    return this.getAll(whole).map(Option.some)[0] ?? Option.none();
  }
  set(whole: unknown, part: unknown): unknown {
    return this.over(whole, undefined, part);
  }
  modify(whole: unknown, f: Change): unknown {
    return this.over(whole, f);
  }
  merge(whole: unknown, fields: object): unknown {
    return this.over(whole, (part) => ({ ...(part as object), ...fields }));
  }
  andThen(inner: Optic): Optic {
    if (this === identity) return inner;
    return new Optic(
      (whole, see) => this.visit(whole, (part) => inner.visit(part, see)),
      (whole, f, part) => this.over(whole, (middle) => inner.over(middle, f, part)),
    );
  }
  compose(outer: Optic): Optic {
    return outer.andThen(this);
  }
  at(...keys: Key[]): Optic {
    const over = keys.reduceRight<Over | undefined>(overKey, undefined) ?? identity.over;
    return this.andThen(
      new Optic((whole, see) => see(keys.reduce((part, key) => (part as Fields)[key as string], whole)), over),
    );
  }
  key(key: Key): Optic {
    return this.filter(
      (part) => ({}).hasOwnProperty.call(part ?? {}, key) && (part as Fields)[key as string] !== undefined,
    ).at(key);
  }
  index(index: number): Optic {
    return this.filter((part) => index in Object(part)).at(index);
  }
  filter(test: Change): Optic {
    return this.andThen(
      new Optic(
        (whole, see) => test(whole) && see(whole),
        (whole, f, part) => (test(whole) ? identity.over(whole, f, part) : whole),
      ),
    );
  }
  orDefault(fallback: unknown): Optic {
    return this.andThen(
      new Optic(
        (whole, see) => see(whole ?? fallback),
        (whole, f, part) => identity.over(whole ?? fallback, f, part),
      ),
    );
  }
  each(): Optic {
    return this.andThen(
      new Optic(
        (whole, see) => (whole as unknown[]).forEach((element) => see(element)),
        (whole, f, part) => (whole as unknown[]).map((element) => identity.over(element, f, part)),
      ),
    );
  }
}

export const identity: Optic = new Optic(
  (whole, see) => see(whole),
  (whole, f, part) => (f ? f(whole) : part),
);
