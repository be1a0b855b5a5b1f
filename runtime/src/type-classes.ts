/*! FP Lantern runtime: type-classes. MIT licence. */

/**
 * A type with one parameter left open. Extend it, and write the type with `this["value"]` in that place.
 * @example interface BoxKind extends Kind { readonly type: Box<this["value"]> }
 */
export interface Kind {
  readonly value: unknown;
  readonly type: unknown;
}

/**
 * The type that a Kind gives for `A`.
 * @example type Boxed = Apply<BoxKind, number>; // Box<number>
 */
export type Apply<F extends Kind, A> = (F & { readonly value: A })["type"];

/**
 * A type that can be mapped. Every Applicative and Monad is one.
 * @example const functor: Functor<BoxKind> = boxMonad;
 */
export interface Functor<F extends Kind> {
  /** Transforms the value inside. */
  readonly map: <A, B>(fa: Apply<F, A>, f: (a: A) => B) => Apply<F, B>;
}

interface ApplicativeCore<F extends Kind> {
  /** Wraps a plain value. */
  readonly of: <A>(value: A) => Apply<F, A>;
  /** Combines two. */
  readonly map2: <A, B, C>(fa: Apply<F, A>, fb: Apply<F, B>, f: (a: A, b: B) => C) => Apply<F, C>;
}

export interface Applicative<F extends Kind> extends Functor<F>, ApplicativeCore<F> {
  /** Combines three. */
  readonly map3: <A, B, C, D>(
    fa: Apply<F, A>,
    fb: Apply<F, B>,
    fc: Apply<F, C>,
    f: (a: A, b: B, c: C) => D,
  ) => Apply<F, D>;
  /** Applies a wrapped function to a wrapped argument. */
  readonly ap: <A, B>(ff: Apply<F, (a: A) => B>, fa: Apply<F, A>) => Apply<F, B>;
  /** Takes a step for each item, in order, and collects the results. */
  readonly traverse: <T, A>(items: readonly T[], f: (item: T, index: number) => Apply<F, A>) => Apply<F, A[]>;
  /** Turns a list of steps into one step that gives a list. */
  readonly sequence: <A>(steps: readonly Apply<F, A>[]) => Apply<F, A[]>;
  /** Takes the same step `count` times. */
  readonly replicate: <A>(count: number, step: Apply<F, A>) => Apply<F, A[]>;
}

interface MonadCore<F extends Kind> extends Pick<ApplicativeCore<F>, "of"> {
  /** Goes on with a step that depends on the value. */
  readonly flatMap: <A, B>(fa: Apply<F, A>, f: (a: A) => Apply<F, B>) => Apply<F, B>;
}

export interface Monad<F extends Kind> extends Applicative<F>, MonadCore<F> {
  /** Repeats a step until its value passes the test, and gives that value. */
  readonly iterateUntil: <A>(step: Apply<F, A>, test: (value: A) => boolean) => Apply<F, A>;
}

// Inside, the wrapped type is opaque: the interfaces above carry the types.
interface Opaque extends Kind {
  readonly type: unknown;
}

/** Joins two runs of steps. The second is a function so that a monad can skip it. */
type Join = (first: unknown, second: () => unknown) => unknown;

function derive({ of, map2 }: ApplicativeCore<Opaque>, join: Join): Applicative<Opaque> {
  const map = <A, B>(fa: unknown, f: (a: A) => B): unknown => map2(fa, of(undefined), (a: A) => f(a));
  const traverse = <T>(items: readonly T[], f: (item: T, index: number) => unknown): unknown => {
    // Halving keeps the stack logarithmic for any type, whether or not its own flatMap is stack-safe.
    const between = (start: number, end: number): unknown => {
      if (end - start === 1) return map(f(items[start] as T, start), (value) => [value]);
      const middle = (start + end) >>> 1;
      return join(between(start, middle), () => between(middle, end));
    };
    return items.length === 0 ? map(of(undefined), () => []) : between(0, items.length);
  };
  return {
    of,
    map,
    map2,
    traverse,
    map3: <A, B, C, D>(fa: unknown, fb: unknown, fc: unknown, f: (a: A, b: B, c: C) => D) =>
      map2(
        map2(fa, fb, (a: A, b: B) => [a, b]),
        fc,
        ([a, b]: [A, B], c: C) => f(a, b, c),
      ),
    ap: (ff, fa) => map2(ff, fa, (f: (a: unknown) => unknown, a) => f(a)),
    sequence: (steps) => traverse(steps, (step) => step),
    replicate: (count, step) => {
      if (!Number.isInteger(count) || count < 0) throw new RangeError(`A step cannot be taken ${count} times.`);
      return traverse(Array.from({ length: count }), () => step);
    },
  };
}

export function applicativeFrom<F extends Kind>(core: ApplicativeCore<F>): Applicative<F>;
export function applicativeFrom(core: ApplicativeCore<Opaque>): unknown {
  return derive(core, (first, second) => core.map2(first, second(), (a: unknown[], b: unknown[]) => a.concat(b)));
}

export function monadFrom<F extends Kind>(core: MonadCore<F>): Monad<F>;
export function monadFrom({ of, flatMap }: MonadCore<Opaque>): unknown {
  const map2 = <A, B, C>(fa: unknown, fb: unknown, f: (a: A, b: B) => C): unknown =>
    flatMap(fa, (a: A) => flatMap(fb, (b: B) => of(f(a, b))));
  const join: Join = (first, second) =>
    flatMap(first, (a: unknown[]) => flatMap(second(), (b: unknown[]) => of(a.concat(b))));

  const iterateUntil = (step: unknown, test: (value: unknown) => boolean): unknown => {
    type Attempt = { readonly value: unknown; readonly passed: boolean };
    const once = flatMap(step, (value) => of({ value, passed: test(value) }));
    // Each round allows twice the attempts of the last, so the stack grows with their logarithm.
    const attempts = (round: number): unknown =>
      round === 0
        ? once
        : flatMap(attempts(round - 1), (last: Attempt) => (last.passed ? of(last) : attempts(round - 1)));
    const from = (round: number): unknown =>
      flatMap(attempts(round), (last: Attempt) => (last.passed ? of(last.value) : from(round + 1)));
    return from(0);
  };
  return {
    ...derive({ of, map2 }, join),
    map: (fa: unknown, f: (a: unknown) => unknown) => flatMap(fa, (a) => of(f(a))),
    flatMap,
    iterateUntil,
  };
}
