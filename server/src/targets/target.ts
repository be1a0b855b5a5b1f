import type { Source } from "../compiler/workspace.ts";
import type { Draft } from "../edits/draft.ts";
import type { LibraryPlan } from "./plan.ts";

export interface TargetOptions {
  /** Where the runtime is copied to, from the folder of the tsconfig. */
  readonly runtimeFolder?: string | undefined;
}

/** Writes a plan in one library's words, imports included. */
export type Target = (plan: LibraryPlan, source: Source, draft: Draft, options: TargetOptions) => void;
