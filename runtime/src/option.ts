/*! FP Lantern runtime: option. MIT licence. */

import type { Yields } from "./block.js";
import { Once, runWhile } from "./block.js";

/**
 * An Option as plain data.
 * @example JSON.stringify(Option.some(1)); // {"tag":"Some","value":1}
 */
export type OptionJson<A> = { readonly tag: "Some"; readonly value: A } | { readonly tag: "None" };

/**
 * A value that may be absent.
 * @example Option.fromNullable(user).map((u) => u.name).getOrElse(() => "nobody");
 */
export interface Option<A> extends Yields<OptionJson<A>, A> {
  /** Whether there is a value; if so, `value` can be read. */
  isSome(): this is Option<A> & { readonly value: A };
  /** Whether the value is absent. */
  isNone(): boolean;
  /** Transforms the value, if there is one. */
  map<B>(f: (value: A) => B): Option<B>;
  /** Goes on with a step that may itself give nothing. */
  flatMap<B>(f: (value: A) => Option<B>): Option<B>;
  /** Goes on with a step that may give `null` or `undefined`, as `?.` does. */
  mapNullable<B>(f: (value: A) => B | null | undefined): Option<NonNullable<B>>;
  /** Whether it holds this very value, by `===`. */
  contains(value: A): boolean;
  /** Keeps the value only if it passes the test. */
  filter<B extends A>(test: (value: A) => value is B): Option<B>;
  filter(test: (value: A) => boolean): Option<A>;
  /** This Option if it has a value, else the other. */
  orElse<B>(other: () => Option<B>): Option<A | B>;
  /** Handles both cases, absence first. */
  fold<B, C = B>(onNone: () => B, onSome: (value: A) => C): B | C;
  /** The value, or else the fallback, which is computed only when needed. */
  getOrElse<B = A>(fallback: () => B): A | B;
  /** The value, or else `undefined`. */
  toUndefined(): A | undefined;
  /** The value, or else `null`. */
  toNull(): A | null;
  /** Plain data, which `Option.fromJSON` takes back. */
  toJSON(): OptionJson<A>;
}

type Options<P> = { readonly [K in keyof P]: Option<P[K]> };

abstract class Base<A> implements Option<A> {
  isSome(): this is Option<A> & { readonly value: A } {
    return "value" in this;
  }
  isNone(): boolean {
    return !this.isSome();
  }
  fold<B, C = B>(onNone: () => B, onSome: (value: A) => C): B | C {
    return this.isSome() ? onSome(this.value) : onNone();
  }
  map<B>(f: (value: A) => B): Option<B> {
    return this.flatMap((value) => some(f(value)));
  }
  flatMap<B>(f: (value: A) => Option<B>): Option<B> {
    return this.fold(none, f);
  }
  mapNullable<B>(f: (value: A) => B | null | undefined): Option<NonNullable<B>> {
    return this.flatMap((value) => fromNullable<B>(f(value)));
  }
  contains(value: A): boolean {
    return this.isSome() && this.value === value;
  }
  filter<B extends A>(test: (value: A) => value is B): Option<B>;
  filter(test: (value: A) => boolean): Option<A>;
  filter(test: (value: A) => boolean): Option<A> {
    return this.flatMap<A>((value) => (test(value) ? this : none()));
  }
  orElse<B>(other: () => Option<B>): Option<A | B> {
    return this.fold(other, some);
  }
  getOrElse<B = A>(fallback: () => B): A | B {
    return this.fold(fallback, (value) => value);
  }
  toUndefined(): A | undefined {
    return this.getOrElse(() => undefined);
  }
  toNull(): A | null {
    return this.getOrElse(() => null);
  }
  toJSON(): OptionJson<A> {
    return this.isSome() ? { tag: "Some", value: this.value } : { tag: "None" };
  }
  [Symbol.iterator](): Iterator<OptionJson<A>, A, unknown> {
    return new Once(this.toJSON());
  }
}

class Some<A> extends Base<A> {
  readonly value: A;
  constructor(value: A) {
    super();
    this.value = value;
  }
}

class None extends Base<never> {}

const NONE: Option<never> = new None();
const some = <A>(value: A): Option<A> => new Some(value);
const none = <A = never>(): Option<A> => NONE;
const fromNullable = <A>(value: A | null | undefined): Option<NonNullable<A>> =>
  value === null || value === undefined ? NONE : some(value as NonNullable<A>);

function fromJSON<A = never>(json: OptionJson<A>): Option<A> {
  if (json?.tag === "Some") return some(json.value);
  if (json?.tag === "None") return NONE;
  throw new TypeError('An Option has the tag "Some" or "None".');
}

export const Option = {
  /**
   * A value that is present.
   * @example Option.some(0).isSome(); // true
   */
  some,
  /**
   * The same as `some`, under the name that every type here shares.
   * @example Option.of(1).map((n) => n + 1);
   */
  of: some,
  /**
   * No value.
   * @example Option.none().getOrElse(() => 0); // 0
   */
  none,
  /**
   * None for `null` and `undefined`. Every other value is present, falsy ones too.
   * @example Option.fromNullable(users.get(id));
   */
  fromNullable,
  /**
   * Takes back what `toJSON` gave. It checks the tag, not the value.
   * @example Option.fromJSON<number>(JSON.parse(text));
   */
  fromJSON,
  /**
   * Makes a nullable function give an Option.
   * @example const findUser = Option.lift((id: number) => users.get(id));
   */
  lift:
    <P extends unknown[], A>(f: (...args: P) => A) =>
    (...args: P): Option<NonNullable<A>> =>
      fromNullable(f(...args)),
  /**
   * Makes a function give None where it would throw.
   * @example Option.liftThrowing(decodeURIComponent)("%"); // None
   */
  liftThrowing:
    <P extends unknown[], A>(f: (...args: P) => A) =>
    (...args: P): Option<A> => {
      try {
        return some(f(...args));
      } catch {
        return NONE;
      }
    },
  /**
   * Makes a plain function of any arity take Options. It runs only if all are present.
   * @example Option.liftN(Math.pow)(Option.some(2), Option.some(3)); // Some 8
   */
  liftN:
    <P extends unknown[], A>(f: (...args: P) => A) =>
    (...args: Options<P>): Option<A> =>
      args.every((arg) => arg.isSome()) ? some(f(...(args.map((arg) => arg.toNull()) as P))) : NONE,
  /**
   * Runs a generator at once. `yield*` unwraps an Option, and the first None is the result.
   * @example Option.gen(function* () { return (yield* width) * (yield* height); });
   */
  gen: <A>(block: () => Generator<OptionJson<unknown>, A, unknown>): Option<A> =>
    fromJSON(runWhile("Some", block()) as OptionJson<A>),
};
