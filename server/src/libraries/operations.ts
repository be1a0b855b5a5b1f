// What can be done with a wrapped value, whatever a library calls it.

/** One way to write an operation. A plain string is its name. */
export interface Form {
  readonly name: string;
  /** The name to use if the two sides have different types. */
  readonly widening?: string;
  /** The first version that has it. */
  readonly since?: string | undefined;
  /** It is read and not called, as `O.none` and `maybe.isJust` are. */
  readonly isProperty?: true;
  /** For `fold`: the good case comes first, or the cases are the fields of one object. */
  readonly cases?: "good first" | readonly [bad: string, good: string];
  /** For `generator`: the block returns a wrapped value, and each step needs this method called. */
  readonly returnsWrapped?: true;
  readonly stepMethod?: string;
  /** For `sequence` and `traverse`: it is first given the applicative, and always visits every element. */
  readonly takesApplicative?: true;
}

const CONSTRUCTORS = ["succeed", "fail", "fromNullable", "generator"] as const;
const WITHOUT_ARGUMENTS = ["isGood", "isBad", "flatten", "toUndefined", "toNull", "getOrThrow", "sequence"] as const;
const WITH_ARGUMENTS = [
  "map",
  "flatMap",
  "mapNullable",
  "mapError",
  "orElse",
  /** Its fallback is a function, where that of `getOr` is a value. */
  "getOrElse",
  "getOr",
  "getOrThrowWith",
  "fold",
  "contains",
  "exists",
  "traverse",
] as const;

export const OPERATIONS = [...CONSTRUCTORS, ...WITHOUT_ARGUMENTS, ...WITH_ARGUMENTS] as const;
export type Operation = (typeof OPERATIONS)[number];

/** Every form is read, and the first that the installed version has is written. With none, the type lacks the operation. */
export type Operations = Readonly<Record<Operation, readonly (string | Form)[]>>;

export const NO_OPERATIONS: Operations = Object.fromEntries(OPERATIONS.map((name) => [name, []])) as Record<
  Operation,
  never[]
>;

export function formsOf(forms: Operations[Operation]): Form[] {
  return forms.map((form) => (typeof form === "string" ? { name: form } : form));
}

/** It makes a wrapped value, and is a function in every library. */
export function isConstructor(operation: Operation): boolean {
  return CONSTRUCTORS.some((one) => one === operation);
}

/** Whether it takes more than the value that it works on. */
export function takesArguments(operation: Operation): boolean {
  return WITH_ARGUMENTS.some((one) => one === operation);
}

/** The steps, in any of the libraries, whose callback is given the error. */
export const ERROR_STEPS =
  /^(map(Err|Error|Left|Both|Rejected)|bimap|orElse\w*|orTee|orLeft|tap(Error|Both)\w*|inspect(Err|Rejected)|altW?|recover|catch\w*|(fold|match|getOrElse|unwrapOrElse)\w*)$/;
