/*! FP Lantern runtime: order. MIT licence. */

/**
 * A comparison as `Array.sort` takes it: negative, zero or positive.
 * @example users.sort(Order.by((user) => user.age));
 */
export type Order<A> = (a: A, b: A) => number;

type Comparable = number | bigint | string | boolean | Date;

function natural<A extends Comparable>(a: A, b: A): number {
  // NaN compares with nothing, so it is put first to keep the order total.
  return a < b ? -1 : a > b ? 1 : Number(isUnordered(b)) - Number(isUnordered(a));
}

const isUnordered = (value: Comparable): boolean => Number.isNaN(value.valueOf());

function by<A, K extends Comparable>(key: (value: A) => K): Order<A>;
function by<A, K>(key: (value: A) => K, order: Order<K>): Order<A>;
function by<A>(key: (value: A) => Comparable, order: Order<Comparable> = natural): Order<A> {
  return (a, b) => order(key(a), key(b));
}

export const Order = {
  /**
   * The order of `<`, for numbers, bigints, strings, booleans and dates.
   * @example [10, 9].sort(Order.natural); // [9, 10]
   */
  natural,
  /**
   * Orders by a key.
   * @example Order.by((user: User) => user.age);
   */
  by,
  /**
   * The opposite order.
   * @example Order.reverse(byAge);
   */
  reverse:
    <A>(order: Order<A>): Order<A> =>
    (a, b) =>
      order(b, a),
  /**
   * Each order breaks the ties of those before it.
   * @example Order.combine(byAge, byName);
   */
  combine:
    <A>(...orders: Order<A>[]): Order<A> =>
    (a, b) =>
      orders.reduce((result, order) => result || order(a, b), 0),
};
