import type * as ts from "typescript/ast";
import type { Companion } from "../edits/companion.ts";

/** A use of a function whose result is about to be wrapped. */
export type Caller =
  /** `result` gives the function's result: the call, or the `await` of it. */
  | { readonly kind: "result"; readonly result: ts.Expression; readonly mayBeSkipped: boolean }
  /** An async call whose promise is used as it is. */
  | { readonly kind: "promise"; readonly call: ts.Expression }
  /** The function is handed to `map` or the like, which needs an arrow around it. */
  | {
      readonly kind: "callback";
      readonly reference: ts.Expression;
      readonly parameters: readonly string[];
      readonly isAsync: boolean;
    };

export interface Signature {
  readonly fn: ts.FunctionLikeDeclaration;
  readonly isAsync: boolean;
  /** The type to wrap, as source text. `undefined` leaves the return type to inference. */
  readonly payload: string | undefined;
  /** If set, this new function gets the body and the new signature. The original keeps its own, and calls it. */
  readonly companion?: Companion;
}

export function nodeOf(caller: Caller): ts.Expression {
  return caller.kind === "result" ? caller.result : caller.kind === "promise" ? caller.call : caller.reference;
}
