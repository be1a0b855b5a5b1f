/*! FP Lantern runtime: instances. MIT licence. */

import { Either } from "./either.js";
import { IO } from "./io.js";
import { LazyList } from "./lazy-list.js";
import { Option } from "./option.js";
import { Reader } from "./reader.js";
import { ReaderWriterState } from "./reader-writer-state.js";
import { State } from "./state.js";
import { Task } from "./task.js";
import { TaskOption } from "./task-option.js";
import { TaskState } from "./task-state.js";
import type { Applicative as ApplicativeClass, Kind, Monad as MonadClass } from "./type-classes.js";
import { applicativeFrom, monadFrom } from "./type-classes.js";
import type { ValidationNel } from "./validation.js";
import { Validation } from "./validation.js";
import { Writer } from "./writer.js";
import { ZipList } from "./zip-list.js";

/**
 * A type whose values can be combined, with all that follows from that.
 * @example Applicative.validation<string>().map2(name, age, makePerson);
 */
export type Applicative<F extends Kind> = ApplicativeClass<F>;

/**
 * An Applicative whose steps can depend on earlier values.
 * @example Monad.option.traverse(ids, findUser);
 */
export type Monad<F extends Kind> = MonadClass<F>;

export interface OptionKind extends Kind {
  readonly type: Option<this["value"]>;
}
export interface EitherKind<E> extends Kind {
  readonly type: Either<E, this["value"]>;
}
export interface ReaderKind<R> extends Kind {
  readonly type: Reader<R, this["value"]>;
}
export interface StateKind<S> extends Kind {
  readonly type: State<S, this["value"]>;
}
export interface WriterKind<W> extends Kind {
  readonly type: Writer<W, this["value"]>;
}
export interface ReaderWriterStateKind<R, W, S> extends Kind {
  readonly type: ReaderWriterState<R, W, S, this["value"]>;
}
export interface IOKind extends Kind {
  readonly type: IO<this["value"]>;
}
export interface TaskKind<E> extends Kind {
  readonly type: Task<E, this["value"]>;
}
export interface TaskOptionKind extends Kind {
  readonly type: TaskOption<this["value"]>;
}
export interface TaskStateKind<S, E> extends Kind {
  readonly type: TaskState<S, E, this["value"]>;
}
export interface LazyListKind extends Kind {
  readonly type: LazyList<this["value"]>;
}
export interface ValidationNelKind<E> extends Kind {
  readonly type: ValidationNel<E, this["value"]>;
}
export interface ZipListKind extends Kind {
  readonly type: ZipList<this["value"]>;
}

interface Fluent {
  flatMap(f: unknown): unknown;
}

/** The instance of a type that has a `flatMap` method. */
function fluent<F extends Kind>(of: (value: never) => unknown): Monad<F> {
  const flatMap = (fa: Fluent, f: unknown): unknown => fa.flatMap(f);
  return monadFrom({ of, flatMap } as unknown as Monad<F>);
}

export const Monad = {
  /**
   * The instance for a monad of your own.
   * @example Monad.from<BoxKind>({ of: (value) => ({ value }), flatMap: (box, f) => f(box.value) });
   */
  from: monadFrom,
  /**
   * For Option.
   * @example Monad.option.sequence([Option.some(1), Option.none()]); // None
   */
  option: /* @__PURE__ */ fluent<OptionKind>(Option.of),
  /**
   * For Either.
   * @example Monad.either<string>().traverse(texts, parse);
   */
  either: <E>(): Monad<EitherKind<E>> => fluent(Either.of),
  /**
   * For Reader.
   * @example Monad.reader<Config>().sequence([host, user]);
   */
  reader: <R>(): Monad<ReaderKind<R>> => fluent(Reader.of),
  /**
   * For State.
   * @example Monad.state<number>().replicate(3, nextId);
   */
  state: <S>(): Monad<StateKind<S>> => fluent(State.of),
  /**
   * For Writer.
   * @example Monad.writer<string>().traverse(names, greet);
   */
  writer: <W>(): Monad<WriterKind<W>> => fluent(Writer.of),
  /**
   * For ReaderWriterState.
   * @example Monad.readerWriterState<Shop, string, Cart>().traverse(items, add);
   */
  readerWriterState: <R, W, S>(): Monad<ReaderWriterStateKind<R, W, S>> => fluent(ReaderWriterState.of),
  /**
   * For IO.
   * @example Monad.io.iterateUntil(readLine, (line) => line !== "");
   */
  io: /* @__PURE__ */ fluent<IOKind>(IO.of),
  /**
   * For Task.
   * @example Monad.task<string>().traverse(ids, loadUser); // one after another
   */
  task: <E>(): Monad<TaskKind<E>> => fluent(Task.of),
  /**
   * For TaskOption.
   * @example Monad.taskOption.traverse(ids, findUser);
   */
  taskOption: /* @__PURE__ */ fluent<TaskOptionKind>(TaskOption.of),
  /**
   * For TaskState.
   * @example Monad.taskState<number, string>().replicate(3, poll);
   */
  taskState: <S, E>(): Monad<TaskStateKind<S, E>> => fluent(TaskState.of),
  /**
   * For LazyList.
   * @example Monad.lazyList.replicate(2, LazyList.range(0, 2)); // every pair
   */
  lazyList: /* @__PURE__ */ fluent<LazyListKind>(LazyList.of),
};

export const Applicative = {
  /**
   * The instance for an applicative of your own.
   * @example Applicative.from<BoxKind>({ of: (value) => ({ value }), map2: (a, b, f) => ({ value: f(a.value, b.value) }) });
   */
  from: applicativeFrom,
  /**
   * For ValidationNel. It keeps every error.
   * @example Applicative.validation<string>().map3(first, last, age, makePerson);
   */
  validation: <E>(): Applicative<ValidationNelKind<E>> =>
    applicativeFrom<ValidationNelKind<E>>({
      of: Validation.success,
      map2: <A, B, C>(fa: ValidationNel<E, A>, fb: ValidationNel<E, B>, f: (a: A, b: B) => C) =>
        fa.isFailure() && fb.isFailure()
          ? Validation.failure([...fa.error, ...fb.error] as const)
          : fa.flatMap((a) => fb.map((b) => f(a, b))),
    }),
  /**
   * For ZipList. It pairs elements by place.
   * @example Applicative.zipList.map2(ZipList.from([1, 2]), ZipList.of(10), (a, b) => a + b); // 11, 12
   */
  zipList: /* @__PURE__ */ applicativeFrom<ZipListKind>({
    of: ZipList.of,
    map2: (fa, fb, f) => ({ items: fa.items.zipWith(fb.items, f) }),
  }),
};
