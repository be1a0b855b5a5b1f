import type { Library } from "./library.ts";
import { NO_OPERATIONS, type Operations } from "./operations.ts";
import type { Module, Names, ValidationSyntax } from "./syntax.ts";

const exported = (name: string): Module => ({
  packageName: "neverthrow",
  exported: name,
  names: [name, `${name}Result`],
  isMember: true,
});

/** Before 8.1, a result could not be given to `yield*` as it is. */
const safeTry = (since: string): Operations["generator"] => [
  { name: "safeTry", returnsWrapped: true, since: "8.1" },
  { name: "safeTry", returnsWrapped: true, since, stepMethod: "safeUnwrap" },
];

const STEPS: Operations = {
  ...NO_OPERATIONS,
  map: ["map"],
  flatMap: ["andThen"],
  mapError: ["mapErr"],
  orElse: ["orElse"],
  getOr: ["unwrapOr"],
  fold: [{ name: "match", cases: "good first" }],
};

function validation(names: Names): ValidationSyntax {
  const named = (name: string): string => names.nameOf(exported(name));
  const value = `${names.arrow("value")} value`;
  const all = (): string => `${named("Result")}.combineWithAllErrors([`;
  return {
    type: (error, payload) => `${named("Result")}<${payload}, ${/^[\w.]+$/.test(error) ? error : `(${error})`}[]>`,
    success: () => [`${named("ok")}(`, ")"],
    failure: () => [`${named("err")}(`, ")"],
    unit: () => `${named("ok")}(undefined)`,
    isNonEmpty: (errors) => `${errors}.length > 0`,
    endingWith: (errors) => [errors ? `[...${errors}, ` : "[", "]"],
    errorsOf: () => ["", `.flatMap(${names.arrow("result")} (result.isErr() ? [result.error] : []))`],
    flatten: () => ["", ".flat()"],
    attempt: () => [`${named("Result")}.fromThrowable(() => `, ")()"],
    orThrow: (line, unit, semicolon) => [
      "",
      `.match(${value}, ([first]) => {${line}${unit}throw first${semicolon}${line}})`,
    ],
    orFirst: (absent) => ["", `.match(${absent ? `() => ${absent}` : value}, ([first]) => first)`],
    table(_error, claim) {
      const checked = claim("checked");
      return {
        opening: [`const ${checked} = ${all()}`],
        failure: [`${named("err")}(`, ")"],
        closing: (pattern) => [
          "])",
          `if (${checked}.isErr()) return ${named("err")}(${checked}.error)`,
          `const ${pattern} = ${checked}.value`,
        ],
      };
    },
    all: (element) => [all(), element === undefined ? "])" : `]).mapErr(${names.arrow("lists")} lists.flat())`],
  };
}

export const neverthrow: Library = {
  id: "neverthrow",
  title: "neverthrow",
  calls: "methods",
  pureModules: [],
  pureNames: ["ok", "err", "Ok", "Err", "errAsync"],
  asText: ['"[object Object]"'],
  tracedVersions: [6, 7, 8],
  target: { validation },
  types: {
    Result: {
      layers: ["either"],
      cases: ["Ok", "Err"],
      isErrorLast: true,
      advice: "`.andThen` stops at the first error. `.match` handles both cases.",
      fields: { value: "value", error: "error" },
      operations: {
        ...STEPS,
        succeed: ["ok"],
        fail: ["err"],
        generator: safeTry("6.1"),
        isGood: ["isOk"],
        isBad: ["isErr"],
      },
      flatMapOf: { ResultAsync: ["asyncAndThen"] },
    },
    ResultAsync: {
      layers: ["promise", "either"],
      isErrorLast: true,
      advice: "It has started, and `await` gives its Result. `.andThen` stops at the first error.",
      takes: ["Result"],
      // An async block gave a plain promise at first.
      operations: { ...STEPS, succeed: ["okAsync"], fail: ["errAsync"], generator: safeTry("7.2") },
    },
  },
};
