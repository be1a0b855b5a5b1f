import * as ts from "typescript/ast";
import { isConst, isConstant, nodesIn, withoutParentheses } from "../../analysis/syntax.ts";
import { declarationOf, isFromRuntime } from "../../analysis/type-facts.ts";
import type { WrittenMove, WrittenStep, WrittenUpdate } from "../../plans/lens.ts";
import type { Source } from "../../project/workspace.ts";

interface Link {
  readonly method: string;
  readonly call: ts.CallExpression;
  readonly receiver: ts.Expression;
}

const MOVES: Readonly<Record<string, Omit<WrittenMove, "argument">>> = {
  at: { kind: "key" },
  atOrCreate: { kind: "key", creates: true },
  orDefault: { kind: "fallback" },
  where: { kind: "where" },
  element: { kind: "slot" },
};

function isAction(method: string): method is WrittenStep["kind"] {
  return method === "set" || method === "modify" || method === "merge";
}

/** The method calls of `a.b().c()`, first to last. */
function linksOf(node: ts.Expression): Link[] {
  const links: Link[] = [];
  for (let call = node; ts.isCallExpression(call) && ts.isPropertyAccessExpression(call.expression);) {
    if (call.arguments.some(ts.isSpreadElement)) return [];
    links.unshift({ method: call.expression.name.text, call, receiver: call.expression.expression });
    call = call.expression.expression;
  }
  return links;
}

function movesOf({ method, call }: Link): WrittenMove[] | undefined {
  const move = Object.hasOwn(MOVES, method) ? MOVES[method] : undefined;
  return move && call.arguments.map((argument) => ({ ...move, argument }));
}

/** The calls that may end a lens update, by syntax. */
export function possibleUpdatesIn(file: ts.SourceFile): ts.CallExpression[] {
  const found: ts.CallExpression[] = [];
  for (const node of nodesIn(file)) {
    if (!ts.isCallExpression(node) || !ts.isPropertyAccessExpression(node.expression)) continue;
    const method = node.expression.name.text;
    if (!isAction(method) && method !== "done") continue;
    const start = linksOf(node).find((link) => /^(focus|reshape|chain)$/.test(link.method))?.method;
    if (start ? (start === "chain") === (method === "done") : node.arguments.length === 2) found.push(node);
  }
  return found;
}

export function readUpdate(node: ts.CallExpression, source: Source): WrittenUpdate | undefined {
  const [start, ...links] = linksOf(node);
  const [root, argument] = start?.call.arguments ?? [];
  if (!start || !root || !isFromRuntime(source.checker.getTypeAtLocation(start.receiver), source)) return undefined;
  if (links.length === 0) {
    const named = argument && namedLensAt(start.receiver, source);
    if (!named || !isAction(start.method)) return undefined;
    const { path, head, declaration } = named;
    return { node, root, head, declaration, steps: [{ kind: start.method, path, argument }] };
  }
  const steps: WrittenStep[] = [];
  let path: WrittenMove[] = [];
  for (const link of start.method === "chain" ? links.slice(0, -1) : links) {
    const [value] = link.call.arguments;
    const moves = movesOf(link);
    if (moves) path.push(...moves);
    else if (isAction(link.method) && value) steps.push({ kind: link.method, path, argument: value });
    else return undefined;
    if (!moves) path = [];
  }
  const isWhole = path.length === 0 && (start.method === "chain" ? steps.length > 0 : steps.length === 1);
  return isWhole ? { node, root, head: start.receiver, steps } : undefined;
}

/** `cityLens` or `countLens(id)`, with the arguments in place of the parameters. */
function namedLensAt(
  receiver: ts.Expression,
  source: Source,
): { head: ts.Expression; declaration: ts.VariableDeclaration; path: WrittenMove[] } | undefined {
  const [head, given] = ts.isCallExpression(receiver) ? [receiver.expression, receiver.arguments] : [receiver, []];
  const declaration = declarationOf(head, source);
  if (!declaration || !ts.isVariableDeclaration(declaration)) return undefined;
  const keys = readNamedLens(declaration)?.keys.map((key) => (typeof key === "number" ? given[key] : key));
  if (!keys?.every((key) => key !== undefined)) return undefined;
  return { head, declaration, path: keys.map((argument) => ({ kind: "key", argument })) };
}

/** `const name = Lens.of<T>().at(…)`, or an arrow that gives one. A key is a constant, or a parameter's place. */
export function readNamedLens(
  declaration: ts.VariableDeclaration,
): { rootType: ts.TypeNode; keys: (ts.Expression | number)[] } | undefined {
  const value = declaration.initializer && isConst(declaration) ? declaration.initializer : undefined;
  const body = value && ts.isArrowFunction(value) ? value.body : value;
  const [start, ...links] = body && !ts.isBlock(body) ? linksOf(withoutParentheses(body)) : [];
  const rootType = start?.method === "of" ? start.call.typeArguments?.[0] : undefined;
  if (!rootType || links.length === 0 || links.some(({ method }) => method !== "at")) return undefined;
  const parameters = value && ts.isArrowFunction(value) ? value.parameters.map(({ name }) => name.getText()) : [];
  const keys = links
    .flatMap(({ call }) => [...call.arguments])
    .map((key) => (isConstant(key) ? key : parameters.indexOf(key.getText())));
  return keys.includes(-1) ? undefined : { rootType, keys };
}
