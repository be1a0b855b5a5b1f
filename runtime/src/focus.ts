/*! FP Lantern runtime: focus. MIT licence. */

import { copyOf, identity, put } from "./optic.js";
import type { Change, ElementOf, Fields, Key, Optic, Path, Target } from "./optic.js";

interface ToFocus<R> extends Target {
  readonly type: Focus<this["part"], R>;
}

/**
 * One update in the making: it points at an `A`, and finishing it gives `R`.
 * @example Lens.focus(cart).at("lines", id, "count").modify((count) => count + 1);
 */
export interface Focus<A, R> extends Path<ToFocus<R>, A> {
  /** Replaces the part. */
  set(part: A): R;
  /** Transforms the part. */
  modify(f: (part: A) => A): R;
  /** Spreads `fields` over a copy of the part. */
  merge(fields: Partial<NonNullable<A>> | null | undefined): R;
  /** Points at the elements of an array that pass the test. */
  where(test: (element: ElementOf<A>) => unknown): Focus<ElementOf<A>, R>;
}

/**
 * Several updates to one value, in order. They share their copies, so a chain is a builder: each step changes it.
 * @example Lens.chain(state).at("list", "page").set(2).at("ui", "busy").set(false).done();
 */
export interface Chain<S> extends Path<ToFocus<Chain<S>>, S> {
  /** Spreads `fields` over the whole. */
  merge(fields: Partial<NonNullable<S>> | null | undefined): Chain<S>;
  /** The updated copy. */
  done(): S;
}

/** An object on the path, and its copy. In a chain, `touched` holds the keys that earlier steps went through or set. */
type Level = readonly [source: Fields, copy: Fields, touched: Map<Key, Level | undefined> | undefined];

const read = ([source, copy, touched]: Level, key: Key): unknown => (touched?.has(key) ? copy : source)[key];

function enter(level: Level, key: Key): Level {
  const touched = level[2];
  let below = touched?.get(key);
  if (!below) {
    const source = read(level, key) as Fields;
    below = [source, copyOf(source), touched && new Map()];
    put(level[1], key, below[1]);
    touched?.set(key, below);
  }
  return below;
}

/** The whole is held at key 0 of a box, so that it can be replaced like any other part. */
const boxOf = (whole: unknown, touched?: Level[2]): Level => {
  const box = [whole] as unknown as Fields;
  return [box, box, touched];
};

type Position = readonly [level: Level, key: Key, box: Fields];

/**
 * Copies on the way down, before the new value is computed. That is the order of a nested spread, and it shows when
 * computing the value awaits or has an effect.
 */
class Cursor {
  private readonly find: () => Position;
  private ready: Position | undefined;
  /** What an update gives, if not the new whole. */
  private readonly chain: unknown;
  /** The way on from the position, once `where` has made it lead to many parts. */
  private readonly rest: Optic | undefined;

  constructor(find: () => Position, chain?: unknown, rest?: Optic) {
    this.find = find;
    this.ready = find();
    this.chain = chain;
    this.rest = rest;
  }
  /** Copies belong to one result, so a cursor that is used again walks its path again. */
  private take(): Position {
    const position = this.ready ?? this.find();
    this.ready = undefined;
    return position;
  }
  at(...keys: Key[]): Cursor {
    const find = (): Position => {
      let [level, key, box] = this.take();
      if (!this.rest) {
        for (const next of keys) {
          level = enter(level, key);
          key = next;
        }
      }
      return [level, key, box];
    };
    return new Cursor(find, this.chain, this.rest?.at(...keys));
  }
  where(test: Change): Cursor {
    return new Cursor(() => this.take(), this.chain, (this.rest ?? identity).each().filter(test));
  }
  modify(f: Change | undefined, part?: unknown): unknown {
    const [level, key, box] = this.take();
    put(level[1], key, f || this.rest ? (this.rest ?? identity).over(read(level, key), f, part) : part);
    level[2]?.set(key, undefined);
    return this.chain ?? box[0];
  }
  set(part: unknown): unknown {
    return this.modify(undefined, part);
  }
  merge(fields: object): unknown {
    return this.modify((part) => ({ ...(part as object), ...fields }));
  }
}

export function focus<S>(whole: S): Focus<S, S>;
export function focus(whole: unknown): unknown {
  return new Cursor(() => {
    const box = boxOf(whole);
    return [box, 0, box[1]];
  });
}

export function chain<S>(whole: S): Chain<S>;
export function chain(whole: unknown): unknown {
  const box = boxOf(whole, new Map());
  const steps = {
    at: (...keys: Key[]) => start.at(...keys),
    merge: (fields: object) => start.merge(fields),
    // Forgetting the copies makes any later step take new ones.
    done: () => (box[2]?.clear(), box[1][0]),
  };
  const start: Cursor = new Cursor(() => [box, 0, box[1]], steps);
  enter(box, 0);
  return steps;
}
