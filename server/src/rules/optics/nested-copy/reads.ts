import * as ts from "typescript/ast";
import { isCallee, readsIn, samePath, type AccessPath } from "../../../analysis/access-path.ts";
import { isDeclaredPresent, isSurelyPresent } from "../../../analysis/presence.ts";
import { bare, codeOf, operatorOf, within } from "../../../analysis/syntax.ts";
import { commentsIn } from "../../../edits/comments.ts";
import type { Source } from "../../../project/workspace.ts";
import { decline } from "../../rule.ts";
import type { Nested } from "./shape.ts";

/** What a read does if the object that it reads from is missing. */
export type OnMissing = "gives undefined" | "throws" | "cannot be missing";

export function onMissingOf({ original, aliases }: Pick<Nested, "original" | "aliases">, source: Source): OnMissing {
  const read = bare(original);
  if (ts.isAccessExpression(read)) {
    if (toleratesMissingOwner(read, source)) return "gives undefined";
    if (ts.isOptionalChain(read))
      decline(
        `${codeOf(read)} mixes \`?.\` and \`.\`, so it throws for only some missing parents. A lens cannot do the same.`,
      );
    return isSurelyPresent(read.expression, source) ? "cannot be missing" : "throws";
  }
  const alias = aliases.find(({ name }) => name === read.getText());
  if (!alias || ts.isBindingElement(alias.declaration)) return "throws";
  return onMissingOf({ original: alias.initializer, aliases: aliases.filter((other) => other !== alias) }, source);
}

/** `a?.b`, and `a?.b.c` if every `a` has a `b`. */
export function toleratesMissingOwner(read: ts.Expression, source: Source): boolean {
  if (!ts.isAccessExpression(read) || !ts.isOptionalChain(read)) return false;
  return read.questionDotToken !== undefined || isDeclaredPresent(read.expression, source);
}

/** Where the value reads what it replaces, if a parameter can stand in each of those places. */
export function oldValueIn(value: ts.Expression, paths: readonly AccessPath[]): ts.Expression[] | undefined {
  const reads = readsIn(value)
    .filter((read) => paths.some((path) => samePath(read.path, path)))
    .map(({ node }) => node);
  const isPlain = (read: ts.Expression): boolean =>
    !isCallee(read) &&
    !skipsWhatFollows(read) &&
    commentsIn(read).length === 0 &&
    !above(read, value).some(ts.isFunctionLikeDeclaration);
  return reads.length > 0 && reads.every(isPlain) ? reads : undefined;
}

/** `a?.b` in `a?.b.c`. */
function skipsWhatFollows(read: ts.Expression): boolean {
  const { parent } = read;
  if (!ts.isOptionalChain(read)) return false;
  return ts.isNonNullExpression(parent) || (ts.isAccessExpression(parent) && !parent.questionDotToken);
}

/** Whether computing the value may pass the read by. */
export function isConditional(read: ts.Expression, value: ts.Expression): boolean {
  return above(read, value).some((node) => {
    if (ts.isConditionalExpression(node)) return !within(read, node.condition);
    if (ts.isBinaryExpression(node)) return /^(&&|\|\||\?\?)/.test(operatorOf(node) ?? "") && within(read, node.right);
    return ts.isOptionalChain(node) && !within(read, node.expression);
  });
}

function above(node: ts.Node, top: ts.Node): ts.Node[] {
  return node === top ? [] : [node.parent, ...above(node.parent, top)];
}
