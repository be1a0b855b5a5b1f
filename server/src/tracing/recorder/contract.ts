import type { Site } from "../format.ts";

/** The global through which instrumented code reaches the recorder. */
export const HOOKS = "__fpLantern";

export interface Hooks {
  built<T>(site: number, value: T): T;
  running<T>(site: number, values: T): T;
}

/** The environment variable that names the file which holds the `Job`. */
export const JOB_VARIABLE = "FP_LANTERN_JOB";

export interface Job {
  readonly traceFile: string;
  /** Where the recorder leaves the message of an uncaught error. */
  readonly crashFile: string;
  readonly sites: readonly Site[];
  readonly maxSteps: number;
}
