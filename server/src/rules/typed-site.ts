import type { Span } from "../compiler/syntax.ts";
import type { Source } from "../compiler/workspace.ts";
import type { Proposal, Site } from "./rule.ts";

export interface Diagnosis {
  readonly message: string;
  readonly title?: string | undefined;
  readonly propose: () => Proposal;
}

/** A site whose words depend on types. They are those of its latest plan, which a finding always has made. */
export function typedSite(anchor: Span, extent: Span, diagnose: (source: Source) => Diagnosis | undefined): Site {
  let words: Omit<Diagnosis, "propose"> | undefined;
  return {
    anchor,
    extent,
    get message() {
      return words?.message ?? "";
    },
    get title() {
      return words?.title;
    },
    plan(source) {
      const diagnosis = diagnose(source);
      words = diagnosis && { message: diagnosis.message, title: diagnosis.title };
      return diagnosis?.propose;
    },
  };
}
