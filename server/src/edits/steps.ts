import * as ts from "typescript/ast";
import { pipeParts, type Step } from "../analysis/steps.ts";
import { commentsIn } from "./comments.ts";
import type { Draft } from "./draft.ts";
import { isTight, takesAnyExpression } from "./operands.ts";

/** Drops what stands around `kept` inside `whole`. */
export function unwrap(draft: Draft, whole: ts.Expression, kept: ts.Expression): void {
  const file = whole.getSourceFile();
  const isLoose = (!isTight(kept) && !takesAnyExpression(whole)) || kept.getText().startsWith("{");
  draft.replaceSpan(file, { start: whole.getStart(), end: kept.getStart() }, isLoose ? "(" : "");
  draft.replaceSpan(file, { start: kept.end, end: whole.end }, isLoose ? ")" : "");
}

/** Takes steps out of their chain. A pipe that is left with no stage goes too. */
export function removeSteps(draft: Draft, steps: readonly Step[]): void {
  for (const { node, subject, pipe } of steps) if (!pipe && subject) unwrap(draft, node, subject);
  for (const pipe of new Set(steps.flatMap((step) => step.pipe ?? []))) {
    const { head = pipe, stages = [] } = pipeParts(pipe) ?? {};
    const gone = stages.filter((stage) => steps.some(({ node }) => node === stage));
    const kept = pipe.arguments.find((one) => !gone.includes(one));
    if (gone.length === stages.length || !kept) unwrap(draft, pipe, head);
    else
      for (const stage of gone) {
        const place = pipe.arguments.indexOf(stage);
        const span =
          stage.pos > kept.pos
            ? { start: pipe.arguments[place - 1]?.end ?? stage.pos, end: stage.end }
            : { start: stage.getStart(), end: pipe.arguments[place + 1]?.getStart() ?? stage.end };
        draft.replaceSpan(pipe.getSourceFile(), span, "");
      }
  }
}

/** Whether taking the step out, or writing it anew around the `kept` parts, would lose a comment. */
export function holdsComments({ node, subject, pipe }: Step, kept: readonly ts.Node[] = []): boolean {
  const others = pipe
    ? [pipeParts(pipe)?.head ?? [], pipe.arguments.filter((one) => one !== node)].flat()
    : [subject ?? []].flat();
  return commentsIn(pipe ?? node, [...new Set([...others, ...kept])]).length > 0;
}
