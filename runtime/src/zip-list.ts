/*! FP Lantern runtime: zip-list. MIT licence. */

import { LazyList } from "./lazy-list.js";

/**
 * A list whose applicative pairs elements by place, where an ordinary list's would pair each with each.
 * @example Applicative.zipList.ap(ZipList.from([Math.abs, Math.sign]), ZipList.from([-2, -3])); // 2, -1
 */
export interface ZipList<A> {
  readonly items: LazyList<A>;
}

export const ZipList = {
  /**
   * The value, repeated without end, so that zipping with it shortens nothing.
   * @example ZipList.of(1).items.take(2).toArray(); // [1, 1]
   */
  of: <A>(value: A): ZipList<A> => {
    const items: LazyList<A> = LazyList.cons(value, () => items);
    return { items };
  },
  /**
   * A ZipList of the items.
   * @example ZipList.from([1, 2, 3]);
   */
  from: <A = never>(items: Iterable<A>): ZipList<A> => ({ items: LazyList.from(items) }),
};
