// The text that a description gives for the three fixes, where one operation's name is not enough.

/** The text before and after a value that applies something to it. With nothing before, it is a call of methods. */
export type Around = readonly [before: string, after: string];

/** One of a library's modules, or one function of it. */
export interface Module {
  readonly packageName: string;
  /** The file in the package. Missing if the name is only had from the package's root. */
  readonly path?: string;
  /** What the package's root exports it as. */
  readonly exported: string;
  /** What its users call it, and a second choice. */
  readonly names: readonly [string, string];
  /** It is an export of the file, not the file as a whole. */
  readonly isMember?: true;
}

/** What a description may ask of the file that is being edited. */
export interface Names {
  /** Asking for a name imports it. */
  nameOf(module: Module): string;
  /** The file's own name for the module, if it has one. */
  imported(module: Module): string | undefined;
  /** The installed version. */
  versionOf(packageName: string): string | undefined;
  /** `{ a, b }` and `x =>`, in the file's style. */
  braced(members: readonly string[]): string;
  arrow(parameter: string): string;
}

/** A result that fails with a list of errors. */
export interface ValidationSyntax {
  type(error: string, payload: string): string;
  /** The type of the list, if it has a name. */
  list?(error: string): string;
  success(): Around;
  failure(): Around;
  /** The success that holds nothing. */
  unit(): string;
  isNonEmpty(errors: string): string;
  /** A non-empty array of one error, after any in `errors`. */
  endingWith(errors?: string): Around;
  /** The errors of an array of results. */
  errorsOf(): Around;
  flatten(): Around;
  /** The result of a call that may throw. */
  attempt(): Around;
  /** Gives the value, or else the first error: thrown, or as the value. `line` starts a line at the caller's depth. */
  orThrow(line: string, unit: string, semicolon: string): Around;
  orFirst(absent: string | undefined): Around;
  /** Checks side by side. `claim` gives a free name. */
  table(error: string, claim: (wish: string) => string): Table;
  /** One expression that runs the listed results and keeps every error. `element` is set if each fails with a list. */
  all?(element: string | undefined): Around | undefined;
}

export interface Table {
  readonly opening: readonly string[];
  readonly failure: Around;
  /** The statements after the list, which end by binding `pattern`. */
  closing(pattern: string): readonly string[];
}

export interface LensStepText {
  readonly kind: "set" | "modify";
  readonly rootType: string;
  readonly keys: readonly string[];
  readonly argument: string;
}

export interface LensSyntax {
  /** Whose lenses they are, for a message. */
  readonly title: string;
  /** Where a lens does not do what a spread does. */
  readonly differences: readonly ("throws on an instance" | "makes an array an object" | "skips an equal value")[];
  readonly maxKeys?: number | undefined;
  /** One update of `root`, in parts that may each start a line. */
  applied(step: LensStepText, root: string): string[];
  /** The same as a stage of a pipe. */
  stage(step: LensStepText): string;
}
