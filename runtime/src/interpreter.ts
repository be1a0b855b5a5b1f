/*! FP Lantern runtime: interpreter. MIT licence. */

import type { Block, Instruction, Program, Transform, Wrapper } from "./program.js";
import { attachedTracer } from "./tracer.js";
import type { RunTracer } from "./tracer.js";

/** Work that waits for the value of the step in progress. */
type Frame =
  | Wrapper<"map">
  | Wrapper<"flatMap">
  | { readonly op: "resume"; readonly block: Block }
  | { readonly op: "restore"; readonly environment: unknown };

/** Calls a function of the user without lending it the instruction as `this`. */
const call = (f: Transform, value: unknown): unknown => f(value);

/** One run. It keeps its own stack, so the depth of a program is bounded by memory alone. */
class Machine {
  value: unknown;
  state: unknown;
  readonly log: unknown[] = [];
  private environment: unknown;
  private readonly tracer: RunTracer | undefined;
  private readonly stack: Frame[] = [];

  constructor(environment: unknown, state: unknown, tracer: RunTracer | undefined) {
    this.environment = environment;
    this.state = state;
    this.tracer = tracer;
  }

  run(program: unknown): void {
    let resume = (): void => this.descend(program);
    for (;;) {
      try {
        resume();
        for (let frame = this.stack.pop(); frame; frame = this.stack.pop()) this.ascend(frame);
        return;
      } catch (error) {
        const frame = this.unwind(error);
        resume = () => this.follow(frame, frame.block.throw(error));
      }
    }
  }

  /** Runs down to the first step that has a value. */
  private descend(program: unknown): void {
    let step = program as Instruction;
    for (;;) {
      switch (step?.op) {
        case "map":
        case "flatMap":
          this.stack.push(step as Frame);
          step = step.inner;
          continue;
        case "local":
          this.stack.push({ op: "restore", environment: this.environment });
          this.environment = call(step.input, this.environment);
          this.tracer?.step(step, step.op, undefined, this.environment, this.state);
          step = step.inner;
          continue;
        case "gen":
          this.stack.push({ op: "resume", block: step.input.call(undefined) });
          return;
        case "of":
          return this.produce(step, step.input);
        case "ask":
          return this.produce(step, this.environment);
        case "get":
          return this.produce(step, this.state);
        case "put":
          this.state = step.input;
          return this.produce(step, undefined);
        case "modify":
          this.state = call(step.input, this.state);
          return this.produce(step, undefined);
        case "tell":
          this.log.push(step.input);
          this.value = undefined;
          return this.tracer?.step(step, step.op, step.input, this.environment, this.state);
        default:
          throw new TypeError(
            `Expected a Reader, State or Writer from flatMap or yield*, but got ${step === null ? "null" : typeof step}.`,
          );
      }
    }
  }

  private ascend(frame: Frame): void {
    if (frame.op === "flatMap") this.descend(call(frame.input, this.value));
    else if (frame.op === "map") this.produce(frame, call(frame.input, this.value));
    else if (frame.op === "resume") this.follow(frame, frame.block.next(this.value));
    else this.environment = frame.environment;
  }

  private follow(frame: Frame, next: IteratorResult<unknown, unknown>): void {
    if (next.done) {
      this.value = next.value;
    } else {
      this.stack.push(frame);
      this.descend(next.value);
    }
  }

  private produce(step: Instruction, value: unknown): void {
    this.value = value;
    this.tracer?.step(step, step.op, value, this.environment, this.state);
  }

  /** Finds the generator block that an error reaches next, so that its `catch` and `finally` run. */
  private unwind(error: unknown): Extract<Frame, { op: "resume" }> {
    for (let frame = this.stack.pop(); frame; frame = this.stack.pop()) {
      if (frame.op === "resume") return frame;
      if (frame.op === "restore") this.environment = frame.environment;
    }
    this.tracer?.fail(error);
    throw error;
  }
}

export interface Outcome {
  readonly value: unknown;
  readonly state: unknown;
  readonly log: unknown[];
}

export function interpret(kind: string, program: Program, environment: unknown, state: unknown): Outcome {
  const tracer = attachedTracer()?.(kind, environment, state);
  const machine = new Machine(environment, state, tracer);
  machine.run(program);
  tracer?.finish(machine.value, machine.state);
  return machine;
}
