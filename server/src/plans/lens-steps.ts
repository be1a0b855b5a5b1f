import * as ts from "typescript/ast";
import type { LensStep } from "./lens.ts";

export function entriesOf(step: LensStep): readonly ts.Node[] {
  return step.kind === "merge" ? step.entries : [step.entry];
}

/** The nodes whose text a step copies as it is, comments and all. */
export function keptIn(step: LensStep): readonly ts.Node[] {
  const inPath = step.path.flatMap((move) => {
    if (move.kind === "key") return ts.isComputedPropertyName(move.name) ? [move.name.expression] : [];
    return [move.kind === "where" ? move.test : move.kind === "slot" ? move.index : move.value];
  });
  return [...inPath, ...(step.kind === "merge" ? step.entries : [step.value])];
}
