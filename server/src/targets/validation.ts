import * as ts from "typescript/ast";
import type { Span } from "../analysis/syntax.ts";
import { endWithComments, startWithComments } from "../edits/comments.ts";
import { splitOffCompanion } from "../edits/companion.ts";
import type { Draft } from "../edits/draft.ts";
import { setReturnType } from "../edits/signatures.ts";
import { styleOf } from "../edits/style.ts";
import type { Around } from "../libraries/syntax.ts";
import type { CollectedErrors, ValidationPlan } from "../plans/validation.ts";
import { applied } from "./callers.ts";

/** Gives the function its new return type, or gives its body to a companion that has it. `unwrap` is asked only for a companion. */
export function printSignature(
  plan: ValidationPlan,
  draft: Draft,
  type: string | undefined,
  unwrap: () => Around,
): void {
  if (!plan.companion) return type === undefined ? undefined : setReturnType(draft, plan.fn, type);
  for (const step of "steps" in plan ? plan.steps : []) {
    const callee =
      step.kind === "delegate" && step.validation?.library === "own" && (step.call as ts.CallExpression).expression;
    if (callee) draft.replace(ts.isPropertyAccessExpression(callee) ? callee.name : callee, plan.companion.name);
  }
  const file = plan.fn.getSourceFile();
  const summary = `\`${plan.companion.originalName}\`, with every error that it finds.`;
  splitOffCompanion(draft, plan.companion, summary, type, (call) => {
    const statement = applied(plan.isAsync ? `await ${call}` : call, unwrap()) + styleOf(file).semicolon;
    const tail = "tail" in plan ? tailSpan(plan) : undefined;
    if (tail && "name" in plan) return [`const ${plan.name} = ${statement}`, file.text.slice(tail.start, tail.end)];
    return [plan.reports === "throw" && plan.payload === "void" ? statement : `return ${statement}`];
  });
}

/** `result` is the validation for the collection, where it stands in a `return`. */
export function printCollected(plan: ValidationPlan & CollectedErrors, draft: Draft, result: string): void {
  const file = plan.fn.getSourceFile();
  const tail = tailSpan(plan);
  if (tail) draft.replaceSpan(file, tail, `return ${result}${styleOf(file).semicolon}`);
  else for (const list of plan.returned) draft.replace(list, result);
}

function tailSpan({ tail }: CollectedErrors): Span | undefined {
  const [first, last] = [tail[0], tail.at(-1)];
  return first && last && { start: startWithComments(first), end: endWithComments(last) };
}
