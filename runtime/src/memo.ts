/*! FP Lantern runtime: memo. MIT licence. */

import { Option } from "./option.js";
import { State } from "./state.js";

/** A function of one key. `recurse` is its memoized self. */
type Open<K, V> = (key: K, recurse: (key: K) => V) => V;

interface Store<K, V> {
  has(key: K): boolean;
  get(key: K): V | undefined;
  set(key: K, value: V): unknown;
}

function memoized<K, V>(store: Store<K, V>, f: Open<K, V>): (key: K) => V {
  const recurse = (key: K): V => {
    if (store.has(key)) return store.get(key) as V;
    const value = f(key, recurse);
    store.set(key, value);
    return value;
  };
  return recurse;
}

/** One node for each list of arguments, under the node of the list without its last. */
interface Branch<V> {
  result?: { readonly value: V };
  primitives?: Map<unknown, Branch<V>>;
  objects?: WeakMap<object, Branch<V>>;
}

function branchAt<V>(from: Branch<V>, key: unknown): Branch<V> {
  const store: Store<object, Branch<V>> = Object(key) === key
    ? (from.objects ??= new WeakMap())
    : (from.primitives ??= new Map());
  const next = store.get(key as object) ?? {};
  store.set(key as object, next);
  return next;
}

function byArguments<P extends unknown[], V>(f: (...args: P) => V): (...args: P) => V {
  const root: Branch<V> = {};
  return (...args) => {
    const branch = args.reduce<Branch<V>>(branchAt, root);
    return (branch.result ??= { value: f(...args) }).value;
  };
}

/** A Map keeps its keys in the order of insertion, so putting one in again marks it as the latest used. */
function leastRecentlyUsed<K, V>(limit: number): Store<K, V> {
  if (!(limit >= 1)) throw new RangeError(`A memo must hold at least one result, not ${limit}.`);
  const results = new Map<K, V>();
  const set = (key: K, value: V): V => {
    results.delete(key);
    results.set(key, value);
    if (results.size > limit) results.delete(results.keys().next().value as K);
    return value;
  };
  return { has: (key) => results.has(key), get: (key) => set(key, results.get(key) as V), set };
}

/**
 * The immutable table of `Memo.inState`.
 * @example fib(10).run(Memo.emptyTable()).state.size; // 11
 */
export interface MemoTable<K, V> {
  /** How many results it holds. */
  readonly size: number;
  /** The result for a key. */
  get(key: K): Option<V>;
  /** A table with one more result. A key that has one keeps it. */
  add(key: K, value: V): MemoTable<K, V>;
}

/** Tables share one growing Map, and each sees its first `size` entries. Only adding to an older table copies. */
function tableOf<K, V>(shared: Map<K, readonly [place: number, value: V]>, size: number): MemoTable<K, V> {
  const table: MemoTable<K, V> = {
    size,
    get: (key) =>
      Option.fromNullable(shared.get(key))
        .filter(([place]) => place < size)
        .map(([, value]) => value),
    add: (key, value) => {
      if (table.get(key).isSome()) return table;
      const own = shared.size === size ? shared : new Map([...shared].slice(0, size));
      return tableOf(own.set(key, [size, value]), size + 1);
    },
  };
  return table;
}

function inState<K, V>(f: Open<K, State<MemoTable<K, V>, V>>): (key: K) => State<MemoTable<K, V>, V> {
  type Table = MemoTable<K, V>;
  const remember = (key: K, value: V): State<Table, V> =>
    State.from((table: Table) => ({ value, state: table.add(key, value) }));
  const recurse = (key: K): State<Table, V> =>
    State.get<Table>().flatMap((table) =>
      table.get(key).fold(
        () => f(key, recurse).flatMap((value) => remember(key, value)),
        (value) => State.of<V, Table>(value),
      ),
    );
  return recurse;
}

/** Functions that compute each result once. Keys compare as in a Map, and an exception is not remembered. */
export const Memo = {
  /**
   * Keeps every result.
   * @example const fib = Memo.map((n: number, self): bigint => (n < 2 ? BigInt(n) : self(n - 1) + self(n - 2)));
   */
  map: <K, V>(f: Open<K, V>): ((key: K) => V) => memoized(new Map<K, V>(), f),
  /**
   * Keeps a result for as long as something else keeps its key.
   * @example const sizeOf = Memo.weak((tree: Tree) => countNodes(tree));
   */
  weak: <K extends object, V>(f: Open<K, V>): ((key: K) => V) => memoized(new WeakMap<K, V>(), f),
  /**
   * Keeps the `limit` results that were used last.
   * @example const parse = Memo.bounded(100, (text: string) => new Date(text));
   */
  bounded: <K, V>(limit: number, f: Open<K, V>): ((key: K) => V) => memoized(leastRecentlyUsed<K, V>(limit), f),
  /**
   * Keeps every result of a function of several arguments. It holds objects among them weakly, and passes no `self`.
   * @example const choose = Memo.byArguments((n: number, k: number): number => (k ? (n * choose(n - 1, k - 1)) / k : 1));
   */
  byArguments,
  /**
   * Keeps the results in a State, with no hidden effect and at any depth of recursion.
   * @example Memo.inState<number, number>((n, self) => (n < 1 ? State.of(0) : self(n - 1).map((sum) => sum + n)));
   */
  inState,
  /**
   * The first state for `Memo.inState`.
   * @example sumTo(100).run(Memo.emptyTable()).value;
   */
  emptyTable: <K, V>(): MemoTable<K, V> => tableOf(new Map(), 0),
};
