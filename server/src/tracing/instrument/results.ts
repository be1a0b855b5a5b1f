// What fp-ts and neverthrow share: calls that give one of their types.
import * as ts from "typescript/ast";
import { libraryTypeOf, packageOf } from "../../analysis/library-types.ts";
import { bare, calleeIdentifier, isFunctionValue } from "../../analysis/syntax.ts";
import { unaliased } from "../../analysis/type-facts.ts";
import type { LibraryType } from "../../libraries/library.ts";
import type { Source } from "../../project/workspace.ts";
import type { SourceSite } from "../recorder/contract.ts";
import { stageSite } from "./sites.ts";

/** The nodes that have one of the library's types. */
export function typedAmong(nodes: readonly ts.Node[], library: string, source: Source): Map<ts.Node, LibraryType> {
  const types = nodes.length > 0 ? source.checker.getTypeAtLocation(nodes) : [];
  return new Map(
    nodes.flatMap((node, index) => {
      const found = types[index] && libraryTypeOf(types[index], source);
      return found?.library === library ? [[node, found] as const] : [];
    }),
  );
}

type Export = { readonly module: string; readonly name: string };

function exportsAmong(
  named: readonly (readonly [ts.Node, ts.Node])[],
  library: string,
  { checker }: Source,
): Map<ts.Node, Export> {
  const symbols = named.length > 0 ? checker.getSymbolAtLocation(named.map(([, name]) => name)) : [];
  return new Map(
    named.flatMap(([node], index) => {
      const symbol = symbols[index] && unaliased(symbols[index], checker);
      const home = packageOf(symbol?.declarations[0]?.path);
      return symbol && home?.library === library ? [[node, { module: home.module, name: symbol.name }] as const] : [];
    }),
  );
}

/** The library's function that each call calls, as its module and its own name. */
export function calleesAmong(
  calls: readonly ts.CallExpression[],
  library: string,
  source: Source,
): Map<ts.Node, Export> {
  const named = calls.flatMap((call) => {
    const name = calleeIdentifier(call);
    return name ? [[call, name] as const] : [];
  });
  return exportsAmong(named, library, source);
}

/** The same for members that need not be called. */
export function namesAmong(
  members: readonly ts.PropertyAccessExpression[],
  library: string,
  source: Source,
): Map<ts.Node, Export> {
  return exportsAmong(
    members.map((member) => [member, member.name]),
    library,
    source,
  );
}

/** A call such as `left(error)` or `find(id)` is a step only if a failure begins there. One with a callback always is. */
export function valueSite(call: ts.CallExpression, type: LibraryType): SourceSite {
  const [argument] = call.arguments.map(bare);
  const isStage =
    ts.isCallExpression(bare(call.expression)) || call.arguments.some((one) => isFunctionValue(bare(one)));
  const passesOn = !!argument && ts.isPropertyAccessExpression(argument) && /^(left|error)$/.test(argument.name.text);
  return { ...stageSite(call), type: type.name, layers: type.layers, onlyIfFailed: !isStage, passesOn };
}

/** `test(…)` and `expect(…).toBe(…)` give nothing of a library's, and their types are slow to check. */
function isRunnersOwn(call: ts.CallExpression): boolean {
  let start: ts.Expression = call;
  while (ts.isCallExpression(start) || ts.isPropertyAccessExpression(start)) start = start.expression;
  const name = ts.isIdentifier(start) ? start.text : "";
  return name === "expect" || (/^(describe|it|test)$/.test(name) && ts.isExpressionStatement(call.parent));
}

/** A wrapper would end an optional chain early. */
export function callsIn(nodes: readonly ts.Node[]): ts.CallExpression[] {
  return nodes
    .filter(ts.isCallExpression)
    .filter(
      (call) => !ts.isOptionalChain(call) && call.expression.kind !== ts.SyntaxKind.SuperKeyword && !isRunnersOwn(call),
    );
}
