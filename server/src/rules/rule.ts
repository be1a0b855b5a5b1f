import type * as ts from "typescript/ast";
import type { Span } from "../analysis/syntax.ts";
import type { Plan } from "../plans/plan.ts";
import type { Source } from "../project/workspace.ts";
import type { Reach } from "./reach.ts";

/** How a site is shown. An `action` is only offered at the cursor. The levels after it also underline the code. */
export const LEVELS = ["off", "action", "hint", "info", "warning", "error"] as const;
export type Level = (typeof LEVELS)[number];

/** Whether a site at this level gets a diagnostic. */
export function isMarked(level: Level): boolean {
  return level !== "off" && level !== "action";
}

export type Rule = Warning | Refactoring;

/**
 * Finds code that is wrong or unfinished. A site is reported even if it cannot be fixed. The fix changes what the code
 * does, so it is a quick fix, and Fix All leaves it out.
 */
export interface Warning extends RuleBase {
  readonly kind: "warning";
}

/** Rewrites code and keeps its behaviour. A site gets a diagnostic only if its rewrite is recommended. */
export interface Refactoring extends RuleBase {
  readonly kind: "refactoring";
  /** The likely cause, if the rewritten code has a type mismatch. It opens the decline reason, and has no full stop. */
  readonly typeErrorHint?: string;
  /** Most of its sites are not recommended, so `check` lists those only if `--rule` names the rule. */
  readonly listedOnlyWhenNamed?: true;
}

interface RuleBase {
  /** Public: it is used in settings, on the command line and in `check --json`. */
  readonly id: string;
  /** What it finds, in one line with no full stop, for `--help`, SARIF and the settings schema. */
  readonly finds: string;
  /** What its fix does: the default title of the code action. */
  readonly title: string;
  /** The default level. */
  readonly level: Level;
  readonly docs: RuleDocs;
  /** Its fix adds no import of the runtime. So it is the same for every target, and works in a file that is not a module. */
  readonly importsNothing?: true;
  /** Lets a rule with very many candidates skip a project where it can find nothing. */
  readonly appliesTo?: (source: Source) => boolean;
  /** Uses syntax only, since it runs on every keystroke. */
  find(file: ts.SourceFile): Site[];
}

/** Markdown for the rule's hover and for its section of docs/rules.md. */
export interface RuleDocs {
  /** Why a finding matters. */
  readonly why: string;
  /** When to ignore a finding, as the end of a sentence that starts with "Leave it if". */
  readonly leaveItIf: string;
  /** Where the rule applies, and what it declines. */
  readonly manual: string;
  /** Code that the rule rewrites. The docs show it before and after a real fix. */
  readonly example: string;
  /** Shown in a hover in place of the user's own code, if previewing the fix would need a search for callers. */
  readonly hoverExample?: readonly [before: string, after: string];
}

/** A place in a file where a rule may apply, judged by syntax alone. */
export interface Site {
  /** What the diagnostic underlines. */
  readonly anchor: Span;
  /** Where the cursor must be for the action to be offered. */
  readonly extent: Span;
  readonly message: string;
  /** Overrides the rule's title. */
  readonly title?: string;
  /** The action is offered at the cursor, with no diagnostic, whatever the rule's level. */
  readonly isCursorOnly?: boolean;
  /** The code may be deliberate, so its diagnostic is at most a hint. Read it after `plan`. */
  readonly mayBeIntended?: boolean | undefined;
  /** Recommending the fix takes a search for callers, so the editor waits until typing has stopped. */
  readonly needsCallers?: boolean;
  /**
   * Checks the site's types. Returns `undefined` if the rule does not apply after all, and throws `Declined` if it
   * applies but the code cannot be rewritten. The function that it returns does the slow work, such as finding callers,
   * and may decline too.
   */
  plan(source: Source): (() => Proposal) | undefined;
}

/** How a rule would fix one site. */
export interface Proposal {
  /** Equivalent plans, the most readable first. The first that type-checks is used. */
  readonly plans: Iterable<Plan>;
  /** The files to type-check after the edit. */
  readonly reach: Reach;
  /** Set if the function's signature cannot change, so that a new function is added beside it. */
  readonly companion?: CompanionOffer;
  /** Overrides the site's title. */
  readonly title?: string;
  /** Whether a plan improves the code. Without this, a fix is recommended if the rule's level is `hint` or above. */
  readonly recommend?: (plan: Plan) => Recommendation;
  /** The anchors of the rule's other sites that this fixes too. */
  readonly covers?: readonly ts.Node[];
  /** The same fix without those other sites. */
  readonly alone?: () => Proposal;
  /** What to try if every plan is rejected. */
  readonly fallback?: (reason: string) => Proposal;
}

export interface Recommendation {
  readonly isRecommended: boolean;
  /** What the fix gains, or why it gains nothing, in a sentence for the user. */
  readonly why: string;
}

export function recommended(why: string): Recommendation {
  return { isRecommended: true, why };
}

export function notRecommended(why: string): Recommendation {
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
