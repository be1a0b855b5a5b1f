import type * as ts from "typescript/ast";
import type { Step } from "../analysis/steps.ts";
import type { Absent, Span } from "../analysis/syntax.ts";
import type { Companion } from "../edits/companion.ts";
import type { Source } from "../project/workspace.ts";
import type { Caller, Signature } from "./signature.ts";

/** Changes these functions to return Options, and updates their callers, all in one edit. */
export interface OptionPlan {
  readonly kind: "option";
  readonly functions: readonly LiftedFunction[];
  /** Inner ones first, where they nest. */
  readonly callers: readonly (Unwrapping | OptionIdiom)[];
}

export interface LiftedFunction extends Signature {
  readonly source: Source;
  readonly results: readonly OptionResult[];
  readonly fallsOffTheEnd: boolean;
}

/** A caller that unwraps the Option to the `null` or `undefined` that it got before. */
export type Unwrapping = Caller & { readonly absent: Absent };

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

/** One way in which the function ends, and what that becomes. */
export type OptionResult =
  /** Its error moves to the function that calls the companion. */
  | { readonly kind: "throw"; readonly statement: ts.ThrowStatement }
  | { readonly kind: "bare"; readonly statement: ts.ReturnStatement }
  | { readonly kind: "none"; readonly node: ts.Expression }
  | PlainResult
  /** A pipe whose last stage unwraps its Option. That stage goes. */
  | { readonly kind: "last stage"; readonly node: ts.Expression; readonly step: Step }
  /** It takes the place of `span`: a returned expression, or statements, which become one `return`. */
  | { readonly kind: "chain"; readonly span: Span; readonly isStatement: boolean; readonly chain: Chain };

/** `value` is the part of `node` to keep: `x` in `x ?? null`. */
export interface PlainResult {
  readonly kind: "some" | "nullable" | "option";
  readonly node: ts.Expression;
  readonly value: ts.Expression;
  readonly awaits: boolean;
}

/** An Option and the steps that follow it. Their code stays where it is, in this order. */
export interface Chain {
  readonly first: PlainResult;
  readonly links: readonly Link[];
}

export type Link =
  | { readonly kind: "orElse"; readonly next: Chain }
  /** With a `callee`, `next` only hands the value to that function. */
  | { readonly kind: "then"; readonly name: string; readonly next: Chain; readonly callee?: string }
  | { readonly kind: "tail"; readonly tail: ChainTail };

/** The rest of an optional chain, as text that follows the name of the value. */
export interface ChainTail {
  readonly name: string;
  readonly text: string;
}

/** A use of the result, such as `f() ?? 0`, that one Option operation can replace exactly. `whole` is the expression that it replaces. */
export type OptionIdiom = { readonly whole: ts.Expression; readonly result: ts.Expression } &
  /** If it `widens`, the fallback has another type than the value. */
  (
    | {
        readonly kind: "fallback";
        readonly fallback: ts.Expression;
        readonly tail?: ChainTail;
        readonly widens: boolean;
      }
    /** `result ?? null` and its like. */
    | { readonly kind: "absent"; readonly absent: Absent }
    | { readonly kind: "equals"; readonly value: ts.Expression; readonly isEqual: boolean }
    /** `const name = result`, then a choice on it. `whole` is `result`, and the statements become one. */
    | {
        readonly kind: "fold";
        readonly name: string;
        readonly statements: readonly ts.Statement[];
        /** The text before the choice, such as `return `. */
        readonly lead: string;
        readonly ifAbsent: ts.Expression;
        readonly ifPresent: ts.Expression;
        readonly widens: boolean;
      }
    /** If it `narrows`, later code reads the value. */
    | { readonly kind: "test"; readonly isPresent: boolean; readonly narrows?: boolean }
    /** A read of a constant that is known to hold a value here. */
    | { readonly kind: "value" }
    /** The constant `result` gets another name, and past its `guard` the value takes the old one. */
    | { readonly kind: "guarded"; readonly name: string; readonly guard: ts.IfStatement }
    /** The caller lifts the result itself, and no longer needs to. */
    | { readonly kind: "lifted"; readonly step: Step }
  );
