// What a small callback does, whether it is written in place or is one of a library's own functions.
import * as ts from "typescript/ast";
import { callbackAt, soleResult } from "../../analysis/lambdas.ts";
import { boundNames } from "../../analysis/scopes.ts";
import { exportedName, isLibraryName } from "../../analysis/steps.ts";
import { absentLiteral, usesOf } from "../../analysis/syntax.ts";
import type { Source } from "../../project/workspace.ts";

const CONSTANTS: Readonly<Record<string, Constant>> = {
  constUndefined: "undefined",
  constNull: "null",
  constTrue: "true",
  constFalse: "false",
};

export type Constant = "undefined" | "null" | "true" | "false";

function libraryFunction(fn: ts.Expression, source: Source): string {
  return (!ts.isCallExpression(fn) && isLibraryName(fn, source) && exportedName(fn)) || "";
}

/** What the callback gives, if it does nothing else and takes no notice of its argument. */
export function fixedResultOf(fn: ts.Expression): ts.Expression | undefined {
  const callback = callbackAt(fn);
  const result = callback && soleResult(callback);
  const names = boundNames(callback?.parameters[0]?.name);
  return result && names.every(({ text }) => usesOf(text, result).length === 0) ? result : undefined;
}

export function constantOf(fn: ts.Expression, source: Source): Constant | undefined {
  const result = fixedResultOf(fn);
  if (!result) return CONSTANTS[libraryFunction(fn, source)];
  return ts.isBooleanLiteral(result) ? (ts.isTrueLiteral(result) ? "true" : "false") : absentLiteral(result);
}

/** `(value) => value`. */
export function isIdentity(fn: ts.Expression, source: Source): boolean {
  const callback = callbackAt(fn);
  if (!callback) return libraryFunction(fn, source) === "identity";
  const name = callback.parameters[0]?.name;
  return !!name && ts.isIdentifier(name) && soleResult(callback)?.getText() === name.text;
}
