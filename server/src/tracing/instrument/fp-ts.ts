import * as ts from "typescript/ast";
import { libraryTypeOf } from "../../analysis/library-types.ts";
import { bare, withParentheses } from "../../analysis/syntax.ts";
import type { LibraryType } from "../../libraries/library.ts";
import type { Source } from "../../project/workspace.ts";
import type { FileEditor, Visitor } from "./adapter.ts";
import { calleesAmong, callsIn, typedAmong, valueSite } from "./results.ts";
import { siteAt, stageSite } from "./sites.ts";

export const FP_TS_SIGNS = /fp-ts|\b(pipe|flow)\(/;

const isEager = ({ layers: [outer] }: LibraryType): boolean => outer === "option" || outer === "either";

/** A Reader and a State look alike at run time, so each stage's shape comes from its type. */
export function fpTsVisitor({ nodes, add, pass }: FileEditor, source: Source): Visitor {
  const calls = callsIn(nodes);
  const callees = calleesAmong(calls, "fp-ts", source);
  const kindOf = (call: ts.Node): string | undefined => /^(pipe|flow)$/.exec(callees.get(call)?.name ?? "")?.[0];
  const pipes = new Set(calls.filter((call) => kindOf(call) && !call.arguments.some(ts.isSpreadElement)));
  const heads = new Set(
    [...pipes].flatMap((call) => (kindOf(call) === "pipe" && call.arguments[0] ? [call.arguments[0]] : [])),
  );
  const typed = typedAmong([...calls.filter((call) => !pipes.has(call)), ...heads], "fp-ts", source);

  const stages = [...pipes].flatMap((call) => call.arguments.filter((one) => !heads.has(one)));
  const stageTypes = stages.length > 0 ? source.checker.getTypeAtLocation(stages) : [];
  const gives = new Map<ts.Node, LibraryType | undefined>(
    stages.map((stage, index) => {
      const result = stageTypes[index]?.getCallSignatures()[0]?.getReturnType();
      const found = result && libraryTypeOf(result, source);
      return [stage, found?.library === "fp-ts" ? found : undefined];
    }),
  );
  const isCall = new Set<ts.Node>(calls);

  /** A wrapper is another function. So a task is wrapped only if it is new, or goes where nothing can compare it. */
  const isWrappable = (call: ts.CallExpression, type: LibraryType): boolean => {
    const callee = bare(call.expression);
    if (callees.get(ts.isCallExpression(callee) ? callee : call)?.module === type.name.toLowerCase()) return true;
    let used = withParentheses(call);
    if (ts.isArrowFunction(used.parent)) used = withParentheses(used.parent);
    return ts.isCallExpression(used.parent) && (used.parent.expression === used || callees.has(used.parent));
  };

  return (node) => {
    if (!ts.isCallExpression(node) || !isCall.has(node)) return;
    if (!pipes.has(node)) {
      const type = typed.get(node);
      if (type && !heads.has(node) && (isEager(type) || isWrappable(node, type)))
        pass(node, "fpValue", add(valueSite(node, type)));
      return;
    }
    const types = node.arguments.map((one) => (heads.has(one) ? typed : gives).get(one));
    if (types.length < 2 && !types[0]) return;
    const numbers = node.arguments.map((one, index) => {
      const inner = bare(one);
      const own = heads.has(one) && ts.isCallExpression(inner) && types[index] ? valueSite(inner, types[index]) : {};
      return add({ ...stageSite(one), ...own, type: types[index]?.name, layers: types[index]?.layers });
    });
    pass(
      node.expression,
      kindOf(node) === "pipe" ? "fpPipe" : "fpFlow",
      add({ ...siteAt(node), name: kindOf(node), stages: numbers }),
    );
  };
}
