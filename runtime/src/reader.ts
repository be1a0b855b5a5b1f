/*! FP Lantern runtime: reader. MIT licence. */

import { interpret } from "./interpreter.js";
import { builder, Program } from "./program.js";
import type { AnyStep, EnvironmentOf, Step } from "./program.js";

/**
 * A program that needs an environment `R` and gives an `A`.
 * @example Reader.ask<Config>().map((config) => config.port).run(config);
 */
export interface Reader<in R, out A> {
  /** Transforms the result. */
  map<B>(f: (value: A) => B): Reader<R, B>;
  /** Goes on with another reader, in the same environment. */
  flatMap<B, R2 = R>(f: (value: A) => Reader<R2, B>): Reader<R & R2, B>;
  /** Runs this reader, and only this one, in a changed environment. */
  local<R2 = R>(f: (environment: R2) => R): Reader<R2, A>;
  /** Supplies the environment and gives the result. */
  run(environment: R): A;
  [Symbol.iterator](): Generator<Step<"Reader", R, unknown, never>, A, unknown>;
}

class ReaderProgram extends Program {
  local(f: unknown): Program {
    return this.wrap("local", f);
  }
  run(environment: unknown): unknown {
    return interpret("Reader", this, environment, undefined).value;
  }
}

const reader = builder(ReaderProgram);

export const Reader = {
  /**
   * Gives a value and needs nothing.
   * @example Reader.of(1).run(undefined); // 1
   */
  of: <A, R = unknown>(value: A): Reader<R, A> => reader("of", value),
  /**
   * Gives the environment.
   * @example Reader.ask<Config>().map((config) => config.port);
   */
  ask: <R>(): Reader<R, R> => reader("ask"),
  /**
   * A reader written as a generator, where `yield*` runs a step.
   * @example Reader.gen(function* () { return (yield* Reader.ask<Config>()).port; });
   */
  gen: <Y extends AnyStep<"Reader">, A>(block: () => Generator<Y, A, unknown>): Reader<EnvironmentOf<Y>, A> =>
    reader("gen", block),
};
