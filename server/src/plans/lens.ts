import type * as ts from "typescript/ast";
import type { Alias } from "../analysis/aliases.ts";

/** A nested copy, described as the steps of a lens. */
export interface LensUpdate {
  /** The expression that the update replaces. */
  readonly literal: ts.Expression;
  readonly root: ts.Expression;
  /** In the order in which the literal computes their values. */
  readonly steps: readonly LensStep[];
  /** The constants through which the literal read its parts. */
  readonly aliases: readonly Alias[];
  /** Whether the update removes this use of a name. */
  readonly takes: (use: ts.Node) => boolean;
}

export interface LensPlan extends LensUpdate {
  readonly kind: "lens";
  /** The result has another type than the root. */
  readonly reshapes: boolean;
}

/** One segment of a lens's path. */
export type LensMove =
  /** If it `creates`, the object that holds the key may be missing. */
  | { readonly kind: "key"; readonly name: ts.PropertyName; readonly creates: boolean }
  | { readonly kind: "fallback"; readonly value: ts.Expression }
  | ElementMove;

export type ElementMove =
  /** The elements for which the test comes out as `picksIf`. */
  | {
      readonly kind: "where";
      readonly parameters: readonly string[];
      readonly test: ts.Expression;
      readonly picksIf: boolean;
    }
  /** The one element between `slice(0, index)` and `slice(index + 1)`. */
  | { readonly kind: "slot"; readonly index: ts.Expression };

/** A member of an object literal, or a whole object that `Object.assign` copies. */
export type Member = ts.ObjectLiteralElementLike | ts.Expression;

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
  | { readonly kind: "merge"; readonly entries: readonly Member[] }
);

/** A lens update as the user's code has it. */
export interface WrittenUpdate {
  readonly node: ts.CallExpression;
  readonly root: ts.Expression;
  readonly steps: readonly WrittenStep[];
  /** The library's name, or that of the lens, where the update starts. */
  readonly head: ts.Expression;
  /** Set if the update goes through a lens that has a name. */
  readonly declaration?: ts.VariableDeclaration;
}

export interface WrittenStep {
  readonly kind: "set" | "modify" | "merge";
  readonly path: readonly WrittenMove[];
  readonly argument: ts.Expression;
}

export interface WrittenMove {
  readonly kind: LensMove["kind"];
  readonly argument: ts.Expression;
  readonly creates?: boolean;
}

/** One lens for every update of a path. */
export interface NamedLensPlan {
  readonly kind: "named lens";
  readonly name: string;
  /** Missing if the file has the lens already. */
  readonly declaration?: {
    readonly before: ts.Statement;
    readonly rootType: string;
    /** A key that is computed becomes a parameter, and has a type. */
    readonly keys: readonly { readonly text: string; readonly type?: string }[];
  };
  readonly uses: readonly LensUse[];
}

export type LensUse = { readonly root: ts.Expression; readonly computedKeys: readonly ts.Expression[] } & (
  | { readonly from: "copy"; readonly update: LensUpdate; readonly step: LensStep }
  | { readonly from: "update"; readonly node: ts.Expression; readonly step: WrittenStep }
);
