import type * as ts from "typescript/ast";
import type { Draft } from "../../edits/draft.ts";
import { bundled } from "../../libraries/bundled.ts";
import { LIBRARY_TYPES } from "../../libraries/index.ts";
import type { LibraryType } from "../../libraries/library.ts";
import type { Source } from "../../project/workspace.ts";
import { Modules } from "../library/modules.ts";
import { optionSyntax, type OptionSyntax, type OptionSyntaxIn } from "../option/syntax.ts";
import { Printer } from "../printer.ts";
import { unsupported, type TargetOptions } from "../target.ts";
import { importRuntime, lacksExport } from "./runtime-import.ts";

const OPTION = LIBRARY_TYPES.find(({ library, name }) => library === bundled.id && name === "Option") as LibraryType;

/** Callers only call methods, so only the files of the `sources` may get an import. */
export function bundledOption(sources: readonly Source[], draft: Draft, options: TargetOptions): OptionSyntaxIn {
  const names = new Map<string, string>();
  const isOlderCopy = (): boolean => sources.some((source) => lacksExport("option", "mapNullable", source, options));
  return (file: ts.SourceFile): OptionSyntax => {
    const { fileName } = file;
    const Option = (): string => {
      const source = sources.find((one) => one.file.fileName === fileName) as Source;
      const name = names.get(fileName) ?? importRuntime(draft, source, "option", [{ name: "Option" }], options).join();
      names.set(fileName, name);
      return name;
    };
    const syntax = optionSyntax(new Printer(OPTION, new Modules(file, bundled), Option));
    const around: OptionSyntax["around"] = (steps, line) => {
      const newer = steps.find(({ operation }) => operation === "mapNullable" || operation === "contains");
      if (newer && isOlderCopy())
        unsupported(`The project's copy of the runtime is too old to have \`${newer.operation}\`.`, true);
      return syntax.around(steps, line);
    };
    return { ...syntax, around, narrowsByNone: false };
  };
}
