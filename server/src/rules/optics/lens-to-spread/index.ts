import * as ts from "typescript/ast";
import { pathOf } from "../../../analysis/access-path.ts";
import { hasEffect } from "../../../analysis/effects.ts";
import { hasModifier, isFunctionValue, spanOf, usesOf } from "../../../analysis/syntax.ts";
import { commentsIn } from "../../../edits/comments.ts";
import { removeDeclarations, removeImportsLeftUnused } from "../../../edits/declarations.ts";
import type { Draft } from "../../../edits/draft.ts";
import { indentAt, lineStart } from "../../../edits/layout.ts";
import type { WrittenUpdate } from "../../../plans/lens.ts";
import type { Source } from "../../../project/workspace.ts";
import { possibleUpdatesIn, readUpdate } from "../../../targets/bundled/lens-reading.ts";
import { decline, type Proposal, type Refactoring } from "../../rule.ts";
import { spreadsFor } from "./spreads.ts";

export const lensToSpread: Refactoring = {
  kind: "refactoring",
  id: "lens-to-spread",
  finds: "A lens update that could be written as object spreads",
  title: "Convert back to spreads",
  level: "action",
  importsNothing: true,
  docs: {
    why: "Plain spreads need no library.",
    leaveItIf: "the path is deep, and the project keeps the runtime anyway",
    manual: `
Offered on \`Lens.focus\`, \`Lens.chain\` and \`Lens.reshape\`, and on an update through a named lens that is a list of keys.
An import or a lens that is left unused is removed.

It declines a root or a key that must be computed only once, steps that build on one another, and a \`modify\` whose
function is more than one expression.`,
    example: `
import { Lens } from "@fp-lantern/runtime";

interface Cart {
  lines: Record<string, { count: number }>;
}

export function addOne(cart: Cart, id: string): Cart {
  return Lens.focus(cart)
    .at("lines", id, "count")
    .modify((count) => count + 1);
}`,
  },
  find: (file) =>
    possibleUpdatesIn(file).map((call) => ({
      anchor: spanOf(call),
      extent: spanOf(call),
      message: "This lens update can be written as spreads.",
      plan(source) {
        const update = readUpdate(call, source);
        return update && plan(update, source);
      },
    })),
};

function plan(update: WrittenUpdate, source: Source): () => Proposal {
  const { node, root, steps } = update;
  const repeated = [root, ...steps.flatMap(({ path }) => path.map(({ argument }) => argument))];
  if (!pathOf(root) || repeated.some((part) => hasEffect(part, source)))
    decline("Spreads would compute its root or a key more than once. Give that a name first.");
  const copiesFirst = steps.length === 1 && !update.declaration && steps[0]?.kind === "set";
  const isPlainPath = steps[0]?.path.every((move) => move.kind === "key" && !move.creates);
  const acts = (argument: ts.Expression): boolean =>
    hasEffect(isFunctionValue(argument) ? argument.body : argument, source);
  if (!(copiesFirst && isPlainPath) && steps.some(({ argument }) => acts(argument)))
    decline("A new value has an effect, whose order spreads would change.");

  const { text } = source.file;
  const start = node.getStart();
  const layout = spreadsFor(update, source);
  const inPlace = layout(indentAt(text, start), start - lineStart(text, start));
  if (commentsIn(node).some((comment) => !inPlace.includes(comment.text.split(/\r?\n/)[0] ?? "")))
    decline("A comment inside it would be lost.");
  const opensBlock = ts.findAncestor(node, (above) => {
    if (above.getStart() !== start) return "quit";
    return ts.isExpressionStatement(above) || (ts.isArrowFunction(above.parent) && above.parent.body === above);
  });
  const enclosed = (spreads: string): string => (opensBlock && spreads.startsWith("{") ? `(${spreads})` : spreads);
  // A literal of several lines opens on the line of its arrow.
  const arrow = ts.isArrowFunction(node.parent) ? node.parent.equalsGreaterThanToken.end : start;
  const joinsArrow = /^\s*\n\s*$/.test(text.slice(arrow, start)) && inPlace.includes("\n");
  const write = (draft: Draft): void => {
    if (!joinsArrow) draft.replace(node, enclosed(inPlace));
    else
      draft.replaceSpan(
        source.file,
        { start: arrow, end: node.end },
        ` ${enclosed(layout(indentAt(text, arrow), Infinity))}`,
      );
    removeWhatIsUnused(update, draft);
  };
  return () => ({ plans: [{ kind: "plain", write }], reach: "touched" });
}

function removeWhatIsUnused({ head, declaration }: WrittenUpdate, draft: Draft): void {
  const file = head.getSourceFile();
  if (declaration?.getSourceFile() !== file) return removeImportsLeftUnused(draft, file);
  const statement = declaration.parent.parent;
  const others = usesOf(head.getText(), file).filter((use) => use !== head && use !== declaration.name);
  draft.keepFor(others);
  if (others.length > 0 || hasModifier(statement, ts.SyntaxKind.ExportKeyword) || commentsIn(statement).length > 0)
    return;
  removeDeclarations(draft, [declaration]);
  removeImportsLeftUnused(draft, file);
}
