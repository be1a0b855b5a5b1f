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

/** A private field, which the program cannot see. A WeakMap of a million short-lived keys would stall the collector. */
export class Marks extends Existing {
  readonly #mark: Mark;

  private constructor(program: object, mark: Mark) {
    super(program);
    this.#mark = mark;
  }

  static of(program: unknown): Mark | undefined {
    return typeof program === "object" && program !== null && #mark in program ? program.#mark : undefined;
  }

  static put(program: object, site: SourceSite, origin?: Origin): Mark {
    const mark = { site, origin };
    return Object.isExtensible(program) ? new Marks(program, mark).#mark : mark;
  }
}
