import type { Draft } from "../edits/draft.ts";
import type { LibraryPlan } from "../plans/plan.ts";
import type { Source } from "../project/workspace.ts";

export interface TargetOptions {
  /** A target's id, in place of the one that the project's imports and dependencies suggest. */
  readonly target?: string | undefined;
  /** Where the runtime is copied to, from the folder of the tsconfig. */
  readonly runtimeFolder?: string | undefined;
}

/** Prints a plan as one library's code, imports included. It throws `Unsupported` if the library cannot express it. */
export type Target = (plan: LibraryPlan, source: Source, draft: Draft, options: TargetOptions) => void;

/** A target other than the bundled runtime. */
export interface Library {
  readonly id: string;
  readonly title: string;
  /** The packages whose presence shows that a project uses it. */
  readonly packages: readonly string[];
  /** It has results and nothing else, so every other fix is the bundled runtime's, with no loss. */
  readonly isOnlyForValidation: boolean;
  readonly print: Target;
}

/** The library cannot do exactly what the plan asks. The message says why, in a sentence for the user. */
export class Unsupported extends Error {
  /** Another plan for the same site may well avoid it, so it is the reason only if there is no other. */
  isIncidental = false;
}

/** The library could do it, but would repeat itself at every caller. The rule's companion says it once. */
export class BetterInCompanion extends Error {}

export function unsupported(reason: string, isIncidental = false): never {
  throw Object.assign(new Unsupported(reason), { isIncidental });
}
