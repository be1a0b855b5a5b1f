import type * as ts from "typescript/ast";
import type { Span } from "../analysis/syntax.ts";
import type { Plan } from "../plans/plan.ts";
import type { Source } from "../project/workspace.ts";
import type { Reach } from "./reach.ts";

/** How a site is shown. An `action` is offered at the cursor only; the levels after it mark the code. */
export const LEVELS = ["off", "action", "hint", "info", "warning", "error"] as const;
export type Level = (typeof LEVELS)[number];

export function isMarked(level: Level): boolean {
  return level !== "off" && level !== "action";
}

export interface Rule {
  /** Public: it stands in settings, on the command line and in `check --json`. */
  readonly id: string;
  readonly title: string;
  /** Unless the configuration says otherwise. */
  readonly level: Level;
  /** It mends a fault, and so changes what the code does. It is a quick fix, and never part of a fix-all. */
  readonly repairs?: true;
  /** Its edits are the same for every target and import no runtime, so they suit a script too. */
  readonly importsNothing?: true;
  /** What its findings cost the user, in Markdown for a hover. */
  readonly why: string;
  /** When not to use it, as the end of a sentence that starts with "Leave it if". */
  readonly unless: string;
  /** Whether its fix pays off depends on the callers, so the editor marks a site only once typing has stopped. */
  readonly searches?: true;
  /** Most of its sites gain nothing, so `check` lists the others only if the rule is named. */
  readonly seldomPays?: true;
  /** Why its edit may not type-check, in the user's terms. */
  readonly misfit?: string;
  /** Stands in a hover for the real before and after, where finding those would mean searching for callers. */
  readonly sketch?: readonly [before: string, after: string];
  /** Markdown for docs/rules.md. */
  readonly manual: string;
  /** Code that the rule rewrites. The manual shows it before and after a real fix. */
  readonly example: string;
  /** Whether it could find anything in this project. A rule with very many candidates is spared the search. */
  readonly concerns?: (source: Source) => boolean;
  /** Syntax only, since it runs on every keystroke. */
  find(file: ts.SourceFile): Site[];
}

export interface Site {
  /** What a finding underlines. */
  readonly anchor: Span;
  /** Where the cursor must be for the action to be offered. */
  readonly extent: Span;
  readonly message: string;
  /** In place of the rule's title. */
  readonly title?: string;
  /** It is offered at the cursor only, whatever the rule's level. */
  readonly isQuiet?: boolean;
  /** It may well be meant, so it is at most a hint. This is known once it is planned. */
  readonly isDoubtful?: boolean | undefined;
  /**
   * Asks the checker about the site itself. It gives `undefined` if the types show that this is no site after all, and
   * throws `Declined` if it is one that cannot be rewritten. The function that it gives does the costly part, such as
   * finding callers, and may decline too.
   */
  plan(source: Source): (() => Proposal) | undefined;
}

export interface Proposal {
  /** Equivalent plans, the most readable first. The first that type-checks is used. */
  readonly plans: Iterable<Plan>;
  readonly reach: Reach;
  /** Set if this adds a companion, in place of the edit that the rule's title promises. */
  readonly companion?: CompanionOffer;
  /** In place of the site's title. */
  readonly title?: string;
  /** What a plan is worth. Without this, a fix is recommended if its rule marks the code. */
  readonly worthOf?: (plan: Plan) => Worth;
  /** The anchors of the rule's other sites that this fixes too. */
  readonly covers?: readonly ts.Node[];
  /** The same fix without those other sites. */
  readonly alone?: () => Proposal;
  /** What to try if no plan passes. */
  readonly fallback?: (reason: string) => Proposal;
}

export interface Worth {
  readonly isRecommended: boolean;
  /** What is gained, or why nothing is, in a sentence for the user. */
  readonly why: string;
}

export function gain(why: string): Worth {
  return { isRecommended: true, why };
}

export function drawback(why: string): Worth {
  return { isRecommended: false, why };
}

export interface CompanionOffer {
  readonly title: string;
  /** Why the first choice was declined. */
  readonly reason: string;
}

/** The site is left alone. The message says why, in a sentence for the user. */
export class Declined extends Error {}

export function decline(reason: string): never {
  throw new Declined(reason);
}

export type Verdict<T> =
  { readonly kind: "ready"; readonly value: T } | { readonly kind: "declined"; readonly reason: string };

export function attempt<T>(work: () => T): Verdict<T> {
  try {
    return { kind: "ready", value: work() };
  } catch (error) {
    if (error instanceof Declined) return { kind: "declined", reason: error.message };
    throw error;
  }
}
