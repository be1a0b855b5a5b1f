import { STOPS_AT_FIRST_ERROR, type Layer, type Library, type TypeDescription } from "../library.ts";
import { monocleLens } from "../monocle-ts.ts";
import { NO_OPERATIONS, type Form, type Operations } from "../operations.ts";
import { ARRAY, EITHER, own, PIPE, specifierOf } from "./modules.ts";
import { validation } from "./validation.ts";

const wide = (name: string, since?: string): Form => ({ name, widening: `${name}W`, since });
/** 2.16 gave these steps the names that other libraries have. */
const renamed = (name: string, old: string | Form): Operations["flatMap"] => [{ name, since: "2.16" }, old];

const MONAD: Operations = {
  ...NO_OPERATIONS,
  succeed: ["of"],
  flatten: [wide("flatten")],
  sequence: ["sequenceArray"],
  map: ["map"],
  flatMap: renamed("flatMap", wide("chain")),
  traverse: ["traverseArray"],
};
const FALLIBLE: Operations = { ...MONAD, succeed: ["right", "of"], fail: ["left"], mapError: ["mapLeft", "mapError"] };
const UNWRAPS = { getOrElse: [wide("getOrElse")], fold: [wide("match", "2.10"), wide("fold")] };
const LIST: Operations = {
  ...NO_OPERATIONS,
  map: ["map"],
  sequence: [{ name: "sequence", takesApplicative: true }],
  traverse: [{ name: "traverse", takesApplicative: true }],
};

/** `lifts` are the other types that it has a `flatMapEither` or a `chainEitherK` for. */
function program(
  name: string,
  layers: readonly Layer[],
  advice: string,
  lifts: readonly string[] = [],
): TypeDescription {
  const canFail = layers.includes("either");
  const stepFor = (other: string): Operations["flatMap"] =>
    canFail ? renamed(`flatMap${other}`, `chain${other}K`) : [`chain${other}K`];
  return {
    layers,
    advice,
    module: own(name, name.replace(/[a-z]/g, "")),
    run: "()",
    operations: canFail ? FALLIBLE : MONAD,
    flatMapOf: Object.fromEntries(lifts.map((other) => [other, stepFor(other)])),
  };
}

const calledAs = (call: string, gives: string): string =>
  `It is a function: nothing runs until it is called, as \`program${call}\`, which gives ${gives}.`;

const PROGRAMS: readonly Parameters<typeof program>[] = [
  ["Reader", ["reader"], "It is a function: nothing runs until it is called with the environment."],
  ["State", ["state"], "It is a function: call it with the first state, and it gives `[value, state]`."],
  ["Writer", ["writer"], "It is a function: call it, and it gives `[value, log]`."],
  ["IO", ["io"], calledAs("()", "its value")],
  ["IOOption", ["io", "option"], calledAs("()", "an Option"), ["Option", "IO"]],
  ["IOEither", ["io", "either"], calledAs("()", "an Either"), ["Either", "IO"]],
  ["Task", ["task"], calledAs("()", "a promise"), ["IO"]],
  ["TaskOption", ["task", "option"], calledAs("()", "a promise of an Option"), ["Option", "Task", "IO"]],
  ["TaskEither", ["task", "either"], calledAs("()", "a promise of an Either"), ["Either", "IOEither", "Task", "IO"]],
  ["ReaderIO", ["reader", "io"], calledAs("(environment)()", "its value")],
  ["ReaderEither", ["reader", "either"], calledAs("(environment)", "an Either"), ["Either"]],
  ["ReaderTask", ["reader", "task"], calledAs("(environment)()", "a promise"), ["Task", "IO"]],
  [
    "ReaderTaskEither",
    ["reader", "task", "either"],
    calledAs("(environment)()", "a promise of an Either"),
    ["Either", "IOEither", "TaskEither", "Task", "IO"],
  ],
  [
    "StateReaderTaskEither",
    ["state", "reader", "task", "either"],
    calledAs("(state)(environment)()", "a promise of an Either of `[value, state]`"),
  ],
];

export const fpTs: Library = {
  id: "fp-ts",
  title: "fp-ts",
  calls: "data-last",
  pipe: PIPE,
  specifierOf,
  pureModules: ["option", "either", "array", "nonemptyarray", "apply", "tuple", "function"],
  asText: ['"[object Object]"', "a function's source text"],
  tracedVersions: [2],
  target: {
    companions: ["monocle-ts"],
    option: "Option",
    lens: (names) =>
      names.versionOf("monocle-ts")
        ? monocleLens(names, PIPE)
        : "fp-ts has no lenses, and monocle-ts is not installed.",
    validation,
  },
  types: {
    Option: {
      layers: ["option"],
      cases: ["Some", "None"],
      advice: "Change it with `map` in a `pipe`. To get it out, `getOrElse` needs a fallback.",
      module: own("Option", "O"),
      fields: { value: "value" },
      operations: {
        ...MONAD,
        ...UNWRAPS,
        succeed: ["some", "of"],
        fail: [{ name: "none", isProperty: true }],
        fromNullable: ["fromNullable"],
        isGood: ["isSome"],
        isBad: ["isNone"],
        toUndefined: ["toUndefined"],
        toNull: ["toNullable"],
        flatMap: renamed("flatMap", "chain"),
        mapNullable: ["chainNullableK", "flatMapNullable", "mapNullable"],
        orElse: renamed("orElse", wide("alt")),
        exists: ["exists"],
      },
    },
    Either: {
      layers: ["either"],
      cases: ["Right", "Left"],
      advice: STOPS_AT_FIRST_ERROR,
      module: EITHER,
      fields: { value: "right", error: "left" },
      operations: {
        ...FALLIBLE,
        ...UNWRAPS,
        isGood: ["isRight"],
        isBad: ["isLeft"],
        orElse: [wide("orElse")],
        exists: ["exists"],
      },
    },
    Array: { layers: ["list"], module: ARRAY, operations: LIST },
    ReadonlyArray: { layers: ["list"], module: own("ReadonlyArray", "RA"), operations: LIST },
    ...Object.fromEntries(PROGRAMS.map((row) => [row[0], program(...row)])),
  },
};
