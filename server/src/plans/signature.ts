import type * as ts from "typescript/ast";
import type { Absent } from "../analysis/syntax.ts";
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
  /** If set, it takes the body and the new signature, and the function stays as the one caller. */
  readonly companion?: Companion;
}

export interface OptionPlan extends Signature {
  readonly kind: "option";
  readonly absent: Absent;
  readonly results: readonly OptionResult[];
  readonly fallsOffTheEnd: boolean;
  readonly callers: readonly (Caller | OptionIdiom)[];
}

/** A companion that gives an Option of the function's result, or with `catches` None in place of what it throws. */
export interface OptionCompanionPlan extends Signature {
  readonly kind: "option companion";
  readonly companion: Companion;
  readonly catches: boolean;
}

/** A call that is given Options where it wants their values. */
export interface LiftedCallPlan {
  readonly kind: "lifted call";
  readonly call: ts.CallExpression | ts.NewExpression;
  /** Each with a name for its value. */
  readonly options: readonly { readonly argument: ts.Expression; readonly name: string }[];
  readonly givesOption: boolean;
}

export type OptionResult =
  /** Its error moves to the function that calls the companion. */
  | { readonly kind: "throw"; readonly statement: ts.ThrowStatement }
  | { readonly kind: "bare"; readonly statement: ts.ReturnStatement }
  | { readonly kind: "none"; readonly node: ts.Expression }
  /** `value` is the part of `node` to keep: `x` in `x ?? null`. */
  | {
      readonly kind: "some" | "nullable" | "option";
      readonly node: ts.Expression;
      readonly value: ts.Expression;
      readonly awaits: boolean;
    };

/** The rest of an optional chain, as text that follows the name of the value. */
export interface ChainTail {
  readonly name: string;
  readonly text: string;
}

/** A use of the result that has an exact equal on an Option. `whole` is the expression that it replaces. */
export type OptionIdiom = { readonly whole: ts.Expression; readonly result: ts.Expression } &
  /** If it `widens`, the fallback has another type than the value. */
  (
    | {
        readonly kind: "fallback";
        readonly fallback: ts.Expression;
        readonly tail?: ChainTail;
        readonly widens: boolean;
      }
    | { readonly kind: "chain"; readonly tail: ChainTail }
    /** `const name = result`, then a choice on it. `whole` is `result`, and the statements become one. */
    | {
        readonly kind: "fold";
        readonly name: string;
        readonly statements: readonly ts.Statement[];
        /** What stands before the choice, such as `return `. */
        readonly lead: string;
        readonly ifAbsent: ts.Expression;
        readonly ifPresent: ts.Expression;
        readonly widens: boolean;
      }
    | { readonly kind: "test"; readonly isPresent: boolean }
    /** The caller lifts the result itself, and no longer needs to. */
    | { readonly kind: "lifted" }
  );

export type ValidationPlan = Signature & {
  readonly kind: "validation";
  readonly errorType: string;
  readonly callers: readonly Caller[];
} & (
    | CollectedErrors
    | (GuardRun & { readonly reports: "throw" })
    /** Valid input gave `absent`, or without that the value of the rest. */
    | (GuardRun & { readonly reports: "return"; readonly absent: Absent | undefined })
  );

/** The function fills an array or a map of fields with its errors. `errorType` is that of an element, or of the map. */
export interface CollectedErrors {
  readonly reports: "list" | "fields";
  readonly name: string;
  /** The collection, in each `return`. */
  readonly returned: readonly ts.Expression[];
  /** Statements that make something else of the collection. They stay in the function, and a companion takes the others. */
  readonly tail: readonly ts.Statement[];
}

export interface GuardRun {
  /** The statements that become checks. */
  readonly checks: readonly ts.Statement[];
  /** The statements after them, which run only on valid input. */
  readonly rest: readonly ts.Statement[];
  readonly restAwaits: boolean;
  /** Set if the `checks` are the whole body, its work and its `return`s included. */
  readonly whole?: { readonly awaits: boolean; readonly returnsValue: boolean };
  /** The returned values that may be promises, in an async function. */
  readonly promises: readonly ts.Expression[];
  /** Each `return null` that passes the input early. */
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
  /** The statement runs only if none of these conditions holds. */
  | { readonly kind: "unless"; readonly statement: ts.IfStatement; readonly conditions: readonly ts.Expression[] }
  /** The statement, an `else if` of `after`, runs whether or not that one did. */
  | { readonly kind: "apart"; readonly statement: ts.IfStatement; readonly after: ts.IfStatement }
  /** The checking ends before the statement if any of these conditions, of checks that went on, holds. That narrows. */
  | { readonly kind: "recheck"; readonly statement: ts.Statement; readonly conditions: readonly ts.Expression[] }
  /** The statement runs only if nothing has failed. */
  | { readonly kind: "checkpoint"; readonly statement: ts.Statement }
  /** A call of another validator, whose error ends the checking. */
  | { readonly kind: "assertion"; readonly statement: ts.Statement }
  /** A call of another validator. `validation` is set if that one gives a validation already. */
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
}

export function nodeOf(caller: Caller): ts.Expression {
  return caller.kind === "result" ? caller.result : caller.kind === "promise" ? caller.call : caller.reference;
}

export function nodeOfStep(step: CheckStep): ts.Node {
  return step.kind === "fail" ? step.exit : step.kind === "delegate" ? step.call : step.statement;
}
