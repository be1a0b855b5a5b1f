import type { Draft } from "../../edits/draft.ts";
import type { LensPlan } from "../../plans/lens.ts";
import type { Source } from "../../project/workspace.ts";
import type { Around } from "../callers.ts";
import type { OptionWords } from "../option/words.ts";
import { Modules, type ImportStyle } from "./modules.ts";

/** The words of a library whose types are plain data, worked on by functions. */
export interface Dialect {
  readonly id: string;
  readonly importStyle: ImportStyle;
  option(modules: Modules): OptionWords;
  validation(modules: Modules): ValidationWords;
  lens(plan: LensPlan, source: Source, draft: Draft, modules: Modules): void;
}

/** A result that fails with a non-empty array. Asking for a word imports it. */
export interface ValidationWords {
  type(error: string, payload: string): string;
  success(): Around;
  failure(): Around;
  /** The success that holds nothing. */
  unit(): string;
  isNonEmpty(errors: string): string;
  readonly pipe: () => string;
  /** A non-empty array of one error, after any in `errors`. */
  endingWith(errors?: string): Around;
  /** The errors of an array of results. */
  errorsOf(): Around;
  flatten(): Around;
  /** The result of a call that may throw. */
  attempt(): Around;
  /** Gives the value, or else the first error: thrown, or as the value. `line` starts a line at the caller's depth. */
  orThrow(line: string, unit: string, semicolon: string): Around;
  orFirst(absent: string | undefined): Around;
  /** Checks side by side. `closing` gives the statements after the list, which end by binding `pattern`, if it is set. */
  table(error: string, names: TableNames): Table;
}

export type TableNames = (wish: string) => string;

export interface Table {
  readonly opening: readonly string[];
  readonly failure: Around;
  closing(pattern: string): readonly string[];
}

/** With a `line`, the value and each stage start one. */
export function piped(pipe: string, stages: readonly string[], line: string | undefined, unit: string): Around {
  if (!line) return [`${pipe}(`, `, ${stages.join(", ")})`];
  return [`${pipe}(${line}`, `,${stages.map((stage) => `${line}${stage},`).join("")}${line.slice(0, -unit.length)})`];
}
