import * as ts from "typescript/ast";
import { firstUnready } from "../../analysis/load-order.ts";
import { collectOwn, spanOf } from "../../analysis/syntax.ts";
import { commentsIn } from "../../edits/comments.ts";
import { removeImportsLeftUnused } from "../../edits/declarations.ts";
import type { Draft } from "../../edits/draft.ts";
import { indentAt } from "../../edits/layout.ts";
import { offsetOf } from "../../edits/lists.ts";
import { inPlaceOf } from "../../edits/operands.ts";
import { styleOf } from "../../edits/style.ts";
import type { Source } from "../../project/workspace.ts";
import {
  isProgram,
  monadAt,
  monadOfBlock,
  monadSyntaxIn,
  onlyBuilds,
  withArticle,
  type Block,
} from "../../targets/bundled/monad-reading.ts";
import { reachOfExpression } from "../reach.ts";
import { decline, type Proposal, type Rule } from "../rule.ts";
import { stepsOf } from "./block-steps.ts";
import { ChainText } from "./chain-text.ts";

export const generatorToChain: Rule = {
  id: "generator-to-chain",
  title: "Convert generator block to a flatMap chain",
  level: "action",
  importsNothing: true,
  why: "A short block can be plainer as a chain.",
  unless: "later steps need the values of earlier ones",
  manual: `
Offered on the first line of a generator block whose steps follow one another, early returns included. A callback nests
only where a later step needs its value. If building the chain would run code that the block left until \`run\`, the
chain starts with \`of(undefined)\`.

It declines a step in a loop, in a branch that goes on, or in \`try\`, and steps of several types.`,
  example: `
import { Option } from "@fp-lantern/runtime";

export function area(width: Option<number>, height: Option<number>): Option<number> {
  return Option.gen(function* () {
    const w = yield* width;
    const h = yield* height;
    return w * h;
  });
}`,
  find: (file) =>
    monadSyntaxIn(file).blocks.map((block) => ({
      anchor: spanOf(block.name),
      extent: { start: block.call.getStart(), end: block.generator.body.getStart() + 1 },
      message: "This generator block can be a flatMap chain.",
      plan(source) {
        const monad = monadOfBlock(block, source);
        return monad ? () => propose(block, monad, source) : undefined;
      },
    })),
};

function propose(block: Block, monad: string, source: Source): Proposal {
  const { call, generator } = block;
  const { file } = source;
  const read = stepsOf(block, monad, source);
  const [first] = read.steps;
  if (!first) return decline("It has no step that a chain could start from.");
  const other = collectOwn(generator.body, ts.isYieldExpression)
    .map(({ expression }) => (expression && monadAt(expression, source)) ?? monad)
    .find((step) => step !== monad);
  if (other)
    decline(`One step is ${withArticle(other)}, which a block takes but ${withArticle(monad)}'s \`flatMap\` does not.`);
  const waits =
    isProgram(monad) && (!onlyBuilds(first.program, "fixed", source) || !!firstUnready(first.program, call, source));
  const chain = new ChainText(block, read, styleOf(file));
  const text = chain.whole(waits, offsetOf(call))(indentAt(file.text, call.getStart()));
  if (commentsIn(call).some((comment) => !text.includes(comment.text.split(/\r?\n/)[0] ?? "")))
    decline("A comment inside a step would be lost.");
  const write = (draft: Draft): void => {
    draft.replace(call, inPlaceOf(call, text, true));
    removeImportsLeftUnused(draft, file);
  };
  return { plans: [{ kind: "plain", write }], reach: reachOfExpression(call) };
}
