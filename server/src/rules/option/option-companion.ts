import type { NamedFunction } from "../../analysis/named-functions.ts";
import type { OptionCompanionPlan } from "../../plans/option.ts";
import type { Source } from "../../project/workspace.ts";
import type { Proposal } from "../rule.ts";
import { companionOf } from "../signature/companion.ts";

export const SUFFIX = "Option";

/** Leaves the function and its callers as they are, and adds one beside it that gives an Option. */
export function optionCompanion(
  target: NamedFunction,
  payload: string | undefined,
  catches: boolean,
  source: Source,
): Proposal & { readonly title: string } {
  const { companion, reach } = companionOf(target, SUFFIX, "calls", source);
  const plan: OptionCompanionPlan = {
    kind: "option companion",
    fn: target.fn,
    isAsync: target.isAsync,
    payload,
    companion,
    catches,
  };
  const plans = payload === undefined ? [plan] : [plan, { ...plan, payload: undefined }];
  return { title: `Add ${companion.name} beside it`, plans, reach };
}
