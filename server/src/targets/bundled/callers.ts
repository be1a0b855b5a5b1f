import * as ts from "typescript/ast";
import type { Draft } from "../../edits/draft.ts";
import { needsLeadingSemicolon } from "../../edits/layout.ts";
import type { Caller } from "../signature-plans.ts";

/** Calls a method on a result. An `await` needs parentheses first. */
export function appendCall(draft: Draft, result: ts.Expression, call: string): void {
  if (!ts.isAwaitExpression(result)) draft.wrap(result, "", call);
  else if (ts.isParenthesizedExpression(result.parent)) draft.wrap(result.parent, "", call);
  else draft.wrap(result, needsLeadingSemicolon(result) ? ";(" : "(", `)${call}`);
}

/** Gives a caller what it had before. `unwrap` is the method call that does so, and `name` names the wrapped value. */
export function restoreCaller(draft: Draft, caller: Caller, unwrap: string, name: string): void {
  const then = `.then((${name}) => ${name}.${unwrap})`;
  if (caller.kind === "result") {
    appendCall(
      draft,
      caller.result,
      `${caller.mayBeSkipped && ts.isAwaitExpression(caller.result) ? "?." : "."}${unwrap}`,
    );
  } else if (caller.kind === "promise") {
    draft.wrap(caller.call, "", then);
  } else {
    const list = `(${caller.parameters.join(", ")})`;
    draft.wrap(caller.reference, `${list} => `, list + (caller.isAsync ? then : `.${unwrap}`));
  }
}
