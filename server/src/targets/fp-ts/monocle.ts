import * as ts from "typescript/ast";
import { bare } from "../../analysis/syntax.ts";
import { installedVersion } from "../../project/packages.ts";
import type { Dialect } from "../library/dialect.ts";
import type { Module } from "../library/modules.ts";
import { spellUpdate, updateOf, type KeyedStep } from "../library/optics.ts";
import { unspellable } from "../target.ts";

const LENS: Module = { packageName: "monocle-ts", exported: "Lens", names: ["Lens", "MonocleLens"] };
const PIPEABLE_LENS: Module = { packageName: "monocle-ts", path: "Lens", exported: "lens", names: ["L", "MonocleL"] };
const MAX_KEYS = 5;

export function monocleLens(pipe: Module): Dialect["lens"] {
  return (plan, source, draft, modules) => {
    if (!installedVersion("monocle-ts", source.file.fileName))
      unspellable("fp-ts has no lenses, and monocle-ts is not installed.");
    const update = updateOf(plan, source);
    const { steps, rootType } = update;
    if (steps.some(({ levels }) => levels.some((type) => source.checker.isArrayLikeType(type))))
      unspellable("monocle-ts would turn an array on the way into an object.");
    if (!steps.every((step) => alwaysCopies(step, steps)))
      unspellable("monocle-ts gives the same object back if the value is unchanged, where a spread copies.", true);

    if (
      steps.every(
        ({ keys, step }) =>
          (keys.length < 2 && ts.isObjectLiteralExpression(bare(step.value))) || (keys.length < 2 && steps.length > 1),
      )
    )
      unspellable("A monocle-ts lens would only stand around the same spread.");

    const L = modules.imported(PIPEABLE_LENS);
    if (!L && steps.some(({ keys }) => keys.length > MAX_KEYS))
      unspellable("Its path is longer than `fromPath` takes.");
    const calls = ({ keys, step }: KeyedStep, argument: string): string[] => {
      if (!L) {
        const path =
          keys.length > 1 ? `fromPath<${rootType}>()([${keys.join(", ")}])` : `fromProp<${rootType}>()(${keys.join()})`;
        return [`${modules.nameOf(LENS)}.${path}`, `.${step.kind}(${argument})`];
      }
      const start = `${modules.nameOf(pipe)}(${[`${L}.id<${rootType}>()`, ...keys.map((key) => `${L}.prop(${key})`)].join(", ")}`;
      return step.kind === "set" ? [`${start})`, `.set(${argument})`] : [`${start}, `, `${L}.modify(${argument}))`];
    };
    spellUpdate(plan, update, draft, {
      applied(step, argument, root) {
        const [lens = "", action = ""] = calls(step, argument);
        return [lens, `${action}(${root})`];
      },
      stage: (step, argument) => calls(step, argument).join(""),
      pipe: () => modules.nameOf(pipe),
    });
  };
}

/** A new object always differs from the old value. Any other field needs a step beside it that makes the copy. */
function alwaysCopies(one: KeyedStep, all: readonly KeyedStep[]): boolean {
  const isNew = ({ step }: KeyedStep): boolean => {
    const value = bare(step.value);
    return (
      /^Object\.assign\(\s*[{[]/.test(value.getText()) ||
      ts.isObjectLiteralExpression(value) ||
      ts.isArrayLiteralExpression(value)
    );
  };
  const parent = one.keys.slice(0, -1);
  const copiesParent = (other: KeyedStep): boolean =>
    isNew(other) && parent.every((key, index) => other.keys[index] === key) && other.keys.length > parent.length;
  return isNew(one) || all.some(copiesParent);
}
