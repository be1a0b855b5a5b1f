import * as ts from "typescript/ast";
import { ElementFlags, type Type } from "typescript/sync";
import { stepOf } from "../../analysis/access-path.ts";
import { resultType, type NamedFunction } from "../../analysis/named-functions.ts";
import {
  isConst,
  lineOf,
  operatorOf,
  usesOf,
  withoutParentheses,
  withParentheses,
  writeTarget,
} from "../../analysis/syntax.ts";
import { declarationOf, writableType } from "../../analysis/type-facts.ts";
import { commentsIn } from "../../edits/comments.ts";
import { hostOf } from "../../edits/prelude.ts";
import type { Source } from "../../project/workspace.ts";
import { decline } from "../rule.ts";

/** A result with two parts: a tuple, whose keys are 0 and 1, or an object. The `side` is the state or the log. */
export interface Pair {
  readonly isTuple: boolean;
  readonly value: string;
  readonly side: string;
  readonly isSideFirst: boolean;
}

export function partOf(name: string, { isTuple }: Pair, key: string): string {
  return isTuple ? `${name}[${key}]` : `${name}.${key}`;
}

export interface Half {
  readonly key: string;
  readonly type: Type;
  readonly written: ts.TypeNode | undefined;
}

/** The two parts of what a function gives, if it has exactly two. */
export function halvesOf(target: NamedFunction, source: Source): readonly [Half, Half] | undefined {
  const { checker } = source;
  const type = resultType(target, source);
  const isTuple = type.isTupleType();
  if (isTuple && !type.getTarget().elementFlags.every((flag) => flag === ElementFlags.Required)) return undefined;
  const fields = !isTuple && type.isObjectType() ? type.getProperties() : [];
  const types = isTuple ? checker.getTypeArguments(type) : fields.length === 2 ? checker.getTypeOfSymbol(fields) : [];
  const [first, second] = types.map((part, index) => {
    const key = fields[index]?.name ?? String(index);
    return { key, type: part, written: writtenPart(target.fn.type, key) };
  });
  return first && second && types.length === 2 ? [first, second] : undefined;
}

function writtenPart(type: ts.TypeNode | undefined, key: string): ts.TypeNode | undefined {
  if (!type) return undefined;
  if (ts.isTypeOperatorNode(type)) return writtenPart(type.type, key);
  const part = ts.isTupleTypeNode(type)
    ? type.elements[Number(key)]
    : ts.isTypeLiteralNode(type)
      ? type.members.find((member) => ts.getNameOfDeclaration(member)?.getText() === key)
      : undefined;
  return part && (ts.isNamedTupleMember(part) || ts.isPropertySignatureDeclaration(part))
    ? part.type
    : (part as ts.TypeNode);
}

export function pairOf(
  halves: readonly [Half, Half],
  side: Half,
  { fn }: NamedFunction,
  source: Source,
): { pair: Pair; value: string | undefined } {
  const other = halves[0] === side ? halves[1] : halves[0];
  const pair = { isTuple: halves[0].key === "0", value: other.key, side: side.key, isSideFirst: halves[0] === side };
  return { pair, value: fn.type && (other.written?.getText() ?? writableType(other.type, fn, source)) };
}

export interface Halves {
  readonly value: ts.Expression;
  readonly side: ts.Expression;
  readonly isSideFirst: boolean;
}

/** The parts of `[value, side]` or `{ value, side }`. */
export function literalHalves(expression: ts.Expression, pair: Pair): Halves | undefined {
  const outer = withoutParentheses(expression);
  const node =
    ts.isAsExpression(outer) && outer.type.getText() === "const" ? withoutParentheses(outer.expression) : outer;
  const entries = new Map<string, ts.Expression | undefined>(
    ts.isArrayLiteralExpression(node)
      ? node.elements.map((element, index) => [String(index), ts.isSpreadElement(element) ? undefined : element])
      : ts.isObjectLiteralExpression(node)
        ? node.properties.map((one) => [
            ts.isSpreadAssignment(one) ? "" : one.name.getText().replace(/^["']|["']$/g, ""),
            ts.isShorthandPropertyAssignment(one)
              ? (one.name as ts.Expression)
              : ts.isPropertyAssignment(one)
                ? one.initializer
                : undefined,
          ])
        : [],
  );
  const [value, side] = [entries.get(pair.value), entries.get(pair.side)];
  return value && side && entries.size === 2 ? { value, side, isSideFirst: side.pos < value.pos } : undefined;
}

/** A statement that takes a call's pair apart. */
export type Unpacking = { readonly statement: ts.Node; readonly keyword: "const " | "let " | "" } & (
  | {
      /** `const [a, b] = call`, `const { a, b } = call` or `[a, b] = call`. */
      readonly kind: "pattern";
      readonly pattern: ts.Node;
      readonly value: ts.Node | undefined;
      readonly side: ts.Node | undefined;
    }
  | {
      /** `const result = call`, which is only ever read by part. */
      readonly kind: "record";
      readonly name: ts.Identifier;
      readonly values: readonly ts.AccessExpression[];
      readonly sides: readonly ts.AccessExpression[];
    }
);

export function unpackingOf(call: ts.Expression, pair: Pair, source: Source): Unpacking | undefined {
  const user = withParentheses(call).parent;
  const isAssigned = ts.isBinaryExpression(user) && operatorOf(user) === "=" && ts.isExpressionStatement(user.parent);
  const statement = isAssigned ? user.parent : hostOf(call);
  const pattern = isAssigned ? user.left : ts.isVariableDeclaration(user) && !user.type ? user.name : undefined;
  if (!statement || !pattern || commentsIn(pattern).length > 0) return undefined;
  const keyword = isAssigned
    ? ""
    : isConst(user)
      ? "const "
      : user.parent.flags & ts.NodeFlags.Let
        ? "let "
        : undefined;
  if (keyword === undefined) return undefined;
  if (!ts.isIdentifier(pattern)) {
    const parts = partsOf(pattern);
    const isPair = parts && [...parts.keys()].every((key) => key === pair.value || key === pair.side);
    return isPair
      ? { kind: "pattern", statement, keyword, pattern, value: parts.get(pair.value), side: parts.get(pair.side) }
      : undefined;
  }
  if (keyword !== "const " || statement.getModifiers()?.length) return undefined;
  const reads = readsOf(pattern, statement.parent, source).map((use) => accessOf(use, pair));
  if (!reads.every((read) => read !== undefined)) return undefined;
  const by = (key: string): ts.AccessExpression[] => reads.filter((read) => read.key === key).map(({ node }) => node);
  return { kind: "record", statement, keyword, name: pattern, values: by(pair.value), sides: by(pair.side) };
}

function partsOf(pattern: ts.Node): Map<string, ts.Node> | undefined {
  const isList = ts.isArrayBindingPattern(pattern) || ts.isArrayLiteralExpression(pattern);
  if (!isList && !ts.isObjectBindingPattern(pattern)) return undefined;
  const parts = new Map<string, ts.Node>();
  for (const [index, element] of [...pattern.elements].entries()) {
    if (element.getText() === "") continue;
    const name = ts.isBindingElement(element) ? element.name : element;
    const isPlain = ts.isBindingElement(element)
      ? !element.dotDotDotToken && !element.initializer
      : ts.isIdentifier(element);
    if (!isPlain || !name) return undefined;
    parts.set(isList ? String(index) : ((element as ts.BindingElement).propertyName ?? name).getText(), name);
  }
  return parts;
}

/** The uses of a variable, without the name that declares it. */
export function readsOf(name: ts.Identifier, scope: ts.Node, source: Source): ts.Identifier[] {
  const declaration = declarationOf(name, source);
  return usesOf(name.text, scope)
    .filter((use) => use.parent !== declaration || (declaration as ts.VariableDeclaration).name !== use)
    .filter((use) => declarationOf(use, source) === declaration);
}

/** `pair.side` or `pair[0]`, for reading. */
export function accessOf(owner: ts.Node, pair: Pair): { node: ts.AccessExpression; key: string } | undefined {
  const node = owner.parent;
  if (!ts.isAccessExpression(node) || node.expression !== owner || writeTarget(node.parent) === node) return undefined;
  const key = ts.isPropertyAccessExpression(node) ? node.name.text : stepOf(node.argumentExpression).slice(1);
  return key === pair.value || key === pair.side ? { node, key } : undefined;
}

/** What a function gives is taken apart at each `return`, and a `catch` would see some of that done. */
export function assertNoReturnInTry(body: ts.Node, returns: readonly ts.Node[]): void {
  const inTry = returns.find((one) => isInside(one, body, ts.isTryStatement));
  if (inTry)
    decline(
      `The \`return\` on line ${lineOf(inTry)} is inside \`try\`. If a step there threw, its change to the state or the log would be kept.`,
    );
}

export function isInside(node: ts.Node, root: ts.Node, test: (node: ts.Node) => boolean): boolean {
  return ts.findAncestor(node, (above) => (above === root ? "quit" : test(above))) !== undefined;
}
