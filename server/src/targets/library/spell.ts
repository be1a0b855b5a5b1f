import type * as ts from "typescript/ast";
import type { Source } from "../../project/workspace.ts";
import { spellLiftedCall, spellOption, spellOptionCompanion } from "../option/index.ts";
import type { OptionWords } from "../option/words.ts";
import { unspellable, type Target } from "../target.ts";
import type { Dialect } from "./dialect.ts";
import { Modules } from "./modules.ts";
import { spellValidation } from "./validation.ts";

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
    else if (plan.kind === "option companion") spellOptionCompanion(plan, draft, optionIn);
    else if (plan.kind === "lifted call") spellLiftedCall(plan, draft, optionIn);
    else if (plan.kind === "validation")
      spellValidation(plan, draft, source, dialect.id, (file) => dialect.validation(modulesIn(file)));
    else unspellable("This action is written for the bundled runtime only.");
    for (const modules of files.values()) modules.write(draft);
  };
}
