/*! FP Lantern runtime: rng. MIT licence. */

import type { NonEmptyList } from "./non-empty-list.js";
import { State } from "./state.js";
import type { Kind } from "./type-classes.js";
import { monadFrom } from "./type-classes.js";

/**
 * The state of the generator: plain data, which can be saved and resumed.
 * @example const seed: Seed = Rng.seed(42);
 */
export type Seed = readonly [number, number, number, number];

/**
 * A random value that is the same for the same seed. It is a State, so `State.gen` is its do-notation. Not for secrets.
 * @example Rng.int(1, 7).run(Rng.seed(42)).value;
 */
export type Rng<A> = State<Seed, A>;

interface RngKind extends Kind {
  readonly type: Rng<this["value"]>;
}

/** One step of the Small Fast Counting generator, sfc32: 32 bits, and the next state. */
function advance([a, b, c, counter]: Seed): { value: number; state: Seed } {
  const sum = (a + b + counter) | 0;
  return {
    value: sum >>> 0,
    state: [b ^ (b >>> 9), (c + (c << 3)) | 0, (((c << 21) | (c >>> 11)) + sum) | 0, (counter + 1) | 0],
  };
}

function seed(value: number): Seed {
  if (!Number.isSafeInteger(value)) throw new RangeError(`A seed is a whole number, not ${value}.`);
  let state: Seed = [0, value | 0, Math.floor(value / 2 ** 32) | 0, 1];
  // Close seeds would start with close values.
  for (let round = 0; round < 12; round++) state = advance(state).state;
  return state;
}

const float = (): Rng<number> =>
  State.from((current: Seed) => {
    const high = advance(current);
    const low = advance(high.state);
    return { value: ((high.value >>> 11) * 2 ** 32 + low.value) / 2 ** 53, state: low.state };
  });

function int(start: number, end: number): Rng<number> {
  if (![start, end, end - start].every(Number.isSafeInteger) || start >= end) {
    throw new RangeError(`There is no range of whole numbers from ${start} up to ${end}.`);
  }
  return float().map((fraction) => start + Math.floor(fraction * (end - start)));
}

const monad = /* @__PURE__ */ monadFrom<RngKind>({
  of: (value) => State.of(value),
  flatMap: (rng, f) => rng.flatMap(f),
});

export const Rng = {
  /**
   * The first state, from a whole number.
   * @example Rng.float().run(Rng.seed(42));
   */
  seed,
  /**
   * A number from 0 up to, but not including, 1.
   * @example Rng.float().map((x) => x < 0.5);
   */
  float,
  /**
   * A whole number from `start` up to, but not including, `end`.
   * @example const die = Rng.int(1, 7);
   */
  int,
  /**
   * One of the items.
   * @example Rng.pick(["heads", "tails"]);
   */
  pick: <A>(items: NonEmptyList<A>): Rng<A> => int(0, items.length).map((index) => items[index] as A),
  /**
   * Draws `count` times.
   * @example Rng.fill(10, die);
   */
  fill: <A>(count: number, rng: Rng<A>): Rng<A[]> => monad.replicate(count, rng),
  /**
   * Draws until a value passes the test.
   * @example Rng.iterateUntil(Rng.float(), (x) => x < 0.1);
   */
  iterateUntil: <A>(rng: Rng<A>, test: (value: A) => boolean): Rng<A> => monad.iterateUntil(rng, test),
};
