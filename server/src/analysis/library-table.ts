// What is known of each library's types. Hovers, warnings and tracing all read it from here.

export type LibraryId = "bundled" | "effect" | "fp-ts" | "monocle-ts" | "neverthrow";

/** One thing that a type adds to a plain value. A `task` starts when it is run, and a `promise` has started. */
export type Layer =
  "state" | "reader" | "writer" | "io" | "task" | "promise" | "option" | "either" | "effect" | "optic";

export interface LibraryType {
  readonly library: LibraryId;
  readonly name: string;
  /** The outermost first. */
  readonly layers: readonly Layer[];
  /** The interfaces or classes of a union: the good case, then the other. Each has a test, named `is` and the case. */
  readonly cases?: readonly [good: string, bad: string];
  /** Its type arguments have the error last. */
  readonly isErrorLast?: true;
  /** How it is used, in Markdown. The runtime's types have theirs in `explain/descriptions.ts`. */
  readonly advice?: string;
}

type Row = Omit<LibraryType, "library" | "name">;

const OPTION = { layers: ["option"], cases: ["Some", "None"] } as const;
const EITHER = { layers: ["either"], cases: ["Right", "Left"] } as const;
const STOPS = "`flatMap` stops at the first error. `match` handles both cases.";
const COPIES = "a copy of the whole, and leave the original as it is.";
const COPIES_LATER = "`set` and `modify` give a function that copies the whole, and leaves the original as it is.";
const calledAs = (call: string, gives: string): string =>
  `It is a function: nothing runs until it is called, as \`program${call}\`, which gives ${gives}.`;

const ROWS: Readonly<Record<LibraryId, Readonly<Record<string, Row>>>> = {
  bundled: {
    Option: OPTION,
    Either: EITHER,
    Validation: { layers: ["either"], cases: ["Success", "Failure"] },
    Reader: { layers: ["reader"] },
    State: { layers: ["state"] },
    Writer: { layers: ["writer"] },
    ReaderWriterState: { layers: ["reader", "writer", "state"] },
    IO: { layers: ["io"] },
    Task: { layers: ["task", "either"] },
    TaskOption: { layers: ["task", "option"] },
    TaskState: { layers: ["state", "task", "either"] },
  },
  effect: {
    Option: { ...OPTION, advice: "Change it with `Option.map`. To get it out, `Option.getOrElse` needs a fallback." },
    Either: { ...EITHER, advice: STOPS },
    Result: { layers: ["either"], cases: ["Success", "Failure"], isErrorLast: true, advice: STOPS },
    Effect: { layers: ["effect"] },
    Lens: { layers: ["optic"], advice: `\`.get\` reads. \`.replace\` and \`.modify\` give ${COPIES}` },
    Optional: { layers: ["optic"], advice: `\`.getResult\` reads. \`.replace\` and \`.modify\` give ${COPIES}` },
  },
  "fp-ts": {
    Option: { ...OPTION, advice: "Change it with `map` in a `pipe`. To get it out, `getOrElse` needs a fallback." },
    Either: { ...EITHER, advice: STOPS },
    Reader: { layers: ["reader"], advice: "It is a function: nothing runs until it is called with the environment." },
    State: {
      layers: ["state"],
      advice: "It is a function: call it with the first state, and it gives `[value, state]`.",
    },
    Writer: { layers: ["writer"], advice: "It is a function: call it, and it gives `[value, log]`." },
    IO: { layers: ["io"], advice: calledAs("()", "its value") },
    IOOption: { layers: ["io", "option"], advice: calledAs("()", "an Option") },
    IOEither: { layers: ["io", "either"], advice: calledAs("()", "an Either") },
    Task: { layers: ["task"], advice: calledAs("()", "a promise") },
    TaskOption: { layers: ["task", "option"], advice: calledAs("()", "a promise of an Option") },
    TaskEither: { layers: ["task", "either"], advice: calledAs("()", "a promise of an Either") },
    ReaderIO: { layers: ["reader", "io"], advice: calledAs("(environment)()", "its value") },
    ReaderEither: { layers: ["reader", "either"], advice: calledAs("(environment)", "an Either") },
    ReaderTask: { layers: ["reader", "task"], advice: calledAs("(environment)()", "a promise") },
    ReaderTaskEither: {
      layers: ["reader", "task", "either"],
      advice: calledAs("(environment)()", "a promise of an Either"),
    },
    StateReaderTaskEither: {
      layers: ["state", "reader", "task", "either"],
      advice: calledAs("(state)(environment)()", "a promise of an Either of `[value, state]`"),
    },
  },
  "monocle-ts": {
    Lens: { layers: ["optic"], advice: `\`get\` reads. ${COPIES_LATER}` },
    Optional: { layers: ["optic"], advice: `\`getOption\` reads. ${COPIES_LATER}` },
  },
  neverthrow: {
    Result: {
      layers: ["either"],
      cases: ["Ok", "Err"],
      isErrorLast: true,
      advice: "`.andThen` stops at the first error. `.match` handles both cases.",
    },
    ResultAsync: {
      layers: ["promise", "either"],
      isErrorLast: true,
      advice: "It has started, and `await` gives its Result. `.andThen` stops at the first error.",
    },
  },
};

export const LIBRARY_TYPES: readonly LibraryType[] = Object.entries(ROWS).flatMap(([library, rows]) =>
  Object.entries(rows).map(([name, row]) => ({ ...row, library: library as LibraryId, name })),
);

/** It does nothing until it is run. */
export function isLazy({ layers: [outer] }: LibraryType): boolean {
  return outer === "state" || outer === "reader" || outer === "writer" || outer === "io" || outer === "task";
}

/** The steps, in any of the libraries, whose callback is given the error. */
export const ERROR_STEPS =
  /^(map(Err|Error|Left|Both)|bimap|orElse\w*|orTee|orLeft|tap(Error|Both)\w*|altW?|recover|catch\w*|(fold|match|getOrElse)\w*)$/;

/** The major versions whose workings tracing knows. */
export const TRACED_VERSIONS: Readonly<Record<TracedLibrary, readonly number[]>> = {
  "fp-ts": [2],
  effect: [3, 4],
  neverthrow: [6, 7, 8],
};

export type TracedLibrary = "fp-ts" | "effect" | "neverthrow";
