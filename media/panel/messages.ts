import type { Trace } from "../../server/src/tracing/format.ts";

/** From the extension: all that the panel shows. `id` is new for each trace. */
export type View = { readonly id: string; readonly name: string; readonly canRerun: boolean } & (
  | { readonly kind: "running" }
  | { readonly kind: "error"; readonly message: string }
  /** `run` is the run to show first, or -1 if the one that was asked about never ran. */
  | { readonly kind: "trace"; readonly trace: Trace; readonly run: number }
);

/** From the panel. A place is named by its index in the trace, never by a path. */
export type FromPanel =
  { readonly type: "ready" | "stop" | "rerun" } | { readonly type: "reveal"; readonly site: number };
