/*! FP Lantern runtime: task-state. MIT licence. */

import type { Yields } from "./block.js";
import { Either } from "./either.js";
import { FallibleProgram } from "./fallible.js";
import { interpretAsync } from "./interpreter.js";
import type { IO } from "./io.js";
import type { AnyStep, FailureOf, StateOf, Step } from "./program.js";
import { builder, retyped } from "./program.js";
import type { State } from "./state.js";
import type { Task } from "./task.js";

/**
 * Async work that changes a state `S`, and gives an `A` or fails with an `E`: a State over a Task.
 * @example TaskState.gen(function* () { yield* State.put(Number(yield* readLine)); }).run(0);
 */
export interface TaskState<S, E, A> extends Yields<Step<"TaskState", unknown, S, never, E>, A> {
  /** Transforms the result. */
  map<B>(f: (value: A) => B): TaskState<S, E, B>;
  /** Transforms the failure. */
  mapError<F>(f: (error: E) => F): TaskState<S, F, A>;
  /** Goes on with more work, from the state that this leaves. */
  flatMap<B = never, F = never>(f: (value: A) => TaskState<S, F, B>): TaskState<S, E | F, B>;
  /** Fails unless the result passes the test. */
  ensure<F>(test: (value: A) => boolean, onFalse: (value: A) => F): TaskState<S, E | F, A>;
  /** Goes on from a failure, with the state as it was before the work that failed. */
  recover<B = never, F = never>(f: (error: E) => TaskState<S, F, B>): TaskState<S, F, A | B>;
  /** Supplies the first state and starts the work. */
  run(initial: S): Promise<Either<E, { value: A; state: S }>>;
}

type Steps = AnyStep<"TaskState" | "State" | "Task" | "IO">;

class TaskStateProgram extends FallibleProgram {
  async run(initial: unknown): Promise<Either<unknown, unknown>> {
    const { failed, value, state } = await interpretAsync("TaskState", this, initial);
    return failed ? Either.left(value) : Either.right({ value, state });
  }
}

const taskState = /* @__PURE__ */ builder(TaskStateProgram);

function from<E, A, S = unknown>(task: Task<E, A>): TaskState<S, E, A>;
function from<S, A>(state: State<S, A>): TaskState<S, never, A>;
function from<A, S = unknown>(io: IO<A>): TaskState<S, never, A>;
function from(step: unknown): unknown {
  return retyped(TaskStateProgram, step);
}

export const TaskState = {
  /**
   * Gives a value and leaves the state alone.
   * @example TaskState.of(1).run(0);
   */
  of: <A, S = unknown>(value: A): TaskState<S, never, A> => taskState("of", value),
  /**
   * Lifts a State, a Task or an IO.
   * @example TaskState.from(State.put(1)).flatMap(() => TaskState.from(save));
   */
  from,
  /**
   * A generator block whose steps may be any mix of State, Task and IO.
   * @example TaskState.gen(function* () { yield* State.put(yield* loadCount); });
   */
  gen: <Y extends Steps, A>(block: () => Generator<Y, A, unknown>): TaskState<StateOf<Y>, FailureOf<Y>, A> =>
    taskState("gen", block),
};
