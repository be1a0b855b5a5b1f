import type * as ts from "typescript/ast";
import type { Absent } from "../compiler/syntax.ts";
import type { Draft } from "../edits/draft.ts";

/** What a rule wants done, in terms that name no library. A target spells it. */
export type LibraryPlan = LensPlan | OptionPlan | ValidationPlan;
export type Plan = LibraryPlan | PlainPlan;

/** An edit in plain TypeScript, which is the same for every target. */
export interface PlainPlan {
  readonly kind: "plain";
  write(draft: Draft): void;
}

export interface LensPlan {
  readonly kind: "lens";
  readonly literal: ts.ObjectLiteralExpression;
  readonly root: ts.Expression;
  /** In the order in which the literal computes their values. */
  readonly steps: readonly LensStep[];
  /** Declarations that only the literal used. */
  readonly unusedAliases: readonly (ts.VariableDeclaration | ts.BindingElement)[];
}

export type LensMove =
  | { readonly kind: "key"; readonly name: ts.PropertyName }
  | { readonly kind: "where"; readonly parameter: string; readonly test: ts.Expression };

export type LensStep = { readonly path: readonly LensMove[] } & (
  | { readonly kind: "set"; readonly entry: ts.Node; readonly value: ts.Expression }
  | {
      readonly kind: "modify";
      readonly entry: ts.Node;
      readonly value: ts.Expression;
      readonly parameter: string;
      /** Where `value` reads what it replaces. */
      readonly oldValue: readonly ts.Expression[];
    }
  | { readonly kind: "merge"; readonly entries: readonly ts.ObjectLiteralElementLike[] }
);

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
}

export interface OptionPlan extends Signature {
  readonly kind: "option";
  readonly absent: Absent;
  readonly results: readonly OptionResult[];
  readonly fallsOffTheEnd: boolean;
  readonly callers: readonly (Caller | OptionIdiom)[];
}

export type OptionResult =
  | { readonly kind: "bare"; readonly statement: ts.ReturnStatement }
  | { readonly kind: "none"; readonly node: ts.Expression }
  /** `value` is the part of `node` to keep: `x` in `x ?? null`. */
  | {
      readonly kind: "some" | "nullable" | "option";
      readonly node: ts.Expression;
      readonly value: ts.Expression;
      readonly awaits: boolean;
    };

/** A use of the result that has an exact equal on an Option. `whole` is the expression that it replaces. */
export type OptionIdiom = { readonly whole: ts.Expression; readonly result: ts.Expression } & (
  | { readonly kind: "fallback"; readonly fallback: ts.Expression; readonly property?: string }
  | { readonly kind: "test"; readonly isPresent: boolean }
  /** The caller lifts the result itself, and no longer needs to. */
  | { readonly kind: "lifted" }
);

export type ValidationPlan = Signature & {
  readonly kind: "validation";
  readonly errorType: string;
  readonly callers: readonly Caller[];
} & (
    | { readonly reports: "list"; readonly lists: readonly ts.Expression[] }
    | (GuardRun & ({ readonly reports: "throw" } | { readonly reports: "return"; readonly absent: Absent }))
  );

export interface GuardRun {
  /** The statements that become checks. */
  readonly checks: readonly ts.Statement[];
  /** The statements after them, which run only on valid input. */
  readonly rest: readonly ts.Statement[];
  readonly restAwaits: boolean;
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
  /** The statement runs only if nothing has failed. */
  | { readonly kind: "checkpoint"; readonly statement: ts.Statement }
  /** A call of another validator. `validation` is set if that one gives a validation already. */
  | { readonly kind: "delegate"; readonly call: ts.Expression; readonly validation?: ts.Expression };

/** A value that the checks narrow or declare, and that the rest needs. */
export interface Carried {
  readonly name: string;
  readonly expression: string;
  /** Reads in the rest that `name` replaces. */
  readonly uses: readonly ts.Expression[];
  /** Adjacent guards that give the value if they all pass. Empty if it is read after the last check. */
  readonly guards: readonly Guard[];
}
