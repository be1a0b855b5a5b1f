import { types } from "node:util";
import type { SourceSite } from "./contract.ts";

/** The user's function or constant that a program came from. */
export interface Origin {
  readonly kind: "function" | "constant" | "guess";
  readonly name: string;
  readonly definition: SourceSite;
  /** Where the function was called. */
  call: SourceSite | undefined;
  /** The function that gave the program to this one. */
  readonly inner: Origin | undefined;
}

export interface Mark {
  readonly site: SourceSite;
  origin: Origin | undefined;
}

// oxlint-disable-next-line typescript/no-extraneous-class -- it makes a subclass put its fields on `target`
class Existing {
  constructor(target: object) {
    return target;
  }
}

export interface HiddenField<T> {
  of(owner: unknown): T | undefined;
  set(owner: object, value: T): void;
}

/** A private field, which the program cannot see. A WeakMap of a million short-lived keys would stall the collector. */
export function hiddenField<T>(): HiddenField<T> {
  return class Field extends Existing {
    #value: T | undefined;

    static of(owner: unknown): T | undefined {
      const isObject = (typeof owner === "object" && owner !== null) || typeof owner === "function";
      return isObject && #value in owner ? owner.#value : undefined;
    }

    static set(owner: object, value: T): void {
      if (#value in owner) owner.#value = value;
      else if (!types.isProxy(owner) && Object.isExtensible(owner)) new Field(owner).#value = value;
    }
  };
}

const marks = hiddenField<Mark>();

export const Marks = {
  of: (program: unknown): Mark | undefined => marks.of(program),
  put(program: object, site: SourceSite, origin?: Origin): Mark {
    const mark = { site, origin };
    marks.set(program, mark);
    return mark;
  },
};
