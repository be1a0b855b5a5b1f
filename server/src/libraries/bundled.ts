import type { Layer, Library, TypeDescription } from "./library.ts";
import { NO_OPERATIONS, type Operations } from "./operations.ts";

const MONAD: Operations = { ...NO_OPERATIONS, succeed: ["of"], map: ["map"], flatMap: ["flatMap"] };
const WITH_CASES: Operations = { ...MONAD, getOrElse: ["getOrElse"], fold: ["fold"] };
const RESULT: Operations = { ...WITH_CASES, mapError: ["mapError"], getOrThrow: ["getOrThrow"] };
const FIELDS = { value: "value", error: "error" };

function program(layers: readonly Layer[], takes: readonly string[] = []): TypeDescription {
  return { layers, takes, run: ".run()", operations: { ...MONAD, generator: ["gen"] } };
}

/** Its files are known by their opening comment. `targets/bundled/` writes the three fixes in it. */
export const bundled: Library = {
  id: "bundled",
  title: "Bundled",
  calls: "methods",
  pureModules: ["option", "validation", "either", "non-empty-list", "focus"],
  asText: ['"[object Object]"'],
  types: {
    Option: {
      layers: ["option"],
      cases: ["Some", "None"],
      fields: { value: "value" },
      operations: {
        ...WITH_CASES,
        succeed: ["some", "of"],
        fail: ["none"],
        fromNullable: ["fromNullable"],
        generator: ["gen"],
        isGood: ["isSome"],
        isBad: ["isNone"],
        toUndefined: ["toUndefined"],
        toNull: ["toNull"],
        mapNullable: ["mapNullable"],
        orElse: ["orElse"],
        contains: ["contains"],
      },
    },
    Either: {
      layers: ["either"],
      cases: ["Right", "Left"],
      fields: FIELDS,
      operations: {
        ...RESULT,
        succeed: ["right", "of"],
        fail: ["left"],
        generator: ["gen"],
        isGood: ["isRight"],
        isBad: ["isLeft"],
        orElse: ["recover"],
      },
    },
    Validation: {
      layers: ["either"],
      cases: ["Success", "Failure"],
      fields: FIELDS,
      operations: {
        ...RESULT,
        succeed: ["success", "of"],
        fail: ["failure"],
        isGood: ["isSuccess"],
        isBad: ["isFailure"],
      },
    },
    LazyList: { layers: ["list"], operations: MONAD },
    Reader: program(["reader"]),
    State: program(["state"]),
    Writer: program(["writer"]),
    ReaderWriterState: program(["reader", "writer", "state"], ["Reader", "Writer", "State"]),
    IO: program(["io"]),
    Task: program(["task", "either"], ["IO"]),
    TaskOption: program(["task", "option"], ["IO"]),
    TaskState: program(["state", "task", "either"], ["State", "Task", "IO"]),
  },
};
