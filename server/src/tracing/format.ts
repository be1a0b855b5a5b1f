// The `.fptrace` format, described in docs/tracing.md. Every later release must open what this one writes.

export const FORMAT_VERSION = 1;

/** The index of a value. A group's entries always have lower indexes than the group. */
export type ValueId = number;

export type Value =
  | { readonly kind: "string" | "number" | "keyword" | "note"; readonly text: string }
  | {
      readonly kind: "list" | "object";
      /** The class, or "" for a plain array or object. */
      readonly label: string;
      readonly entries: readonly (readonly [key: string, value: ValueId])[];
      /** How many entries a limit left out. */
      readonly omitted?: number;
    };

/** A place in the user's code. Lines and columns count from 1. */
export interface Site {
  readonly file: string;
  readonly line: number;
  readonly column: number;
  readonly code: string;
  /** The function or constant that it stands in. */
  readonly owner?: string;
}

export interface Step {
  readonly op: string;
  readonly site?: number;
  readonly value?: ValueId;
  readonly entry?: ValueId;
  readonly environment?: ValueId;
  readonly before?: ValueId;
  readonly after?: ValueId;
}

export interface RunStart {
  readonly kind: string;
  readonly site?: number;
  readonly environment?: ValueId;
  readonly state?: ValueId;
}

export interface RunResult {
  /** What the run gave, threw or failed with. */
  readonly value: ValueId;
  readonly state?: ValueId;
  /** Absent if the run gave a value. */
  readonly ended?: "threw" | "failed";
}

export interface Ending {
  readonly outcome: "finished" | "failed" | "stopped";
  readonly message?: string;
}

export interface Header {
  readonly format: "fptrace";
  readonly version: number;
  readonly entry: string;
}

/** Sites, values and runs are numbered from 0 in the order of their lines. */
export type Line =
  | ({ readonly type: "site" } & Site)
  | ({ readonly type: "value" } & Value)
  | ({ readonly type: "run" } & RunStart)
  | ({ readonly type: "step"; readonly run: number } & Step)
  | ({ readonly type: "result"; readonly run: number } & RunResult)
  | { readonly type: "output"; readonly text: string }
  | { readonly type: "notice"; readonly message: string }
  | ({ readonly type: "end" } & Ending);

export interface Run extends RunStart {
  readonly steps: Step[];
  result?: RunResult;
}

/** A whole file, read. */
export interface Trace {
  readonly entry: string;
  readonly sites: Site[];
  readonly values: Value[];
  readonly runs: Run[];
  readonly notices: string[];
  output: string;
  ending: Ending;
}
