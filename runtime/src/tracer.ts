/*! FP Lantern runtime: tracer. MIT licence. */

// Copies of this runtime outlive the extension that made them, so this contract may grow but never change.

/** Follows one run. */
export interface RunTracer {
  /** Called after each step. `program` is the step's own object; for `tell`, `value` is the log entry. */
  step(program: object, op: string, value: unknown, environment: unknown, state: unknown): void;
  finish(value: unknown, state: unknown): void;
  /** `isThrown` tells an exception from a task's own failure. */
  fail(error: unknown, isThrown: boolean): void;
}

export type Tracer = (kind: string, environment: unknown, state: unknown) => RunTracer;

/** A tracer attaches from outside under this global key, so installed and copied runtimes are traced alike. */
export const TRACER: unique symbol = /* @__PURE__ */ Symbol.for("fp-lantern.tracer");

export function attachedTracer(): Tracer | undefined {
  return (globalThis as { [TRACER]?: Tracer })[TRACER];
}
