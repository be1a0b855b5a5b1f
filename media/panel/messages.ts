import type { Move, Query, Summary } from "../../server/src/tracing/views/queries.ts";

/** All that the panel is told unasked. */
export interface View {
  readonly name: string;
  /** The same for each trace of the same thing, so that the selection and the pins carry over. */
  readonly subject: string;
  /** Whether it runs a program, as opposed to showing a saved file. */
  readonly isLive: boolean;
  readonly tracesOnSave: boolean;
  readonly trace?: { readonly id: string; readonly summary: Summary } | undefined;
  readonly error?: string | undefined;
  readonly activity?: { readonly kind: "running"; readonly steps: number } | { readonly kind: "reading" } | undefined;
}

export type ToPanel =
  | { readonly type: "view"; readonly view: View }
  | { readonly type: "answer"; readonly ticket: number; readonly result?: unknown; readonly error?: string }
  | { readonly type: "move"; readonly move: Move }
  /** Why the editor cannot show a row, if it cannot. */
  | { readonly type: "source"; readonly row: number; readonly problem: string | undefined };

export type Action = "stop" | "refresh" | "export" | "toggleOnSave";

/** A place is named by its row in the trace, never by a path. */
export type FromPanel =
  | { readonly type: "ready" }
  | { readonly type: "act"; readonly action: Action }
  | { readonly type: "ask"; readonly trace: string; readonly ticket: number; readonly query: Query }
  | { readonly type: "selected"; readonly trace: string; readonly row: number; readonly follows: boolean };
