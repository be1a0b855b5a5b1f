import { ElementFlags, TypeFlags, type Type } from "typescript/sync";
import type { Source } from "../compiler/workspace.ts";

/** Markdown, in parts. */
export interface Description {
  readonly title: string;
  readonly summary: string;
  readonly facts: readonly string[];
  readonly advice: string;
}

type Describe = (typeArguments: readonly (Type | undefined)[], source: Source) => Description;

/** The user's type as a code span. The fence is longer than any run of backticks in it, so it cannot become markup. */
function code(type: Type | undefined, { checker }: Source): string {
  const text = type ? checker.typeToString(type).replace(/\s+/g, " ") : "unknown";
  const fence = "`".repeat(Math.max(0, ...[...text.matchAll(/`+/g)].map(([run]) => run.length)) + 1);
  return fence.length > 1 ? `${fence} ${text} ${fence}` : `\`${text}\``;
}

const is = (type: Type | undefined, flags: TypeFlags): boolean => type !== undefined && (type.flags & flags) !== 0;

const needs = (type: Type | undefined, source: Source): string =>
  is(type, TypeFlags.Unknown) ? "Needs nothing from the environment" : `Needs an environment of ${code(type, source)}`;
const changes = (type: Type | undefined, source: Source): string =>
  is(type, TypeFlags.Unknown) ? "Leaves any state as it is" : `Needs and changes a state of ${code(type, source)}`;
const logs = (type: Type | undefined, source: Source): string =>
  is(type, TypeFlags.Never) ? "Logs nothing" : `Logs entries of ${code(type, source)}`;
const failsWith = (type: Type | undefined, source: Source): string =>
  is(type, TypeFlags.Never) ? "Never fails" : `Fails with ${code(type, source)}`;
const optic =
  (title: string, summary: string, parts: string, reader: string): Describe =>
  ([S, A], source) => ({
    title,
    summary,
    facts: [`Needs a whole ${code(S, source)}`, `Gives ${parts} ${code(A, source)}`],
    advice: `\`.${reader}\` reads. \`.set\` and \`.modify\` give a copy of the whole, and leave the original as it is.`,
  });
const gives = (type: Type | undefined, source: Source): string =>
  is(type, TypeFlags.Void | TypeFlags.Undefined) ? "Gives no value" : `Gives ${code(type, source)}`;

/** The runtime's types that get a hover, by the name of their interface. */
export const describe: ReadonlyMap<string, Describe> = new Map<string, Describe>(
  Object.entries({
    Reader: ([R, A], source) => ({
      title: "Reader",
      summary: "a computation that waits for its environment.",
      facts: [needs(R, source), gives(A, source)],
      advice: "Nothing runs until `.run(environment)`.",
    }),
    State: ([S, A], source) => ({
      title: "State",
      summary: "a computation that passes a state from step to step.",
      facts: [changes(S, source), gives(A, source)],
      advice: "Nothing runs until `.run(initial)`, which gives `{ value, state }`.",
    }),
    Writer: ([W, A], source) => ({
      title: "Writer",
      summary: "a computation that keeps a log.",
      facts: [logs(W, source), gives(A, source)],
      advice: "Nothing runs until `.run()`, which gives `{ value, log }`.",
    }),
    ReaderWriterState: ([R, W, S, A], source) => ({
      title: "ReaderWriterState",
      summary: "a computation with an environment, a log and a state.",
      facts: [needs(R, source), logs(W, source), changes(S, source), gives(A, source)],
      advice: "Nothing runs until `.run(environment, initial)`, which gives `{ value, state, log }`.",
    }),
    Option: ([A], source) => ({
      title: "Option",
      summary: "a value that may be absent.",
      facts: [is(A, TypeFlags.Never) ? "Always absent" : `Gives ${code(A, source)}, or nothing`],
      advice: "Change it with `.map`. To get it out, `.getOrElse` needs a fallback.",
    }),
    Validation: ([E, A], source) => {
      const isList =
        E?.isTupleType() === true &&
        E.getProperty("0") !== undefined &&
        !E.getTarget().elementFlags.every((flag) => flag === ElementFlags.Required);
      const error = isList ? E.getNumberIndexType() : E;
      const fails = `Fails with ${isList ? "one or more " : ""}${code(error, source)}`;
      return {
        title: isList ? "ValidationNel" : "Validation",
        summary: "the outcome of a check.",
        facts: [
          is(A, TypeFlags.Never) ? "Never passes" : `${gives(A, source)} if it passes`,
          is(error, TypeFlags.Never) ? "Never fails" : fails,
        ],
        advice: `\`.fold\` handles both outcomes.${isList ? " `Validation.all` joins several and keeps every error." : ""}`,
      };
    },
    Either: ([E, A], source) => ({
      title: "Either",
      summary: "a value or an error.",
      facts: [gives(A, source), failsWith(E, source)],
      advice: "`.flatMap` stops at the first error. `.fold` handles both cases.",
    }),
    IO: ([A], source) => ({
      title: "IO",
      summary: "an effect that has not happened yet.",
      facts: [gives(A, source)],
      advice: "Nothing runs until `.run()`.",
    }),
    Task: ([E, A], source) => ({
      title: "Task",
      summary: "async work that has not started yet.",
      facts: [gives(A, source), failsWith(E, source)],
      advice: "Nothing runs until `.run()`, which gives a promise of an Either.",
    }),
    TaskOption: ([A], source) => ({
      title: "TaskOption",
      summary: "async work that may give nothing.",
      facts: [`Gives ${code(A, source)}, or nothing`],
      advice: "Nothing runs until `.run()`, which gives a promise of an Option.",
    }),
    TaskState: ([S, E, A], source) => ({
      title: "TaskState",
      summary: "async work that passes a state from step to step.",
      facts: [changes(S, source), gives(A, source), failsWith(E, source)],
      advice: "Nothing runs until `.run(initial)`, which gives a promise of an Either of `{ value, state }`.",
    }),
    Lens: optic("Lens", "a path to one part of a value.", "its part", "get"),
    Optional: optic("Optional", "a path to a part that may be missing.", "at most one", "getOption"),
    Prism: optic("Prism", "one case of a type, which `.reverseGet` can build.", "at most one", "getOption"),
    Traversal: optic("Traversal", "a path to many parts of a value.", "any number of", "getAll"),
    Focus: ([A], source) => ({
      title: "Lens update",
      summary: "a copy in the making.",
      facts: [`Points at ${code(A, source)}`],
      advice: "`.at` goes deeper. `.set`, `.modify` or `.merge` changes the copy, never the original.",
    }),
    Chain: ([S], source) => ({
      title: "Lens chain",
      summary: "several updates to one copy.",
      facts: [`Copies ${code(S, source)}`],
      advice: "`.at` starts the next update, and `.done()` gives the copy.",
    }),
  } satisfies Record<string, Describe>),
);
