import * as ts from "typescript/ast";
import { isPrivateMember, type NamedFunction } from "../../analysis/named-functions.ts";
import { functionBoundIn } from "../../analysis/receivers.ts";
import { bare, calleeName, codeOf, placeOf, withoutParentheses } from "../../analysis/syntax.ts";
import { nodeOf } from "../../plans/signature.ts";
import type { Source } from "../../project/workspace.ts";
import type { Reach } from "../reach.ts";
import { attempt, decline } from "../rule.ts";
import { findCallers } from "./callers.ts";
import { assertSignatureIsFree, isVisibleToImports } from "./contracts.ts";

/** The uses of a function whose parameters are about to change. */
export interface Calls {
  readonly calls: readonly { readonly call: ts.CallExpression; readonly source: Source }[];
  /** Where it is handed to `map` or the like, with a free name for each parameter. */
  readonly callbacks: readonly { readonly reference: ts.Expression; readonly parameters: readonly string[] }[];
  readonly reach: Reach;
}

/** The cheap part of `findCalls`. */
export function assertParametersAreFree(target: NamedFunction, source: Source): void {
  const { fn, body, name } = target;
  assertSignatureIsFree(target, source);
  if (/^use[A-Z]/.test(name.text))
    decline(`${codeOf(name)} looks like a hook, which must be called directly, with all its arguments.`);
  if (/^[A-Z][a-z]/.test(name.text))
    decline(
      `${codeOf(name)} looks like a component or a constructor, so a framework or \`new\` decides how it is called.`,
    );
  if (functionBoundIn(body).some((node) => node.getText() === "arguments"))
    decline(`${codeOf(name)} reads \`arguments\`, which would change with its parameters.`);
  if (fn.parameters.some((one) => one.name.getText() === "this" || one.getModifiers()?.length))
    decline(`${codeOf(name)} has a \`this\` parameter or a decorated one, which cannot be moved.`);
}

export function findCalls(target: NamedFunction, home: Source): Calls {
  assertParametersAreFree(target, home);
  const callers = attempt(() => findCallers(target, home));
  if (callers.kind === "declined") return decline(callers.reason.replace("old result", "old signature"));
  const found = callers.value;
  const calls = found.flatMap(({ caller, source }) => {
    if (caller.kind === "callback") return [];
    const node = nodeOf(caller);
    const call = ts.isAwaitExpression(node) ? withoutParentheses(node.expression) : node;
    const isIndirect = (one: ts.CallExpression): boolean =>
      ts.isPropertyAccessExpression(bare(one.expression)) &&
      /^(call|apply)$/.test(calleeName(one) ?? "") &&
      calleeName(one) !== target.name.text;
    if (!ts.isCallExpression(call) || isIndirect(call))
      return decline(
        `${codeOf(target.name)} is called through \`call\` or \`apply\`, and that call cannot be updated. (${placeOf(call)})`,
      );
    return [{ call, source }];
  });
  const isShared = ts.isClassElement(target.declaration) ? !isPrivateMember(target) : isVisibleToImports(target);
  return {
    calls,
    callbacks: found.flatMap(({ caller }) => (caller.kind === "callback" ? [caller] : [])),
    // Every caller is edited or listed, and what it gives keeps its type.
    reach:
      isShared && ts.isClassElement(target.declaration) ? "project" : found.map(({ source }) => source.file.fileName),
  };
}

/** Declines a call in which one of the first `count` arguments is missing or spread. */
export function assertArgumentsAreWritten(call: ts.CallExpression, count: number): void {
  if (call.arguments.length < count || call.arguments.slice(0, count).some(ts.isSpreadElement))
    decline(
      `A call of ${codeOf(call.expression)} spreads or leaves out its arguments, so it cannot be updated. (${placeOf(call)})`,
    );
}
