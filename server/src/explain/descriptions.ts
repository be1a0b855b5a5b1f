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
const gives = (type: Type | undefined, source: Source): string =>
  is(type, TypeFlags.Void | TypeFlags.Undefined) ? "Gives no value" : `Gives ${code(type, source)}`;

/** One entry for each type of the runtime that a value can have. */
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
    Lens: ([S, A], source) => ({
      title: "Lens",
      summary: "a path to one part of a value.",
      facts: [`Needs a whole ${code(S, source)}`, `Gives its part ${code(A, source)}`],
      advice: "`.get` reads the part. `.set` and `.modify` give a copy of the whole, and leave the original as it is.",
    }),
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
