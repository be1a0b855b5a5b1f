// All that is used of Effect's private workings, for versions 3 and 4.
import { types } from "node:util";
import { ownValue } from "../contents.ts";

export interface Fiber {
  _stack?: object[];
  addObserver(observer: (exit: object) => void): unknown;
}

export interface Reason {
  readonly kind: "fail" | "die" | "interrupt";
  readonly value: unknown;
}

/** `passed` holds the continuations that the failure took off the fiber's stack, and `depth` counts those that are left. */
export type OnUnwind = (reason: Reason, passed: readonly object[], depth: number) => void;

type Method = (...args: unknown[]) => unknown;

const ON_FAILURE = "~effect/Effect/failureCont";
const has = (value: unknown, ...keys: PropertyKey[]): value is object =>
  Object(value) === value && keys.some((key) => key in (value as object));

export function currentFiber(realm: object): Fiber | undefined {
  const fiber = Reflect.get(realm, "~effect/Fiber/currentFiber") ?? Reflect.get(realm, "effect/FiberCurrent");
  return has(fiber, "addObserver") ? (fiber as Fiber) : undefined;
}

export const isEffect = (value: unknown): value is object =>
  has(value, Symbol.for("effect/Effect"), "~effect/Effect", "asEffect");

/** The name of the service that this asks for. */
export function serviceKeyOf(value: unknown): string | undefined {
  const isService = has(value, Symbol.for("effect/Context/Tag"), "~effect/Context/Service");
  return isService ? String(Reflect.get(value, "key")) : undefined;
}

/** The object whose `current` is a Ref's value. A SynchronizedRef holds a Ref, which holds that. */
export function cellOf(ref: unknown): object | undefined {
  if (!has(ref, Symbol.for("effect/Ref"), "~effect/Ref", "~effect/SynchronizedRef")) return undefined;
  let cell: unknown = ref;
  for (let depth = 0; depth < 3 && has(cell, "ref", "backing"); depth++)
    cell = ownValue(cell, "ref") ?? ownValue(cell, "backing");
  return has(cell, "current") ? cell : undefined;
}

export function isFailedExit(value: unknown): value is object {
  return isEffect(value) && !types.isProxy(value) && Reflect.get(value, "_tag") === "Failure" && "cause" in value;
}

/** Effect 4 ends a Stream by failing with this. */
export const isStreamEnd = (error: unknown): boolean => has(error, "~effect/Cause/Done");

/** What a handler was given: an error, or its whole Cause. */
export function reasonGiven(given: unknown): Reason {
  const isCause = has(given, Symbol.for("effect/Cause"), "~effect/Cause");
  return isCause ? reasonOf(given) : { kind: "fail", value: original(given) };
}

/** What an Exit holds. */
export function outcomeOf(exit: object): Reason | { readonly kind: "success"; readonly value: unknown } {
  const isSuccess = Reflect.get(exit, "_tag") === "Success";
  return isSuccess ? { kind: "success", value: Reflect.get(exit, "value") } : reasonOf(Reflect.get(exit, "cause"));
}

/** A cause is a list in 4 and a tree in 3. Its first failure or defect says more than an interruption beside it. */
function reasonOf(cause: unknown): Reason {
  for (const waiting = [cause]; waiting.length > 0;) {
    const part = Object(waiting.shift()) as Readonly<Record<string, unknown>>;
    if (part._tag === "Fail") return { kind: "fail", value: original(part.error) };
    if (part._tag === "Die") return { kind: "die", value: original(part.defect) };
    const inner: unknown[] = Array.isArray(part.reasons) ? part.reasons : [part.left, part.right];
    waiting.unshift(...inner.filter((one) => one));
  }
  return { kind: "interrupt", value: undefined };
}

/** Inside a span, Effect 3 hands an error on behind a proxy. */
export function original(error: unknown): unknown {
  const key = Symbol.for("effect/OriginalAnnotation");
  return has(error, key) ? Reflect.get(error, key) : error;
}

/**
 * A generator never hears of a failure, and `onExit` around each step would change how fibers take turns. So this
 * listens where the fiber looks for a handler. It gives a way to take the continuations that are not yet
 * reported, or nothing if the fiber is of no version that it knows.
 */
export function watchUnwinding(fiber: Fiber, onUnwind: OnUnwind): (() => readonly object[]) | undefined {
  const stack = fiber._stack;
  const [findIn3, failIn3, findIn4] = ["getNextFailCont", "Failure", "getCont"].map(
    (name) => Reflect.get(fiber, name) as Method | undefined,
  );
  if (!Array.isArray(stack)) return undefined;
  const define = (owner: object, name: string, value: Method): object =>
    Object.defineProperty(owner, name, { value, configurable: true, writable: true });
  let passed: object[] = [];
  /** A handler may put something on the stack as it is found. */
  let left = 0;
  const searching = (find: () => unknown): unknown => {
    passed = [];
    define(stack, "pop", () => {
      const top = Array.prototype.pop.call(stack) as object | undefined;
      if (top) passed.push(top);
      left = stack.length;
      return top;
    });
    try {
      const handler = find();
      if (passed.at(-1) === handler) passed.pop();
      return handler;
    } finally {
      Reflect.deleteProperty(stack, "pop");
    }
  };
  const report = (cause: unknown, isHandled: boolean): void =>
    onUnwind(reasonOf(cause), passed.splice(0), isHandled ? left : -1);

  if (findIn3 && failIn3) {
    let cause: unknown;
    define(fiber, "Failure", (op) => {
      cause = Reflect.get(op as object, "effect_instruction_i0");
      return failIn3.call(fiber, op);
    });
    define(fiber, "getNextFailCont", () => {
      const handler = searching(() => findIn3.call(fiber));
      report(cause, handler !== undefined);
      return handler;
    });
  } else if (findIn4) {
    define(fiber, "getCont", (key) => {
      if (key !== ON_FAILURE) return findIn4.call(fiber, key);
      const handler = searching(() => findIn4.call(fiber, key)) as Record<string, Method> | undefined;
      // Only the handler is told the cause. With none, the fiber's exit has it.
      return (
        handler &&
        define(Object.create(handler) as object, ON_FAILURE, (...args) => {
          report(args[0], true);
          return handler[ON_FAILURE]?.(...args);
        })
      );
    });
  } else return undefined;
  return () => passed.splice(0);
}
