import type { Names, ValidationSyntax } from "../syntax.ts";
import { isVersion4, own } from "./modules.ts";

const [TUPLE, ARRAY] = [own("Tuple"), own("Array", "Arr")];

/** What Effect 4 has renamed. */
const VERSION_3 = {
  result: own("Either"),
  type: "Either",
  succeed: "right",
  fail: "left",
  onSuccess: "onRight",
  onFailure: "onLeft",
  isNonEmpty: "isNonEmptyArray",
  getFailures: "getLefts",
};
const VERSION_4: typeof VERSION_3 = {
  result: own("Result"),
  type: "Result",
  succeed: "succeed",
  fail: "fail",
  onSuccess: "onSuccess",
  onFailure: "onFailure",
  isNonEmpty: "isArrayNonEmpty",
  getFailures: "getFailures",
};

export function validation(names: Names): ValidationSyntax {
  const version = isVersion4(names) ? VERSION_4 : VERSION_3;
  const result = (name: string): string => `${names.nameOf(version.result)}.${name}`;
  const array = (name: string): string => `${names.nameOf(ARRAY)}.${name}`;
  const syntax: ValidationSyntax = {
    type: (error, payload) => `${result(version.type)}<${payload}, ${array("NonEmptyArray")}<${error}>>`,
    list: (error) => `${array("NonEmptyArray")}<${error}>`,
    success: () => [`${result(version.succeed)}(`, ")"],
    failure: () => [`${result(version.fail)}(`, ")"],
    unit: () => result("void"),
    isNonEmpty: (errors) => `${array(version.isNonEmpty)}(${errors})`,
    endingWith: (errors) => [errors ? `${array("append")}(${errors}, ` : `${array("of")}(`, ")"],
    errorsOf: () => [`${array(version.getFailures)}(`, ")"],
    flatten: () => [`${array("flatten")}(`, ")"],
    attempt: () => [`${result("try")}(() => `, ")"],
    orThrow: () => [`${result("getOrThrowWith")}(`, ", ([first]) => first)"],
    orFirst: (absent) =>
      absent
        ? [
            `${result("match")}(`,
            `, ${names.braced([`${version.onFailure}: ([first]) => first`, `${version.onSuccess}: () => ${absent}`])})`,
          ]
        : [`${result("getOrElse")}(`, ", ([first]) => first)"],
    // `all` stops at the first failure, so it is asked only once there is none.
    table(_error, claim) {
      const [checks, errors] = [claim("checks"), claim("errors")];
      return {
        opening: [`const ${checks} = ${names.nameOf(TUPLE)}.make(`],
        failure: syntax.failure(),
        closing: (pattern) => [
          ")",
          `const ${errors} = ${syntax.errorsOf().join(checks)}`,
          `if (${syntax.isNonEmpty(errors)}) return ${syntax.failure().join(errors)}`,
          `const ${pattern} = ${result("getOrThrow")}(${result("all")}(${checks}))`,
        ],
      };
    },
  };
  return syntax;
}
