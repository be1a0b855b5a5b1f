import type { Target } from "../target.ts";
import { spellLens } from "./lens.ts";
import { spellOption } from "./option.ts";
import { importRuntime, type Importer } from "./runtime-import.ts";
import { spellValidation } from "./validation.ts";

/** Spells plans with `@fp-lantern/runtime`, installed or copied. */
export const bundled: Target = (plan, source, draft, options) => {
  const use: Importer = (wanted) => importRuntime(draft, source, plan.kind, wanted, options);
  if (plan.kind === "lens") spellLens(plan, draft, use);
  else if (plan.kind === "option") spellOption(plan, draft, use);
  else spellValidation(plan, draft, source, use);
};
