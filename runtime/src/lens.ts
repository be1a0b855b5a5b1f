/*! FP Lantern runtime: lens. MIT licence. */

type Key = string | number | symbol;
type Keys<A> = keyof NonNullable<A>;
type At<A, K extends Keys<A>> = NonNullable<A>[K];
type Element<A> = A extends readonly (infer T)[] ? T : never;

/** What `at` leads to, for each of the types that have it. */
interface Targets<S, A, R> {
  lens: Lens<S, A>;
  focus: Focus<A, R>;
}

interface Path<T extends "lens" | "focus", S, A, R> {
  /** Goes down by up to five keys. Call it again to go deeper. */
  at<B extends Keys<A>>(b: B): Targets<S, At<A, B>, R>[T];
  at<B extends Keys<A>, C extends Keys<At<A, B>>>(b: B, c: C): Targets<S, At<At<A, B>, C>, R>[T];
  at<B extends Keys<A>, C extends Keys<At<A, B>>, D extends Keys<At<At<A, B>, C>>>(
    ...keys: [B, C, D]
  ): Targets<S, At<At<At<A, B>, C>, D>, R>[T];
  at<
    B extends Keys<A>,
    C extends Keys<At<A, B>>,
    D extends Keys<At<At<A, B>, C>>,
    E extends Keys<At<At<At<A, B>, C>, D>>,
  >(
    ...keys: [B, C, D, E]
  ): Targets<S, At<At<At<At<A, B>, C>, D>, E>, R>[T];
  at<
    B extends Keys<A>,
    C extends Keys<At<A, B>>,
    D extends Keys<At<At<A, B>, C>>,
    E extends Keys<At<At<At<A, B>, C>, D>>,
    F extends Keys<At<At<At<At<A, B>, C>, D>, E>>,
  >(
    ...keys: [B, C, D, E, F]
  ): Targets<S, At<At<At<At<At<A, B>, C>, D>, E>, F>, R>[T];
}

/**
 * A reusable path from a whole `S` to a part `A`. Updates copy along the path and share the rest.
 * @example const city = Lens.of<Account>().at("user", "address", "city"); city.set(account, "Oslo");
 */
export interface Lens<S, A> extends Path<"lens", S, A, never> {
  /** Reads the part. */
  get(whole: S): A;
  /** A copy with the part replaced. */
  set(whole: S, part: A): S;
  /** A copy with the part transformed. */
  modify(whole: S, f: (part: A) => A): S;
  /** Goes on through another lens. */
  andThen<B>(inner: Lens<A, B>): Lens<S, B>;
}

/**
 * One update in the making: it points at an `A`, and finishing it gives `R`.
 * @example Lens.focus(cart).at("lines", id, "count").modify((count) => count + 1);
 */
export interface Focus<A, R> extends Path<"focus", never, A, R> {
  /** Replaces the part. */
  set(part: A): R;
  /** Transforms the part. */
  modify(f: (part: A) => A): R;
  /** Spreads `fields` over a copy of the part. */
  merge(fields: Partial<NonNullable<A>> | null | undefined): R;
  /** Points at the elements of an array that pass the test. */
  where(test: (element: Element<A>) => unknown): Focus<Element<A>, R>;
}

/**
 * Several updates to one value, in order. They share their copies, so a chain is a builder: each step changes it.
 * @example Lens.chain(state).at("list", "page").set(2).at("ui", "busy").set(false).done();
 */
export interface Chain<S> extends Path<"focus", never, S, Chain<S>> {
  /** Spreads `fields` over the whole. */
  merge(fields: Partial<NonNullable<S>> | null | undefined): Chain<S>;
  /** The updated copy. */
  done(): S;
}

type Fields = { [key: Key]: unknown };

function copyOf(source: unknown): Fields {
  return (Array.isArray(source) ? source.slice() : { ...(source as object) }) as Fields;
}

/** Adds an own property as an object literal does, whatever the prototype holds under that key. */
function put(copy: Fields, key: Key, value: unknown): Fields {
  if (key in Object.prototype) {
    return Object.defineProperty(copy, key, { value, writable: true, enumerable: true, configurable: true });
  }
  copy[key] = value;
  return copy;
}

class PathLens {
  readonly get: (whole: unknown) => unknown;
  readonly set: (whole: unknown, part: unknown) => unknown;
  constructor(get: PathLens["get"], set: PathLens["set"]) {
    this.get = get;
    this.set = set;
  }
  modify(whole: unknown, f: (part: unknown) => unknown): unknown {
    return this.set(whole, f(this.get(whole)));
  }
  andThen(inner: PathLens): PathLens {
    return new PathLens(
      (whole) => inner.get(this.get(whole)),
      (whole, part) => this.set(whole, inner.set(this.get(whole), part)),
    );
  }
  at(...keys: Key[]): PathLens {
    const step = (key: Key): PathLens =>
      new PathLens(
        (whole) => (whole as Fields)[key],
        (whole, part) => put(copyOf(whole), key, part),
      );
    return keys.reduce<PathLens>((outer, key) => outer.andThen(step(key)), this);
  }
}

/** A place in the value being updated. It is read and copied at most once, when a path first needs it. */
class Place {
  private readonly parent: Place | undefined;
  private readonly key: Key;
  private known: { source: unknown } | undefined;
  private opened: { copy: Fields; children: { [key: Key]: Place | undefined } } | undefined;

  constructor(parent?: Place, key: Key = "") {
    this.parent = parent;
    this.key = key;
  }
  private source(): unknown {
    return (this.known ??= { source: ((this.parent as Place).source() as Fields)[this.key] }).source;
  }
  open(): NonNullable<Place["opened"]> {
    if (!this.opened) {
      this.opened = { copy: copyOf(this.source()), children: Object.create(null) };
      if (this.parent) put(this.parent.open().copy, this.key, this.opened.copy);
    }
    return this.opened;
  }
  child(key: Key): Place {
    return (this.open().children[key] ??= new Place(this, key));
  }
  read(): unknown {
    return this.opened ? this.opened.copy : this.source();
  }
  write(value: unknown): Place {
    this.known = { source: value };
    this.opened = undefined;
    if (this.parent) put(this.parent.open().copy, this.key, value);
    return this;
  }
}

interface Position {
  readonly root: Place;
  readonly places: Place[];
}

/**
 * Copies on the way down, before the new value is computed. That is the order of a nested spread, and it shows when
 * computing the value awaits or has an effect.
 */
class Cursor {
  private readonly locate: () => Position;
  private readonly finish: (root: Place) => unknown;
  private ready: Position | undefined;

  constructor(locate: () => Position, finish: (root: Place) => unknown) {
    this.locate = locate;
    this.finish = finish;
    this.ready = locate();
  }
  /** Copies belong to one result, so a cursor that is used again walks its path again. */
  private take(): Position {
    const position = this.ready ?? this.locate();
    this.ready = undefined;
    return position;
  }
  private move(next: (place: Place, reach: (next: Place) => void) => void): Cursor {
    return new Cursor(() => {
      const { root, places } = this.take();
      const reached: Place[] = [];
      places.forEach((place) => next(place, (found) => reached.push(found)));
      return { root, places: reached };
    }, this.finish);
  }
  private update(next: (place: Place) => unknown): unknown {
    const { root, places } = this.take();
    places.forEach((place) => place.write(next(place)));
    return this.finish(root);
  }
  at(...keys: Key[]): Cursor {
    return this.move((place, reach) => reach(keys.reduce((parent, key) => parent.child(key), place)));
  }
  where(test: (element: unknown) => unknown): Cursor {
    return this.move((place, reach) => {
      const elements = place.read() as unknown[];
      place.open();
      elements.forEach((element, index) => test(element) && reach(place.child(index)));
    });
  }
  set(part: unknown): unknown {
    return this.update(() => part);
  }
  modify(f: (part: unknown) => unknown): unknown {
    return this.update((place) => f(place.read()));
  }
  merge(fields: object): unknown {
    return this.update((place) => ({ ...(place.read() as object), ...fields }));
  }
}

function focus<S>(whole: S): Focus<S, S>;
function focus(whole: unknown): unknown {
  return new Cursor(
    () => {
      const root = new Place().write(whole);
      return { root, places: [root] };
    },
    (root) => root.read(),
  );
}

function chain<S>(whole: S): Chain<S>;
function chain(whole: unknown): unknown {
  const root = new Place().write(whole);
  root.open();
  const start = new Cursor(
    () => ({ root, places: [root] }),
    () => steps,
  );
  const steps: unknown = {
    at: (...keys: Key[]) => start.at(...keys),
    merge: (fields: object) => start.merge(fields),
    // Writing the result back makes any later step copy it afresh.
    done: () => root.write(root.read()).read(),
  };
  return steps;
}

function from<S, A>(get: (whole: S) => A, set: (whole: S, part: A) => S): Lens<S, A>;
function from(get: PathLens["get"], set: PathLens["set"]): unknown {
  return new PathLens(get, set);
}

export const Lens = {
  /**
   * The lens from an `S` to itself, where a reusable path starts.
   * @example Lens.of<Account>().at("user", "name");
   */
  of: <S>(): Lens<S, S> =>
    from<S, S>(
      (whole) => whole,
      (_whole, part) => part,
    ),
  /**
   * A lens from a getter and a setter.
   * @example Lens.from((d: Date) => d.getTime(), (_d, time) => new Date(time));
   */
  from,
  /**
   * Starts one update of a value.
   * @example Lens.focus(state).at("user", "address", "city").set("Oslo");
   */
  focus,
  /**
   * Starts several updates of a value.
   * @example Lens.chain(state).at("list", "page").set(2).at("busy").set(false).done();
   */
  chain,
};
