import { braced, styleOf } from "../../edits/style.ts";
import { installedVersion } from "../../project/packages.ts";
import { piped, type Dialect, type ValidationWords } from "../library/dialect.ts";
import type { Imports, Module, Modules } from "../library/modules.ts";
import { spellUpdate, updateOf, type KeyedStep } from "../library/optics.ts";
import { spellWith } from "../library/spell.ts";
import type { OptionStep, OptionWords } from "../option/words.ts";
import { unspellable, type Library } from "../target.ts";
import { assertPlainData } from "./plain-data.ts";

const own = (name: string, alias = name): Module => ({
  packageName: "effect",
  path: name,
  exported: name,
  names: [alias, `Effect${name}`],
});
const [OPTION, OPTIC, TUPLE, ARRAY] = [own("Option"), own("Optic"), own("Tuple"), own("Array", "Arr")];
const PIPE: Module = { ...own("pipe"), path: "Function", names: ["pipe", "effectPipe"], isMember: true };

export const effectImports: Imports = {
  style: ({ path }, _file, written) =>
    !written.includes("effect") && written.some((specifier) => /^effect\/[A-Z]/.test(specifier))
      ? `effect/${path}`
      : undefined,
  module: own,
  pipe: PIPE,
};

/** What Effect 4 has renamed. */
const VERSION_3 = {
  result: own("Either"),
  type: "Either",
  succeed: "right",
  fail: "left",
  onSuccess: "onRight",
  onFailure: "onLeft",
  fromNullable: "fromNullable",
  mapNullable: "flatMapNullable",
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
  fromNullable: "fromNullishOr",
  mapNullable: "flatMapNullishOr",
  isNonEmpty: "isArrayNonEmpty",
  getFailures: "getFailures",
};

const VERBS: Partial<Record<OptionStep["verb"], string>> = {
  fold: "match",
  toUndefined: "getOrUndefined",
  toNull: "getOrNull",
};

function option(modules: Modules, version: typeof VERSION_3): OptionWords {
  const member = (name: string): string => `${modules.nameOf(OPTION)}.${name}`;
  const call = ({ verb }: OptionStep): string =>
    member(verb === "mapNullable" ? version.mapNullable : (VERBS[verb] ?? verb));
  return {
    type: (payload) => `${member("Option")}<${payload}>`,
    none: () => `${member("none")}()`,
    maker: (kind) => member(kind === "some" ? "some" : version.fromNullable),
    narrowsByNone: true,
    around(steps, line) {
      const [only] = steps;
      if (only && steps.length === 1 && !line)
        return [`${call(only)}(`, only.argument === undefined ? ")" : `, ${only.argument})`];
      const stages = steps.map((step) =>
        step.argument === undefined ? call(step) : `${call(step)}(${step.argument})`,
      );
      return piped(modules.nameOf(PIPE), stages, line, styleOf(modules.file).unit);
    },
    pipe: () => modules.nameOf(PIPE),
    cases: (ifAbsent, ifPresent, line, end) => `{${line}onNone: ${ifAbsent},${line}onSome: ${ifPresent},${end}}`,
  };
}

function validation(modules: Modules, version: typeof VERSION_3): ValidationWords {
  const result = (name: string): string => `${modules.nameOf(version.result)}.${name}`;
  const array = (name: string): string => `${modules.nameOf(ARRAY)}.${name}`;
  const words: ValidationWords = {
    type: (error, payload) => `${result(version.type)}<${payload}, ${array("NonEmptyArray")}<${error}>>`,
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
            `, ${braced([`${version.onFailure}: ([first]) => first`, `${version.onSuccess}: () => ${absent}`], styleOf(modules.file))})`,
          ]
        : [`${result("getOrElse")}(`, ", ([first]) => first)"],
    pipe: () => modules.nameOf(PIPE),
    // `all` stops at the first failure, so it is asked only once there is none.
    table(_error, claim) {
      const [checks, errors] = [claim("checks"), claim("errors")];
      return {
        opening: [`const ${checks} = ${modules.nameOf(TUPLE)}.make(`],
        failure: words.failure(),
        closing: (pattern) => [
          ")",
          `const ${errors} = ${words.errorsOf().join(checks)}`,
          `if (${words.isNonEmpty(errors)}) return ${words.failure().join(errors)}`,
          `const ${pattern} = ${result("getOrThrow")}(${result("all")}(${checks}))`,
        ],
      };
    },
  };
  return words;
}

const lens: Dialect["lens"] = (plan, source, draft, modules) => {
  const update = updateOf(plan, source);
  assertPlainData(
    update.steps.flatMap(({ levels }) => levels),
    source,
  );
  const optic = ({ keys }: KeyedStep): string[] => [
    `${modules.nameOf(OPTIC)}.id<${update.rootType}>()`,
    ...keys.map((key) => `.key(${key})`),
  ];
  spellUpdate(plan, update, draft, {
    applied: (one, argument, root) => [
      ...optic(one),
      one.step.kind === "set" ? `.replace(${argument}, ${root})` : `.modify(${argument})(${root})`,
    ],
    stage: (one, argument) =>
      one.step.kind === "set"
        ? `${modules.nameOf(OPTIC)}.replace(${optic(one).join("")}, ${argument})`
        : `${optic(one).join("")}.modify(${argument})`,
    pipe: () => modules.nameOf(PIPE),
  });
};

export const effect: Library = {
  id: "effect",
  title: "Effect",
  packages: ["effect"],
  spell: spellWith(({ file }) => {
    const isVersion4 = Number.parseInt(installedVersion("effect", file.fileName) ?? "", 10) >= 4;
    const version = isVersion4 ? VERSION_4 : VERSION_3;
    return {
      id: "effect",
      importStyle: effectImports.style,
      option: (modules) => option(modules, version),
      validation: (modules) => validation(modules, version),
      lens: isVersion4 ? lens : () => unspellable("Effect 3 has no lenses."),
    };
  }),
};
