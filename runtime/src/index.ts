/*! FP Lantern runtime: index. MIT licence. */

export { compose, flow, pipe } from "./composition.js";
export { curry, partial, tupled, untupled } from "./currying.js";
export type { Curried } from "./currying.js";
export { Either } from "./either.js";
export type { EitherJson } from "./either.js";
export type { Chain, Focus, Reshape, Reshaped } from "./focus.js";
export { Foldable } from "./foldable.js";
export { Applicative, Monad } from "./instances.js";
export type {
  EitherKind,
  IOKind,
  LazyListKind,
  OptionKind,
  ReaderKind,
  ReaderWriterStateKind,
  StateKind,
  TaskKind,
  TaskOptionKind,
  TaskStateKind,
  ValidationNelKind,
  WriterKind,
  ZipListKind,
} from "./instances.js";
export { IO } from "./io.js";
export { lazy } from "./lazy.js";
export { LazyList } from "./lazy-list.js";
export { Lens } from "./lens.js";
export { Memo } from "./memo.js";
export type { MemoTable } from "./memo.js";
export { Monoid, Semigroup } from "./monoid.js";
export { NonEmptyList } from "./non-empty-list.js";
export { Option } from "./option.js";
export type { OptionJson } from "./option.js";
export { Order } from "./order.js";
export { Param } from "./params.js";
export type { ParamError, Params } from "./params.js";
export { MatchError, PartialFunction } from "./partial-function.js";
export { Optional, Prism, Traversal } from "./partial-optics.js";
export { Reader } from "./reader.js";
export { ReaderWriterState } from "./reader-writer-state.js";
export { Rng } from "./rng.js";
export type { Seed } from "./rng.js";
export { State } from "./state.js";
export { Task } from "./task.js";
export { TaskOption } from "./task-option.js";
export { TaskState } from "./task-state.js";
export type { Apply, Functor, Kind } from "./type-classes.js";
export { Validation } from "./validation.js";
export type { Fail, FieldError, ValidationJson, ValidationNel } from "./validation.js";
export { Writer } from "./writer.js";
export { ZipList } from "./zip-list.js";
