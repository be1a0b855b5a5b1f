// The build puts these in place of the globals of the same names, in all of the recorder. They are copied before any
// test runs, so one that spies on `JSON.stringify` or replaces `Map` neither sees the recorder nor breaks it.

function copyOf<T extends object>(original: T): T {
  const copy = (typeof original === "function" ? Function.prototype.bind.call(original, undefined) : {}) as T;
  return globalThis.Object.defineProperties(copy, globalThis.Object.getOwnPropertyDescriptors(original));
}

export const Array = copyOf(globalThis.Array);
export const Buffer = copyOf(globalThis.Buffer);
export const JSON = copyOf(globalThis.JSON);
export const Math = copyOf(globalThis.Math);
export const Number = copyOf(globalThis.Number);
export const Object = copyOf(globalThis.Object);
export const Reflect = copyOf(globalThis.Reflect);
export const String = copyOf(globalThis.String);
export const { Date, Map, RegExp, Set, Symbol, URL, URLSearchParams, WeakMap } = globalThis;
