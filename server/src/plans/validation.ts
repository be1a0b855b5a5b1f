import type * as ts from "typescript/ast";
import type { Absent } from "../analysis/syntax.ts";
import type { Caller, Signature } from "./signature.ts";

export type ValidationPlan = Signature & {
  readonly kind: "validation";
  readonly errorType: string;
  readonly callers: readonly Caller[];
} & (
    | CollectedErrors
    | (GuardRun & { readonly reports: "throw" })
    /** For valid input it returned `absent`, or if that is unset, the value of the `rest`. */
    | (GuardRun & { readonly reports: "return"; readonly absent: Absent | undefined })
  );

/** The function fills an array or a map of fields with its errors. `errorType` is that of an element, or of the map. */
export interface CollectedErrors {
  readonly reports: "list" | "fields";
  readonly name: string;
  /** The collection, in each `return`. */
  readonly returned: readonly ts.Expression[];
  /**
   * Closing statements that turn the collection into a result, such as `{ ok: errors.length === 0 }`.
   * They stay in the function, and a companion takes the others.
   */
  readonly tail: readonly ts.Statement[];
}

/** A function's guards, and how they become checks that collect errors. */
export interface GuardRun {
  /** The statements that become checks. */
  readonly checks: readonly ts.Statement[];
  /** The statements after them, which run only on valid input. */
  readonly rest: readonly ts.Statement[];
  readonly restAwaits: boolean;
  /** The rest is one `return` with no side effect, so it can go inside the callback, after the checks. */
  readonly isRestInside?: boolean;
  /** Set if the `checks` are the whole body, its work and its `return`s included. */
  readonly whole?: { readonly awaits: boolean; readonly returnsValue: boolean };
  /** The returned values that may be promises, in an async function. */
  readonly promises: readonly ts.Expression[];
  /** Each `return null` that accepts the input early. */
  readonly passes: readonly ts.ReturnStatement[];
  readonly steps: readonly CheckStep[];
  readonly carried: readonly Carried[];
  /** A closing `return undefined`, which the wrapped function has no use for. */
  readonly finalReturn?: ts.Statement;
}

export type Exit = ts.ThrowStatement | ts.ReturnStatement;

/** `if (condition) throw error`, and nothing else. */
export interface Guard {
  readonly statement: ts.IfStatement;
  readonly exit: Exit;
  readonly error: ts.Expression;
}

export type CheckStep =
  /** Records the error. If it `stops`, no later check runs. */
  | { readonly kind: "fail"; readonly exit: Exit; readonly error: ts.Expression; readonly stops: boolean }
  /** The statement runs only if the `if` before it did not. */
  | { readonly kind: "else"; readonly statement: ts.IfStatement; readonly after: ts.IfStatement }
  /** The statements from this one to `last` run only if the `if` before them did not. */
  | {
      readonly kind: "nest";
      readonly statement: ts.Statement;
      readonly last: ts.Statement;
      readonly after: ts.IfStatement;
    }
  /** The statement runs only if none of these conditions holds. */
  | { readonly kind: "unless"; readonly statement: ts.IfStatement; readonly conditions: readonly ts.Expression[] }
  /** The statement, an `else if` of `after`, runs whether or not that one did. */
  | { readonly kind: "apart"; readonly statement: ts.IfStatement; readonly after: ts.IfStatement }
  /** Stops before the statement if any of these earlier checks failed, so that its types are narrowed. */
  | { readonly kind: "recheck"; readonly statement: ts.Statement; readonly conditions: readonly ts.Expression[] }
  /** The statement runs only if nothing has failed. */
  | { readonly kind: "checkpoint"; readonly statement: ts.Statement }
  /** A call of another validator, whose error ends the checking. */
  | { readonly kind: "assertion"; readonly statement: ts.Statement }
  /** A call of another validator. `validation` is set if that one gives a validation already, or is the function itself: its library is then "own". */
  | {
      readonly kind: "delegate";
      readonly call: ts.Expression;
      readonly validation?: { readonly node: ts.Expression; readonly library: string };
    };

/** A value that the checks narrow or declare, and that the rest needs. */
export interface Carried {
  readonly name: string;
  readonly expression: string;
  /** Reads in the rest that `name` replaces. */
  readonly uses: readonly ts.Expression[];
  /** Adjacent guards that give the value if they all pass. Empty if it is read after the last check. */
  readonly guards: readonly Guard[];
  /** Those guards, and the locals between them. */
  readonly statements: readonly ts.Statement[];
  /** The guards become a named function, since they do not fit in one expression. */
  readonly isNamed: boolean;
}

export function nodeOfStep(step: CheckStep): ts.Node {
  return step.kind === "fail" ? step.exit : step.kind === "delegate" ? step.call : step.statement;
}
