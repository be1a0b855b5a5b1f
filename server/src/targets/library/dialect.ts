import type * as ts from "typescript/ast";
import type { Source } from "../../compiler/workspace.ts";
import type { Draft } from "../../edits/draft.ts";
import type { Around } from "../callers.ts";
import type { LensPlan } from "../lens-plans.ts";
import { spellCompanion, spellLiftedCall, spellOption, type OptionWords } from "../option.ts";
import { unspellable, type Target } from "../target.ts";
import { Modules, type ImportStyle } from "./modules.ts";
import { spellValidation } from "./validation.ts";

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
  /** Whether the table is how its users write any flat run of guards, or only a way to keep narrowing. */
  readonly prefersTable: boolean;
}

export type TableNames = (wish: string) => string;

export interface Table {
  readonly opening: readonly string[];
  readonly failure: Around;
  closing(pattern: string | undefined, isLast: boolean): readonly string[];
}

export function spellWith(dialectFor: (source: Source) => Dialect): Target {
  return (plan, source, draft) => {
    const dialect = dialectFor(source);
    const files = new Map<string, Modules>();
    const modulesIn = (file: ts.SourceFile): Modules => {
      const modules = files.get(file.fileName) ?? new Modules(file, dialect.importStyle);
      files.set(file.fileName, modules);
      return modules;
    };
    const optionIn = (file: ts.SourceFile): OptionWords => dialect.option(modulesIn(file));
    if (plan.kind === "lens") dialect.lens(plan, source, draft, modulesIn(source.file));
    else if (plan.kind === "option") spellOption(plan, draft, optionIn);
    else if (plan.kind === "option companion") spellCompanion(plan, draft, optionIn);
    else if (plan.kind === "lifted call") spellLiftedCall(plan, draft, optionIn);
    else if (plan.kind === "validation")
      spellValidation(plan, draft, source, dialect.id, (file) => dialect.validation(modulesIn(file)));
    else unspellable("This action is written for the bundled runtime only.");
    for (const modules of files.values()) modules.write(draft);
  };
}
