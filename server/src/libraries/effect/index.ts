import { STOPS_AT_FIRST_ERROR, type Library } from "../library.ts";
import { NO_OPERATIONS, type Operations } from "../operations.ts";
import type { LensStepText, LensSyntax, Names } from "../syntax.ts";
import { isVersion4, own, PIPE } from "./modules.ts";
import { validation } from "./validation.ts";

const [OPTIC, COPIES] = [own("Optic"), "give a copy of the whole, and leave the original as it is."];

const SHARED: Operations = {
  ...NO_OPERATIONS,
  generator: ["gen"],
  toUndefined: ["getOrUndefined"],
  toNull: ["getOrNull"],
  map: ["map"],
  flatMap: ["flatMap"],
  orElse: ["orElse"],
  getOrElse: ["getOrElse"],
  getOrThrowWith: ["getOrThrowWith"],
};

function lens(names: Names): LensSyntax | string {
  if (!isVersion4(names)) return "Effect 3 has no lenses.";
  const optic = ({ rootType, keys }: LensStepText): string[] => [
    `${names.nameOf(OPTIC)}.id<${rootType}>()`,
    ...keys.map((key) => `.key(${key})`),
  ];
  return {
    title: "Effect",
    differences: ["throws on an instance"],
    applied: (step, root) => [
      ...optic(step),
      step.kind === "set" ? `.replace(${step.argument}, ${root})` : `.modify(${step.argument})(${root})`,
    ],
    stage: (step) =>
      step.kind === "set"
        ? `${names.nameOf(OPTIC)}.replace(${optic(step).join("")}, ${step.argument})`
        : `${optic(step).join("")}.modify(${step.argument})`,
  };
}

export const effect: Library = {
  id: "effect",
  title: "Effect",
  calls: "data-first",
  pipe: PIPE,
  specifierOf: ({ path }, written) =>
    !written.includes("effect") && written.some((specifier) => /^effect\/[A-Z]/.test(specifier))
      ? `effect/${path}`
      : undefined,
  pureModules: ["option", "either", "result", "array", "tuple", "function"],
  asText: ["a dump of its fields"],
  tracedVersions: [3, 4],
  target: { option: "Option", lens, validation },
  types: {
    Option: {
      layers: ["option"],
      cases: ["Some", "None"],
      advice: "Change it with `Option.map`. To get it out, `Option.getOrElse` needs a fallback.",
      module: own("Option"),
      fields: { value: "value" },
      operations: {
        ...SHARED,
        succeed: ["some"],
        fail: ["none"],
        fromNullable: [{ name: "fromNullishOr", since: "4.0" }, "fromNullable"],
        isGood: ["isSome"],
        isBad: ["isNone"],
        flatten: ["flatten"],
        mapNullable: [{ name: "flatMapNullishOr", since: "4.0" }, "flatMapNullable"],
        fold: [{ name: "match", cases: ["onNone", "onSome"] }],
        contains: ["contains"],
        exists: ["exists"],
      },
    },
    Either: {
      layers: ["either"],
      cases: ["Right", "Left"],
      advice: STOPS_AT_FIRST_ERROR,
      module: own("Either"),
      fields: { value: "right", error: "left" },
      operations: {
        ...SHARED,
        succeed: ["right"],
        fail: ["left"],
        isGood: ["isRight"],
        isBad: ["isLeft"],
        mapError: ["mapLeft"],
        fold: [{ name: "match", cases: ["onLeft", "onRight"] }],
      },
    },
    Result: {
      layers: ["either"],
      cases: ["Success", "Failure"],
      isErrorLast: true,
      advice: STOPS_AT_FIRST_ERROR,
      module: own("Result"),
      fields: { value: "success", error: "failure" },
      operations: {
        ...SHARED,
        succeed: ["succeed"],
        fail: ["fail"],
        isGood: ["isSuccess"],
        isBad: ["isFailure"],
        mapError: ["mapError"],
        fold: [{ name: "match", cases: ["onFailure", "onSuccess"] }],
      },
    },
    // Its own language service has the actions on this type.
    Effect: {
      layers: ["fiber"],
      module: own("Effect"),
      operations: NO_OPERATIONS,
      liftsInBlock: { Result: "fromResult" },
    },
    Lens: {
      layers: ["optic"],
      advice: `\`.get\` reads. \`.replace\` and \`.modify\` ${COPIES}`,
      module: OPTIC,
      operations: NO_OPERATIONS,
    },
    Optional: {
      layers: ["optic"],
      advice: `\`.getResult\` reads. \`.replace\` and \`.modify\` ${COPIES}`,
      module: OPTIC,
      operations: NO_OPERATIONS,
    },
  },
};
