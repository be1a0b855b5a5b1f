// React's rules: a hook is called only by a component or another hook, and never from a callback.
import * as ts from "typescript/ast";
import { calleeName, collectOwn } from "./syntax.ts";

export function isHookName(name: string): boolean {
  return /^use([A-Z\d]|$)/.test(name);
}

const LIFECYCLE = /^(render|getDerivedStateFrom(Props|Error)|getSnapshotBeforeUpdate)$/;

/** A member of a class component that only the framework calls, and whose `null` means something to it. */
export function isLifecycleMember({ parent }: ts.Node, name: string): boolean {
  const clauses = ts.isClassLikeDeclaration(parent) ? (parent.heritageClauses ?? []) : [];
  return LIFECYCLE.test(name) && clauses.some(({ token }) => token === ts.SyntaxKind.ExtendsKeyword);
}

export function callsHook({ body }: ts.FunctionLikeDeclaration): boolean {
  const isHookCall = (call: ts.CallExpression): boolean =>
    isHookName(calleeName(call) ?? "") && /^([A-Z]\w*\.)?use\w*$/.test(call.expression.getText());
  return body !== undefined && body.getText().includes("use") && collectOwn(body, ts.isCallExpression).some(isHookCall);
}
