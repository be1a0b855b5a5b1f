import { arrowHead, styleOf } from "../../edits/style.ts";
import { installedVersion, isNativeModule } from "../../project/packages.ts";
import { isOlderThan } from "../../project/toolchain.ts";
import { piped, type ValidationWords } from "../library/dialect.ts";
import type { Imports, ImportStyle, Module, Modules } from "../library/modules.ts";
import { spellWith } from "../library/spell.ts";
import type { OptionStep, OptionWords } from "../option/words.ts";
import type { Library } from "../target.ts";
import { monocleLens } from "./monocle.ts";

const own = (path: string, alias: string): Module => ({
  packageName: "fp-ts",
  path,
  exported: path.replace(/^./, (initial) => initial.toLowerCase()),
  names: [alias, `Fp${path}`],
});
const member = (path: string, name: string): Module => ({
  packageName: "fp-ts",
  path,
  exported: name,
  names: [name, `${name}Fp`],
  isMember: true,
});
const [OPTION, EITHER, ARRAY, NON_EMPTY] = [
  own("Option", "O"),
  own("Either", "E"),
  own("Array", "A"),
  own("NonEmptyArray", "NEA"),
];
const [PIPE, IDENTITY] = [member("function", "pipe"), member("function", "identity")];
const SEQUENCE = member("Apply", "sequenceT");

/** `fp-ts/Option` is a folder, which Node cannot import from an ES module. */
const importStyle: ImportStyle = ({ packageName, path, isMember }, file, written) => {
  const sample = written
    .map((specifier) => /^(?:fp-ts|monocle-ts)\/(lib\/|es6\/)?\w+(\.js)?$/.exec(specifier))
    .find((found) => found);
  if (!isMember && !sample && written.includes(packageName)) return undefined;
  if (sample) return `${packageName}/${sample[1] ?? ""}${path}${sample[2] ?? ""}`;
  return isNativeModule(file.fileName) ? `${packageName}/lib/${path}.js` : `${packageName}/${path}`;
};

const VERBS: Partial<Record<OptionStep["verb"], string>> = {
  fold: "match",
  toNull: "toNullable",
  flatMap: "chain",
  mapNullable: "chainNullableK",
  orElse: "alt",
};

const NEW_VERBS: typeof VERBS = { flatMap: "flatMap", orElse: "orElse" };

function option(modules: Modules): OptionWords {
  // 2.16 gave these steps the names that other libraries have.
  const hasNewNames = !isOlderThan(installedVersion("fp-ts", modules.file.fileName) ?? "2.0", "2.16");
  const nameOf = ({ verb, widens }: OptionStep): string =>
    (hasNewNames && NEW_VERBS[verb]) || (VERBS[verb] ?? verb) + (widens ? "W" : "");
  const named = (name: string): string => `${modules.nameOf(OPTION)}.${name}`;
  const stage = ({ verb, argument, widens }: OptionStep): string =>
    verb === "contains"
      ? `${named("exists")}(${arrowHead("held", modules.file)} held === ${argument})`
      : named(nameOf({ verb, widens })) + (argument === undefined ? "" : `(${argument})`);
  return {
    type: (payload) => `${named("Option")}<${payload}>`,
    none: () => named("none"),
    maker: (kind) => named(kind === "some" ? "some" : "fromNullable"),
    narrowsByNone: true,
    around(steps, line) {
      const [only] = steps;
      if (only && steps.length === 1 && only.argument === undefined) return [`${stage(only)}(`, ")"];
      return piped(modules.nameOf(PIPE), steps.map(stage), line, styleOf(modules.file).unit);
    },
    pipe: () => modules.nameOf(PIPE),
    cases: (ifAbsent, ifPresent, line, end) => `${line}${ifAbsent},${line}${ifPresent},${end}`,
  };
}

function validation(modules: Modules): ValidationWords {
  const [either, array, nonEmpty] = [EITHER, ARRAY, NON_EMPTY].map(
    (module) => (name: string) => `${modules.nameOf(module)}.${name}`,
  ) as [Namer, Namer, Namer];
  const through = (stage: string): [string, string] => [`${modules.nameOf(PIPE)}(`, `, ${stage})`];
  return {
    type: (error, payload) => `${either("Either")}<${nonEmpty("NonEmptyArray")}<${error}>, ${payload}>`,
    success: () => [`${either("right")}(`, ")"],
    failure: () => [`${either("left")}(`, ")"],
    unit: () => `${either("right")}(undefined)`,
    isNonEmpty: (errors) => `${array("isNonEmpty")}(${errors})`,
    endingWith: (errors) => (errors ? [`${nonEmpty("concat")}(${errors}, [`, "])"] : [`${nonEmpty("of")}(`, ")"]),
    errorsOf: () => [`${array("lefts")}(`, ")"],
    flatten: () => [`${array("flatten")}(`, ")"],
    attempt: () => [`${either("tryCatch")}(() => `, `, ${modules.nameOf(IDENTITY)})`],
    orThrow: (line, unit, semicolon) =>
      through(`${either("getOrElseW")}(([first]) => {${line}${unit}throw first${semicolon}${line}})`),
    orFirst: (absent) =>
      through(
        absent
          ? `${either("matchW")}(([first]) => first, () => ${absent})`
          : `${either("getOrElseW")}(([first]) => first)`,
      ),
    pipe: () => modules.nameOf(PIPE),
    table(error, claim) {
      const [applicative, checked] = [claim("validation"), claim("checked")];
      return {
        opening: [
          `const ${applicative} = ${either("getApplicativeValidation")}(${nonEmpty("getSemigroup")}<${error}>())`,
          `const ${checked} = ${modules.nameOf(SEQUENCE)}(${applicative})(`,
        ],
        failure: [`${either("left")}(${nonEmpty("of")}(`, "))"],
        closing: (pattern) => [
          ")",
          `if (${either("isLeft")}(${checked})) return ${checked}`,
          `const ${pattern} = ${checked}.right`,
        ],
      };
    },
  };
}

type Namer = (name: string) => string;

export const fpTsImports: Imports = {
  style: importStyle,
  module: (name) => (name === "Option" ? OPTION : EITHER),
  pipe: PIPE,
};

export const fpTs: Library = {
  id: "fp-ts",
  title: "fp-ts",
  packages: ["fp-ts", "monocle-ts"],
  spell: spellWith(() => ({ id: "fp-ts", importStyle, option, validation, lens: monocleLens(PIPE) })),
};
