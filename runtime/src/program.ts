/*! FP Lantern runtime: program. MIT licence. */

/** A Reader, State or Writer program as data. Building one runs nothing. */
export type Instruction =
  | { readonly op: "of" | "put" | "tell"; readonly input: unknown }
  | { readonly op: "ask" | "get" }
  | { readonly op: "modify"; readonly input: Transform }
  | { readonly op: "gen"; readonly input: () => Block }
  | Wrapper<"map" | "flatMap" | "local">;

export interface Wrapper<Op> {
  readonly op: Op;
  readonly input: Transform;
  readonly inner: Instruction;
}

export type Transform = (value: unknown) => unknown;
export type Block = Generator<unknown, unknown, unknown>;

/** The one shape of every instruction. Each program type adds its own `run`, and is seen through its interface. */
export class Program {
  readonly op: Instruction["op"];
  readonly input: unknown;
  readonly inner: Program | undefined;

  constructor(op: Instruction["op"], input?: unknown, inner?: Program) {
    this.op = op;
    this.input = input;
    this.inner = inner;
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
  *[Symbol.iterator](): Block {
    return yield this;
  }
}

/** Builds programs of one class, typed as the caller's interface says. */
export function builder(type: typeof Program): <P>(op: Instruction["op"], input?: unknown) => P {
  return <P>(op: Instruction["op"], input?: unknown) => new type(op, input) as unknown as P;
}

/** What `yield*` hands to a generator block. It exists only in types, so that `gen` can add up its steps. */
export interface Step<Kind, R, S, W> {
  readonly kind: Kind;
  readonly needs: (environment: R) => void;
  readonly changes: (state: S) => void;
  readonly logs: W;
}

export type AnyStep<Kind> = Step<Kind, never, never, unknown>;
export type EnvironmentOf<Y> = [Y] extends [{ readonly needs: (environment: infer R) => void }] ? R : never;
export type StateOf<Y> = [Y] extends [{ readonly changes: (state: infer S) => void }] ? S : never;
export type LogOf<Y> = Y extends { readonly logs: infer W } ? W : never;
