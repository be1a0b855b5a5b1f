import type * as ts from "typescript/ast";
import { removeImportsLeftUnused } from "../../edits/declarations.ts";
import { LIBRARY_TYPES } from "../../libraries/index.ts";
import type { Library, LibraryType, TargetDescription } from "../../libraries/library.ts";
import { printLiftedCall, printOption, printOptionCompanion } from "../option/index.ts";
import { optionSyntax, type OptionSyntax } from "../option/syntax.ts";
import { Printer } from "../printer.ts";
import { unsupported, type Target } from "../target.ts";
import { printLens } from "./lens.ts";
import { Modules } from "./modules.ts";
import { printValidation } from "./validation.ts";

/** Writes the three fixes in a library, from its description. */
export function targetFor(library: Library, target: TargetDescription): Target {
  const option = LIBRARY_TYPES.find((type) => type.library === library.id && type.name === target.option);
  return (plan, source, draft) => {
    const files = new Map<string, Modules>();
    const modulesIn = (file: ts.SourceFile): Modules => {
      const modules = files.get(file.fileName) ?? new Modules(file, library);
      files.set(file.fileName, modules);
      return modules;
    };
    const pipeIn = (file: ts.SourceFile): string =>
      modulesIn(file).nameOf(library.pipe ?? unsupported(`${library.title} has no pipe.`));
    const optionIn = (file: ts.SourceFile): OptionSyntax =>
      optionSyntax(new Printer(option as LibraryType, modulesIn(file)));
    if (plan.kind === "lens") {
      const syntax = target.lens?.(modulesIn(source.file)) ?? `${library.title} has no lenses.`;
      if (typeof syntax === "string") unsupported(syntax);
      printLens(plan, source, draft, syntax, () => pipeIn(source.file));
    } else if (plan.kind === "option") printOption(plan, draft, optionIn);
    else if (plan.kind === "option companion") printOptionCompanion(plan, draft, optionIn);
    else if (plan.kind === "lifted call") printLiftedCall(plan, draft, optionIn);
    else if (plan.kind === "validation")
      printValidation(plan, draft, source, library.id, (file) => target.validation(modulesIn(file)), pipeIn);
    else unsupported("This action is written for the bundled runtime only.");
    if (plan.kind === "option") for (const { file } of draft.files()) removeImportsLeftUnused(draft, file);
    for (const modules of files.values()) modules.write(draft);
  };
}
