/*! FP Lantern runtime: composition. MIT licence. */

type Stage = (...args: unknown[]) => unknown;

/**
 * Passes a value through up to eight functions, from left to right.
 * @example pipe(" a ", (text) => text.trim(), (text) => text.length); // 1
 */
export function pipe<A, B>(value: A, ab: (a: A) => B): B;
export function pipe<A, B, C>(value: A, ab: (a: A) => B, bc: (b: B) => C): C;
export function pipe<A, B, C, D>(value: A, ab: (a: A) => B, bc: (b: B) => C, cd: (c: C) => D): D;
export function pipe<A, B, C, D, E>(value: A, ab: (a: A) => B, bc: (b: B) => C, cd: (c: C) => D, de: (d: D) => E): E;
export function pipe<A, B, C, D, E, F>(
  value: A,
  ab: (a: A) => B,
  bc: (b: B) => C,
  cd: (c: C) => D,
  de: (d: D) => E,
  ef: (e: E) => F,
): F;
export function pipe<A, B, C, D, E, F, G>(
  value: A,
  ab: (a: A) => B,
  bc: (b: B) => C,
  cd: (c: C) => D,
  de: (d: D) => E,
  ef: (e: E) => F,
  fg: (f: F) => G,
): G;
export function pipe<A, B, C, D, E, F, G, H>(
  value: A,
  ab: (a: A) => B,
  bc: (b: B) => C,
  cd: (c: C) => D,
  de: (d: D) => E,
  ef: (e: E) => F,
  fg: (f: F) => G,
  gh: (g: G) => H,
): H;
export function pipe<A, B, C, D, E, F, G, H, I>(
  value: A,
  ab: (a: A) => B,
  bc: (b: B) => C,
  cd: (c: C) => D,
  de: (d: D) => E,
  ef: (e: E) => F,
  fg: (f: F) => G,
  gh: (g: G) => H,
  hi: (h: H) => I,
): I;
export function pipe(value: unknown, ...stages: Stage[]): unknown {
  return stages.reduce((result, stage) => stage(result), value);
}

/**
 * Joins up to eight functions from left to right. The first may take any arguments.
 * @example const size = flow((text: string) => text.trim(), (text) => text.length);
 */
export function flow<A extends unknown[], B, C>(ab: (...args: A) => B, bc: (b: B) => C): (...args: A) => C;
export function flow<A extends unknown[], B, C, D>(
  ab: (...args: A) => B,
  bc: (b: B) => C,
  cd: (c: C) => D,
): (...args: A) => D;
export function flow<A extends unknown[], B, C, D, E>(
  ab: (...args: A) => B,
  bc: (b: B) => C,
  cd: (c: C) => D,
  de: (d: D) => E,
): (...args: A) => E;
export function flow<A extends unknown[], B, C, D, E, F>(
  ab: (...args: A) => B,
  bc: (b: B) => C,
  cd: (c: C) => D,
  de: (d: D) => E,
  ef: (e: E) => F,
): (...args: A) => F;
export function flow<A extends unknown[], B, C, D, E, F, G>(
  ab: (...args: A) => B,
  bc: (b: B) => C,
  cd: (c: C) => D,
  de: (d: D) => E,
  ef: (e: E) => F,
  fg: (f: F) => G,
): (...args: A) => G;
export function flow<A extends unknown[], B, C, D, E, F, G, H>(
  ab: (...args: A) => B,
  bc: (b: B) => C,
  cd: (c: C) => D,
  de: (d: D) => E,
  ef: (e: E) => F,
  fg: (f: F) => G,
  gh: (g: G) => H,
): (...args: A) => H;
export function flow<A extends unknown[], B, C, D, E, F, G, H, I>(
  ab: (...args: A) => B,
  bc: (b: B) => C,
  cd: (c: C) => D,
  de: (d: D) => E,
  ef: (e: E) => F,
  fg: (f: F) => G,
  gh: (g: G) => H,
  hi: (h: H) => I,
): (...args: A) => I;
export function flow(...stages: Stage[]): Stage {
  return joined(stages);
}

/**
 * Joins up to five functions from right to left. The last may take any arguments.
 * @example const lastButOne = compose(second, reverse);
 */
export function compose<A extends unknown[], B, C>(bc: (b: B) => C, ab: (...args: A) => B): (...args: A) => C;
export function compose<A extends unknown[], B, C, D>(
  cd: (c: C) => D,
  bc: (b: B) => C,
  ab: (...args: A) => B,
): (...args: A) => D;
export function compose<A extends unknown[], B, C, D, E>(
  de: (d: D) => E,
  cd: (c: C) => D,
  bc: (b: B) => C,
  ab: (...args: A) => B,
): (...args: A) => E;
export function compose<A extends unknown[], B, C, D, E, F>(
  ef: (e: E) => F,
  de: (d: D) => E,
  cd: (c: C) => D,
  bc: (b: B) => C,
  ab: (...args: A) => B,
): (...args: A) => F;
// The compiler infers from left to right, so two generic functions stay generic only if the inner one keeps its type.
export function compose<A, B>(ab: (a: A) => B, aa: (a: A) => A): (a: A) => B;
export function compose(...stages: Stage[]): Stage {
  return stages.reduceRight((inner, outer) => joined([inner, outer]));
}

function joined(stages: readonly Stage[]): Stage {
  return (...args) => stages.reduce((inputs, stage) => [stage(...inputs)], args)[0];
}
