import * as ts from "typescript/ast";
import { isSettled } from "../../analysis/evaluation-order.ts";
import { resultsOf } from "../../analysis/lambdas.ts";
import { usesLibraries } from "../../analysis/library-types.ts";
import { functionBoundIn } from "../../analysis/receivers.ts";
import { pipeParts, stepAfter, stepAt, stepBefore, stepCandidates, wholeOf, type Step } from "../../analysis/steps.ts";
import { spanOf, suspends, within, withoutParentheses, withParentheses } from "../../analysis/syntax.ts";
import { blockText } from "../../edits/lists.ts";
import { namesIn } from "../../edits/names.ts";
import { hostOf, replaceAfter } from "../../edits/prelude.ts";
import { type Text } from "../../edits/rewrites.ts";
import { styleOf } from "../../edits/style.ts";
import { isBundled, LIBRARY_TYPES, namesOf } from "../../libraries/index.ts";
import { isLazy, type LibraryType } from "../../libraries/library.ts";
import type { Form } from "../../libraries/operations.ts";
import type { Source } from "../../project/workspace.ts";
import { onlyBuilds, withArticle } from "../../targets/bundled/monad-reading.ts";
import { installedForm, planIn, Printer } from "../../targets/printer.ts";
import { reachOfExpression } from "../reach.ts";
import { decline, type Proposal, type Refactoring } from "../rule.ts";
import { asLink, Flattening } from "./flattening.ts";

const LINKS = namesOf("map", "flatMap");

export const chainToGenerator: Refactoring = {
  kind: "refactoring",
  id: "chain-to-generator",
  finds: "A flatMap chain that could be a generator block",
  title: "Convert flatMap chain to a generator block",
  level: "action",
  appliesTo: usesLibraries,
  docs: {
    why: "A generator block has one step to a line, where callbacks would nest.",
    leaveItIf: "the chain has only one or two steps",
    manual: `
Offered on a chain of \`flatMap\` and \`map\`, flat or nested. A name that two callbacks share is renamed. A program's
block runs later than its chain is built, so a first step that could differ by then is computed above the block, and
\`this\` gets a name there. A Validation and a LazyList have no generator block.

It writes \`safeTry\` for neverthrow, and \`gen\` for the Option, Either and Result of Effect, from calls and from pipes.`,
    example: `
import { Option } from "@fp-lantern/runtime";

export function area(width: Option<number>, height: Option<number>): Option<number> {
  return width.flatMap((w) => height.map((h) => w * h));
}`,
  },
  find: (file) =>
    stepCandidates(file, LINKS)
      .filter(ts.isCallExpression)
      .map((call) => {
        const name = ts.isPropertyAccessExpression(call.expression) ? call.expression.name : call.expression;
        return {
          anchor: spanOf(name),
          extent: spanOf(pipeParts(call.parent)?.stages.includes(call) ? call.parent : call),
          message: "This chain can be a generator block, with one step to a line.",
          plan(source) {
            const last = asLink(stepAt(call, source));
            const chain = last && wholeOf(last);
            if (!last || !chain || !endsChain(last, chain, source)) return undefined;
            const { type } = last;
            const form = installedForm(type, type.operations.generator, file);
            if (!form && isBundled(type)) decline(`There is no generator block for ${withArticle(type.name)}.`);
            return form && (() => propose(chain, type, form, source));
          },
        };
      }),
};

/** The last link of a chain with a `flatMap` in it, unless a longer chain or a block takes it as a step. */
function endsChain(last: Step, chain: ts.Expression, source: Source): boolean {
  let hasFlat = false;
  for (let link = asLink(last); link; link = asLink(stepBefore(link, source))) hasFlat ||= link.operation === "flatMap";
  if (!hasFlat || asLink(stepAfter(chain, source)) || ts.isYieldExpression(withParentheses(chain).parent)) return false;
  const callback = ts.findAncestor(chain, ts.isFunctionLikeDeclaration);
  const isResult = callback && resultsOf(callback).some((result) => withoutParentheses(result) === chain);
  return !isResult || stepAt(callback.parent, source)?.operation !== "flatMap";
}

function propose(chain: ts.Expression, type: LibraryType, form: Form, source: Source): Proposal {
  const bound = functionBoundIn(chain);
  if (!bound.every(ts.isThisExpression)) decline("It uses `super` or `arguments`, which a generator would not share.");
  const block = new Flattening(chain, type, form, source);
  block.addProgram(chain, "return");
  const { head, rewrites } = block;
  if (!head || head === chain) return decline("Its last callback is not one that can be written as steps.");

  const style = styleOf(source.file);
  const scope = namesIn(ts.findAncestor(chain, ts.isFunctionLikeDeclaration) ?? source.file);
  const prelude: Text[] = [];
  // What the first step throws would reject an async block.
  const isHoisted =
    suspends(head) || (block.isAsync ? !isSettled(head, source) : isLazy(type) && !onlyBuilds(head, "fixed", source));
  if (isHoisted) {
    const name = block.fresh(scope, "first");
    prelude.push((indent) => `const ${name} = ${rewrites.inside(head, indent)}${style.semicolon}`);
    rewrites.set(head, () => name);
  }
  const receivers = bound.filter((node) => !isHoisted || !within(node, head));
  if (receivers.length > 0) {
    const name = block.fresh(scope, "self");
    prelude.push(() => `const ${name} = this${style.semicolon}`);
    for (const node of receivers) rewrites.set(node, () => name);
  }
  if (prelude.length > 0 && !hostOf(chain))
    decline(
      `${isHoisted ? "Its first step" : "`this`"} must be given a name above the block, and there is no place for that.`,
    );
  const plan = planIn(type, source.file, (draft, printer) => {
    const plain = LIBRARY_TYPES.find(({ library, name }) => library === type.library && name === type.takes?.[0]);
    const results = block.isAsync && plain ? new Printer(plain, printer.modules) : printer;
    if (form.returnsWrapped) block.succeed = (value) => results.make("succeed", value);
    const body = blockText(block.items(), style);
    const opening = `${printer.member(form.name)}(${block.isAsync ? "async " : ""}function* ()`;
    replaceAfter(rewrites, prelude, chain, (indent) => `${opening} ${body(indent)})`);
    rewrites.applyTo(draft);
  });
  return { plans: [plan], reach: reachOfExpression(chain) };
}
