// A spy on `Array.prototype.push` hears all the code of its context. So the recorder can load itself again in a new one.
import fs from "node:fs";
import vm from "node:vm";

const OFFER = "__fpLanternOffer";
/** Taken now, before a test can mock them. */
const [{ readFileSync }, { createContext, runInContext }] = [fs, vm];

export const isCopy = (): boolean => OFFER in globalThis;

/** The copy hands something over to the recorder that loaded it. */
export function offer(value: unknown): void {
  Reflect.set(globalThis, OFFER, value);
}

/** Gives what the copy offers. */
export function copyInOwnContext<T>(): T {
  const { Buffer, URL, URLSearchParams } = globalThis;
  const context = createContext({ [OFFER]: undefined, process, performance, require, Buffer, URL, URLSearchParams });
  runInContext(`(function () {${readFileSync(__filename, "utf8")}\n})()`, context, __filename);
  return context[OFFER] as T;
}
