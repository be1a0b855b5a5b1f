import type { Names, ValidationSyntax } from "../syntax.ts";
import { ARRAY, EITHER, member, own, PIPE } from "./modules.ts";

const NON_EMPTY = own("NonEmptyArray", "NEA");
const [IDENTITY, SEQUENCE] = [member("function", "identity"), member("Apply", "sequenceT")];

export function validation(names: Names): ValidationSyntax {
  const [either, array, nonEmpty] = [EITHER, ARRAY, NON_EMPTY].map(
    (module) => (name: string) => `${names.nameOf(module)}.${name}`,
  ) as [Namer, Namer, Namer];
  const applicativeOf = (error: string): string =>
    `${either("getApplicativeValidation")}(${nonEmpty("getSemigroup")}<${error}>())`;
  const through = (stage: string): [string, string] => [`${names.nameOf(PIPE)}(`, `, ${stage})`];
  return {
    type: (error, payload) => `${either("Either")}<${nonEmpty("NonEmptyArray")}<${error}>, ${payload}>`,
    list: (error) => `${nonEmpty("NonEmptyArray")}<${error}>`,
    success: () => [`${either("right")}(`, ")"],
    failure: () => [`${either("left")}(`, ")"],
    unit: () => `${either("right")}(undefined)`,
    isNonEmpty: (errors) => `${array("isNonEmpty")}(${errors})`,
    endingWith: (errors) => (errors ? [`${nonEmpty("concat")}(${errors}, [`, "])"] : [`${nonEmpty("of")}(`, ")"]),
    errorsOf: () => [`${array("lefts")}(`, ")"],
    flatten: () => [`${array("flatten")}(`, ")"],
    attempt: () => [`${either("tryCatch")}(() => `, `, ${names.nameOf(IDENTITY)})`],
    orThrow: (line, unit, semicolon) =>
      through(`${either("getOrElseW")}(([first]) => {${line}${unit}throw first${semicolon}${line}})`),
    orFirst: (absent) =>
      through(
        absent
          ? `${either("matchW")}(([first]) => first, () => ${absent})`
          : `${either("getOrElseW")}(([first]) => first)`,
      ),
    table(error, claim) {
      const [applicative, checked] = [claim("validation"), claim("checked")];
      return {
        opening: [
          `const ${applicative} = ${applicativeOf(error)}`,
          `const ${checked} = ${names.nameOf(SEQUENCE)}(${applicative})(`,
        ],
        failure: [`${either("left")}(${nonEmpty("of")}(`, "))"],
        closing: (pattern) => [
          ")",
          `if (${either("isLeft")}(${checked})) return ${checked}`,
          `const ${pattern} = ${checked}.right`,
        ],
      };
    },
    all: (element) =>
      element === undefined ? undefined : [`${names.nameOf(SEQUENCE)}(${applicativeOf(element)})(`, ")"],
  };
}

type Namer = (name: string) => string;
