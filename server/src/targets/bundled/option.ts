import type * as ts from "typescript/ast";
import type { Draft } from "../../edits/draft.ts";
import { bundled } from "../../libraries/bundled.ts";
import { LIBRARY_TYPES } from "../../libraries/index.ts";
import type { LibraryType } from "../../libraries/library.ts";
import type { Source } from "../../project/workspace.ts";
import { Modules } from "../library/modules.ts";
import { optionWords, type OptionWords, type WordsIn } from "../option/words.ts";
import { Printer } from "../printer.ts";
import { unspellable, type TargetOptions } from "../target.ts";
import { importRuntime, lacksWord } from "./runtime-import.ts";

const OPTION = LIBRARY_TYPES.find(({ library, name }) => library === bundled.id && name === "Option") as LibraryType;

/** Callers only call methods, so only the files of the `sources` may get an import. */
export function bundledOption(sources: readonly Source[], draft: Draft, options: TargetOptions): WordsIn {
  const names = new Map<string, string>();
  const isOlderCopy = (): boolean => sources.some((source) => lacksWord("option", "mapNullable", source, options));
  return (file: ts.SourceFile): OptionWords => {
    const { fileName } = file;
    const Option = (): string => {
      const source = sources.find((one) => one.file.fileName === fileName) as Source;
      const name = names.get(fileName) ?? importRuntime(draft, source, "option", [{ name: "Option" }], options).join();
      names.set(fileName, name);
      return name;
    };
    const words = optionWords(new Printer(OPTION, new Modules(file, bundled), Option));
    const around: OptionWords["around"] = (steps, line) => {
      const newer = steps.find(({ operation }) => operation === "mapNullable" || operation === "contains");
      if (newer && isOlderCopy())
        unspellable(`The project's copy of the runtime is too old to have \`${newer.operation}\`.`, true);
      return words.around(steps, line);
    };
    return { ...words, around, narrowsByNone: false };
  };
}
