type Index<P extends number[]> = keyof P extends infer K ? (K extends `${infer N extends number}` ? N : never) : never;

/** The partial derivative by one argument, of a function of any arity. An index past the last is a type error. */
export function derivative<P extends number[]>(f: (...args: P) => number, index: Index<P>): (...args: P) => number {
  const step = 1e-6;
  const shifted = (args: P, by: number) => f(...(args.map((arg, place) => (place === index ? arg + by : arg)) as P));
  return (...args) => (shifted(args, step) - shifted(args, -step)) / (2 * step);
}

const volume = (x: number, y: number) => x ** 2 * y;

export const slope = derivative(volume, 0)(3, 2);

// @ts-expect-error: volume has no third argument.
derivative(volume, 2);
