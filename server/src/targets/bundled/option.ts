import type * as ts from "typescript/ast";
import { Draft } from "../../edits/draft.ts";
import type { Source } from "../../project/workspace.ts";
import type { OptionStep, OptionWords, WordsIn } from "../option/words.ts";
import { unspellable, type TargetOptions } from "../target.ts";
import { importRuntime, lacksWord } from "./runtime-import.ts";

/** Callers only call methods, so only the files of the `sources` may get an import. */
export function optionWords(sources: readonly Source[], draft: Draft, options: TargetOptions): WordsIn {
  const names = new Map<string, string>();
  const isOlderCopy = (): boolean => sources.some((source) => lacksWord("option", "mapNullable", source, options));
  return ({ fileName }: ts.SourceFile): OptionWords => {
    const Option = (): string => {
      const source = sources.find(({ file }) => file.fileName === fileName) as Source;
      const name = names.get(fileName) ?? importRuntime(draft, source, "option", [{ name: "Option" }], options).join();
      names.set(fileName, name);
      return name;
    };
    const method = ({ verb, argument = "" }: OptionStep, line: string): string => {
      if ((verb === "mapNullable" || verb === "contains") && isOlderCopy())
        unspellable(`The project's copy of the runtime is too old to have \`${verb}\`.`, true);
      return `${line}.${verb}(${argument})`;
    };
    return {
      type: (payload) => `${Option()}<${payload}>`,
      none: () => `${Option()}.none()`,
      maker: (kind) => `${Option()}.${kind === "some" ? "some" : "fromNullable"}`,
      around: (steps, line = "") => ["", steps.map((step) => method(step, line)).join("")],
      narrowsByNone: false,
      cases: (ifAbsent, ifPresent, line, end) => `${line}${ifAbsent},${line}${ifPresent},${end}`,
    };
  };
}
