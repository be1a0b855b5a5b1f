/*! FP Lantern runtime: non-empty-list. MIT licence. */

import { Option } from "./option.js";

/**
 * An array with at least one element.
 * @example const [first]: NonEmptyList<string> = ["a", "b"]; // first is a string, with no check
 */
export type NonEmptyList<A> = readonly [A, ...A[]];

const isNonEmpty = <A>(items: readonly A[]): items is NonEmptyList<A> => items.length > 0;

export const NonEmptyList = {
  /**
   * A list of the arguments.
   * @example NonEmptyList.of(1, 2, 3);
   */
  of: <A>(head: A, ...tail: A[]): NonEmptyList<A> => [head, ...tail],
  /**
   * The array, or None if it is empty.
   * @example NonEmptyList.fromArray([]); // None
   */
  fromArray: <A>(items: readonly A[]): Option<NonEmptyList<A>> => Option.some(items).filter(isNonEmpty),
  /**
   * Narrows an array.
   * @example if (NonEmptyList.isNonEmpty(errors)) report(errors[0]);
   */
  isNonEmpty,
  /**
   * Puts an element before an array.
   * @example NonEmptyList.cons(0, [1, 2]); // [0, 1, 2]
   */
  cons: <A, B>(head: A, tail: readonly B[]): NonEmptyList<A | B> => [head, ...tail],
  /**
   * Puts an array after a list.
   * @example NonEmptyList.append([1], [2, 3]); // [1, 2, 3]
   */
  append: <A, B>(list: NonEmptyList<A>, more: readonly B[]): NonEmptyList<A | B> => [...list, ...more],
  /**
   * The first element.
   * @example NonEmptyList.head([1, 2]); // 1
   */
  head: <A>(list: NonEmptyList<A>): A => list[0],
  /**
   * All but the first element.
   * @example NonEmptyList.tail([1, 2]); // [2]
   */
  tail: <A>(list: NonEmptyList<A>): A[] => list.slice(1),
  /**
   * `Array.map`, keeping the type.
   * @example NonEmptyList.map([1, 2], String); // ["1", "2"]
   */
  map: <A, B>(list: NonEmptyList<A>, f: (element: A) => B): NonEmptyList<B> =>
    list.map((element) => f(element)) as [B, ...B[]],
};
