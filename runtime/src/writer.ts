/*! FP Lantern runtime: writer. MIT licence. */

import type { Yields } from "./block.js";
import { interpret } from "./interpreter.js";
import type { Monoid } from "./monoid.js";
import type { AnyStep, LogOf, Step } from "./program.js";
import { builder, Program } from "./program.js";

/**
 * A program that logs entries of type `W` and gives an `A`.
 * @example Writer.tell("hello").flatMap(() => Writer.of(1)).run(); // { value: 1, log: ["hello"] }
 */
export interface Writer<W, A> extends Yields<Step<"Writer", unknown, unknown, W>, A> {
  /** Transforms the result. */
  map<B>(f: (value: A) => B): Writer<W, B>;
  /** Goes on with another writer, whose entries follow this one's. */
  flatMap<B, W2 = W>(f: (value: A) => Writer<W2, B>): Writer<W | W2, B>;
  /** Gives the result with the log, oldest entry first. */
  run(): { value: A; log: W[] };
  /** Gives the result with the entries combined into one. */
  runWith<L>(this: Writer<L, A>, monoid: Monoid<L>): { value: A; log: L };
}

class WriterProgram extends Program {
  runWith(monoid: Monoid<unknown>): unknown {
    const { value, log } = this.run();
    return { value, log: monoid.combineAll(log) };
  }
  run(): { value: unknown; log: unknown[] } {
    const { value, log } = interpret("Writer", this, undefined, undefined);
    return { value, log };
  }
}

const writer = /* @__PURE__ */ builder(WriterProgram);

export const Writer = {
  /**
   * Gives a value and logs nothing.
   * @example Writer.of(1).run(); // { value: 1, log: [] }
   */
  of: <A, W = never>(value: A): Writer<W, A> => writer("of", value),
  /**
   * Logs one entry.
   * @example Writer.tell("saved").run().log; // ["saved"]
   */
  tell: <W>(entry: W): Writer<W, void> => writer("tell", entry),
  /**
   * A writer written as a generator, where `yield*` runs a step.
   * @example Writer.gen(function* () { yield* Writer.tell("start"); return 1; });
   */
  gen: <Y extends AnyStep<"Writer">, A>(block: () => Generator<Y, A, unknown>): Writer<LogOf<Y>, A> =>
    writer("gen", block),
};
