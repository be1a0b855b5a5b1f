import type * as ts from "typescript/ast";
import type { Absent } from "../../analysis/syntax.ts";
import { arrowHead } from "../../edits/style.ts";
import type { Around } from "../../libraries/syntax.ts";
import type { ChainTail } from "../../plans/option.ts";
import type { Printer, StepText } from "../printer.ts";

/** How a library writes Option in one file. Each method adds the import that its text needs. */
export interface OptionSyntax {
  type(payload: string): string;
  none(): string;
  maker(kind: "some" | "nullable"): string;
  /** With a `line`, each step starts one. */
  around(steps: readonly StepText[], line?: string): Around;
  /** Whether a failed `isNone` shows that there is a value. */
  readonly narrowsByNone: boolean;
  readonly pipe: () => string;
  /** The argument of `fold`. Each case starts with `line`, and `end` follows the last. */
  cases(ifAbsent: string, ifPresent: string, line: string, end: string): string;
}

export function optionSyntax(printer: Printer): OptionSyntax {
  const written = (step: StepText): StepText =>
    step.operation === "contains" && !printer.has("contains")
      ? { operation: "exists", argument: `${printer.modules.arrow("held")} held === ${step.argument}` }
      : step;
  return {
    type: (payload) => printer.typeOf(payload),
    none: () => printer.make("fail"),
    maker: (kind) => printer.member(printer.form(kind === "some" ? "succeed" : "fromNullable").name),
    around: (steps, line) => printer.around(steps.map(written), line),
    narrowsByNone: true,
    pipe: () => printer.pipe(),
    cases: (...parts) => printer.cases(...parts),
  };
}

export type OptionSyntaxIn = (file: ts.SourceFile) => OptionSyntax;

/** Stands in a step's argument for code that stays where it is. */
export const HOLE = "\0";

export function split([before, after]: Around): [before: string, middle: string, after: string] {
  const [middle = "", end = ""] = after.split(HOLE);
  return [before, middle, end];
}

export function unwrapping(absent: Absent, syntax: OptionSyntax): Around {
  return syntax.around([{ operation: absent === "null" ? "toNull" : "toUndefined" }]);
}

export function tailStep({ name, text }: ChainTail, near: ts.Node): StepText {
  return { operation: "mapNullable", argument: `${arrowHead(name, near)} ${name}${text}` };
}
