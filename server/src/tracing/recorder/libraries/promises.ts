// Follows promises without changing their order, or whether a rejection is reported as unhandled.
import { types } from "node:util";
import { promiseHooks } from "node:v8";
import { classOf } from "../contents.ts";
import { hiddenField } from "../marks.ts";

interface Handling {
  /** How many times the program has waited for it. */
  handlers: number;
  /** A promise that is rejected in its place, for as long as only the recorder listens. */
  standIn?: Promise<never>;
}

/** Taken now, before a test can replace them. */
const NativePromise = Promise;
const { then } = Promise.prototype;

export class Promises<Context> {
  /** What the code that is running belongs to. A promise's callbacks inherit it from the code that attached them. */
  current: Context | undefined;
  private readonly contexts = hiddenField<Context>();
  private readonly handling = hiddenField<Handling>();
  private isOwn = false;
  private isStarted = false;

  /** Hooks slow every promise down, so they wait until a library needs them. */
  start(): void {
    if (this.isStarted) return;
    this.isStarted = true;
    let newest: { promise: object; parent: Handling } | undefined;
    promiseHooks.createHook({
      init: (promise, parent: Promise<unknown> | undefined) => {
        if (this.isOwn) return;
        if (this.current) this.contexts.set(promise, this.current);
        if (!parent) return;
        const handling = this.handlingOf(parent);
        newest = { promise, parent: handling };
        if (handling.handlers++ === 0 && handling.standIn) this.listen(handling.standIn, undefined, () => {});
      },
      // `await 1` makes a promise whose parent is the async function's own, and settles it at once. That is no handler.
      settled(promise) {
        if (promise === newest?.promise) newest.parent.handlers--;
        newest = undefined;
      },
      before: (promise) => {
        newest = undefined;
        this.current = this.contexts.of(promise);
      },
      after: () => void (this.current = undefined),
    });
  }

  /** To listen to a promise of another class would run that class's constructor. */
  canWatch(value: unknown): value is Promise<unknown> {
    return types.isPromise(value) && classOf(value).label === "Promise";
  }

  /** A listener on the side leaves the order of the others as it is. But it would count as handling a rejection. */
  watch(promise: Promise<unknown>, onValue: (value: unknown) => void, onRejected: (reason: unknown) => void): void {
    const handling = this.handlingOf(promise);
    this.listen(promise, onValue, (reason) => {
      if (handling.handlers === 0) handling.standIn ??= NativePromise.reject(reason);
      onRejected(reason);
    });
  }

  private listen(
    promise: Promise<unknown>,
    onValue: ((value: unknown) => void) | undefined,
    onRejected: (reason: unknown) => void,
  ): void {
    this.isOwn = true;
    try {
      void then.call(promise, onValue, onRejected);
    } finally {
      this.isOwn = false;
    }
  }

  private handlingOf(promise: object): Handling {
    const known = this.handling.of(promise);
    if (known) return known;
    const handling = { handlers: 0 };
    this.handling.set(promise, handling);
    return handling;
  }
}
