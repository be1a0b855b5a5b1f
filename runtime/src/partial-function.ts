/*! FP Lantern runtime: partial-function. MIT licence. */

import { Option } from "./option.js";

/**
 * Thrown when a PartialFunction is applied outside its domain.
 * @example try { half.apply(3); } catch (error) { if (error instanceof MatchError) error.input; }
 */
export class MatchError extends Error {
  readonly input: unknown;
  constructor(input: unknown) {
    super(`The function is not defined at ${Object(input) === input ? "this object" : String(input)}.`);
    this.name = "MatchError";
    this.input = input;
  }
}

/**
 * A function that is defined for some inputs only, and can say which.
 * @example const half = PartialFunction.from((n: number) => n % 2 === 0, (n) => n / 2);
 */
export interface PartialFunction<A, B> {
  /** Whether `apply` would give a result. It does not compute one. */
  isDefinedAt(input: A): boolean;
  /** The result. Outside the domain it throws a MatchError. */
  apply(input: A): B;
  /** A total function, which gives None outside the domain. */
  lift(): (input: A) => Option<B>;
  /** Transforms the result. */
  andThen<C>(f: (result: B) => C): PartialFunction<A, C>;
  /** Falls back on the other outside the domain. A plain function as the fallback makes the whole one too. */
  orElse<A2 extends A, C>(other: PartialFunction<A2, C>): PartialFunction<A2, B | C>;
  orElse<C, A2 extends A = A>(other: (input: A2) => C): (input: A2) => B | C;
  /** The results for the items in the domain. */
  collect(items: Iterable<A>): B[];
}

/** Tests the input once, and gives the work that is left if it is in the domain. */
type Match<A, B> = (input: A) => (() => B) | undefined;

class Cases<A, B> implements PartialFunction<A, B> {
  private readonly match: Match<A, B>;
  constructor(match: Match<A, B>) {
    this.match = match;
  }
  isDefinedAt(input: A): boolean {
    return this.match(input) !== undefined;
  }
  apply(input: A): B {
    const result = this.match(input);
    if (!result) throw new MatchError(input);
    return result();
  }
  lift(): (input: A) => Option<B> {
    return (input) => Option.fromNullable(this.match(input)).map((result) => result());
  }
  andThen<C>(f: (result: B) => C): PartialFunction<A, C> {
    return new Cases((input: A) => {
      const result = this.match(input);
      return result && (() => f(result()));
    });
  }
  orElse<A2 extends A, C>(other: PartialFunction<A2, C>): PartialFunction<A2, B | C>;
  orElse<C, A2 extends A = A>(other: (input: A2) => C): (input: A2) => B | C;
  orElse<C>(other: PartialFunction<A, C> | ((input: A) => C)): unknown {
    if (typeof other === "function") return (input: A) => this.lift()(input).getOrElse(() => other(input));
    return new Cases<A, B | C>((input) => this.match(input) ?? (other as Cases<A, C>).match(input));
  }
  collect(items: Iterable<A>): B[] {
    const results: B[] = [];
    for (const item of items) {
      const result = this.match(item);
      if (result) results.push(result());
    }
    return results;
  }
}

function from<A, N extends A, B>(isDefinedAt: (input: A) => input is N, f: (input: N) => B): PartialFunction<A, B>;
function from<A, B>(isDefinedAt: (input: A) => boolean, f: (input: A) => B): PartialFunction<A, B>;
function from<A, B>(isDefinedAt: (input: A) => boolean, f: (input: A) => B): PartialFunction<A, B> {
  return new Cases((input: A) => (isDefinedAt(input) ? () => f(input) : undefined));
}

export const PartialFunction = {
  /**
   * A function with a test for its domain. A type guard narrows the input.
   * @example PartialFunction.from((n: number) => n > 0, Math.log);
   */
  from,
};
