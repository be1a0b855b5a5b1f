/*! FP Lantern runtime: currying. MIT licence. */

/**
 * A function that takes its arguments in any number of calls.
 * @example const add: Curried<[number, number], number> = curry((a: number, b: number) => a + b);
 */
export type Curried<P extends unknown[], R> = Taking<P, [], R>;

/** One overload for each number of arguments. The last takes one, so that it is what a callback is taken to be. */
type Taking<P extends unknown[], Later extends unknown[], R> = P extends [...infer Init, infer Last]
  ? ((...args: P) => Later extends [] ? R : Curried<Later, R>) & Taking<Init, [Last, ...Later], R>
  : unknown;

/** The number of arguments is read from `length`, which does not count them all if some are optional. */
type FixedArity<P extends unknown[]> = number extends P["length"]
  ? never
  : P["length"] extends Required<P>["length"]
    ? P extends []
      ? never
      : unknown
    : never;

/**
 * Lets a function with only required parameters be called with them all, or with a few at a time.
 * @example const add = curry((a: number, b: number) => a + b); add(1, 2); add(1)(2);
 */
export function curry<P extends unknown[], R>(f: ((...args: P) => R) & FixedArity<P>): Curried<P, R>;
export function curry(f: (...args: unknown[]) => unknown): unknown {
  const waiting =
    (given: unknown[]) =>
    (...more: unknown[]): unknown => {
      const args = [...given, ...more].slice(0, f.length);
      return args.length < f.length ? waiting(args) : f(...args);
    };
  return waiting([]);
}

/**
 * Fixes a function's first arguments.
 * @example const increment = partial(add, 1);
 */
export function partial<Given extends unknown[], Rest extends unknown[], R>(
  f: (...args: [...Given, ...Rest]) => R,
  ...given: Given
): (...rest: Rest) => R {
  return (...rest) => f(...given, ...rest);
}

/**
 * Makes a function take its arguments as one tuple.
 * @example pairs.map(tupled(add));
 */
export function tupled<P extends unknown[], R>(f: (...args: P) => R): (args: Readonly<P>) => R {
  return (args) => f(...(args as P));
}

/**
 * Makes a function of one tuple take separate arguments.
 * @example untupled(([a, b]: [number, number]) => a + b)(1, 2); // 3
 */
export function untupled<P extends readonly unknown[], R>(f: (args: P) => R): (...args: P) => R {
  return (...args) => f(args);
}
