import type { NamedFunction } from "../../../analysis/named-functions.ts";
import type { CompanionPlan } from "../../../plans/signature.ts";
import type { Source } from "../../../project/workspace.ts";
import type { Proposal } from "../../rule.ts";
import { twinOf } from "../../signature/twin.ts";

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
