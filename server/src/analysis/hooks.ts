// React's rules: a hook is called only by a component or another hook, and never from a callback.
import * as ts from "typescript/ast";
import { calleeName, collectOwn } from "./syntax.ts";

export function isHookName(name: string): boolean {
  return /^use([A-Z\d]|$)/.test(name);
}

export function callsHook({ body }: ts.FunctionLikeDeclaration): boolean {
  const isHookCall = (call: ts.CallExpression): boolean =>
    isHookName(calleeName(call) ?? "") && /^([A-Z]\w*\.)?use\w*$/.test(call.expression.getText());
  return body !== undefined && body.getText().includes("use") && collectOwn(body, ts.isCallExpression).some(isHookCall);
}
