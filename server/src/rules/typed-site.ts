import type { Span } from "../analysis/syntax.ts";
import type { Source } from "../project/workspace.ts";
import type { Proposal, Site } from "./rule.ts";

export interface Diagnosis {
  readonly message: string;
  readonly title?: string | undefined;
  readonly isDoubtful?: boolean;
  readonly propose: () => Proposal;
}

/** A site whose words depend on types. Until it is planned, as while the user types elsewhere, it has the `general` ones. */
export function typedSite(
  general: string,
  anchor: Span,
  extent: Span,
  diagnose: (source: Source) => Diagnosis | undefined,
): Site {
  let words: Omit<Diagnosis, "propose"> | undefined;
  return {
    anchor,
    extent,
    get message() {
      return words?.message ?? general;
    },
    get title() {
      return words?.title;
    },
    get isDoubtful() {
      return words?.isDoubtful;
    },
    plan(source) {
      const diagnosis = diagnose(source);
      words = diagnosis && { message: diagnosis.message, title: diagnosis.title, isDoubtful: diagnosis.isDoubtful };
      return diagnosis?.propose;
    },
  };
}
