/*! FP Lantern runtime: non-empty-list. MIT licence. */

/**
 * An array with at least one element.
 * @example const [first]: NonEmptyList<string> = ["a", "b"]; // first is a string, with no check
 */
export type NonEmptyList<A> = readonly [A, ...A[]];
