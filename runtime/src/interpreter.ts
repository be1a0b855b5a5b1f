/*! FP Lantern runtime: interpreter. MIT licence. */

import type { Block } from "./block.js";
import type { Instruction, Program, Transform, Wrapper } from "./program.js";
import type { RunTracer } from "./tracer.js";
import { attachedTracer } from "./tracer.js";

/** Work that waits for the value of the step in progress. */
type Frame =
  | Wrapper<"map">
  | Wrapper<"flatMap">
  | { readonly op: "resume"; readonly block: Block }
  | { readonly op: "restore"; readonly environment: unknown }
  | { readonly op: "handler"; readonly step: Wrapper<unknown>; readonly state: unknown }
  /** A failure that waits for a `finally` to finish. */
  | { readonly op: "failing"; readonly error: unknown };

export interface Outcome {
  /** The result or, if the program `failed`, its error. */
  readonly value: unknown;
  readonly failed: boolean;
  readonly state: unknown;
  readonly log: unknown[];
}

/** Calls a function of the user without lending it the instruction as `this`. */
const call = (f: Transform, value: unknown): unknown => f(value);

/** One run. It keeps its own stack, so the depth of a program is bounded by memory alone. */
class Machine implements Outcome {
  value: unknown;
  failed = false;
  state: unknown;
  readonly log: unknown[] = [];
  /** The promise that the run has paused for. */
  private waiting: { readonly step: Instruction; readonly promise: unknown } | undefined;
  private environment: unknown;
  private readonly tracer: RunTracer | undefined;
  private readonly stack: Frame[] = [];

  constructor(kind: string, environment: unknown, state: unknown) {
    this.environment = environment;
    this.state = state;
    this.tracer = attachedTracer()?.(kind, environment, state);
  }

  runSync(program: unknown): Outcome {
    this.drive(() => this.descend(program));
    if (this.waiting || this.failed) {
      const error = new TypeError("A Task was used as a step of a program that is not one.");
      this.tracer?.fail(error, true);
      throw error;
    }
    this.tracer?.finish(this.value, this.state);
    return this;
  }

  async runAsync(program: unknown): Promise<Outcome> {
    this.drive(() => this.descend(program));
    while (this.waiting) {
      const { step, promise } = this.waiting;
      this.waiting = undefined;
      const resume = await Promise.resolve(promise).then(
        (value) => () => this.produce(step, value),
        (error: unknown) => () => {
          throw error;
        },
      );
      this.drive(resume);
    }
    if (this.failed) this.tracer?.fail(this.value, false);
    else this.tracer?.finish(this.value, this.state);
    return this;
  }

  /** Runs until the program ends or waits. */
  private drive(start: () => void): void {
    const { tracer } = this;
    tracer?.resume?.();
    for (let resume = start; ;) {
      try {
        resume();
        while (this.stack.length > 0 && !this.waiting) {
          tracer?.leave?.(this.stack.length, this.value, this.failed ? "failed" : undefined);
          const frame = this.stack.pop() as Frame;
          if (this.failed) this.passFailure(frame);
          else this.ascend(frame);
        }
        return tracer?.pause?.();
      } catch (error) {
        const frame = this.unwind(error);
        tracer?.leave?.(this.stack.length + 1, error, "threw");
        resume = () => this.follow(frame, frame.block.throw(error));
      }
    }
  }

  /** Runs down to the first step that has a value. */
  private descend(program: unknown): void {
    for (let step = program as Instruction; ; step = (step as Wrapper<unknown>).inner) {
      this.tracer?.enter?.(step, this.stack.length);
      switch (step?.op) {
        case "flatMap":
        case "map":
          this.stack.push(step as Frame);
          continue;
        case "modify":
          this.state = call(step.input, this.state);
          return this.produce(step, undefined);
        case "of":
          return this.produce(step, step.input);
        case "get":
          return this.produce(step, this.state);
        case "put":
          this.state = step.input;
          return this.produce(step, undefined);
        case "ask":
          return this.produce(step, this.environment);
        case "tell":
          this.log.push(step.input);
          this.value = undefined;
          return this.tracer?.step(step, step.op, step.input, this.environment, this.state);
        case "gen":
          this.stack.push({ op: "resume", block: step.input.call(undefined) });
          return undefined;
        case "transition": {
          const next = call(step.input, this.state) as { value: unknown; state: unknown };
          this.state = next.state;
          return this.produce(step, next.value);
        }
        case "local":
          this.stack.push({ op: "restore", environment: this.environment });
          this.environment = call(step.input, this.environment);
          this.produce(step, undefined);
          continue;
        case "effect":
          return this.produce(step, step.input.call(undefined));
        case "await":
          this.waiting = { step, promise: step.input.call(undefined) };
          return undefined;
        case "fail":
          this.failed = true;
          return this.produce(step, step.input);
        case "recover":
          this.stack.push({ op: "handler", step, state: this.state });
          continue;
        default:
          throw new TypeError(
            `Expected a program from flatMap or yield*, but got ${step === null ? "null" : typeof step}.`,
          );
      }
    }
  }

  private ascend(frame: Frame): void {
    if (frame.op === "flatMap") this.descend(call(frame.input, this.value));
    else if (frame.op === "resume") this.follow(frame, frame.block.next(this.value));
    else if (frame.op === "map") this.produce(frame, call(frame.input, this.value));
    else if (frame.op === "restore") this.environment = frame.environment;
    else if (frame.op === "failing") [this.failed, this.value] = [true, frame.error];
  }

  /** A typed failure skips to the nearest handler. On the way it runs each block's `finally`, but no `catch`. */
  private passFailure(frame: Frame): void {
    if (frame.op === "handler") {
      this.failed = false;
      this.state = frame.state;
      this.tracer?.step(frame.step, "recover", this.value, this.environment, this.state);
      this.descend(call(frame.step.input, this.value));
    } else if (frame.op === "resume") {
      this.failed = false;
      this.stack.push({ op: "failing", error: this.value });
      this.follow(frame, frame.block.return(undefined));
    }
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

  /** Finds the generator block that an exception reaches next, so that its `catch` and `finally` run. */
  private unwind(error: unknown): Extract<Frame, { op: "resume" }> {
    for (let frame = this.stack.pop(); frame; frame = this.stack.pop()) {
      if (frame.op === "resume") return frame;
      if (frame.op === "restore") this.environment = frame.environment;
    }
    this.tracer?.fail(error, true);
    throw error;
  }
}

export function interpret(kind: string, program: Program, environment: unknown, state: unknown): Outcome {
  return new Machine(kind, environment, state).runSync(program);
}

export function interpretAsync(kind: string, program: Program, state: unknown): Promise<Outcome> {
  return new Machine(kind, undefined, state).runAsync(program);
}
