/*! FP Lantern runtime: block. MIT licence. */

/** What `yield*` takes: it hands `Y` to the `gen` that runs the block, and gives the `A` that comes back. */
export interface Yields<Y, A> {
  [Symbol.iterator](): Iterator<Y, A, unknown>;
}

export type Block = Generator<unknown, unknown, unknown>;

/** The iterator of one step. Written out, it is faster than a generator and compiles for ES5. */
export class Once<Y, A> {
  private step: Y | undefined;
  constructor(step: Y) {
    this.step = step;
  }
  next(answer?: unknown): IteratorResult<Y, A> {
    const step = this.step;
    this.step = undefined;
    return step ? { done: false, value: step } : { done: true, value: answer as A };
  }
  throw(error: unknown): never {
    throw error;
  }
}

/** Runs a block whose steps are plain values. The first step without `tag` ends it, after its `finally` has run. */
export function runWhile(tag: string, block: Block): unknown {
  let next = block.next();
  let stop: unknown;
  while (!next.done) {
    const step = next.value as { tag: string; value: unknown };
    next = step.tag === tag ? block.next(step.value) : ((stop = step), block.return(undefined));
  }
  return stop ?? { tag, value: next.value };
}
