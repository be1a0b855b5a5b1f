/*! FP Lantern runtime: either. MIT licence. */

import type { Yields } from "./block.js";
import { Once, runWhile } from "./block.js";
import { Option } from "./option.js";
import type { ValidationNel } from "./validation.js";
import { Validation } from "./validation.js";

/**
 * An Either as plain data.
 * @example JSON.stringify(Either.left("bad")); // {"tag":"Left","error":"bad"}
 */
export type EitherJson<E, A> =
  { readonly tag: "Left"; readonly error: E } | { readonly tag: "Right"; readonly value: A };

/**
 * A value on the right, or an error on the left. A chain of them stops at the first error.
 * @example Either.right(5).ensure((n) => n > 0, () => "not positive");
 */
export interface Either<E, A> extends Yields<EitherJson<E, A>, A> {
  /** Whether it holds a value; if so, `value` can be read. */
  isRight(): this is Either<E, A> & { readonly value: A };
  /** Whether it holds an error; if so, `error` can be read. */
  isLeft(): this is Either<E, A> & { readonly error: E };
  /** Transforms the value. */
  map<B>(f: (value: A) => B): Either<E, B>;
  /** Transforms the error. */
  mapError<F>(f: (error: E) => F): Either<F, A>;
  /** Goes on with a step that may fail. */
  flatMap<B = never, F = never>(f: (value: A) => Either<F, B>): Either<E | F, B>;
  /** Fails unless the value passes the test. An earlier error stays. */
  ensure<F>(test: (value: A) => boolean, onFalse: (value: A) => F): Either<E | F, A>;
  /** Goes on from an error, with a step that may fail again. */
  recover<B = never, F = never>(f: (error: E) => Either<F, B>): Either<F, A | B>;
  /** Handles both cases, the error first. */
  fold<B, C = B>(onLeft: (error: E) => B, onRight: (value: A) => C): B | C;
  /** The value, or else the fallback. */
  getOrElse<B>(fallback: (error: E) => B): A | B;
  /** The value. An error is thrown as it is. */
  getOrThrow(): A;
  /** The value, without the error. */
  toOption(): Option<A>;
  /** The error in a list of one, ready to accumulate. */
  toValidationNel(): ValidationNel<E, A>;
  /** A promise that is rejected with the error. */
  toPromise(): Promise<A>;
  /** Plain data, which `Either.fromJSON` takes back. */
  toJSON(): EitherJson<E, A>;
}

type LeftOf<Y> = Y extends { readonly tag: "Left"; readonly error: infer E } ? E : never;

abstract class Base<E, A> implements Either<E, A> {
  abstract fold<B, C = B>(onLeft: (error: E) => B, onRight: (value: A) => C): B | C;

  isRight(): this is Either<E, A> & { readonly value: A } {
    return this instanceof Right;
  }
  isLeft(): this is Either<E, A> & { readonly error: E } {
    return this instanceof Left;
  }
  map<B>(f: (value: A) => B): Either<E, B> {
    return this.flatMap((value) => right(f(value)));
  }
  mapError<F>(f: (error: E) => F): Either<F, A> {
    return this.recover((error) => left(f(error)));
  }
  flatMap<B = never, F = never>(f: (value: A) => Either<F, B>): Either<E | F, B> {
    return this.fold(left, f);
  }
  ensure<F>(test: (value: A) => boolean, onFalse: (value: A) => F): Either<E | F, A> {
    return this.flatMap((value) => (test(value) ? right(value) : left(onFalse(value))));
  }
  recover<B = never, F = never>(f: (error: E) => Either<F, B>): Either<F, A | B> {
    return this.fold(f, right);
  }
  getOrElse<B>(fallback: (error: E) => B): A | B {
    return this.fold(fallback, (value) => value);
  }
  getOrThrow(): A {
    return this.getOrElse((error) => {
      throw error;
    });
  }
  toOption(): Option<A> {
    return this.fold(() => Option.none(), Option.some);
  }
  toValidationNel(): ValidationNel<E, A> {
    return this.fold(Validation.failureNel, Validation.success);
  }
  toPromise(): Promise<A> {
    return new Promise((resolve, reject) => this.fold(reject, resolve));
  }
  toJSON(): EitherJson<E, A> {
    return this.fold<EitherJson<E, A>>(
      (error) => ({ tag: "Left", error }),
      (value) => ({ tag: "Right", value }),
    );
  }
  [Symbol.iterator](): Iterator<EitherJson<E, A>, A, unknown> {
    return new Once(this.toJSON());
  }
}

class Right<A> extends Base<never, A> {
  readonly value: A;
  constructor(value: A) {
    super();
    this.value = value;
  }
  fold<B, C = B>(_onLeft: (error: never) => B, onRight: (value: A) => C): B | C {
    return onRight(this.value);
  }
}

class Left<E> extends Base<E, never> {
  readonly error: E;
  constructor(error: E) {
    super();
    this.error = error;
  }
  fold<B, C = B>(onLeft: (error: E) => B): B | C {
    return onLeft(this.error);
  }
}

const right = <A>(value: A): Either<never, A> => new Right(value);
const left = <E>(error: E): Either<E, never> => new Left(error);

function fromJSON<E = never, A = never>(json: EitherJson<E, A>): Either<E, A> {
  if (json?.tag === "Right") return right(json.value);
  if (json?.tag === "Left") return left(json.error);
  throw new TypeError('An Either has the tag "Left" or "Right".');
}

export const Either = {
  /**
   * A value.
   * @example Either.right(1);
   */
  right,
  /**
   * The same as `right`, under the name that every type here shares.
   * @example Either.of(1).map((n) => n + 1);
   */
  of: right,
  /**
   * An error.
   * @example Either.left("bad");
   */
  left,
  /**
   * What the function gives, or else what `onThrow` makes of what it throws.
   * @example Either.attempt(() => BigInt(text), () => "not an integer");
   */
  attempt: <E, A>(f: () => A, onThrow: (thrown: unknown) => E): Either<E, A> => {
    try {
      return right(f());
    } catch (thrown) {
      return left(onThrow(thrown));
    }
  },
  /**
   * What the promise gives, or else what `onReject` makes of its rejection.
   * @example await Either.fromPromise(fetchUser(id), String);
   */
  fromPromise: <E, A>(promise: PromiseLike<A>, onReject: (reason: unknown) => E): Promise<Either<E, A>> =>
    Promise.resolve(promise.then(right, (reason) => left(onReject(reason)))),
  /**
   * The Option's value, or else an error.
   * @example Either.fromOption(findUser(id), () => "no such user");
   */
  fromOption: <E, A>(option: Option<A>, onNone: () => E): Either<E, A> => option.fold(() => left(onNone()), right),
  /**
   * A failure on the left, with all its errors, or a success on the right.
   * @example Either.fromValidation(validateSignup(form));
   */
  fromValidation: <E, A>(validation: Validation<E, A>): Either<E, A> => validation.fold(left, right),
  /**
   * Takes back what `toJSON` gave. It checks the tag, not the contents.
   * @example Either.fromJSON<string, number>(JSON.parse(text));
   */
  fromJSON,
  /**
   * Runs a generator at once. `yield*` unwraps an Either, and the first Left is the result.
   * @example Either.gen(function* () { return (yield* parse(a)) + (yield* parse(b)); });
   */
  gen: <Y extends EitherJson<unknown, unknown>, A>(block: () => Generator<Y, A, unknown>): Either<LeftOf<Y>, A> =>
    fromJSON(runWhile("Right", block()) as EitherJson<LeftOf<Y>, A>),
};
