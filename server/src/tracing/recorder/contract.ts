import type { Site } from "../format.ts";
import type { TraceSettings } from "../settings.ts";

/** The global through which instrumented code reaches the recorder. */
export const HOOKS = "__fpLantern";

/** Each is given the index of a site and a value, and gives the value back. */
export type Hook =
  /** The result of a call. */
  | "built"
  /** What a named function returns. */
  | "returned"
  /** The value of a top-level constant. */
  | "named"
  /** The arguments of a `.run`. */
  | "running"
  /** The operand and the result of a `yield*`. */
  | "into"
  | "back"
  | "thrown";

export type Hooks = Record<Hook, <T>(site: number, value: T) => T>;

export interface SourceSite extends Site {
  /** What a row for this place is called: the text of a call, or the name of a function. */
  readonly name?: string;
  /** The function that is called here. */
  readonly callee?: string;
  /** The callee is a plain name, and no method. */
  readonly isPlain?: boolean;
}

/** The environment variable that names the file which holds the `Job`. */
export const JOB_VARIABLE = "FP_LANTERN_JOB";

export interface Job {
  readonly traceFile: string;
  readonly sites: readonly SourceSite[];
  readonly settings: TraceSettings;
}

/** The pipe on which the recorder sends `Report`s, as JSON Lines. They hold secrets, so they never touch the disk. */
export const REPORTS_DESCRIPTOR = 3;

export interface Report {
  /** Text to mask in the program's output. */
  readonly secret?: string;
  /** The error that nothing caught. */
  readonly crash?: string;
  /** The program ended before it had run out of work. */
  readonly exited?: boolean;
  /** The recorder gave up, so a run without a result may well have finished. */
  readonly gaveUp?: boolean;
}
