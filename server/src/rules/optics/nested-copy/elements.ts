import * as ts from "typescript/ast";
import { pathOf, samePath, stepOf, type AccessPath } from "../../../analysis/access-path.ts";
import { returnedBy } from "../../../analysis/control-flow.ts";
import { bare, operatorOf, receiverOf, withoutParentheses } from "../../../analysis/syntax.ts";
import type { ElementMove } from "../../../plans/lens.ts";

interface ElementUpdate {
  /** The expression that reads the array. */
  readonly original: ts.Expression;
  readonly element: ElementMove;
  /** What an element becomes, and the path by which that reads what it was. */
  readonly value: ts.Expression;
  readonly oldPath: AccessPath;
}

/** An array that is rebuilt so that some of its elements change. */
export function elementUpdateIn(node: ts.Expression): ElementUpdate | undefined {
  if (ts.isArrayLiteralExpression(node)) return betweenSlices(node);
  return ts.isCallExpression(node) && !ts.isOptionalChain(node) ? byMap(node) : undefined;
}

/** `[...list.slice(0, i), value, ...list.slice(i + 1)]`. */
function betweenSlices({ elements }: ts.ArrayLiteralExpression): ElementUpdate | undefined {
  const [before, value, after] = elements;
  if (!before || !value || !after || elements.length > 3 || ts.isSpreadElement(value)) return undefined;
  const [head, tail] = [sliceIn(before), sliceIn(after)];
  const [zero, index] = head?.bounds ?? [];
  const [next] = tail?.bounds ?? [];
  const path = head && pathOf(head.list);
  if (!head || !tail || !path || !index || !next || head.bounds.length > 2 || tail.bounds.length > 1) return undefined;
  const skipsOne =
    ts.isBinaryExpression(next) &&
    operatorOf(next) === "+" &&
    next.right.getText() === "1" &&
    samePath(pathOf(next.left), pathOf(index));
  if (zero?.getText() !== "0" || !skipsOne || !samePath(path, pathOf(tail.list))) return undefined;
  const oldPath = [...path, stepOf(index)];
  return { original: head.list, element: { kind: "slot", index }, value: withoutParentheses(value), oldPath };
}

function sliceIn(node: ts.Expression): { list: ts.Expression; bounds: readonly ts.Expression[] } | undefined {
  const call = ts.isSpreadElement(node) ? node.expression : undefined;
  if (!call || !ts.isCallExpression(call) || ts.isOptionalChain(call)) return undefined;
  const list = receiverOf(call, "slice");
  return list && { list, bounds: call.arguments };
}

/** `list.map((item) => (test ? value : item))`, either way round, or the same with an `if`. */
function byMap(call: ts.CallExpression): ElementUpdate | undefined {
  const original = receiverOf(call, "map");
  const [callback] = call.arguments;
  if (!original || !callback || call.arguments.length > 1 || !ts.isArrowFunction(callback)) return undefined;
  const isPlain = (one: ts.ParameterDeclaration): boolean =>
    ts.isIdentifier(one.name) && !one.initializer && !one.dotDotDotToken;
  const parameters = callback.parameters.map(({ name }) => name.getText());
  const [item] = parameters;
  if (!item || parameters.length > 2 || !callback.parameters.every(isPlain) || callback.modifiers?.length)
    return undefined;
  const [test, ifSo, ifNot] = choiceIn(callback.body) ?? [];
  if (!test || !ifSo || !ifNot) return undefined;
  const picksIf = bare(ifNot).getText() === item;
  if (picksIf === (bare(ifSo).getText() === item)) return undefined;
  const value = withoutParentheses(picksIf ? ifSo : ifNot);
  return { original, element: { kind: "where", parameters, test, picksIf }, value, oldPath: [item] };
}

function choiceIn(body: ts.Block | ts.Expression): (ts.Expression | undefined)[] | undefined {
  const whole = ts.isBlock(body) ? returnedBy(body) : body;
  const node = whole && withoutParentheses(whole);
  if (node) return ts.isConditionalExpression(node) ? [node.condition, node.whenTrue, node.whenFalse] : undefined;
  const [first, ...more] = (body as ts.Block).statements;
  if (!first || !ts.isIfStatement(first) || more.length !== (first.elseStatement ? 0 : 1)) return undefined;
  return [first.expression, returnedBy(first.thenStatement), returnedBy(first.elseStatement ?? more[0])];
}
