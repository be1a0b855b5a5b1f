/*! FP Lantern runtime: reader. MIT licence. */

import type { Block, Yields } from "./block.js";
import { interpret } from "./interpreter.js";
import type { AnyStep, EnvironmentOf, Step } from "./program.js";
import { builder, Program } from "./program.js";

/**
 * A program that needs an environment `R` and gives an `A`.
 * @example Reader.ask<Config>().map((config) => config.port).run(config);
 */
export interface Reader<R, A> extends Yields<Step<"Reader", R, unknown, never>, A> {
  /** Transforms the result. */
  map<B>(f: (value: A) => B): Reader<R, B>;
  /** Goes on with another reader, in the same environment. */
  flatMap<B, R2 = R>(f: (value: A) => Reader<R2, B>): Reader<R & R2, B>;
  /** Runs this reader, and only this one, in a changed environment. */
  local<R2 = R>(f: (environment: R2) => R): Reader<R2, A>;
  /** Kleisli composition: this reader's result is the next one's environment. */
  andThen<B>(next: Reader<A, B>): Reader<R, B>;
  /** `andThen` the other way round: the first reader's result is this one's environment. */
  compose<R2>(first: Reader<R2, R>): Reader<R2, A>;
  /** Supplies the environment and gives the result. */
  run(environment: R): A;
}

type Readers = readonly { run(environment: never): unknown }[];
type NeededBy<T extends Readers> = [T[number]] extends [{ run: (environment: infer R) => unknown }] ? R : never;
type GivenBy<T extends Readers> = {
  -readonly [K in keyof T]: T[K] extends { run(environment: never): infer A } ? A : never;
};

class ReaderProgram extends Program {
  local(f: unknown): Program {
    return this.wrap("local", f);
  }
  andThen(next: ReaderProgram): Program {
    return this.flatMap((value: unknown) => next.local(() => value));
  }
  compose(first: ReaderProgram): Program {
    return first.andThen(this);
  }
  run(environment: unknown): unknown {
    return interpret("Reader", this, environment, undefined).value;
  }
}

const reader = /* @__PURE__ */ builder(ReaderProgram);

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
   * A reader from a function of the environment.
   * @example Reader.from((config: Config) => config.port);
   */
  from: <R, A>(f: (environment: R) => A): Reader<R, A> => reader<Reader<R, R>>("ask").map(f),
  /**
   * Runs several readers in one environment, and gives all their results.
   * @example Reader.all([host, port]).run(config); // ["localhost", 80]
   */
  all: <T extends Readers | []>(readers: T): Reader<NeededBy<T>, GivenBy<T>> =>
    reader("gen", function* (): Block {
      const values: unknown[] = [];
      for (const one of readers) values.push(yield one);
      return values;
    }),
  /**
   * A reader written as a generator, where `yield*` runs a step.
   * @example Reader.gen(function* () { return (yield* Reader.ask<Config>()).port; });
   */
  gen: <Y extends AnyStep<"Reader">, A>(block: () => Generator<Y, A, unknown>): Reader<EnvironmentOf<Y>, A> =>
    reader("gen", block),
};
