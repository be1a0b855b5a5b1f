// What the VS Code client and the server say beyond standard LSP. The client imports this file, so it holds no logic.
import type { CancellationToken, WorkspaceEdit } from "vscode-languageserver";
import type { Program } from "../explain/programs.ts";
import type { Queries, Query } from "../tracing/views/queries.ts";

export interface InitializationOptions {
  /** The client has the command that a "Trace" lens names. */
  readonly hasTracePanel?: boolean;
  /** The workspace's own formatter may be run on a fix. */
  readonly isTrusted?: boolean;
}

/** A notification: the user has come to trust the workspace. */
export const TRUST_GRANTED = "fpLantern/trustGranted";

export const FIX_ALL_KIND = "source.fixAll.fpLantern";

export const FIX_ALL_ACTION = { title: "Fix all FP Lantern hints in this file", kind: FIX_ALL_KIND };

/** An action's `data`: enough to find a site again while its document is unchanged. With no site, it means all in the file. */
export interface Ticket {
  readonly uri: string;
  readonly version: number;
  readonly site?: { readonly rule: string; readonly index: number; readonly isAlone?: true };
  readonly isOnSave?: boolean;
}

/** Takes a `TraceTarget`. */
export const TRACE_COMMAND = "fpLantern.trace";

export interface TraceTarget {
  readonly uri: string;
  /** The `.run` that was asked about, counted from 1. */
  readonly at?: { readonly line: number; readonly column: number };
  /** A pattern for the name of the test that was asked about. */
  readonly test?: string | undefined;
}

/** A notification, sent while a trace is being recorded. */
export const TRACE_PROGRESS = "fpLantern/traceProgress";

export interface TraceProgress {
  readonly trace: string;
  readonly steps: number;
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
  /** The URI of the file's tsconfig and the name of its target, or `null` if the file is not analysed. */
  "fpLantern/status": { params: { uri: string }; result: { tsconfig: string | null; target: string } | null };
  /** Fixes all in a file, or with no `uri` in the workspace. It can be cancelled, and reports by `$/progress`. */
  "fpLantern/fixAll": { params: { uri?: string; progressToken?: string }; result: FixAllOutcome };
  "fpLantern/programAt": { params: { uri: string; offset: number }; result: Program };
  /**
   * Runs the file, then the named program if there is one, and answers with that program's place. `trace` is the URI of
   * the file to write. Cancelling stops the program, and keeps the steps so far.
   */
  "fpLantern/trace": {
    params: {
      uri: string;
      trace: string;
      test?: string | undefined;
      run?: { name: string; answers: readonly string[] } | undefined;
    };
    result: { line: number; column: number } | null;
  };
  /** Reads the trace file first, if it is not open. */
  "fpLantern/askTrace": { params: { trace: string; query: Query }; result: Queries[keyof Queries]["result"] };
  "fpLantern/exportTrace": { params: { trace: string; to: string; format: "fptrace" | "chrome" }; result: null };
  "fpLantern/closeTrace": { params: { trace: string }; result: null };
  /** The edit that gives the file's project the whole runtime, or `null` if it has it. */
  "fpLantern/runtimeUpdate": { params: { uri: string }; result: WorkspaceEdit | null };
}

/** Starts the CLI as the child process of a fix-all. It is no command for users. */
export const FIX_ALL_PROCESS = "--fix-all-process";

/** Registers the answer to one of the requests. */
export type Handle = <M extends keyof Requests>(
  method: M,
  answer: (params: Requests[M]["params"], token: CancellationToken) => Promise<Requests[M]["result"]>,
) => void;

/** Part of a code action's `data`. */
export interface NotRecommendedData {
  /** Why the action is not recommended. */
  readonly drawback?: string;
}
