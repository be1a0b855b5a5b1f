// What the VS Code client and the server say beyond standard LSP. The client imports this file, so it holds no logic.
import type { WorkspaceEdit } from "vscode-languageserver";
import type { Trace } from "../tracing/format.ts";

export interface InitializationOptions {
  /** The client has the command that a "Trace" lens names. */
  readonly hasTracePanel?: boolean;
}

/** Takes a `TraceTarget`. */
export const TRACE_COMMAND = "fpLantern.trace";

export interface TraceTarget {
  readonly uri: string;
  /** The `.run` that was asked about, counted from 1. */
  readonly at?: { readonly line: number; readonly column: number };
}

export const DIAGNOSTIC_SOURCE = "FP Lantern";

export interface FixAllOutcome {
  readonly edit: WorkspaceEdit | null;
  readonly fixed: number;
  /** Their reasons are in the log. */
  readonly declined: number;
  readonly files: number;
}

export interface Requests {
  /** Fixes all in a file, or with no `uri` in the workspace. It can be cancelled, and reports by `$/progress`. */
  "fpLantern/fixAll": { params: { uri?: string; progressToken?: string }; result: FixAllOutcome };
  /** Runs the file. Cancelling stops the program, and the answer holds the steps so far. */
  "fpLantern/trace": { params: { uri: string }; result: Trace };
  "fpLantern/readTrace": { params: { uri: string }; result: Trace };
  /** The edit that gives the file's project the whole runtime, or `null` if it has it. */
  "fpLantern/runtimeUpdate": { params: { uri: string }; result: WorkspaceEdit | null };
}
