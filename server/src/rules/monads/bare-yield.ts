import type * as ts from "typescript/ast";
import { spanOf } from "../../analysis/syntax.ts";
import type { Source } from "../../project/workspace.ts";
import { monadOfBlock, monadSyntaxIn, withArticle, type Block } from "../../targets/bundled/monad-reading.ts";
import { reachOfExpression } from "../reach.ts";
import type { Warning } from "../rule.ts";
import { typedSite, type Diagnosis } from "../typed-site.ts";
import { mendingPlans, partsOf, yieldsOf } from "./mismatches.ts";

const GENERAL = "A step of this block needs `yield*`.";

export const bareYield: Warning = {
  kind: "warning",
  id: "bare-yield",
  finds: "A yield without * in a generator block",
  title: "Use yield*",
  level: "warning",
  docs: {
    why: "Only `yield*` unwraps a step and gives its value a type.",
    leaveItIf: "the generator is not a block of this library",
    manual: `
Shown on a \`yield\` without its \`*\` in a generator block of the runtime. The fix mends every such step of the block.
Other generators are left alone.`,
    example: `
import { State } from "@fp-lantern/runtime";

export const tick = State.gen(function* () {
  yield State.modify<number>((count) => count + 1);
  return yield* State.get<number>();
});`,
  },
  find: (file) =>
    monadSyntaxIn(file)
      .blocks.flatMap((block) =>
        yieldsOf(block).flatMap((step) => {
          const { expression, asteriskToken } = step;
          const keyword = { start: step.getStart(), end: step.getStart() + "yield".length };
          if (!expression || asteriskToken) return [];
          return [typedSite(GENERAL, keyword, spanOf(step), (source) => diagnose(block, expression, source))];
        }),
      )
      .toSorted((a, b) => a.anchor.start - b.anchor.start),
};

function diagnose(block: Block, step: ts.Expression, source: Source): Diagnosis | undefined {
  const monad = monadOfBlock(block, source);
  const [part] = monad ? partsOf([step], source) : [];
  if (!monad || !part) return undefined;
  return {
    message: `A step of ${withArticle(monad)} block needs \`yield*\`. Without the \`*\`, this ${part.monad} is not unwrapped.`,
    propose() {
      const steps = yieldsOf(block).flatMap(({ expression }) => expression ?? []);
      const plans = mendingPlans({ host: monad, parts: partsOf(steps, source), block: { ...block, monad } }, source);
      return { plans, reach: reachOfExpression(block.call) };
    },
  };
}
