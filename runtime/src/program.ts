/*! FP Lantern runtime: program. MIT licence. */

import type { Block } from "./block.js";
import { Once } from "./block.js";
import { watching } from "./tracer.js";

/** A program as data. Building one runs nothing. */
export type Instruction =
  | { readonly op: "of" | "put" | "tell" | "fail"; readonly input: unknown }
  | { readonly op: "ask" | "get" }
  | { readonly op: "modify" | "transition" | "effect" | "await"; readonly input: Transform }
  | { readonly op: "gen"; readonly input: () => Block }
  | Wrapper<"map" | "flatMap" | "local" | "recover">;

export interface Wrapper<Op> {
  readonly op: Op;
  readonly input: Transform;
  readonly inner: Instruction;
}

export type Transform = (value?: unknown) => unknown;

/** The one shape of every instruction. Each program type adds its own `run`, and is seen through its interface. */
export class Program {
  readonly op: Instruction["op"];
  readonly input: unknown;
  readonly inner: Program | undefined;

  constructor(op: Instruction["op"], input?: unknown, inner?: Program) {
    this.op = op;
    this.input = input;
    this.inner = inner;
    watching.built?.(this);
  }
  protected wrap(op: Instruction["op"], input: unknown): Program {
    return new (this.constructor as typeof Program)(op, input, this);
  }
  map(f: unknown): Program {
    return this.wrap("map", f);
  }
  flatMap(f: unknown): Program {
    return this.wrap("flatMap", f);
  }
  [Symbol.iterator](): Iterator<Program, unknown, unknown> {
    return new Once(this);
  }
}

/** Builds programs of one class, typed as the caller's interface says. */
export function builder(type: typeof Program): <P>(op: Instruction["op"], input?: unknown) => P {
  return <P>(op: Instruction["op"], input?: unknown) => new type(op, input) as unknown as P;
}

/** The same program, with the `run` of another type. */
export function retyped<P>(type: typeof Program, program: unknown): P {
  return new type("flatMap", () => program, new type("of")) as unknown as P;
}

/** What `yield*` hands to a generator block. It exists only in types, so that `gen` can add up its steps. */
export interface Step<Kind, R, S, W, E = never> {
  readonly fails: E;
  readonly kind: Kind;
  readonly needs: (environment: R) => void;
  readonly changes: (state: S) => void;
  readonly logs: W;
}

export type AnyStep<Kind> = Step<Kind, never, never, unknown, unknown>;
export type EnvironmentOf<Y> = [Y] extends [{ readonly needs: (environment: infer R) => void }] ? R : never;
export type StateOf<Y> = [Y] extends [{ readonly changes: (state: infer S) => void }] ? S : never;
export type LogOf<Y> = Y extends { readonly logs: infer W } ? W : never;
export type FailureOf<Y> = Y extends { readonly fails: infer E } ? E : never;
