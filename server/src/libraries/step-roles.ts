// What the libraries' steps do with a wrapper's contents. A name means the same in every library that declares it.

/** The part of a wrapper that a callback is given, or that its result is put in. */
export type Part = "value" | "error";

export interface StepRole {
  /** What each of its callbacks is given, in order. */
  readonly takes: readonly Part[];
  /**
   * What becomes of a callback's result. It is `held` in the wrapper as it is, `joined` with the wrapper as by
   * `flatMap`, `returned` in place of the wrapper, or `ignored` on purpose.
   */
  readonly result: "held" | "joined" | "returned" | "ignored";
  /** What the callback is given stays in the wrapper, as with `tap`. */
  readonly keepsInput?: true;
}

const LIFTED = "((Reader)?(IO|Task)?(Either|Option)?K?W?)";

const ROLES: readonly (readonly [names: string, StepRole])[] = [
  ["map|asyncMap|mapAsync", { takes: ["value"], result: "held" }],
  ["as|asUnit|asVoid", { takes: ["value"], result: "ignored" }],
  ["map(Err|Error|Left|Rejected)", { takes: ["error"], result: "held" }],
  ["bimap|mapBoth", { takes: ["error", "value"], result: "held" }],
  [`(flatMap|chain)${LIFTED}|andThen|asyncAndThen`, { takes: ["value"], result: "joined" }],
  [`(tap|chainFirst)${LIFTED}|andThrough|asyncAndThrough`, { takes: ["value"], result: "joined", keepsInput: true }],
  ["andTee|inspect", { takes: ["value"], result: "ignored", keepsInput: true }],
  [
    `orTee|inspect(Err|Rejected)|tapError\\w*|orElseFirst${LIFTED}`,
    { takes: ["error"], result: "ignored", keepsInput: true },
  ],
  ["(orElse|alt)W?|orLeft|recover|catch[A-Z]\\w*", { takes: ["error"], result: "joined" }],
  ["(fold|match)E?W?", { takes: ["error", "value"], result: "returned" }],
  ["getOrElseW?|unwrapOr(Else)?", { takes: ["error"], result: "returned" }],
];

const PATTERNS = ROLES.map(([names, role]) => [new RegExp(`^(${names})$`), role] as const);

export function roleNamed(name: string): StepRole | undefined {
  return PATTERNS.find(([pattern]) => pattern.test(name))?.[1];
}

/** These take a promise or a function, and hold what it gives. A second argument is given what it throws. */
export function isCatcher(name: string): boolean {
  return /^(tryCatchK?|from(Safe)?Promise|from(Async)?Throwable|try(Promise)?|promise)$/.test(name);
}
