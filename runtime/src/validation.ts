/*! FP Lantern runtime: validation. MIT licence. */

import type { NonEmptyList } from "./non-empty-list.js";
import { Option } from "./option.js";

/**
 * A Validation as plain data.
 * @example JSON.stringify(Validation.failureNel("bad")); // {"tag":"Failure","error":["bad"]}
 */
export type ValidationJson<E, A> =
  { readonly tag: "Failure"; readonly error: E } | { readonly tag: "Success"; readonly value: A };

/**
 * A success holding `A`, or a failure holding `E`.
 * @example Validation.success(1).fold((error) => `bad: ${error}`, (n) => `good: ${n}`);
 */
export interface Validation<E, A> {
  /** Whether it passed; if so, `value` can be read. */
  isSuccess(): this is Validation<E, A> & { readonly value: A };
  /** Whether it failed; if so, `error` can be read. */
  isFailure(): this is Validation<E, A> & { readonly error: E };
  /** Transforms a success. */
  map<B>(f: (value: A) => B): Validation<E, B>;
  /** Transforms a failure. */
  mapError<F>(f: (error: E) => F): Validation<F, A>;
  /** Transforms a success with an async function. */
  mapAsync<B>(f: (value: A) => PromiseLike<B>): Promise<Validation<E, B>>;
  /** Goes on with a check that needs this one's value. It stops at a failure: `Validation.all` accumulates. */
  flatMap<B, F = never>(f: (value: A) => Validation<F, B>): Validation<E | F, B>;
  /** Handles both cases, failure first. */
  fold<B, C = B>(onFailure: (error: E) => B, onSuccess: (value: A) => C): B | C;
  /** The value, or else the fallback. */
  getOrElse<B>(fallback: (error: E) => B): A | B;
  /** The value. A failure throws its first error, as it is. */
  getOrThrow(this: ValidationNel<unknown, A>): A;
  /** Every error in a new array, which is empty for a success. */
  toErrors<F>(this: ValidationNel<F, unknown>): F[];
  /** The map of field errors that `Validation.fromFields` took apart, which is empty for a success. */
  toFields<M>(this: ValidationNel<FieldError<M>, unknown>): M;
  /** The value, without the errors. */
  toOption(): Option<A>;
  /** Plain data, which `Validation.fromJSON` takes back. */
  toJSON(): ValidationJson<E, A>;
}

/**
 * A validation that fails with one or more errors.
 * @example const checked: ValidationNel<string, number> = Validation.failureNel("too small");
 */
export type ValidationNel<E, A> = Validation<NonEmptyList<E>, A>;

/**
 * One entry of a map of field errors.
 * @example const error: FieldError<{ email?: string }> = { field: "email", message: "is missing" };
 */
export interface FieldError<M> {
  readonly field: keyof M;
  readonly message: NonNullable<M[keyof M]>;
}

/** What `fail` returns. It stands in for a value that did not pass, and never reaches a success. */
export interface Failed {
  readonly failedCheck: true;
}

/**
 * Records the errors of `Validation.accumulate`.
 * @example Validation.accumulate((fail: Fail<string>) => { if (age < 0) fail("age is negative"); });
 */
export interface Fail<E> {
  /** Records an error. The checks after it still run. */
  (error: E): Failed;
  /** Records every error of another validation. */
  ifInvalid(other: ValidationNel<E, unknown>): void;
  /** Runs a check that throws, and records the `Error` that it throws. */
  ifThrows(this: (error: Error) => Failed, check: () => unknown): void;
  /** Ends the checks here if any has failed, so that what follows runs on valid input only. */
  stopIfFailed(): void;
  /** What to return once an error has been recorded. Repeating a check's condition before it keeps that check's narrowing. */
  stop(): Failed;
  /** From here on, an `Error` that is thrown is recorded and ends the checks. An assertion so keeps its narrowing. */
  recordThrows(this: (error: Error) => Failed): void;
}

/** What the checks gave, given that none of them failed. */
type Passed<A> = A extends Failed
  ? never
  : A extends object
    ? Failed extends A[keyof A]
      ? { [K in keyof A]: Exclude<A[K], Failed> }
      : A
    : A;

type Checks = readonly ValidationNel<unknown, unknown>[];
type ErrorOf<V> = V extends Validation<infer L, unknown> ? (L extends NonEmptyList<infer E> ? E : never) : never;
type ValuesOf<T extends Checks> = { -readonly [K in keyof T]: T[K] extends Validation<unknown, infer A> ? A : never };

abstract class Base<E, A> implements Validation<E, A> {
  abstract fold<B, C = B>(onFailure: (error: E) => B, onSuccess: (value: A) => C): B | C;

  isSuccess(): this is Validation<E, A> & { readonly value: A } {
    return this instanceof Success;
  }
  isFailure(): this is Validation<E, A> & { readonly error: E } {
    return this instanceof Failure;
  }
  map<B>(f: (value: A) => B): Validation<E, B> {
    return this.flatMap((value) => success(f(value)));
  }
  mapAsync<B>(f: (value: A) => PromiseLike<B>): Promise<Validation<E, B>> {
    return new Promise<Validation<E, B>>((resolve) => {
      resolve(this.fold(failure, (value) => f(value).then(success)));
    });
  }
  flatMap<B, F = never>(f: (value: A) => Validation<F, B>): Validation<E | F, B> {
    return this.fold(failure, f);
  }
  getOrElse<B>(fallback: (error: E) => B): A | B {
    return this.fold(fallback, (value) => value);
  }
  getOrThrow(this: ValidationNel<unknown, A>): A {
    return this.getOrElse((errors) => {
      throw errors[0];
    });
  }
  mapError<F>(f: (error: E) => F): Validation<F, A> {
    return this.fold((error) => failure(f(error)), success);
  }
  toOption(): Option<A> {
    return this.fold(() => Option.none(), Option.some);
  }
  toJSON(): ValidationJson<E, A> {
    return this.fold<ValidationJson<E, A>>(
      (error) => ({ tag: "Failure", error }),
      (value) => ({ tag: "Success", value }),
    );
  }
  toFields<M>(this: ValidationNel<FieldError<M>, unknown>): M {
    return this.toErrors().reduce((fields, { field, message }) => ({ ...fields, [field]: message }), {} as M);
  }
  toErrors<F>(this: ValidationNel<F, unknown>): F[] {
    return this.fold(
      (errors) => errors.slice(),
      () => [],
    );
  }
}

class Success<E, A> extends Base<E, A> {
  readonly value: A;
  constructor(value: A) {
    super();
    this.value = value;
  }
  fold<B, C = B>(_onFailure: (error: E) => B, onSuccess: (value: A) => C): B | C {
    return onSuccess(this.value);
  }
}

class Failure<E, A> extends Base<E, A> {
  readonly error: E;
  constructor(error: E) {
    super();
    this.error = error;
  }
  fold<B, C = B>(onFailure: (error: E) => B): B | C {
    return onFailure(this.error);
  }
}

function success<A>(value: A): Validation<never, A> {
  return new Success(value);
}

function failure<E>(error: E): Validation<E, never> {
  return new Failure(error);
}

function failureNel<E>(error: E): ValidationNel<E, never> {
  return failure<NonEmptyList<E>>([error]);
}

function settle<E, A>(errors: readonly E[], value: A): ValidationNel<E, A> {
  return errors.length > 0 ? failure(errors as NonEmptyList<E>) : success(value);
}

function traverse<T, E = never, A = never>(
  items: readonly T[],
  check: (item: T, index: number) => ValidationNel<E, A>,
): ValidationNel<E, A[]> {
  const errors: E[] = [];
  const values: A[] = [];
  for (let index = 0; index < items.length; index++) {
    check(items[index] as T, index).fold(
      (found) => found.forEach((error) => errors.push(error)),
      (value) => values.push(value),
    );
  }
  return settle(errors, values);
}

function all<T extends Checks | []>(checks: T): ValidationNel<ErrorOf<T[number]>, ValuesOf<T>>;
function all(checks: Checks): ValidationNel<unknown, unknown> {
  return traverse(checks, (check) => check);
}

const failed: Failed = { failedCheck: true };

interface Collector<E> {
  readonly fail: Fail<E>;
  finish<A>(value: A | Failed): ValidationNel<E, A>;
  recover(thrown: unknown): ValidationNel<E, never>;
}

function collector<E>(): Collector<E> {
  const errors: E[] = [];
  let recordsThrows = false;
  const fail = (error: E): Failed => {
    errors.push(error);
    return failed;
  };
  fail.ifInvalid = (other: ValidationNel<E, unknown>): void => other.toErrors().forEach(fail);
  fail.ifThrows = (check: () => unknown): void => {
    try {
      check();
    } catch (error) {
      if (!(error instanceof Error)) throw error;
      fail(error as unknown as E);
    }
  };
  fail.stopIfFailed = (): void => {
    if (errors.length > 0) throw failed;
  };
  fail.stop = (): Failed => failed;
  fail.recordThrows = (): void => {
    recordsThrows = true;
  };
  return {
    fail,
    finish: <A>(value: A | Failed) => settle(errors, value as A),
    recover(thrown) {
      // A check may trip over input that an earlier one rejected. Fail-fast code would never have reached it.
      const tripped = errors.length > 0 && thrown instanceof TypeError;
      if (recordsThrows && thrown instanceof Error && !tripped) fail(thrown as unknown as E);
      if (errors.length === 0) throw thrown;
      return settle(errors, undefined as never);
    },
  };
}

function run<E = Error, A = void>(body: (fail: Fail<E>) => A | Failed): ValidationNel<E, A> {
  const { fail, finish, recover } = collector<E>();
  try {
    return finish(body(fail));
  } catch (thrown) {
    return recover(thrown);
  }
}

function runAsync<E = Error, A = void>(body: (fail: Fail<E>) => Promise<A | Failed>): Promise<ValidationNel<E, A>> {
  const { fail, finish, recover } = collector<E>();
  return body(fail).then((value) => finish<A>(value), recover);
}

function accumulate<E = Error, A = void>(checks: (fail: Fail<E>) => A): ValidationNel<E, Passed<A>> {
  return run(checks) as ValidationNel<E, Passed<A>>;
}

function fromFields<M extends object>(fields: M): ValidationNel<FieldError<M>, void> {
  const entries = (Object.keys(fields) as (keyof M)[]).map((field) => ({ field, message: fields[field] }));
  const isError = (entry: (typeof entries)[number]): entry is FieldError<M> =>
    (entry.message ?? undefined) !== undefined;
  return settle(entries.filter(isError), undefined);
}

export const Validation = {
  /**
   * A value that passed.
   * @example Validation.success(1);
   */
  success,
  /**
   * The same as `success`, under the name that every type here shares.
   * @example Validation.of(1).map((n) => n + 1);
   */
  of: success,
  /**
   * A failure holding exactly `error`.
   * @example Validation.failure("bad");
   */
  failure,
  /**
   * A failure holding a list of one error, ready to accumulate.
   * @example Validation.failureNel("bad");
   */
  failureNel,
  /**
   * Fails with the errors, or succeeds if there are none.
   * @example Validation.fromErrors(["no name", "no age"]);
   */
  fromErrors: <E>(errors: readonly E[]): ValidationNel<E, void> => settle(errors.slice(), undefined),
  /**
   * Fails with an entry for each field that has an error, or succeeds if none has.
   * @example Validation.fromFields({ email: "is missing" });
   */
  fromFields,
  /**
   * The Option's value, or else one error.
   * @example Validation.fromOption(findUser(id), () => "no such user");
   */
  fromOption: <E, A>(option: Option<A>, onNone: () => E): ValidationNel<E, A> =>
    option.fold(() => failureNel(onNone()), success),
  /**
   * Takes back what `toJSON` gave. It checks the tag, not the contents.
   * @example Validation.fromJSON<NonEmptyList<string>, number>(JSON.parse(text));
   */
  fromJSON: <E = never, A = never>(json: ValidationJson<E, A>): Validation<E, A> => {
    if (json?.tag === "Success") return success(json.value);
    if (json?.tag === "Failure") return failure(json.error);
    throw new TypeError('A Validation has the tag "Success" or "Failure".');
  },
  /**
   * Every value, or else every error, in order.
   * @example Validation.all([checkName(name), checkAge(age)]).map(([name, age]) => ({ name, age }));
   */
  all,
  /**
   * Checks each item, and gives every value or else every error.
   * @example Validation.traverse(ages, checkAge);
   */
  traverse,
  /**
   * Runs synchronous checks and collects what they pass to `fail`. An exception after a first error ends the checks
   * and is dropped; one before it is thrown on.
   * @example Validation.accumulate((fail) => { if (!name) fail(new Error("no name")); });
   */
  accumulate,
  /**
   * Like `accumulate`, for a body that does its work too. Call `fail.stopIfFailed()` before that work.
   * @example Validation.run((fail) => { if (n < 0) fail(new Error("negative")); fail.stopIfFailed(); return save(n); });
   */
  run,
  /**
   * `run` for an async function.
   * @example Validation.runAsync(async (fail) => ((await isTaken(name)) ? fail(new Error("taken")) : name));
   */
  runAsync,
};
