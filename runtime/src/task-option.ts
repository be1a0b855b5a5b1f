/*! FP Lantern runtime: task-option. MIT licence. */

import type { Yields } from "./block.js";
import { FallibleProgram } from "./fallible.js";
import { interpretAsync } from "./interpreter.js";
import { Option } from "./option.js";
import type { AnyStep, Program, Step, Transform } from "./program.js";
import { builder } from "./program.js";

/**
 * Async work that has not started yet, and that may give nothing: an Option over a promise.
 * @example TaskOption.from(() => findUser(id)).flatMap((user) => TaskOption.fromAsync(() => loadPosts(user))).run();
 */
export interface TaskOption<A> extends Yields<Step<"TaskOption", unknown, unknown, never>, A> {
  /** Transforms the value, if there is one. */
  map<B>(f: (value: A) => B): TaskOption<B>;
  /** Goes on with more work. After a None it is never started. */
  flatMap<B>(f: (value: A) => TaskOption<B>): TaskOption<B>;
  /** Keeps the value only if it passes the test. */
  filter(test: (value: A) => boolean): TaskOption<A>;
  /** Tries the other if this gives nothing. */
  orElse<B>(other: () => TaskOption<B>): TaskOption<A | B>;
  /** Starts the work. */
  run(): Promise<Option<A>>;
}

class TaskOptionProgram extends FallibleProgram {
  filter(test: Transform): Program {
    return this.ensure(test, Option.none);
  }
  orElse(other: () => unknown): Program {
    return this.recover(() => other());
  }
  async run(): Promise<Option<unknown>> {
    const { failed, value } = await interpretAsync("TaskOption", this, undefined);
    return failed ? Option.none() : Option.some(value);
  }
}

const taskOption = /* @__PURE__ */ builder(TaskOptionProgram);
const of = <A>(value: A): TaskOption<A> => taskOption("of", value);
const none = <A = never>(): TaskOption<A> => taskOption("fail", Option.none());
const fromOption = <A>(option: Option<A>): TaskOption<A> => option.fold(() => none(), of);
const fromAsync = <A>(start: () => PromiseLike<A>): TaskOption<A> => taskOption("await", start);

export const TaskOption = {
  /**
   * Gives a value.
   * @example TaskOption.of(1);
   */
  of,
  /**
   * Gives nothing.
   * @example TaskOption.none();
   */
  none,
  /**
   * Awaits a promise of an Option.
   * @example TaskOption.from(() => findUser(id));
   */
  from: <A>(start: () => PromiseLike<Option<A>>): TaskOption<A> => fromAsync(start).flatMap(fromOption),
  /**
   * Awaits a promise of a plain value, which counts as present.
   * @example TaskOption.fromAsync(() => countUsers());
   */
  fromAsync,
  /**
   * Gives what the Option holds.
   * @example TaskOption.fromOption(Option.some(1));
   */
  fromOption,
  /**
   * Work written as a generator. The first None ends it.
   * @example TaskOption.gen(function* () { return (yield* user).name; });
   */
  gen: <A>(block: () => Generator<AnyStep<"TaskOption" | "IO">, A, unknown>): TaskOption<A> => taskOption("gen", block),
};
