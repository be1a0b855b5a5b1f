import * as ts from "typescript/ast";
import type { Draft } from "./draft.ts";

/** Writes a function's return type, in place of any that it has. */
export function setReturnType(draft: Draft, fn: ts.FunctionLikeDeclaration, type: string): void {
  if (fn.type) return draft.replace(fn.type, type);
  const closing = fn.getChildren().find((child) => child.kind === ts.SyntaxKind.CloseParenToken);
  if (closing) draft.close(fn.getSourceFile(), closing.end, `: ${type}`);
  else if (fn.parameters[0]) draft.wrap(fn.parameters[0], "(", `): ${type}`);
}
