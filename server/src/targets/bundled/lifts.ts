import type * as ts from "typescript/ast";
import { isTight } from "../../edits/operands.ts";
import type { RuntimeNames } from "../../plans/template.ts";

const OPTION_AS_TASK = "Task.fromEither(Either.fromOption(@, () => #))";
const AS_TASK = {
  Option: OPTION_AS_TASK,
  Either: "Task.fromEither(@)",
  Validation: "Task.fromEither(Either.fromValidation(@))",
  Promise: "Task.fromAsync(() => @)",
  TaskOption: `Task.fromAsync(() => @.run()).flatMap((option) => ${OPTION_AS_TASK.replace("@", "option")})`,
};
const AS_STACK = "ReaderWriterState.gen(function* () { return yield* @; })";

/** How a value of one type becomes another: by the type wanted, then the one given. `@` is the value, `#` an error. */
const LIFTS: Readonly<Record<string, Readonly<Record<string, string>>>> = {
  Option: { Either: "@.toOption()", Validation: "@.toOption()" },
  Either: { Option: "Either.fromOption(@, () => #)", Validation: "Either.fromValidation(@)" },
  Validation: { Option: "Validation.fromOption(@, () => #)", Either: "@.toValidationNel()" },
  Task: { ...AS_TASK, IO: "Task.fromIO(@)", "Promise of Either": "Task.fromAsync(() => @).flatMap(Task.fromEither)" },
  TaskOption: {
    Option: "TaskOption.fromOption(@)",
    Either: "TaskOption.fromOption(@.toOption())",
    Validation: "TaskOption.fromOption(@.toOption())",
    Promise: "TaskOption.fromAsync(() => @)",
    "Promise of Option": "TaskOption.from(() => @)",
    IO: "TaskOption.fromAsync(async () => @.run())",
    Task: "TaskOption.from(async () => (await @.run()).toOption())",
  },
  TaskState: {
    ...Object.fromEntries(Object.entries(AS_TASK).map(([from, task]) => [from, `TaskState.from(${task})`])),
    State: "TaskState.from(@)",
    Task: "TaskState.from(@)",
    IO: "TaskState.from(@)",
  },
  ReaderWriterState: { Reader: AS_STACK, Writer: AS_STACK, State: AS_STACK },
};

/** The types that may hold two others, the simplest first. */
export const HOSTS = ["TaskOption", "Task", "ReaderWriterState", "TaskState"];

export interface Lift {
  readonly template: string;
  /** The value moves into a function of its own. */
  readonly defers: boolean;
  readonly needsError: boolean;
}

/** `held` is the type inside a promise. */
export function liftOf(given: string, wanted: string, held?: string): Lift | undefined {
  const template = LIFTS[wanted]?.[`${given} of ${held}`] ?? LIFTS[wanted]?.[given];
  if (template === undefined) return undefined;
  return { template, defers: /(=>|\{).*@/.test(template), needsError: template.includes("#") };
}

const EXPORT = /\b[A-Z]\w+(?=\.)/g;

/** Imports what the lifts and the `extra` names need. It gives what goes before and after a value to lift it. */
export function liftPrinter(
  lifts: readonly Lift[],
  extra: readonly string[],
  names: RuntimeNames,
): { local(name: string): string; around(lift: Lift, error: string, value?: ts.Expression): [string, string] } {
  const wanted = [...new Set([...extra, ...lifts.flatMap(({ template }) => template.match(EXPORT) ?? [])])];
  const locals = wanted.length > 0 ? names(...wanted) : [];
  const local = (name: string): string => locals[wanted.indexOf(name)] ?? name;
  return {
    local,
    around({ template }, error, value) {
      const [before = "", after = ""] = template.replace(EXPORT, local).split("@");
      const [open, close] = value && after.startsWith(".") && !isTight(value) ? "()" : ["", ""];
      return [before + open, close + after.replace("#", () => error)];
    },
  };
}
