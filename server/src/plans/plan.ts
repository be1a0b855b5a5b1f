import type { Draft } from "../edits/draft.ts";
import type { LensPlan, NamedLensPlan } from "./lens.ts";
import type { LiftedCallPlan, OptionCompanionPlan, OptionPlan } from "./option.ts";
import type { ValidationPlan } from "./validation.ts";
import type { TemplatePlan } from "./template.ts";

/** What a rule wants done, in terms that name no library. A target prints it as code. */
export type LibraryPlan =
  LensPlan | NamedLensPlan | OptionPlan | OptionCompanionPlan | LiftedCallPlan | ValidationPlan | TemplatePlan;
export type Plan = LibraryPlan | PlainPlan;

/** An edit in plain TypeScript, which is the same for every target. */
export interface PlainPlan {
  readonly kind: "plain";
  write(draft: Draft): void;
}
