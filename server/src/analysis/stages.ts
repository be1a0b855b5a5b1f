import * as ts from "typescript/ast";
import { calleeName, withoutParentheses } from "./syntax.ts";

/** The method calls and the stages of each `pipe` in `pipe(a, f, g)()`, `a.pipe(f, g)` or `a.f().g()`, first to last. */
export function stagesOf(expression: ts.Expression): ts.Expression[] {
  const stages: ts.Expression[] = [];
  let node = withoutParentheses(expression);
  while (ts.isCallExpression(node) || ts.isAwaitExpression(node)) {
    const inner = withoutParentheses(node.expression);
    const receiver = ts.isPropertyAccessExpression(inner) ? inner.expression : undefined;
    let next: ts.Expression | undefined = inner;
    if (ts.isCallExpression(node) && calleeName(node) === "pipe") {
      const parts = [...(receiver ? [receiver] : []), ...node.arguments];
      next = parts.shift();
      stages.unshift(...parts);
    } else if (ts.isCallExpression(node) && !ts.isCallExpression(inner)) {
      next = receiver;
      if (next) stages.unshift(node);
    }
    if (!next) break;
    node = withoutParentheses(next);
  }
  return stages;
}
