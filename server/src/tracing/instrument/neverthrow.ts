import * as ts from "typescript/ast";
import { bare, calleeName, withParentheses } from "../../analysis/syntax.ts";
import type { Source } from "../../project/workspace.ts";
import type { FileEditor, Visitor } from "./adapter.ts";
import { callsIn, typedAmong, valueSite } from "./results.ts";
import { stageSite } from "./sites.ts";

const LINKS = "map|mapErr|asyncMap|andThen|asyncAndThen|andTee|andThrough|asyncAndThrough|orTee|orElse|match|unwrapOr";
const LINK = new RegExp(`^(${LINKS})$`);
const SURE_SIGNS = /neverthrow|\.(isErr|isOk)\s*\(|\bResult(Async)?\b/;
/** A file may go on with a chain without importing anything, so the name of any link is a sign. */
export const NEVERTHROW_SIGNS = new RegExp(`${SURE_SIGNS.source}|\\.(${LINKS})\\s*[(<]`);

export function neverthrowVisitor({ file, nodes, add, pass }: FileEditor, source: Source): Visitor {
  const calls = callsIn(nodes);
  const receiverOf = (call: ts.Node): ts.Expression | undefined =>
    ts.isCallExpression(call) && ts.isPropertyAccessExpression(call.expression) && LINK.test(call.expression.name.text)
      ? call.expression.expression
      : undefined;
  const delegated = nodes.flatMap((node) =>
    ts.isYieldExpression(node) && node.asteriskToken && node.expression ? [node.expression] : [],
  );
  const receivers = calls.flatMap((call) => receiverOf(call) ?? []);
  // Most `.map(` are an array's, and the type of every other call costs far more than that answer.
  const hasResults = SURE_SIGNS.test(file.text) || typedAmong(receivers, "neverthrow", source).size > 0;
  const typed = typedAmong(
    hasResults ? [...new Set([...calls, ...receivers, ...delegated])] : [],
    "neverthrow",
    source,
  );
  const links = new Set<ts.Node>(calls.filter((call) => typed.has(receiverOf(call) as ts.Node)));
  const continued = new Set<ts.Node>([...links].map((link) => bare(receiverOf(link) as ts.Expression)));
  /** A chain waits if any of its links does. */
  const typeOfChain = (first: ts.Node): string => {
    for (let link = first; links.has(link); link = withParentheses(link).parent.parent) {
      if ([link, receiverOf(link)].some((one) => typed.get(one as ts.Node)?.name === "ResultAsync"))
        return "ResultAsync";
      if (!continued.has(link)) break;
    }
    return "Result";
  };
  const isCall = new Set<ts.Node>(calls);
  const yielded = new Set<ts.Node>(delegated);

  return (node) => {
    const type = typed.get(node);
    const receiver = links.has(node) ? receiverOf(node) : undefined;
    if (receiver && ts.isCallExpression(node)) {
      const [head, start] = [bare(receiver), typed.get(receiver)];
      const previous =
        links.has(head) || !start
          ? undefined
          : add(ts.isCallExpression(head) ? valueSite(head, start) : { ...stageSite(head), type: start.name });
      const site = { ...stageSite(node), type: typeOfChain(node), previous, isContinued: continued.has(node) };
      pass(receiver, "resultLink", add(site));
    } else if (type && ts.isCallExpression(node) && isCall.has(node) && calleeName(node) === "safeTry") {
      pass(node.expression, "resultBlock", add({ ...stageSite(node), type: type.name }));
    } else if (type && yielded.has(node)) {
      pass(node, "resultValue", add({ ...stageSite(node as ts.Expression), type: type.name }));
    } else if (type && ts.isCallExpression(node) && isCall.has(node) && !continued.has(node)) {
      pass(node, "resultValue", add(valueSite(node, type)));
    }
  };
}
