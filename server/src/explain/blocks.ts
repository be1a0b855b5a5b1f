import * as ts from "typescript/ast";
import { functionAt } from "../analysis/steps.ts";
import { collectOwn } from "../analysis/syntax.ts";
import type { Source } from "../project/workspace.ts";
import { stepsOf } from "../rules/monads/block-steps.ts";
import { ChainText } from "../rules/monads/chain-text.ts";
import { attempt } from "../rules/rule.ts";
import {
  blockAround,
  blockAt,
  monadAt,
  monadOfBlock,
  takesStep,
  type Block,
} from "../targets/bundled/monad-reading.ts";
import { clipped, code, codeBlock, HOVER_STYLE, list, paragraphs, typeCode, type Explanation } from "./markdown.ts";

const MAX_STEPS_LISTED = 8;

/** The chain that a block stands for. */
export function blockMarkdown(block: Block, source: Source): string | undefined {
  const type = monadOfBlock(block, source) && functionAt(block.call.expression, source)?.type;
  if (!type) return undefined;
  const chain = attempt(() => new ChainText(block, stepsOf(block, type, source), HOVER_STYLE).whole(false, 0)(""));
  if (chain.kind === "ready")
    return paragraphs("Each `yield*` is a `flatMap`, so this block stands for:", codeBlock(chain.value));
  // A loop or a branch has no plain chain, so its steps are listed.
  const steps = collectOwn(block.generator.body, ts.isYieldExpression)
    .toSorted((a, b) => a.end - b.end)
    .slice(0, MAX_STEPS_LISTED)
    .map((step) => {
      const gives = typeCode(source.checker.getTypeAtLocation(step), source);
      return `${code(clipped(step.expression?.getText() ?? "", 50))} gives ${gives}`;
    });
  return paragraphs("Each `yield*` is a `flatMap`, with the rest of the block as its function:", list(steps, true));
}

const ON_THE_WAY: Readonly<Record<string, string>> = {
  Option: "If it is None, the block ends here and gives None.",
  Either: "If it is an error, the block ends here with that error.",
  Reader: "It runs in the block's environment.",
  State: "It runs on the block's state, and the next step sees any change.",
  Writer: "Its entries are added to the block's log.",
  ReaderWriterState: "It shares the block's environment, log and state.",
  IO: "Its effect happens here, each time that the block is run.",
  Task: "The block waits for it. If it fails, the block ends here with that error.",
  TaskOption: "The block waits for it. If it gives nothing, the block ends here.",
  TaskState: "The block waits for it, and shares its state. If it fails, the block ends here with that error.",
};

/** The `yield*` or the `function*` of a block, if the position is on one. */
export function explainKeyword(token: ts.Node, position: number, source: Source): Explanation | undefined {
  const node = ts.findAncestor(token, (above) => ts.isYieldExpression(above) || ts.isFunctionExpression(above));
  if (!node || !(ts.isYieldExpression(node) || ts.isFunctionExpression(node)) || !node.asteriskToken) return undefined;
  const span = { start: node.getStart(), end: node.asteriskToken.end };
  if (position < span.start || position >= span.end) return undefined;
  const block = ts.isYieldExpression(node) ? blockAround(node) : blockAt(node.parent);
  const markdown =
    block && (ts.isYieldExpression(node) ? stepMarkdown(node, block, source) : blockMarkdown(block, source));
  return markdown ? { markdown, span } : undefined;
}

function stepMarkdown(step: ts.YieldExpression, block: Block, source: Source): string | undefined {
  const outer = monadOfBlock(block, source);
  const monad = outer && step.expression && monadAt(step.expression, source);
  if (!outer || !monad || !step.expression || !takesStep(outer, monad)) return undefined;
  const [wrapped, value] = source.checker.getTypeAtLocation([step.expression, step]);
  return paragraphs(
    `**yield\\*** unwraps ${typeCode(wrapped, source)} to ${typeCode(value, source)}.`,
    ON_THE_WAY[monad],
  );
}
