import { ElementFlags, TypeFlags, type Type } from "typescript/sync";
import type { Layer } from "../libraries/library.ts";
import type { Source } from "../project/workspace.ts";
import { typeCode } from "./markdown.ts";

/** Markdown, in parts. */
export interface Description {
  readonly title: string;
  readonly summary: string;
  readonly facts: readonly string[];
  readonly advice: string;
  /** Its facts are the layers of a stack, the outermost first. */
  readonly isStack?: true;
  /** What it gives, which may be a further layer. */
  readonly inner?: Type | undefined;
}

type Describe = (typeArguments: readonly (Type | undefined)[], source: Source) => Description;

const is = (type: Type | undefined, flags: TypeFlags): boolean => type !== undefined && (type.flags & flags) !== 0;

const needs = (type: Type | undefined, source: Source): string =>
  is(type, TypeFlags.Unknown)
    ? "Needs nothing from the environment"
    : `Needs an environment of ${typeCode(type, source)}`;
const changes = (type: Type | undefined, source: Source): string =>
  is(type, TypeFlags.Unknown) ? "Leaves any state as it is" : `Needs and changes a state of ${typeCode(type, source)}`;
const logs = (type: Type | undefined, source: Source): string =>
  is(type, TypeFlags.Never) ? "Logs nothing" : `Logs entries of ${typeCode(type, source)}`;
const failsWith = (type: Type | undefined, source: Source): string =>
  is(type, TypeFlags.Never) ? "Never fails" : `Fails with ${typeCode(type, source)}`;
const optic =
  (title: string, summary: string, parts: string, reader: string): Describe =>
  ([S, A], source) => ({
    title,
    summary,
    facts: [`Needs a whole ${typeCode(S, source)}`, `Gives ${parts} ${typeCode(A, source)}`],
    advice: `\`.${reader}\` reads. \`.set\` and \`.modify\` give a copy of the whole, and leave the original as it is.`,
  });
const gives = (type: Type | undefined, source: Source): string =>
  is(type, TypeFlags.Void | TypeFlags.Undefined) ? "Gives no value" : `Gives ${typeCode(type, source)}`;

const layer = (name: string, fact: string): string => `**${name}** layer: ${fact}`;
const WAITS = layer("Async", "Starts at `run`, and may wait");
const typeClass =
  (title: string, summary: string, advice: string): Describe =>
  ([F], source) => ({ title, summary, facts: [`Works on ${typeCode(F, source)}`], advice });

/** `contents` has a type for each layer that holds one, and then the value's. */
export function stackDescription(
  layers: readonly Layer[],
  contents: readonly Type[],
  source: Source,
): Omit<Description, "title" | "advice"> {
  const [sides, value] = [contents.slice(0, -1), contents.at(-1)];
  const facts: Partial<Record<Layer, () => string>> = {
    state: () => layer("State", changes(sides.shift(), source)),
    reader: () => layer("Reader", needs(sides.shift(), source)),
    io: () => layer("IO", "Happens when it is called"),
    task: () => layer("Async", "Starts when it is called, and may wait"),
    promise: () => layer("Async", "Has started, and may wait"),
    option: () => layer("Option", "May give nothing"),
    either: () => layer("Either", failsWith(sides.shift(), source)),
  };
  const work = layers.includes("task") ? "async work" : "work";
  return {
    summary: layers.includes("promise") ? "async work that is under way." : `${work} that has not started yet.`,
    facts: [...layers.flatMap((one) => facts[one]?.() ?? []), gives(value, source)],
    isStack: true,
    inner: value,
  };
}

/** The runtime's types that hold values of the user's, by the name of their interface or alias. */
export const describe: ReadonlyMap<string, Describe> = new Map<string, Describe>(
  Object.entries({
    Reader: ([R, A], source) => ({
      title: "Reader",
      summary: "a computation that waits for its environment.",
      facts: [needs(R, source), gives(A, source)],
      inner: A,
      advice: "Nothing runs until `.run(environment)`.",
    }),
    State: ([S, A], source) => ({
      title: "State",
      summary: "a computation that passes a state from step to step.",
      facts: [changes(S, source), gives(A, source)],
      inner: A,
      advice: "Nothing runs until `.run(initial)`, which gives `{ value, state }`.",
    }),
    Writer: ([W, A], source) => ({
      title: "Writer",
      summary: "a computation that keeps a log.",
      facts: [logs(W, source), gives(A, source)],
      inner: A,
      advice: "Nothing runs until `.run()`, which gives `{ value, log }`.",
    }),
    ReaderWriterState: ([R, W, S, A], source) => ({
      title: "ReaderWriterState",
      summary: "a computation with an environment, a log and a state.",
      facts: [
        layer("Reader", needs(R, source)),
        layer("Writer", logs(W, source)),
        layer("State", changes(S, source)),
        gives(A, source),
      ],
      isStack: true,
      inner: A,
      advice: "Nothing runs until `.run(environment, initial)`, which gives `{ value, state, log }`.",
    }),
    Option: ([A], source) => ({
      title: "Option",
      summary: "a value that may be absent.",
      facts: [is(A, TypeFlags.Never) ? "Always absent" : `Gives ${typeCode(A, source)}, or nothing`],
      inner: A,
      advice: "Change it with `.map`. To get it out, `.getOrElse` needs a fallback.",
    }),
    Validation: ([E, A], source) => {
      const isList =
        E?.isTupleType() === true &&
        E.getProperty("0") !== undefined &&
        !E.getTarget().elementFlags.every((flag) => flag === ElementFlags.Required);
      const error = isList ? E.getNumberIndexType() : E;
      const fails = `Fails with ${isList ? "one or more " : ""}${typeCode(error, source)}`;
      return {
        title: isList ? "ValidationNel" : "Validation",
        summary: "the outcome of a check.",
        facts: [
          is(A, TypeFlags.Never) ? "Never passes" : `${gives(A, source)} if it passes`,
          is(error, TypeFlags.Never) ? "Never fails" : fails,
        ],
        inner: A,
        advice: `\`.fold\` handles both outcomes.${isList ? " `Validation.all` joins several and keeps every error." : ""}`,
      };
    },
    Either: ([E, A], source) => ({
      title: "Either",
      summary: "a value or an error.",
      facts: [gives(A, source), failsWith(E, source)],
      inner: A,
      advice: "`.flatMap` stops at the first error. `.fold` handles both cases.",
    }),
    IO: ([A], source) => ({
      title: "IO",
      summary: "an effect that has not happened yet.",
      facts: [gives(A, source)],
      inner: A,
      advice: "Nothing runs until `.run()`.",
    }),
    Task: ([E, A], source) => ({
      title: "Task",
      summary: "async work that has not started yet.",
      facts: [WAITS, layer("Either", failsWith(E, source)), gives(A, source)],
      isStack: true,
      inner: A,
      advice: "Nothing runs until `.run()`, which gives a promise of an Either.",
    }),
    TaskOption: ([A], source) => ({
      title: "TaskOption",
      summary: "async work that may give nothing.",
      facts: [WAITS, layer("Option", `Gives ${typeCode(A, source)}, or nothing`)],
      isStack: true,
      inner: A,
      advice: "Nothing runs until `.run()`, which gives a promise of an Option.",
    }),
    TaskState: ([S, E, A], source) => ({
      title: "TaskState",
      summary: "async work that passes a state from step to step.",
      facts: [layer("State", changes(S, source)), WAITS, layer("Either", failsWith(E, source)), gives(A, source)],
      isStack: true,
      inner: A,
      advice: "Nothing runs until `.run(initial)`, which gives a promise of an Either of `{ value, state }`.",
    }),
    Lens: optic("Lens", "a path to one part of a value.", "its part", "get"),
    Optional: optic("Optional", "a path to a part that may be missing.", "at most one", "getOption"),
    Prism: optic("Prism", "one case of a type, which `.reverseGet` can build.", "at most one", "getOption"),
    Traversal: optic("Traversal", "a path to many parts of a value.", "any number of", "getAll"),
    Focus: ([A], source) => ({
      title: "Lens update",
      summary: "a copy in the making.",
      facts: [`Points at ${typeCode(A, source)}`],
      advice: "`.at` goes deeper. `.set`, `.modify` or `.merge` changes the copy, never the original.",
    }),
    Chain: ([S], source) => ({
      title: "Lens chain",
      summary: "several updates to one copy.",
      facts: [`Copies ${typeCode(S, source)}`],
      advice: "`.at` starts the next update, and `.done()` gives the copy.",
    }),
    Reshape: ([S], source) => ({
      title: "Lens update",
      summary: "a copy in the making, whose type may change.",
      facts: [`Copies ${typeCode(S, source)}`],
      advice: "`.at` goes deeper. `.set` or `.modify` gives the copy, with the type of the new part.",
    }),
    NonEmptyList: ([A], source) => ({
      title: "NonEmptyList",
      summary: "an array with at least one element.",
      facts: [`Holds one or more ${typeCode(A, source)}`],
      advice: "Its first element needs no check. `NonEmptyList.fromArray` tests an ordinary array.",
    }),
    LazyList: ([A], source) => ({
      title: "LazyList",
      summary: "a list that computes each element when it is first needed.",
      facts: [`Gives any number of ${typeCode(A, source)}`],
      advice: "It may never end, so `.take` some before `.toArray()`.",
      inner: A,
    }),
    ZipList: ([A], source) => ({
      title: "ZipList",
      summary: "a list that combines with another position by position.",
      facts: [`Gives any number of ${typeCode(A, source)}`],
      advice: "`Applicative.zipList` combines them, and `.items` gives the list.",
    }),
    Param: ([A], source) => ({
      title: "Param",
      summary: "a reader of request parameters.",
      facts: [
        layer("Reader", "Needs a map of strings"),
        layer("ValidationNel", "Fails with one or more `ParamError`"),
        gives(A, source),
      ],
      advice: "`Param.all` joins several and keeps every error. Nothing runs until `.run(params)`.",
      isStack: true,
    }),
    Rng: ([A], source) => ({
      title: "Rng",
      summary: "a State that draws random values from a seed.",
      facts: ["Needs and changes a `Seed`", gives(A, source)],
      advice: "Nothing runs until `.run(Rng.seed(n))`. The same seed gives the same values.",
    }),
    PartialFunction: ([A, B], source) => ({
      title: "PartialFunction",
      summary: "a function that is defined for only some arguments.",
      facts: [`Needs ${typeCode(A, source)}`, gives(B, source), "Throws a `MatchError` where it is not defined"],
      advice: "`.lift` gives an Option instead, and `.orElse` fills the gaps.",
    }),
    MemoTable: ([K, V], source) => ({
      title: "MemoTable",
      summary: "results that are remembered in a State.",
      facts: [`Needs a key of ${typeCode(K, source)}`, `Gives ${typeCode(V, source)}, or nothing`],
      advice: "Start from `Memo.emptyTable()`. Adding gives a new table.",
    }),
    Semigroup: ([A], source) => ({
      title: "Semigroup",
      summary: "a way to combine two values into one.",
      facts: [`Combines two ${typeCode(A, source)}`],
      advice: "How the values are grouped must not change the result.",
    }),
    Monoid: ([A], source) => ({
      title: "Monoid",
      summary: "a way to combine any number of values, even none.",
      facts: [`Combines ${typeCode(A, source)}`],
      advice: "`.empty` changes nothing that it is combined with. `.combineAll` takes a list.",
    }),
    Order: ([A], source) => ({
      title: "Order",
      summary: "a comparison of two values.",
      facts: [`Compares two ${typeCode(A, source)}`],
      advice: "Pass it to `sort`, or join several with `Order.combine`.",
    }),
    Fail: ([E], source) => ({
      title: "Fail",
      summary: "the function that records errors.",
      facts: [`Records errors of ${typeCode(E, source)}`],
      advice: "It does not throw, so the checks after it still run.",
    }),
    Functor: typeClass("Functor", "`map`, for code that works on any such type.", "The Kind names the type."),
    Applicative: typeClass(
      "Applicative",
      "ways to combine steps that do not need one another.",
      "`.traverse` takes a step for each item of a list.",
    ),
    Monad: typeClass(
      "Monad",
      "ways to combine steps, where one may need the value of another.",
      "`.traverse` takes a step for each item of a list, in order.",
    ),
  } satisfies Record<string, Describe>),
);
