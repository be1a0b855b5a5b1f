/*! FP Lantern runtime: task. MIT licence. */

import type { Yields } from "./block.js";
import { Either } from "./either.js";
import { FallibleProgram } from "./fallible.js";
import { interpretAsync } from "./interpreter.js";
import type { IO } from "./io.js";
import type { NonEmptyList } from "./non-empty-list.js";
import type { AnyStep, FailureOf, Step } from "./program.js";
import { builder, retyped } from "./program.js";
import type { ValidationNel } from "./validation.js";
import { Validation } from "./validation.js";

/**
 * Async work that has not started yet, and that gives an `A` or fails with an `E`: an Either over a promise.
 * @example Task.fromPromise(() => fetchUser(id), () => "offline").map((user) => user.name).run();
 */
export interface Task<E, A> extends Yields<Step<"Task", unknown, unknown, never, E>, A> {
  /** Transforms the result. */
  map<B>(f: (value: A) => B): Task<E, B>;
  /** Transforms the failure. */
  mapError<F>(f: (error: E) => F): Task<F, A>;
  /** Goes on with another task. It stops at the first failure. */
  flatMap<B = never, F = never>(f: (value: A) => Task<F, B>): Task<E | F, B>;
  /** Fails unless the result passes the test. An earlier failure stays. */
  ensure<F>(test: (value: A) => boolean, onFalse: (value: A) => F): Task<E | F, A>;
  /** Goes on from a failure, with a task that may fail again. It does not catch exceptions. */
  recover<B = never, F = never>(f: (error: E) => Task<F, B>): Task<F, A | B>;
  /** Starts the work. The promise is rejected only by an exception. */
  run(): Promise<Either<E, A>>;
}

class TaskProgram extends FallibleProgram {
  async run(): Promise<Either<unknown, unknown>> {
    const { failed, value } = await interpretAsync("Task", this, undefined);
    return failed ? Either.left(value) : Either.right(value);
  }
}

const task = /* @__PURE__ */ builder(TaskProgram);
const of = <A>(value: A): Task<never, A> => task("of", value);
const fail = <E>(error: E): Task<E, never> => task("fail", error);
const fromEither = <E, A>(either: Either<E, A>): Task<E, A> => either.fold(fail, of);
const fromAsync = <A>(start: () => PromiseLike<A>): Task<never, A> => task("await", start);

type Tasks = readonly { run(): Promise<unknown> }[];
type ErrorOf<T> = T extends Task<infer E, unknown> ? E : never;
type ValueOf<T> = T extends Task<unknown, infer A> ? A : never;

function validateAll<T extends Tasks | []>(
  tasks: T,
): Task<NonEmptyList<ErrorOf<T[number]>>, { -readonly [K in keyof T]: ValueOf<T[K]> }>;
function validateAll(tasks: readonly Task<unknown, unknown>[]): unknown {
  return validateEach(tasks, async (one) => (await one.run()).toValidationNel());
}

function validateEach<T, E = never, A = never>(
  items: readonly T[],
  check: (item: T) => PromiseLike<ValidationNel<E, A>>,
): Task<NonEmptyList<E>, A[]> {
  return fromAsync(() => Promise.all(items.map(async (item) => check(item)))).flatMap((results) =>
    Validation.traverse(results, (result) => result).fold(fail, of),
  );
}

export const Task = {
  /**
   * Gives a value.
   * @example Task.of(1);
   */
  of,
  /**
   * Fails.
   * @example Task.fail("offline");
   */
  fail,
  /**
   * Awaits a promise that is not expected to be rejected. A rejection is an exception, not a failure.
   * @example Task.fromAsync(() => sleep(10));
   */
  fromAsync,
  /**
   * Awaits a promise. A rejection, or a throw while starting it, becomes a failure.
   * @example Task.fromPromise(() => fetchUser(id), () => "offline");
   */
  fromPromise: <E, A>(start: () => PromiseLike<A>, onReject: (reason: unknown) => E): Task<E, A> =>
    fromAsync(() => Either.fromPromise(new Promise<A>((resolve) => resolve(start())), onReject)).flatMap(fromEither),
  /**
   * Gives the right side, or fails with the left.
   * @example Task.fromEither(parse(text));
   */
  fromEither,
  /**
   * Runs a synchronous effect.
   * @example Task.fromIO(IO.from(() => Date.now()));
   */
  fromIO: <A>(io: IO<A>): Task<never, A> => retyped(TaskProgram, io),
  /**
   * Runs tasks concurrently. It gives every result, or else every failure, in the order of the list.
   * @example Task.validateAll([checkName(name), checkEmail(email)]);
   */
  validateAll,
  /**
   * Runs an async validator on each item concurrently, and keeps every error of each.
   * @example Task.validateEach(forms, validateSignup);
   */
  validateEach,
  /**
   * A task written as a generator, whose steps are tasks and IOs. A failure runs `finally`, but not `catch`.
   * @example Task.gen(function* () { return (yield* loadUser).name; });
   */
  gen: <Y extends AnyStep<"Task" | "IO">, A>(block: () => Generator<Y, A, unknown>): Task<FailureOf<Y>, A> =>
    task("gen", block),
};
