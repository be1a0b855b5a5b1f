/*! FP Lantern runtime: io. MIT licence. */

import type { Yields } from "./block.js";
import { interpret } from "./interpreter.js";
import type { AnyStep, Step } from "./program.js";
import { builder, Program } from "./program.js";

/**
 * A synchronous effect that has not happened yet.
 * @example const now = IO.from(() => Date.now()); now.run();
 */
export interface IO<A> extends Yields<Step<"IO", unknown, unknown, never>, A> {
  /** Transforms the result. */
  map<B>(f: (value: A) => B): IO<B>;
  /** Goes on with another effect. */
  flatMap<B>(f: (value: A) => IO<B>): IO<B>;
  /** Makes the effects happen. */
  run(): A;
}

class IOProgram extends Program {
  run(): unknown {
    return interpret("IO", this, undefined, undefined).value;
  }
}

const io = /* @__PURE__ */ builder(IOProgram);

export const IO = {
  /**
   * Gives a value and does nothing.
   * @example IO.of(1).run(); // 1
   */
  of: <A>(value: A): IO<A> => io("of", value),
  /**
   * Calls the function at each run.
   * @example IO.from(() => console.log("hello"));
   */
  from: <A>(effect: () => A): IO<A> => io("effect", effect),
  /**
   * Effects written as a generator, where `yield*` runs a step.
   * @example IO.gen(function* () { return (yield* now) - start; });
   */
  gen: <A>(block: () => Generator<AnyStep<"IO">, A, unknown>): IO<A> => io("gen", block),
};
