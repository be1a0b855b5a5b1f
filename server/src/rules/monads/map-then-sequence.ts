import * as ts from "typescript/ast";
import { hasEffect } from "../../analysis/effects.ts";
import { functionBehind } from "../../analysis/receivers.ts";
import { runtimeCallee, runtimeMemberAt } from "../../analysis/runtime-names.ts";
import { siblingsOf } from "../../analysis/scopes.ts";
import { stepCandidates } from "../../analysis/steps.ts";
import { isConst, spanOf, usesOf, withoutParentheses } from "../../analysis/syntax.ts";
import { callsBuiltIn } from "../../analysis/type-facts.ts";
import { attachComments, commentsIn } from "../../edits/comments.ts";
import type { Draft } from "../../edits/draft.ts";
import { movedText } from "../../edits/layout.ts";
import { listText, offsetOf } from "../../edits/lists.ts";
import { hostOf } from "../../edits/prelude.ts";
import { Rewrites } from "../../edits/rewrites.ts";
import { styleOf } from "../../edits/style.ts";
import { namesOf } from "../../libraries/index.ts";
import type { Source } from "../../project/workspace.ts";
import { isProgram, linkAt, monadAt, onlyBuilds, type Link } from "../../targets/bundled/monad-reading.ts";
import { reachOfExpression } from "../reach.ts";
import { decline, type Proposal, type Refactoring } from "../rule.ts";
import { planTraverse } from "./library-traverse.ts";

const SEQUENCES = new Set([...namesOf("sequence"), "all"]);

export const mapThenSequence: Refactoring = {
  kind: "refactoring",
  id: "map-then-sequence",
  finds: "A map followed by sequence, which traverse does in one pass",
  title: "Use traverse",
  level: "action",
  importsNothing: true,
  docs: {
    why: "`traverse` does both in one pass, with no array in between.",
    leaveItIf: "the list of programs is needed as well",
    manual: `
Offered on a \`sequence\` or a \`Validation.all\` of a mapped array, written in place or in the constant just above. A
monad's \`traverse\` stops calling its function at the first failure, and a program's calls it only when it runs. So it
declines a function that has an effect, and copies an array that could change before the run.

In fp-ts, \`A.map(f)\` or \`.map(f)\` before \`A.sequence(applicative)\` or \`sequenceArray\` becomes the matching \`traverse\`.`,
    example: `
import { Monad, Option } from "@fp-lantern/runtime";

const parse = (text: string): Option<number> => Option.some(Number(text)).filter(Number.isFinite);

export const parseAll = (texts: string[]) => Monad.option.sequence(texts.map(parse));`,
  },
  find: (file) =>
    stepCandidates(file, SEQUENCES).flatMap((call) => {
      const found = ts.isCallExpression(call) ? sequenceAt(call) : undefined;
      return [
        {
          anchor: spanOf(found?.callee.name ?? call),
          extent: spanOf(call),
          message: "Mapping and then sequencing is a traverse.",
          plan(source: Source) {
            const member = found && runtimeCallee(found.call, source);
            const isOurs = member?.name === "sequence" || member?.owner === "Validation";
            if (!found || !isOurs) return planTraverse(call, source);
            return callsBuiltIn(found.link.call, source) ? () => propose(found, source) : undefined;
          },
        },
      ];
    }),
};

interface Sequence {
  readonly call: ts.CallExpression;
  readonly callee: ts.PropertyAccessExpression;
  readonly link: Link;
  /** The statement that names the mapped array, if one does. */
  readonly naming: ts.Statement | undefined;
}

function sequenceAt(call: ts.CallExpression): Sequence | undefined {
  const { expression: callee } = call;
  const [list, ...others] = call.arguments;
  if (
    !ts.isPropertyAccessExpression(callee) ||
    !/^(sequence|all)$/.test(callee.name.text) ||
    !list ||
    others.length > 0
  )
    return undefined;
  const named = ts.isIdentifier(list) ? constantAbove(list, call) : undefined;
  const link = linkAt(named?.initializer ?? list);
  return link && !link.isFlat
    ? { call, callee, link, naming: named?.parent.parent as ts.Statement | undefined }
    : undefined;
}

function constantAbove(name: ts.Identifier, call: ts.CallExpression): ts.VariableDeclaration | undefined {
  let whole: ts.Node = call;
  while (ts.isAccessExpression(whole.parent) || ts.isCallExpression(whole.parent)) {
    if (whole.parent.expression !== whole) return undefined;
    whole = whole.parent;
  }
  const statement = hostOf(whole);
  const siblings: readonly ts.Node[] = (statement && siblingsOf(statement)) ?? [];
  const above = statement && siblings[siblings.indexOf(statement) - 1];
  if (!above || !ts.isVariableStatement(above) || above.getModifiers()?.length) return undefined;
  const [declaration, ...others] = above.declarationList.declarations;
  const isOnlyUse = others.length === 0 && usesOf(name.text, above.parent).length === 2;
  return declaration && isOnlyUse && isConst(declaration) && declaration.name.getText() === name.text
    ? declaration
    : undefined;
}

function propose({ call, callee, link, naming }: Sequence, source: Source): Proposal {
  const { checker } = source;
  const { receiver: items, argument: step } = link;
  const signatures = checker.getTypeAtLocation(step).getCallSignatures();
  if (signatures.some((signature) => signature.parameters.length > 2 || signature.hasRestParameter))
    decline("Its function takes the whole array, which `traverse` does not pass.");
  if (naming && commentsIn(naming, [items, step]).length > 0) decline("A comment in the constant would be lost.");
  const monad = monadAt(call, source);
  const isDeferred = isProgram(monad) || monad === "LazyList";
  const body = functionBehind(step, source)?.body;
  const isHarmless = isDeferred
    ? isBuilder(step, source) || (body !== undefined && onlyBuilds(body, "any", source))
    : monad === "Validation" || !hasEffect(link.call, source);
  if (!isHarmless)
    decline(`Its function may have an effect, and \`traverse\` would call it ${isDeferred ? "later" : "less often"}.`);
  const isShared = !ts.isCallExpression(withoutParentheses(items)) && !ts.isArrayLiteralExpression(items);
  const copies = isDeferred && isShared && checker.getTypeAtLocation(items).getProperty("push") !== undefined;

  const write = (draft: Draft): void => {
    const rewrites = new Rewrites();
    const comments = attachComments(call, naming ? call.arguments : [items, step], [callee, items, step]);
    const list = [
      {
        text: (indent: string) => (copies ? `[...${movedText(items, indent)}]` : movedText(items, indent)),
        comments: comments.get((naming && call.arguments[0]) ?? items),
      },
      { text: (indent: string) => movedText(step, indent), comments: comments.get(step) },
    ];
    rewrites.set(call, (indent) => {
      const open = movedText(callee, indent, [{ ...spanOf(callee.name), text: "traverse" }]);
      return listText(`${open}(`, list, ")", styleOf(source.file), offsetOf(call))(indent);
    });
    if (naming) rewrites.remove(naming);
    rewrites.applyTo(draft);
  };
  return { plans: [{ kind: "plain", write }], reach: reachOfExpression(call) };
}

function isBuilder(step: ts.Expression, source: Source): boolean {
  return ts.isPropertyAccessExpression(step) && runtimeMemberAt(step.name, source) !== undefined;
}
