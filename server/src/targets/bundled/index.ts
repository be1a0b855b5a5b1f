import type { Target } from "../target.ts";
import { printLens } from "./lens.ts";
import { printNamedLens } from "./named-lens.ts";
import { printLiftedCall, printOption, printOptionCompanion } from "../option/index.ts";
import { bundledOption } from "./option.ts";
import { importRuntime, type Importer } from "./runtime-import.ts";
import { printValidation } from "./validation.ts";
import { printTemplate } from "./template.ts";

/** Prints plans with `@fp-lantern/runtime`, installed or copied. */
export const bundled: Target = (plan, source, draft, options) => {
  const from =
    (module: string): Importer =>
    (wanted) =>
      importRuntime(draft, source, module, wanted, options);
  switch (plan.kind) {
    case "lens":
      return printLens(plan, draft, from("lens"));
    case "named lens":
      return printNamedLens(plan, draft, from("lens"));
    case "option":
      return printOption(
        plan,
        draft,
        bundledOption(
          plan.functions.map((one) => one.source),
          draft,
          options,
        ),
      );
    case "option companion":
      return printOptionCompanion(plan, draft, bundledOption([source], draft, options));
    case "lifted call":
      return printLiftedCall(plan, draft, bundledOption([source], draft, options));
    case "validation":
      return printValidation(plan, draft, source, from("validation"));
    default:
      return printTemplate(plan, source, draft, options);
  }
};
