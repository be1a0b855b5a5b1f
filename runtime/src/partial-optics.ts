/*! FP Lantern runtime: partial-optics. MIT licence. */

import type { Change, Optional as OptionalOptic, Traversal as TraversalOptic } from "./optic.js";
import { identity, Optic } from "./optic.js";
import type { Option } from "./option.js";

/**
 * A path to a part that may be missing. Updating a missing part changes nothing.
 * @example Lens.of<Cart>().at("lines").index(0).getOption(cart);
 */
export type Optional<S, A> = OptionalOptic<S, A>;

/**
 * A path to any number of parts.
 * @example Lens.of<Cart>().at("lines").each().at("price").modify(cart, (price) => price * 2);
 */
export type Traversal<S, A> = TraversalOptic<S, A>;

/**
 * One case of a type: an Optional whose part is enough to build the whole.
 * @example Prism.when((shape: Shape): shape is Circle => shape.kind === "circle").at("radius");
 */
export interface Prism<S, A> extends Omit<Optional<S, A>, "andThen"> {
  /** Builds the whole from the part. */
  reverseGet(part: A): S;
  /** Goes on through another optic. Two prisms make a prism. */
  andThen: (<B>(inner: Prism<A, B>) => Prism<S, B>) & Optional<S, A>["andThen"];
}

type GetOption = (whole: unknown) => Option<unknown>;

function optional<S, A>(getOption: (whole: S) => Option<A>, set: (whole: S, part: A) => S): Optional<S, A>;
function optional(getOption: GetOption, set: (whole: unknown, part: unknown) => unknown): unknown {
  return new Optic(
    (whole, see) => getOption(whole).map(see),
    (whole, f, part) =>
      getOption(whole).fold(
        () => whole,
        (old) => set(whole, identity.over(old, f, part)),
      ),
  );
}

class Reversible extends Optic {
  readonly reverseGet: Change;
  constructor({ visit, over }: Optic, reverseGet: Change) {
    super(visit, over);
    this.reverseGet = reverseGet;
  }
  override andThen(inner: Optic): Optic {
    const both = super.andThen(inner);
    return inner instanceof Reversible ? new Reversible(both, (part) => this.reverseGet(inner.reverseGet(part))) : both;
  }
}

function prism<S, A>(getOption: (whole: S) => Option<A>, reverseGet: (part: A) => S): Prism<S, A>;
function prism(getOption: GetOption, reverseGet: Change): unknown {
  return new Reversible(optional(getOption, (_whole, part) => reverseGet(part)) as unknown as Optic, reverseGet);
}

function when<S, A extends S>(test: (whole: S) => whole is A): Prism<S, A>;
function when(test: Change): unknown {
  return new Reversible(identity.filter(test), (part) => part);
}

function traversal<S, A>(
  getAll: (whole: S) => readonly A[],
  modify: (whole: S, f: (part: A) => A) => S,
): Traversal<S, A>;
function traversal(
  getAll: (whole: unknown) => readonly unknown[],
  modify: (whole: unknown, f: Change) => unknown,
): unknown {
  return new Optic(
    (whole, see) => getAll(whole).forEach((part) => see(part)),
    (whole, f, part) => modify(whole, (old) => identity.over(old, f, part)),
  );
}

export const Optional = {
  /**
   * An Optional from a partial getter, and a setter that is called only if the part is there.
   * @example Optional.from((s: string) => Option.fromNullable(s[0]), (s, first) => first + s.slice(1));
   */
  from: optional,
};

export const Prism = {
  /**
   * A prism from a match and its reverse.
   * @example Prism.from(Option.liftThrowing((text: string) => BigInt(text)), String);
   */
  from: prism,
  /**
   * The prism to one member of a union.
   * @example Prism.when((value: string | number): value is string => typeof value === "string");
   */
  when,
};

export const Traversal = {
  /**
   * A traversal from a way to list the parts and a way to transform them all.
   * @example Traversal.from((set: Set<number>) => [...set], (set, f) => new Set([...set].map(f)));
   */
  from: traversal,
};
