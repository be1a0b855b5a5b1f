import type * as ts from "typescript/ast";
import type { Span } from "../compiler/syntax.ts";
import type { FileChange, Reach } from "../compiler/verify.ts";
import type { Source } from "../compiler/workspace.ts";
import type { Plan } from "../targets/plans.ts";

export interface Rule {
  /** Public: it stands in settings, on the command line and in `check --json`. */
  readonly id: string;
  readonly title: string;
  /** Markdown for docs/rules.md. */
  readonly manual: string;
  /** Code that the rule rewrites. The manual shows it before and after a real fix. */
  readonly example: string;
  /** Syntax only, since it runs on every keystroke. */
  find(file: ts.SourceFile): Site[];
}

export interface Site {
  /** What a finding underlines. */
  readonly anchor: Span;
  /** Where the cursor must be for the action to be offered. */
  readonly extent: Span;
  readonly message: string;
  readonly shown: "hint" | "at the cursor";
  /**
   * Asks the checker about the site itself. It gives `undefined` if the types show that this is no site after all, and
   * throws `Declined` if it is one that cannot be rewritten. The function that it gives does the costly part, such as
   * finding callers, and may decline too.
   */
  plan(source: Source): (() => Proposal) | undefined;
}

export interface Proposal {
  /** Equivalent plans, the most readable first. The first that type-checks is used. */
  readonly plans: readonly Plan[];
  readonly reach: Reach;
  /** An edit that is never applied, but must add no error anywhere in the project. */
  readonly probe?: { readonly changes: readonly FileChange[]; readonly otherwise: string } | undefined;
}

/** The site is left alone. The message says why, in a sentence for the user. */
export class Declined extends Error {}

export function decline(reason: string): never {
  throw new Declined(reason);
}
