import * as ts from "typescript/ast";
import type { Draft } from "./draft.ts";

/** Writes a function's return type, in place of any that it has. */
export function setReturnType(draft: Draft, fn: ts.FunctionLikeDeclaration, type: string): void {
  if (fn.type) return draft.replace(fn.type, type);
  const closing = fn.getChildren().find((child) => child.kind === ts.SyntaxKind.CloseParenToken);
  if (closing) draft.close(fn.getSourceFile(), closing.end, `: ${type}`);
  else if (fn.parameters[0]) draft.wrap(fn.parameters[0], "(", `): ${type}`);
}

/** The new return type, if there is a payload to write it with. */
export function wrappedType(
  { payload, isAsync }: { readonly payload: string | undefined; readonly isAsync: boolean },
  wrap: (payload: string) => string,
): string | undefined {
  if (payload === undefined) return undefined;
  return isAsync ? `Promise<${wrap(payload)}>` : wrap(payload);
}
