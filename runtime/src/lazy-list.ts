/*! FP Lantern runtime: lazy-list. MIT licence. */

import { lazy } from "./lazy.js";
import { Option } from "./option.js";

/**
 * A list that may be endless. Each element is computed when it is first needed, and kept while the list is held.
 * @example LazyList.iterate(1, (n) => n * 2).take(4).toArray(); // [1, 2, 4, 8]
 */
export interface LazyList<A> extends Iterable<A> {
  /** The first element. */
  head(): Option<A>;
  /** Transforms each element. */
  map<B>(f: (element: A) => B): LazyList<B>;
  /** Replaces each element with a list. */
  flatMap<B>(f: (element: A) => Iterable<B>): LazyList<B>;
  /** Keeps the elements that pass the test. */
  filter<B extends A>(test: (element: A) => element is B): LazyList<B>;
  filter(test: (element: A) => boolean): LazyList<A>;
  /** Combines the elements at the same places, up to the end of the shorter list. */
  zipWith<B, C>(other: LazyList<B>, f: (a: A, b: B) => C): LazyList<C>;
  /** The first `count` elements. */
  take(count: number): LazyList<A>;
  /** The elements before the first that fails the test. */
  takeWhile(test: (element: A) => boolean): LazyList<A>;
  /** All but the first `count` elements. */
  drop(count: number): LazyList<A>;
  /** Every element. It never returns for an endless list. */
  toArray(): A[];
}

type Cell<A> = readonly [head: A, tail: List<A>] | undefined;

class List<A> implements LazyList<A> {
  readonly force: () => Cell<A>;
  constructor(compute: () => Cell<A>) {
    this.force = lazy(compute);
  }
  [Symbol.iterator](): Iterator<A> {
    return iteratorFrom(this);
  }
  head(): Option<A> {
    return Option.fromNullable(this.force()).map(([head]) => head);
  }
  map<B>(f: (element: A) => B): LazyList<B> {
    return this.flatMap((element) => [f(element)]);
  }
  flatMap<B>(f: (element: A) => Iterable<B>): LazyList<B> {
    return flatten(this, undefined, f);
  }
  filter<B extends A>(test: (element: A) => element is B): LazyList<B>;
  filter(test: (element: A) => boolean): LazyList<A>;
  filter(test: (element: A) => boolean): LazyList<A> {
    return this.flatMap((element) => (test(element) ? [element] : []));
  }
  zipWith<B, C>(other: LazyList<B>, f: (a: A, b: B) => C): List<C> {
    return new List(() => {
      const mine = this.force();
      const theirs = mine && (other as List<B>).force();
      return mine && theirs && [f(mine[0], theirs[0]), mine[1].zipWith(theirs[1], f)];
    });
  }
  take(count: number): List<A> {
    return new List(() => {
      const cell = count >= 1 ? this.force() : undefined;
      return cell && [cell[0], cell[1].take(count - 1)];
    });
  }
  takeWhile(test: (element: A) => boolean): List<A> {
    return new List(() => {
      const cell = this.force();
      return cell && test(cell[0]) ? [cell[0], cell[1].takeWhile(test)] : undefined;
    });
  }
  drop(count: number): LazyList<A> {
    return dropping(this, count);
  }
  toArray(): A[] {
    return Array.from(this);
  }
}

// These three move their parameter along the list, so that they do not hold the elements that they have passed.

function iteratorFrom<A>(rest: List<A>): Iterator<A> {
  return {
    next() {
      const cell = rest.force();
      if (!cell) return { done: true, value: undefined };
      rest = cell[1];
      return { done: false, value: cell[0] };
    },
  };
}

function flatten<A, B>(rest: List<A>, inner: Iterator<B> | undefined, f: (element: A) => Iterable<B>): List<B> {
  return new List(() => {
    for (;;) {
      const next = inner?.next();
      if (next && !next.done) return [next.value, flatten(rest, inner, f)];
      const cell = rest.force();
      if (!cell) return undefined;
      inner = f(cell[0])[Symbol.iterator]();
      rest = cell[1];
    }
  });
}

function dropping<A>(rest: List<A>, count: number): List<A> {
  return new List(() => {
    for (; count >= 1; count--) {
      const cell = rest.force();
      if (!cell) return undefined;
      rest = cell[1];
    }
    return rest.force();
  });
}

function unfold<S, A>(seed: S, step: (seed: S) => Option<readonly [A, S]>): LazyList<A> {
  return new List(() =>
    step(seed)
      .map(([head, next]) => [head, unfold(next, step) as List<A>] as const)
      .toUndefined(),
  );
}

function cons<A>(head: A, tail: () => LazyList<A>): LazyList<A> {
  return new List(() => [head, new List(() => (tail() as List<A>).force())]);
}

function iterate<A>(first: A, next: (previous: A) => A): LazyList<A> {
  return cons(first, () => iterate(next(first), next));
}

function range(start: number, end = Infinity): List<number> {
  return new List(() => (start < end ? [start, range(start + 1, end)] : undefined));
}

const from = <A = never>(items: Iterable<A>): LazyList<A> => range(0, 1).flatMap(() => items);

export const LazyList = {
  /**
   * A list of one element.
   * @example LazyList.of(1);
   */
  of: <A>(element: A): LazyList<A> => from([element]),
  /**
   * A list of the items, which are read as they are needed.
   * @example LazyList.from([1, 2, 3]);
   */
  from,
  /**
   * An element before a list that is computed later, and so may refer to the whole.
   * @example const ones: LazyList<number> = LazyList.cons(1, () => ones);
   */
  cons,
  /**
   * `first`, `next(first)` and so on, without end.
   * @example LazyList.iterate(1, (n) => n * 2);
   */
  iterate,
  /**
   * From `start` up to, but not including, `end`. With no `end` it is endless.
   * @example LazyList.range(0, 3).toArray(); // [0, 1, 2]
   */
  range: range as (start: number, end?: number) => LazyList<number>,
  /**
   * Grows a list from a seed, until `step` gives None.
   * @example LazyList.unfold(3, (n) => (n > 0 ? Option.some([n, n - 1] as const) : Option.none()));
   */
  unfold,
};
