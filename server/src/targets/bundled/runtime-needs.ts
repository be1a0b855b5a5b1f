export interface Needs {
  /** The oldest TypeScript that compiles it. */
  readonly since: string;
  /** It has a generator, or loops over what is no array, which ES5 can do only with `downlevelIteration`. */
  readonly iterates: boolean;
}

export const OLDEST_COMPILER = "4.1";

/** A project may demand the `override` keyword, which came in 4.3, and `Curried` is too deep a type before it. */
const NEWER: Readonly<Record<string, string>> = { "partial-optics": "4.3", currying: "4.3" };
const ITERATING: ReadonlySet<string> = new Set(["foldable", "memo", "monoid", "partial-function", "state"]);

/** What a module of the runtime asks of a project's compiler, leaving aside the modules that it imports. */
export function needsOf(module: string): Needs {
  return { since: NEWER[module] ?? OLDEST_COMPILER, iterates: ITERATING.has(module) };
}
