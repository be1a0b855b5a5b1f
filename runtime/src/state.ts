/*! FP Lantern runtime: state. MIT licence. */

import { interpret } from "./interpreter.js";
import { builder, Program } from "./program.js";
import type { AnyStep, StateOf, Step } from "./program.js";

/**
 * A program that reads and replaces a state `S` and gives an `A`.
 * @example State.modify<number>((n) => n + 1).run(0); // { value: undefined, state: 1 }
 */
export interface State<in out S, out A> {
  /** Transforms the result. */
  map<B>(f: (value: A) => B): State<S, B>;
  /** Goes on with another program, from the state that this one leaves. */
  flatMap<B>(f: (value: A) => State<S, B>): State<S, B>;
  flatMap<S2, B>(this: State<unknown, A>, f: (value: A) => State<S2, B>): State<S2, B>;
  /** Supplies the first state, and gives the result with the last state. */
  run(initial: S): { value: A; state: S };
  [Symbol.iterator](): Generator<Step<"State", unknown, S, never>, A, unknown>;
}

class StateProgram extends Program {
  run(initial: unknown): unknown {
    const { value, state } = interpret("State", this, undefined, initial);
    return { value, state };
  }
}

const state = builder(StateProgram);

export const State = {
  /**
   * Gives a value and leaves the state alone.
   * @example State.of("done").run(0); // { value: "done", state: 0 }
   */
  of: <A, S = unknown>(value: A): State<S, A> => state("of", value),
  /**
   * Gives the state.
   * @example State.get<number>().run(3); // { value: 3, state: 3 }
   */
  get: <S>(): State<S, S> => state("get"),
  /**
   * Replaces the state.
   * @example State.put(9).run(3); // { value: undefined, state: 9 }
   */
  put: <S>(next: S): State<S, void> => state("put", next),
  /**
   * Transforms the state.
   * @example State.modify<number>((n) => n + 1);
   */
  modify: <S>(f: (current: S) => S): State<S, void> => state("modify", f),
  /**
   * A state program written as a generator, where `yield*` runs a step.
   * @example State.gen(function* () { yield* State.put(1); return yield* State.get<number>(); });
   */
  gen: <Y extends AnyStep<"State">, A>(block: () => Generator<Y, A, unknown>): State<StateOf<Y>, A> =>
    state("gen", block),
};
