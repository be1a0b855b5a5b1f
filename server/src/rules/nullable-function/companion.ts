import type { Source } from "../../compiler/workspace.ts";
import type { CompanionPlan } from "../../targets/signature-plans.ts";
import type { Proposal } from "../rule.ts";
import type { NamedFunction } from "../signature/named-function.ts";
import { twinOf } from "../signature/twin.ts";

export const SUFFIX = "Option";

/** Leaves the function and its callers as they are, and adds one beside it that gives an Option. */
export function companion(
  target: NamedFunction,
  payload: string | undefined,
  catches: boolean,
  source: Source,
): Proposal & { readonly title: string } {
  const { twin, reach } = twinOf(target, SUFFIX, "calls", source);
  const plan: CompanionPlan = {
    kind: "option companion",
    fn: target.fn,
    isAsync: target.isAsync,
    payload,
    twin,
    catches,
  };
  const plans = payload === undefined ? [plan] : [plan, { ...plan, payload: undefined }];
  return { title: `Add ${twin.name} beside it`, plans, reach };
}
