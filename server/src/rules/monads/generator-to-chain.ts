import * as ts from "typescript/ast";
import { isAsync } from "../../analysis/lambdas.ts";
import { libraryTypeAt } from "../../analysis/library-types.ts";
import { firstUnready } from "../../analysis/load-order.ts";
import { functionAt, stepCandidates, type Named } from "../../analysis/steps.ts";
import { collectOwn, spanOf, withParentheses } from "../../analysis/syntax.ts";
import { commentsIn } from "../../edits/comments.ts";
import { indentAt } from "../../edits/layout.ts";
import { offsetOf } from "../../edits/lists.ts";
import { inPlaceOf } from "../../edits/operands.ts";
import { styleOf } from "../../edits/style.ts";
import { isBundled, namesOf } from "../../libraries/index.ts";
import { isLazy } from "../../libraries/library.ts";
import type { Source } from "../../project/workspace.ts";
import { onlyBuilds, withArticle, wrappedValue } from "../../targets/bundled/monad-reading.ts";
import { planIn } from "../../targets/printer.ts";
import { reachOfExpression } from "../reach.ts";
import { decline, type Proposal, type Refactoring } from "../rule.ts";
import { stepsOf, type GeneratorBlock } from "./block-steps.ts";
import { ChainText, methodsOf, type ChainSyntax } from "./chain-text.ts";

const GENERATORS = namesOf("generator");

export const generatorToChain: Refactoring = {
  kind: "refactoring",
  id: "generator-to-chain",
  finds: "A generator block that could be a flatMap chain",
  title: "Convert generator block to a flatMap chain",
  level: "action",
  importsNothing: true,
  docs: {
    why: "A short block can be plainer as a chain.",
    leaveItIf: "later steps need the values of earlier ones",
    manual: `
Offered on the first line of a generator block whose steps follow one another, early returns included. A callback nests
only where a later step needs its value. If building the chain would run code that the block left until \`run\`, the
chain starts with \`of(undefined)\`.

It declines a step in a loop, in a branch that goes on, or in \`try\`, steps of several types, and an async \`safeTry\`.`,
    example: `
import { Option } from "@fp-lantern/runtime";

export function area(width: Option<number>, height: Option<number>): Option<number> {
  return Option.gen(function* () {
    const w = yield* width;
    const h = yield* height;
    return w * h;
  });
}`,
  },
  find: (file) =>
    stepCandidates(file, GENERATORS)
      .filter(ts.isCallExpression)
      .flatMap((call) => {
        const [generator, ...others] = call.arguments;
        if (!generator || others.length > 0 || !ts.isFunctionExpression(generator) || !generator.asteriskToken)
          return [];
        return {
          anchor: spanOf(ts.isPropertyAccessExpression(call.expression) ? call.expression.name : call.expression),
          extent: { start: call.getStart(), end: generator.body.getStart() + 1 },
          message: "This generator block can be a flatMap chain.",
          plan(source) {
            const named = functionAt(call.expression, source);
            return named?.operation === "generator" ? () => propose({ call, generator }, named, source) : undefined;
          },
        };
      }),
};

function propose(block: GeneratorBlock, { type, form }: Named, source: Source): Proposal {
  const { call, generator } = block;
  const { file } = source;
  if (isAsync(generator)) decline("The block is async, and a chain has no place for its `await`s.");
  const read = stepsOf(block, type, source);
  const [first] = read.steps;
  if (!first) return decline("It has no step that a chain could start from.");
  const yields = collectOwn(generator.body, ts.isYieldExpression);
  const other = yields
    .map(({ expression }) => (expression && libraryTypeAt(expression, source)) ?? type)
    .find((step) => step !== type);
  if (other)
    decline(
      `One step is ${withArticle(other.name)}, which a block takes but ${withArticle(type.name)}'s \`flatMap\` does not.`,
    );
  if (form.returnsWrapped && yields.some((step) => ts.isReturnStatement(withParentheses(step).parent)))
    decline("It returns a result that it has taken out of another.");
  const waits =
    isLazy(type) && (!onlyBuilds(first.program, "fixed", source) || !!firstUnready(first.program, call, source));
  const plan = planIn(type, file, (draft, printer) => {
    const isPiped = printer.library.calls !== "methods";
    const syntax: ChainSyntax = isBundled(type)
      ? methodsOf(call)
      : {
          isPiped,
          step: (operation) =>
            isPiped ? printer.member(printer.nameOf({ operation })) : `.${printer.nameOf({ operation })}`,
          succeed: (value) => printer.make("succeed", value),
          valueIn: form.returnsWrapped && ((result) => wrappedValue(result, source)),
        };
    const text = new ChainText(block, read, styleOf(file), syntax).whole(
      waits,
      offsetOf(call),
    )(indentAt(file.text, call.getStart()));
    if (commentsIn(call).some((comment) => !text.includes(comment.text.split(/\r?\n/)[0] ?? "")))
      decline("A comment inside a step would be lost.");
    draft.replace(call, inPlaceOf(call, text, true));
  });
  return { plans: [plan], reach: reachOfExpression(call) };
}
