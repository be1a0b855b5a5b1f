import * as ts from "typescript/ast";
import { pathOf, samePath, stepOfName, type AccessPath } from "../../compiler/access-path.ts";
import { bare, operatorOf, receiverOf, withoutParentheses } from "../../compiler/syntax.ts";
import { expand, type Alias } from "../../compiler/aliases.ts";

/** An object literal that spreads something and then changes parts of it. */
export interface Copy {
  readonly literal: ts.ObjectLiteralExpression;
  readonly spread: ts.SpreadAssignment;
  readonly path: AccessPath;
  readonly entries: readonly Entry[];
}

export type Entry =
  | { readonly kind: "leaf"; readonly node: ts.ObjectLiteralElementLike }
  /** `key: { ...parent.key, … }`. `original` is the expression that reads `parent.key`. */
  | (Nested & { readonly kind: "branch" })
  /** `key: parent.key.map((item) => (test ? { ...item, … } : item))`. */
  | (Nested & { readonly kind: "elements"; readonly parameter: string; readonly test: ts.Expression });

export interface Nested {
  readonly node: ts.PropertyAssignment;
  readonly copy: Copy;
  readonly original: ts.Expression;
  readonly aliases: readonly Alias[];
}

/** The literal as a nested copy, if it is one. Shapes that no lens can stand for are kept, so that they get a reason. */
export function nestedCopyAt(literal: ts.ObjectLiteralExpression): Copy | undefined {
  for (const spread of literal.properties.filter(ts.isSpreadAssignment)) {
    const copy = copyOf(literal, spread);
    if (copy?.entries.some((entry) => entry.kind !== "leaf")) return copy;
  }
  return undefined;
}

export function copiesIn(copy: Copy): Copy[] {
  return [copy, ...copy.entries.flatMap((entry) => (entry.kind === "leaf" ? [] : copiesIn(entry.copy)))];
}

/** `x` in `x ?? {}`. */
export function withoutFallback(expression: ts.Expression): ts.Expression {
  const node = withoutParentheses(expression);
  return ts.isBinaryExpression(node) && ["??", "||"].includes(operatorOf(node) ?? "") ? node.left : node;
}

function copyOf(literal: ts.ObjectLiteralExpression, spread: ts.SpreadAssignment): Copy | undefined {
  const path = pathOf(withoutFallback(spread.expression));
  const others = literal.properties.filter((node) => node !== spread);
  if (!path || others.length === 0) return undefined;
  const entries = others.map(
    (node): Entry => (ts.isPropertyAssignment(node) && nestedIn(node, path)) || { kind: "leaf", node },
  );
  return { literal, spread, path, entries };
}

function nestedIn(node: ts.PropertyAssignment, parent: AccessPath): Entry | undefined {
  const wanted = [...parent, stepOfName(node.name)];
  const value = withoutParentheses(node.initializer);
  if (ts.isObjectLiteralExpression(value)) {
    for (const spread of value.properties.filter(ts.isSpreadAssignment)) {
      const original = withoutFallback(spread.expression);
      const aliases = readsPath(original, wanted);
      const copy = aliases && copyOf(value, spread);
      if (copy) return { kind: "branch", node, copy, original, aliases };
    }
    return undefined;
  }
  const original = receiverOf(value, "map");
  const aliases = original && !ts.isOptionalChain(value) ? readsPath(original, wanted) : undefined;
  const update = aliases && elementUpdate(value as ts.CallExpression);
  return original && aliases && update ? { kind: "elements", node, original, aliases, ...update } : undefined;
}

/** The aliases through which the expression reads the path, or `undefined` if it reads something else. */
function readsPath(expression: ts.Expression, wanted: AccessPath): readonly Alias[] | undefined {
  const path = pathOf(expression);
  if (!path) return undefined;
  if (samePath(path, wanted)) return [];
  const [actual, expected] = [expand(path, expression), expand(wanted, expression)];
  return samePath(actual.path, expected.path) ? [...actual.aliases, ...expected.aliases] : undefined;
}

function elementUpdate(call: ts.CallExpression): { copy: Copy; parameter: string; test: ts.Expression } | undefined {
  const [callback] = call.arguments;
  if (!callback || call.arguments.length > 1 || !ts.isArrowFunction(callback) || callback.modifiers?.length)
    return undefined;
  const [item] = callback.parameters;
  if (!item || callback.parameters.length > 1 || !ts.isIdentifier(item.name) || item.initializer || item.dotDotDotToken)
    return undefined;
  const body = ts.isBlock(callback.body) ? undefined : withoutParentheses(callback.body);
  if (!body || !ts.isConditionalExpression(body)) return undefined;
  const parameter = item.name.text;
  const changed = withoutParentheses(body.whenTrue);
  if (bare(body.whenFalse).getText() !== parameter || !ts.isObjectLiteralExpression(changed)) return undefined;
  const [spread] = changed.properties;
  const copy =
    spread && ts.isSpreadAssignment(spread) && spread.expression.getText() === parameter
      ? copyOf(changed, spread)
      : undefined;
  return copy && { copy, parameter, test: body.condition };
}
