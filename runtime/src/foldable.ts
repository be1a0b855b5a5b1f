/*! FP Lantern runtime: foldable. MIT licence. */

import type { Monoid } from "./monoid.js";
import { Semigroup } from "./monoid.js";
import { NonEmptyList } from "./non-empty-list.js";
import { Option } from "./option.js";
import type { Order } from "./order.js";

function* mapped<A, B>(items: Iterable<A>, f: (item: A) => B): Iterable<B> {
  for (const item of items) yield f(item);
}

function reduce<A>(items: Iterable<A>, { combine }: Semigroup<A>): Option<A> {
  let result = Option.none<A>();
  for (const item of items) result = Option.some(result.isSome() ? combine(result.value, item) : item);
  return result;
}

/** Folds over anything iterable. */
export const Foldable = {
  /**
   * Maps each item into a monoid, and combines them.
   * @example Foldable.foldMap(["a", "bc"], Monoid.sum, (text) => text.length); // 3
   */
  foldMap: <A, M>(items: Iterable<A>, monoid: Monoid<M>, f: (item: A) => M): M => monoid.combineAll(mapped(items, f)),
  /**
   * Combines the items, or gives None if there are none.
   * @example Foldable.reduce([1, 2], Monoid.sum); // Some 3
   */
  reduce,
  /**
   * The first of the greatest items.
   * @example Foldable.maximum(users, byAge);
   */
  maximum: <A>(items: Iterable<A>, order: Order<A>): Option<A> => reduce(items, Semigroup.max(order)),
  /**
   * All the greatest items, in order.
   * @example Foldable.maximums(users, byAge);
   */
  maximums: <A>(items: Iterable<A>, order: Order<A>): Option<NonEmptyList<A>> => {
    let best: A[] = [];
    for (const item of items) {
      const comparison = NonEmptyList.isNonEmpty(best) ? order(item, best[0]) : 1;
      if (comparison > 0) best = [item];
      else if (comparison === 0) best.push(item);
    }
    return NonEmptyList.fromArray(best);
  },
};
