// The guards of a validator mostly raise one kind of error, and differ only in its message.
import * as ts from "typescript/ast";
import { TypeFlags } from "typescript/sync";
import { membersOf } from "../../../analysis/type-facts.ts";
import type { Source } from "../../../project/workspace.ts";

/** `NOT_FOUND`, `errors.name` or `invalidPort`, which other code compares or looks up. */
const CODE = /^(?=[\w.:/-]+$).*([_.:/-]\w|[a-z][A-Z]|^[A-Z\d]{2,}$)/;

/** The one part in which the errors differ, if that is their message. */
export function messagesOf(errors: readonly ts.Expression[], source: Source): ts.Expression[] | undefined {
  if (errors.every((error) => isMessage(error, source))) return [...errors];
  const parts = errors.map(childrenOf);
  const [first = []] = parts;
  if (errors.some(({ kind }) => kind !== errors[0]?.kind) || parts.some(({ length }) => length !== first.length))
    return undefined;
  const columns = first.map((_, place) => parts.map((children) => children[place] as ts.Expression));
  const [differing, ...others] = columns.filter((column) => new Set(column.map(plainText)).size > 1);
  const isContainer = errors.every(
    (one) => ts.isCallOrNewExpression(one) || ts.isObjectLiteralExpression(one) || ts.isPropertyAssignment(one),
  );
  return isContainer && differing && others.length === 0 ? messagesOf(differing, source) : undefined;
}

function childrenOf(node: ts.Node): ts.Node[] {
  const children: ts.Node[] = [];
  node.forEachChild((child) => void children.push(child));
  return children;
}

function plainText(node: ts.Node): string {
  return node.getText().replace(/\s+|,(?=\s*[)\]}])/g, "");
}

function isMessage(node: ts.Expression, { checker }: Source): boolean {
  const isKey = ts.isPropertyAssignment(node.parent) && node.parent.name.pos === node.pos;
  if (!ts.isExpression(node) || isKey) return false;
  return membersOf(checker.getTypeAtLocation(node)).every(
    (type) => type.flags & TypeFlags.StringLike && !(type.isStringLiteralType() && CODE.test(type.value)),
  );
}
