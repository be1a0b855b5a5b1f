/*! FP Lantern runtime: monoid. MIT licence. */

import type { NonEmptyList } from "./non-empty-list.js";
import { Option } from "./option.js";
import type { Order } from "./order.js";

/**
 * An associative way to make two values one.
 * @example const longer: Semigroup<string> = Semigroup.max(Order.by((text) => text.length));
 */
export interface Semigroup<A> {
  readonly combine: (a: A, b: A) => A;
}

/**
 * A semigroup with a value that changes nothing.
 * @example Monoid.sum.combineAll([1, 2, 3]); // 6
 */
export interface Monoid<A> extends Semigroup<A> {
  readonly empty: A;
  /** Combines any number of values, in order. */
  readonly combineAll: (values: Iterable<A>) => A;
}

function from<A>(empty: A, combine: (a: A, b: A) => A): Monoid<A> {
  const combineAll = (values: Iterable<A>): A => {
    let result = empty;
    for (const value of values) result = combine(result, value);
    return result;
  };
  return { empty, combine, combineAll };
}

export const Semigroup = {
  /**
   * The greater value, or the first of two equals.
   * @example Semigroup.max<number>(Order.natural).combine(1, 2); // 2
   */
  max: <A>(order: Order<A>): Semigroup<A> => ({ combine: (a, b) => (order(a, b) < 0 ? b : a) }),
  /**
   * The lesser value, or the first of two equals.
   * @example Semigroup.min<number>(Order.natural).combine(1, 2); // 1
   */
  min: <A>(order: Order<A>): Semigroup<A> => ({ combine: (a, b) => (order(a, b) > 0 ? b : a) }),
  /**
   * For lists that each hold equals: the greater list, or both if they tie.
   * @example Semigroup.maximums(byScore).combine([ann], [bob]);
   */
  maximums: <A>(order: Order<A>): Semigroup<NonEmptyList<A>> => ({
    combine: (a, b) => {
      const comparison = order(a[0], b[0]);
      return comparison === 0 ? [...a, ...b] : comparison > 0 ? a : b;
    },
  }),
};

export const Monoid = {
  /**
   * A monoid from its empty value and its operation.
   * @example Monoid.from(true, (a, b) => a && b);
   */
  from,
  /**
   * Numbers, added.
   * @example Monoid.sum.combine(1, 2); // 3
   */
  sum: /* @__PURE__ */ from(0, (a, b) => a + b),
  /**
   * Numbers, multiplied.
   * @example Monoid.product.empty; // 1
   */
  product: /* @__PURE__ */ from(1, (a, b) => a * b),
  /**
   * Strings, joined.
   * @example Monoid.string.combine("a", "b"); // "ab"
   */
  string: /* @__PURE__ */ from("", (a, b) => a + b),
  /**
   * Arrays, concatenated. `combineAll` takes linear time.
   * @example Monoid.array<number>().combine([1], [2]); // [1, 2]
   */
  array: <A>(): Monoid<readonly A[]> => ({
    empty: [],
    combine: (a, b) => [...a, ...b],
    combineAll: (values) => Array.from(values).flatMap((value) => value),
  }),
  /**
   * Any semigroup as a monoid, with None as the empty value.
   * @example Monoid.option(Semigroup.max<number>(Order.natural));
   */
  option: <A>({ combine }: Semigroup<A>): Monoid<Option<A>> =>
    from(Option.none<A>(), (a, b) =>
      a.isSome() && b.isSome() ? Option.some(combine(a.value, b.value)) : a.orElse(() => b),
    ),
  /**
   * Tuples, combined place by place.
   * @example Monoid.tuple(Monoid.sum, Monoid.string).combine([1, "a"], [2, "b"]); // [3, "ab"]
   */
  tuple: <T extends unknown[]>(...monoids: { [K in keyof T]: Monoid<T[K]> }): Monoid<T> =>
    from(
      monoids.map(({ empty }) => empty) as T,
      (a, b) => monoids.map(({ combine }, index) => combine(a[index], b[index])) as T,
    ),
};
