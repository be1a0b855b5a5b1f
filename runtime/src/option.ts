/*! FP Lantern runtime: option. MIT licence. */

/**
 * A value that may be absent.
 * @example Option.fromNullable(user).map((u) => u.name).getOrElse(() => "nobody");
 */
export interface Option<A> {
  /** Whether there is a value; if so, `value` can be read. */
  isSome(): this is Option<A> & { readonly value: A };
  /** Whether the value is absent. */
  isNone(): boolean;
  /** Transforms the value, if there is one. */
  map<B>(f: (value: A) => B): Option<B>;
  /** Goes on with a step that may itself give nothing. */
  flatMap<B>(f: (value: A) => Option<B>): Option<B>;
  /** Keeps the value only if it passes the test. */
  filter<B extends A>(test: (value: A) => value is B): Option<B>;
  filter(test: (value: A) => boolean): Option<A>;
  /** Handles both cases, absence first. */
  fold<B, C = B>(onNone: () => B, onSome: (value: A) => C): B | C;
  /** The value, or else the fallback, which is computed only when needed. */
  getOrElse<B = A>(fallback: () => B): A | B;
  /** The value, or else `undefined`. */
  toUndefined(): A | undefined;
  /** The value, or else `null`. */
  toNull(): A | null;
}

abstract class Base<A> implements Option<A> {
  abstract fold<B, C = B>(onNone: () => B, onSome: (value: A) => C): B | C;

  isSome(): this is Option<A> & { readonly value: A } {
    return this instanceof Some;
  }
  isNone(): boolean {
    return !(this instanceof Some);
  }
  map<B>(f: (value: A) => B): Option<B> {
    return this.flatMap((value) => new Some(f(value)));
  }
  flatMap<B>(f: (value: A) => Option<B>): Option<B> {
    return this.fold(() => none, f);
  }
  filter<B extends A>(test: (value: A) => value is B): Option<B>;
  filter(test: (value: A) => boolean): Option<A>;
  filter(test: (value: A) => boolean): Option<A> {
    return this.flatMap<A>((value) => (test(value) ? this : none));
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
}

class Some<A> extends Base<A> {
  readonly value: A;
  constructor(value: A) {
    super();
    this.value = value;
  }
  fold<B, C = B>(_onNone: () => B, onSome: (value: A) => C): B | C {
    return onSome(this.value);
  }
}

class None extends Base<never> {
  fold<B, C = B>(onNone: () => B): B | C {
    return onNone();
  }
}

const none: Option<never> = new None();

export const Option = {
  /**
   * A value that is present.
   * @example Option.some(0).isSome(); // true
   */
  some: <A>(value: A): Option<A> => new Some(value),
  /**
   * The same as `some`, under the name that every type here shares.
   * @example Option.of(1).map((n) => n + 1);
   */
  of: <A>(value: A): Option<A> => new Some(value),
  /**
   * No value.
   * @example Option.none<number>().getOrElse(() => 0); // 0
   */
  none: <A = never>(): Option<A> => none,
  /**
   * None for `null` and `undefined`. Every other value is present, falsy ones too.
   * @example Option.fromNullable(users.get(id));
   */
  fromNullable: <A>(value: A | null | undefined): Option<NonNullable<A>> =>
    value === null || value === undefined ? none : new Some(value),
};
