/*! FP Lantern runtime: lens. MIT licence. */

import type { Reshape } from "./focus.js";
import { chain, focus } from "./focus.js";
import type { Lens as LensOptic } from "./optic.js";
import { identity, Optic } from "./optic.js";

/**
 * A reusable path from a whole `S` to a part `A` that is always there. Updates copy along the path and share the rest.
 * @example const city = Lens.of<Account>().at("user", "address", "city"); city.set(account, "Oslo");
 */
export type Lens<S, A> = LensOptic<S, A>;

function from<S, A>(get: (whole: S) => A, set: (whole: S, part: A) => S): Lens<S, A>;
function from(get: (whole: unknown) => unknown, set: (whole: unknown, part: unknown) => unknown): unknown {
  return new Optic(
    (whole, see) => see(get(whole)),
    (whole, f, part) => set(whole, f ? f(get(whole)) : part),
  );
}

export const Lens = {
  /**
   * The lens from an `S` to itself, where a reusable path starts.
   * @example Lens.of<Account>().at("user", "name");
   */
  of: <S>(): Lens<S, S> => identity as unknown as Lens<S, S>,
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
  /**
   * Starts one update whose result has another type.
   * @example Lens.reshape(order).at("payment", "card").set(null);
   */
  reshape: focus as unknown as <S>(whole: S) => Reshape<S>,
};
