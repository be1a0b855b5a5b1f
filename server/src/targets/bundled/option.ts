import * as shared from "../option.ts";
import type { Draft } from "../../edits/draft.ts";
import type { LiftedCallPlan, OptionCompanionPlan, OptionPlan } from "../../plans/signature.ts";
import type { Importer } from "./runtime-import.ts";

/** Callers only call methods, so only the function's own file has an import. */
function wordsWith(use: Importer): () => shared.OptionWords {
  let imported: string | undefined;
  const Option = (): string => (imported ??= use([{ name: "Option" }])[0] ?? "");
  const words: shared.OptionWords = {
    type: (payload) => `${Option()}<${payload}>`,
    none: () => `${Option()}.none()`,
    maker: (kind) => `${Option()}.${kind === "some" ? "some" : "fromNullable"}`,
    around: (steps) => ["", steps.map(({ verb, argument = "" }) => `.${verb}(${argument})`).join("")],
    cases: (ifAbsent, ifPresent, line, end) => `${line}${ifAbsent},${line}${ifPresent},${end}`,
  };
  return () => words;
}

export function spellOption(plan: OptionPlan, draft: Draft, use: Importer): void {
  shared.spellOption(plan, draft, wordsWith(use));
}

export function spellOptionCompanion(plan: OptionCompanionPlan, draft: Draft, use: Importer): void {
  shared.spellOptionCompanion(plan, draft, wordsWith(use));
}

export function spellLiftedCall(plan: LiftedCallPlan, draft: Draft): void {
  shared.spellLiftedCall(
    plan,
    draft,
    wordsWith(() => []),
  );
}
