/*! FP Lantern runtime: reader-writer-state. MIT licence. */

import type { Yields } from "./block.js";
import { interpret } from "./interpreter.js";
import type { AnyStep, EnvironmentOf, LogOf, StateOf, Step } from "./program.js";
import { builder, Program } from "./program.js";

/**
 * A program that needs an environment `R`, logs entries `W`, changes a state `S` and gives an `A`.
 * @example checkout.run(shop, emptyCart); // { value, state, log }
 */
export interface ReaderWriterState<R, W, S, A> extends Yields<Step<"ReaderWriterState", R, S, W>, A> {
  /** Transforms the result. */
  map<B>(f: (value: A) => B): ReaderWriterState<R, W, S, B>;
  /** Goes on with another program, in the same environment and from the state that this one leaves. */
  flatMap<B, R2 = R, W2 = W>(f: (value: A) => ReaderWriterState<R2, W2, S, B>): ReaderWriterState<R & R2, W | W2, S, B>;
  /** Supplies the environment and the first state, and gives the result, the last state and the log. */
  run(environment: R, initial: S): { value: A; state: S; log: W[] };
}

class CombinedProgram extends Program {
  run(environment: unknown, initial: unknown): unknown {
    const { value, state, log } = interpret("ReaderWriterState", this, environment, initial);
    return { value, state, log };
  }
}

const combined = /* @__PURE__ */ builder(CombinedProgram);

export const ReaderWriterState = {
  /**
   * Gives a value and does nothing else.
   * @example ReaderWriterState.of(1).run(undefined, 0); // { value: 1, state: 0, log: [] }
   */
  of: <A, R = unknown, W = never, S = unknown>(value: A): ReaderWriterState<R, W, S, A> => combined("of", value),
  /**
   * A generator block whose steps may be any mix of Reader, Writer and State.
   * @example ReaderWriterState.gen(function* () { yield* Writer.tell("reset"); yield* State.put(0); });
   */
  gen: <Y extends AnyStep<"Reader" | "Writer" | "State" | "ReaderWriterState">, A>(
    block: () => Generator<Y, A, unknown>,
  ): ReaderWriterState<EnvironmentOf<Y>, LogOf<Y>, StateOf<Y>, A> => combined("gen", block),
};
