/** Why a rule's findings matter, in Markdown. */
export interface Reason {
  readonly why: string;
  /** Stands in for the real before and after, where finding those would mean searching the project for callers. */
  readonly sketch?: readonly [before: string, after: string];
}

export const REASONS: Readonly<Record<string, Reason>> = {
  "nested-copy": {
    why: "Each level of a nested spread repeats the path, and one wrong name silently loses fields. A lens says the path once.",
  },
  "extract-lens": { why: "A path with a name can be reused, and changed in one place." },
  "lens-to-spread": { why: "Plain spreads need no library." },
  "mismatched-copy": {
    why: "The two fields have the same type, so the compiler accepts this, but one is overwritten with the other's data.",
  },
  "nullable-function": {
    why: "With an Option, callers chain their steps and decide once what absence means.",
    sketch: [
      "const name = find(id)?.name ?? fallback;",
      "const name = find(id).map((user) => user.name).getOrElse(() => fallback);",
    ],
  },
  "throwing-function": {
    why: "A `throw` does not show in a signature. An Option does, so no caller can forget it.",
    sketch: ["function parse(text: string): number", "function parseOption(text: string): Option<number>"],
  },
  "lift-call": { why: "The function wants a value that may not be there. `map` calls it only if it is." },
  "fail-fast-validation": {
    why: "These checks stop at the first fault, so a user learns of one at a time. A ValidationNel reports them all.",
    sketch: [
      'if (!name) throw new Error("no name");\nif (age < 0) throw new Error("bad age");',
      'return Validation.accumulate((fail) => {\n  if (!name) fail(new Error("no name"));\n  if (age < 0) fail(new Error("bad age"));\n});',
    ],
  },
  "calls-to-pipe": { why: "Nested calls read from the inside out. A pipe reads in the order that they run." },
  "pipe-to-calls": { why: "A short pipe can be plainer as ordinary calls." },
  "lambda-to-flow": { why: "The parameter is only passed along. A flow names just the steps." },
  "curry-function": {
    why: "A curried function can be given its first arguments now, and the rest later.",
    sketch: ["prices.map((price) => discount(20, price));", "prices.map(discount(20));"],
  },
  "uncurry-function": {
    why: "If callers give every argument at once, one list of parameters is plainer.",
    sketch: ["discount(20)(price);", "discount(20, price);"],
  },
  "memoize-function": {
    why: "A pure function gives the same result for the same arguments, so it need compute each only once.",
  },
  "only-implementation": { why: "A function that knows nothing about its values can only pass them along." },
  "non-empty-parameter": {
    why: "If the type rules out an empty array, the compiler checks each caller and the guard can go.",
    sketch: ["function average(scores: number[])", "function average(scores: NonEmptyList<number>)"],
  },
  "chain-to-generator": { why: "A generator block has one step to a line, where callbacks would nest." },
  "generator-to-chain": { why: "A short block can be plainer as a chain." },
  "nested-map": {
    why: "`map` wraps whatever its function gives, even if that is wrapped already. `flatMap` does not.",
  },
  "map-then-sequence": { why: "`traverse` does both in one pass, with no array in between." },
  "context-to-reader": {
    why: "A Reader supplies the context once, so the functions in between need not pass it on.",
    sketch: ["priceTag(shop, net);", "priceTag(net).run(shop);"],
  },
  "state-passing": {
    why: "Passing a state by hand makes it easy to use an old one. A State always hands on the latest.",
    sketch: [
      "const [a, s1] = next(s0);\nconst [b, s2] = next(s1);",
      "const a = yield* next();\nconst b = yield* next();",
    ],
  },
  "value-with-log": {
    why: "Joining logs by hand makes it easy to drop one. A Writer keeps them all, in order.",
    sketch: [
      'const [a, log] = step(n);\nreturn [a, [...log, "done"]];',
      'const a = yield* step(n);\nyield* Writer.tell("done");\nreturn a;',
    ],
  },
  "mixed-monads": {
    why: "Each type has its own way to go on to the next step, so one chain holds one type. Lifting turns the odd step into that type.",
  },
  "dropped-program": {
    why: "A program is only a description. Unless it becomes a step of another or is given to `run`, nothing that it describes happens.",
  },
  "bare-yield": { why: "Only `yield*` unwraps a step and gives its value a type." },
  "chained-validations": {
    why: "`flatMap` needs a value to go on, so it skips the later checks. `Validation.all` runs them all and keeps every error.",
  },
};
