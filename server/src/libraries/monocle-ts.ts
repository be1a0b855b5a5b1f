import type { Library } from "./library.ts";
import { NO_OPERATIONS } from "./operations.ts";
import type { LensStepText, LensSyntax, Module, Names } from "./syntax.ts";

const LENS: Module = { packageName: "monocle-ts", exported: "Lens", names: ["Lens", "MonocleLens"] };
const PIPEABLE_LENS: Module = { packageName: "monocle-ts", path: "Lens", exported: "lens", names: ["L", "MonocleL"] };
const COPIES = "`set` and `modify` give a function that copies the whole, and leaves the original as it is.";

export const monocleTs: Library = {
  id: "monocle-ts",
  title: "monocle-ts",
  calls: "methods",
  pureModules: [],
  asText: ['"[object Object]"'],
  types: {
    Lens: { layers: ["optic"], advice: `\`get\` reads. ${COPIES}`, operations: NO_OPERATIONS },
    Optional: { layers: ["optic"], advice: `\`getOption\` reads. ${COPIES}`, operations: NO_OPERATIONS },
  },
};

/** Its classes, or its pipeable functions in a file that imports those. */
export function monocleLens(names: Names, pipe: Module): LensSyntax {
  const L = names.imported(PIPEABLE_LENS);
  const calls = ({ kind, rootType, keys, argument }: LensStepText): [lens: string, action: string] => {
    if (!L) {
      const path =
        keys.length > 1 ? `fromPath<${rootType}>()([${keys.join(", ")}])` : `fromProp<${rootType}>()(${keys.join()})`;
      return [`${names.nameOf(LENS)}.${path}`, `.${kind}(${argument})`];
    }
    const start = `${names.nameOf(pipe)}(${[`${L}.id<${rootType}>()`, ...keys.map((key) => `${L}.prop(${key})`)].join(", ")}`;
    return kind === "set" ? [`${start})`, `.set(${argument})`] : [`${start}, `, `${L}.modify(${argument}))`];
  };
  return {
    title: "monocle-ts",
    differences: ["makes an array an object", "skips an equal value"],
    maxKeys: L ? undefined : 5,
    applied(step, root) {
      const [lens, action] = calls(step);
      return [lens, `${action}(${root})`];
    },
    stage: (step) => calls(step).join(""),
  };
}
