import type * as ts from "typescript/ast";
import type { LibraryType } from "../../analysis/library-table.ts";
import type { Draft } from "../../edits/draft.ts";
import { writeIn, type OwnWords } from "../../targets/own-words.ts";
import { reachOfExpression } from "../reach.ts";
import { decline } from "../rule.ts";
import type { Diagnosis } from "../typed-site.ts";

export interface Remedy {
  readonly title: string;
  /** The first that type-checks is used. */
  readonly edits: readonly ((draft: Draft, words: OwnWords) => void)[];
}

/** It stands for a value, which is easily mistaken for the value itself. */
export function isValueWrapper({ layers }: LibraryType): boolean {
  return layers.some((layer) => layer === "option" || layer === "either" || layer === "task" || layer === "io");
}

/** In place of a remedy, there may be the reason why there is none. */
export function diagnosisOf(message: string, type: LibraryType, at: ts.Node, remedy: Remedy | string): Diagnosis {
  if (typeof remedy === "string") return { message, propose: () => decline(remedy) };
  const plans = remedy.edits.map((edit) => ({
    kind: "plain" as const,
    write: (draft: Draft): void => writeIn(type, at.getSourceFile(), draft, (words) => edit(draft, words)),
  }));
  return { message, title: remedy.title, propose: () => ({ plans, reach: reachOfExpression(at) }) };
}
