/*! FP Lantern runtime: state. MIT licence. */

import type { Block, Yields } from "./block.js";
import { interpret } from "./interpreter.js";
import type { AnyStep, StateOf, Step } from "./program.js";
import { builder, Program } from "./program.js";

/**
 * A program that reads and replaces a state `S` and gives an `A`.
 * @example State.modify<number>((n) => n + 1).run(0); // { value: undefined, state: 1 }
 */
export interface State<S, A> extends Yields<Step<"State", unknown, S, never>, A> {
  /** Transforms the result. */
  map<B>(f: (value: A) => B): State<S, B>;
  /** Goes on with another program, from the state that this one leaves. */
  flatMap<B>(f: (value: A) => State<S, B>): State<S, B>;
  flatMap<S2, B>(this: State<unknown, A>, f: (value: A) => State<S2, B>): State<S2, B>;
  /** Supplies the first state, and gives the result with the last state. */
  run(initial: S): { value: A; state: S };
}

class StateProgram extends Program {
  run(initial: unknown): unknown {
    const { value, state } = interpret("State", this, undefined, initial);
    return { value, state };
  }
}

const state = /* @__PURE__ */ builder(StateProgram);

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
   * A program from a function that gives a result and the next state.
   * @example const nextId = State.from((n: number) => ({ value: `id-${n}`, state: n + 1 }));
   */
  from: <S, A>(f: (current: S) => { value: A; state: S }): State<S, A> => state("transition", f),
  /**
   * Runs a step for each item, in constant stack and heap. The source is a function so that nothing holds on to the
   * items already seen, and so that the program can be run again.
   * @example State.fold(() => LazyList.range(0, 1e7), 0, (count, n) => State.put(n).map(() => count + 1));
   */
  fold: <T, S, A>(source: () => Iterable<T>, zero: A, step: (result: A, item: T) => State<S, A>): State<S, A> => {
    const start = (): Iterable<T> => {
      const iterator = source()[Symbol.iterator]();
      return { [Symbol.iterator]: () => iterator };
    };
    return state("gen", function* (): Block {
      let result = zero;
      for (const item of start()) result = (yield step(result, item)) as A;
      return result;
    });
  },
  /**
   * A state program written as a generator, where `yield*` runs a step.
   * @example State.gen(function* () { yield* State.put(1); return yield* State.get<number>(); });
   */
  gen: <Y extends AnyStep<"State">, A>(block: () => Generator<Y, A, unknown>): State<StateOf<Y>, A> =>
    state("gen", block),
};
