import type { Target } from "../target.ts";
import { spellLens } from "./lens.ts";
import { spellNamedLens } from "./named-lens.ts";
import { spellLiftedCall, spellOption, spellOptionCompanion } from "../option/index.ts";
import { bundledOption } from "./option.ts";
import { importRuntime, type Importer } from "./runtime-import.ts";
import { spellValidation } from "./validation.ts";
import { spellWorded } from "./words.ts";

/** Spells plans with `@fp-lantern/runtime`, installed or copied. */
export const bundled: Target = (plan, source, draft, options) => {
  const from =
    (module: string): Importer =>
    (wanted) =>
      importRuntime(draft, source, module, wanted, options);
  switch (plan.kind) {
    case "lens":
      return spellLens(plan, draft, from("lens"));
    case "named lens":
      return spellNamedLens(plan, draft, from("lens"));
    case "option":
      return spellOption(
        plan,
        draft,
        bundledOption(
          plan.functions.map((one) => one.source),
          draft,
          options,
        ),
      );
    case "option companion":
      return spellOptionCompanion(plan, draft, bundledOption([source], draft, options));
    case "lifted call":
      return spellLiftedCall(plan, draft, bundledOption([source], draft, options));
    case "validation":
      return spellValidation(plan, draft, source, from("validation"));
    default:
      return spellWorded(plan, source, draft, options);
  }
};
