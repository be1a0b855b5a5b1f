/*! FP Lantern runtime: tracer. MIT licence. */

// Copies of this runtime outlive the extension that made them, so this contract may grow but never change.

/** Follows one run. */
export interface RunTracer {
  /** Called after each step. `program` is the step's own object; for `tell`, `value` is the log entry. */
  step(program: object, op: string, value: unknown, environment: unknown, state: unknown): void;
  finish(value: unknown, state: unknown): void;
  /** `isThrown` tells an exception from a task's own failure. */
  fail(error: unknown, isThrown: boolean): void;
  /** Called before each part of the program, step or not. `depth` counts the work that waits for its value. */
  enter?(program: unknown, depth: number): void;
  /** Every part that was entered at `depth` or deeper is over, and gave, threw or failed with `value`. */
  leave?(depth: number, value: unknown, ended: "threw" | "failed" | undefined): void;
  /** The run has the thread from `resume` until `pause` or `fail`. An async run has it many times. */
  resume?(): void;
  pause?(): void;
}

export interface Tracer {
  (kind: string, environment: unknown, state: unknown): RunTracer;
  /** Called as each part of a program is built, for a tracer that has no other way to learn its source line. */
  built?: ((program: object) => void) | undefined;
}

/** A tracer attaches from outside under this global key, so installed and copied runtimes are traced alike. */
export const TRACER: unique symbol = /* @__PURE__ */ Symbol.for("fp-lantern.tracer");

const lookUp = (): Tracer | undefined => (globalThis as { [TRACER]?: Tracer })[TRACER];

/** Looked up as this module loads and as each run starts: building a step is too quick to pay for a global. */
export const watching: { built: Tracer["built"] } = { built: /* @__PURE__ */ (() => lookUp()?.built)() };

export function attachedTracer(): Tracer | undefined {
  const tracer = lookUp();
  if (watching.built !== tracer?.built) watching.built = tracer?.built;
  return tracer;
}
