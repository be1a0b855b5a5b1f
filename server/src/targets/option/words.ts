import type * as ts from "typescript/ast";
import type { Absent } from "../../analysis/syntax.ts";
import { arrowHead } from "../../edits/style.ts";
import type { ChainTail } from "../../plans/option.ts";
import type { Around } from "../callers.ts";

export interface OptionStep {
  readonly verb:
    | "map"
    | "mapNullable"
    | "flatMap"
    | "orElse"
    | "getOrElse"
    | "fold"
    | "contains"
    | "isSome"
    | "isNone"
    | "toUndefined"
    | "toNull";
  readonly argument?: string;
  /** The two cases give different types. */
  readonly widens?: boolean;
}

/** How a library writes Option in one file. Asking for a word imports it. */
export interface OptionWords {
  type(payload: string): string;
  none(): string;
  maker(kind: "some" | "nullable"): string;
  /** With a `line`, each step starts one. */
  around(steps: readonly OptionStep[], line?: string): Around;
  /** Whether a failed `isNone` shows that there is a value. */
  readonly narrowsByNone: boolean;
  readonly pipe?: () => string;
  /** The argument of `fold`. Each case starts with `line`, and `end` follows the last. */
  cases(ifAbsent: string, ifPresent: string, line: string, end: string): string;
}

export type WordsIn = (file: ts.SourceFile) => OptionWords;

/** Stands in a step's argument for code that stays where it is. */
export const HOLE = "\0";

export function split([before, after]: Around): [before: string, middle: string, after: string] {
  const [middle = "", end = ""] = after.split(HOLE);
  return [before, middle, end];
}

export function unwrapping(absent: Absent, words: OptionWords): Around {
  return words.around([{ verb: absent === "null" ? "toNull" : "toUndefined" }]);
}

export function tailStep({ name, text }: ChainTail, near: ts.Node): OptionStep {
  return { verb: "mapNullable", argument: `${arrowHead(name, near)} ${name}${text}` };
}
