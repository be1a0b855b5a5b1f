// `map` and then `sequence`, in a library whose `traverse` is a function of its own.
import * as ts from "typescript/ast";
import { hasEffect, hasEffectWhenCalled } from "../../analysis/effects.ts";
import { stepAt, stepBefore, wholeOf, type Step } from "../../analysis/steps.ts";
import { codeOf, receiverOf, withoutParentheses } from "../../analysis/syntax.ts";
import { callsBuiltIn } from "../../analysis/type-facts.ts";
import { commentsIn } from "../../edits/comments.ts";
import type { Draft } from "../../edits/draft.ts";
import { indentAt, movedText } from "../../edits/layout.ts";
import { holdsComments, removeSteps, unwrap } from "../../edits/steps.ts";
import { isLazy } from "../../libraries/library.ts";
import type { Source } from "../../project/workspace.ts";
import { planIn } from "../../targets/printer.ts";
import { reachOfExpression } from "../reach.ts";
import { decline, type Proposal } from "../rule.ts";

interface Mapping {
  readonly fn: ts.Expression;
  readonly hasComments: boolean;
  remove(draft: Draft): void;
}

export function planTraverse(node: ts.Expression, source: Source): (() => Proposal) | undefined {
  const sequence = stepAt(node, source);
  const mapping = sequence?.operation === "sequence" ? mappingBefore(sequence, source) : undefined;
  if (!sequence || !mapping) return undefined;
  const { type, form, args, subject, pipe } = sequence;
  const { fn } = mapping;
  return () => {
    if (mapping.hasComments || holdsComments(sequence, args)) decline("A comment beside `map` would be lost.");
    const signatures = source.checker.getTypeAtLocation(fn).getCallSignatures();
    if (signatures.some(({ parameters, hasRestParameter }) => parameters.length > 1 || hasRestParameter))
      decline(`${codeOf(fn)} takes an index, which \`traverse\` does not pass.`);
    if (!form.takesApplicative && isLazy(type))
      decline(
        `\`${type.name}\`'s \`traverse\` would read the list and call ${codeOf(fn)} only when the result is run.`,
      );
    if (hasEffect(fn, source) || (!form.takesApplicative && hasEffectWhenCalled(fn, source)))
      decline(`${codeOf(fn)} may have a side effect, and \`traverse\` would call it less often.`);
    const plan = planIn(type, source.file, (draft, printer) => {
      const text = movedText(fn, indentAt(source.file.text, node.getStart()));
      const stage =
        printer.member(printer.form("traverse").name) +
        [...args.map((one) => one.getText()), text].map((one) => `(${one})`).join("");
      if (pipe || !subject) draft.replace(node, stage);
      else draft.replaceSpan(source.file, { start: node.getStart(), end: subject.pos }, `${stage}(`);
      mapping.remove(draft);
    });
    return { plans: [plan], reach: reachOfExpression(wholeOf(sequence) ?? node) };
  };
}

function mappingBefore(sequence: Step, source: Source): Mapping | undefined {
  const list = sequence.subject && withoutParentheses(sequence.subject);
  const items = list && !ts.isOptionalChain(list) ? receiverOf(list, "map") : undefined;
  if (list && items && ts.isCallExpression(list) && callsBuiltIn(list, source)) {
    const [fn, ...others] = list.arguments;
    const remove = (draft: Draft): void => unwrap(draft, list, items);
    return fn && others.length === 0
      ? { fn, hasComments: commentsIn(list, [items, fn]).length > 0, remove }
      : undefined;
  }
  const step = stepBefore(sequence, source);
  const [fn] = step?.operation === "map" && step.type.layers[0] === "list" ? step.args : [];
  return step && fn && { fn, hasComments: holdsComments(step, [fn]), remove: (draft) => removeSteps(draft, [step]) };
}
