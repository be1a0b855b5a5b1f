/*! FP Lantern runtime: lazy. MIT licence. */

/**
 * A value that is computed when it is first asked for, and only once. If that throws, the next call tries again.
 * @example const config = lazy(() => loadConfig()); config().port;
 */
export function lazy<A>(compute: () => A): () => A {
  let pending: (() => A) | undefined = compute;
  let value: A;
  return () => {
    if (pending) {
      value = pending();
      // Dropping the function frees all that it holds.
      pending = undefined;
    }
    return value;
  };
}
