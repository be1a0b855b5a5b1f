/*! FP Lantern runtime: params. MIT licence. */

import { Option } from "./option.js";
import { Reader } from "./reader.js";
import type { ValidationNel } from "./validation.js";
import { Validation } from "./validation.js";

/**
 * A string map: a record, or anything with `get`, such as a Map, URLSearchParams or Headers.
 * @example const query: Params = { page: "2" };
 */
export type Params = Readonly<Record<string, string | undefined>> | { get(name: string): string | null | undefined };

/**
 * What is wrong with one field.
 * @example { name: "age", problem: "invalid", message: "age is not an integer" }
 */
export interface ParamError {
  readonly name: string;
  readonly problem: "missing" | "invalid";
  /** It never quotes the value, which may be a secret. */
  readonly message: string;
}

/**
 * Reads a typed value from a string map, or gives every reason why it cannot.
 * @example const age: Param<number> = Param.int("age");
 */
export type Param<A> = Reader<Params, ValidationNel<ParamError, A>>;

function textOf(params: Params, name: string): Option<string> {
  if (typeof params.get === "function") return Option.fromNullable(params.get(name));
  const fields = params as Readonly<Record<string, string | undefined>>;
  return Option.fromNullable(Object.prototype.hasOwnProperty.call(fields, name) ? fields[name] : undefined);
}

function from<A>(name: string, expected: string, parse: (text: string) => Option<A>): Param<A> {
  return Reader.from((params: Params) =>
    Validation.fromOption(textOf(params, name), (): ParamError => ({
      name,
      problem: "missing",
      message: `${name} is missing`,
    })).flatMap((text) =>
      Validation.fromOption(parse(text), (): ParamError => ({
        name,
        problem: "invalid",
        message: `${name} is not ${expected}`,
      })),
    ),
  );
}

const numeric =
  (form: RegExp, test: (value: number) => boolean) =>
  (text: string): Option<number> =>
    form.test(text) ? Option.some(Number(text)).filter(test) : Option.none();

function all<T extends Readonly<Record<string, Param<unknown>>>>(
  fields: T,
): Param<{ -readonly [K in keyof T]: T[K] extends Param<infer A> ? A : never }>;
function all(fields: Readonly<Record<string, Param<unknown>>>): Param<unknown> {
  const names = Object.keys(fields);
  return Reader.all(Object.values(fields)).map((results) =>
    Validation.all(results).map((values) => Object.fromEntries(names.map((name, index) => [name, values[index]]))),
  );
}

export const Param = {
  /**
   * The text as it is. An empty text is present.
   * @example Param.string("name");
   */
  string: (name: string): Param<string> => from(name, "text", Option.some),
  /**
   * A safe integer in decimal digits, with nothing around it.
   * @example Param.int("age");
   */
  int: (name: string): Param<number> => from(name, "an integer", numeric(/^[+-]?\d+$/, Number.isSafeInteger)),
  /**
   * A finite decimal number.
   * @example Param.number("ratio");
   */
  number: (name: string): Param<number> =>
    from(name, "a number", numeric(/^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i, Number.isFinite)),
  /**
   * `true` or `false`, in any case.
   * @example Param.boolean("admin");
   */
  boolean: (name: string): Param<boolean> =>
    from(name, "true or false", (text) =>
      /^(true|false)$/i.test(text) ? Option.some(text.toLowerCase() === "true") : Option.none(),
    ),
  /**
   * A field of your own type. `expected` completes the message "… is not".
   * @example Param.from("id", "an integer", Option.liftThrowing((text: string) => BigInt(text)));
   */
  from,
  /**
   * None if all that is wrong is missing fields. An invalid one still fails.
   * @example Param.optional(Param.int("page"));
   */
  optional: <A>(param: Param<A>): Param<Option<A>> =>
    param.map((result) =>
      result.isFailure() && result.error.every(({ problem }) => problem === "missing")
        ? Validation.success(Option.none())
        : result.map(Option.some),
    ),
  /**
   * Reads several fields into an object, and keeps every error, in the order of its keys.
   * @example Param.all({ name: Param.string("name"), age: Param.int("age") });
   */
  all,
};
