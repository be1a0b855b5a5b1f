// What a description of a library holds. Rules, hovers, the effect analysis and the targets know libraries only by this.
import type { Operations } from "./operations.ts";
import type { LensSyntax, Module, Names, ValidationSyntax } from "./syntax.ts";

export interface Library {
  /** The name of its package. For a target it is public: it stands in settings and on the command line. */
  readonly id: string;
  readonly title: string;
  readonly types: Readonly<Record<string, TypeDescription>>;
  /** `value.map(f)`; `pipe(value, map(f))`; or that and also `map(value, f)`. */
  readonly calls: "methods" | "data-last" | "data-first";
  readonly pipe?: Module;
  /** The specifier for a new import of a module's file. With none, it is imported from the package's root. */
  readonly specifierOf?: (module: Module, written: readonly string[], isNativeModule: boolean) => string | undefined;
  /** Modules whose functions only call what they are given. */
  readonly pureModules: readonly string[];
  /** The same for single functions and classes, in a module that holds others too. */
  readonly pureNames?: readonly string[];
  /** What a template makes of a value, and of a lazy one if that differs. */
  readonly asText: readonly [value: string, lazy?: string];
  /** The major versions whose workings tracing knows. */
  readonly tracedVersions?: readonly number[];
  /** Set if the three fixes can be written in it. */
  readonly target?: TargetDescription;
}

export interface TargetDescription {
  /** Other packages whose presence shows that a project uses it. */
  readonly companions?: readonly string[];
  /** If it has neither of these two by design, the bundled runtime is the natural source for them. */
  readonly option?: string;
  /** A string is the reason why this installation has none. */
  readonly lens?: (names: Names) => LensSyntax | string;
  readonly validation: (names: Names) => ValidationSyntax;
}

/**
 * One thing that a type adds to a plain value. A `task` starts when it is run, a `promise` has started, and a `fiber`
 * needs its library to run it.
 */
export type Layer =
  "state" | "reader" | "writer" | "io" | "task" | "promise" | "option" | "either" | "fiber" | "optic" | "list";

export interface TypeDescription {
  /** The outermost first. */
  readonly layers: readonly Layer[];
  /** The interfaces or classes of a union: the good case, then the other. */
  readonly cases?: readonly [good: string, bad: string];
  /** The interfaces of a union that has more cases than those. */
  readonly variants?: readonly string[];
  /** Its type arguments have the error last. */
  readonly isErrorLast?: true;
  /** How it is used, in Markdown. The runtime's types have theirs in `explain/descriptions.ts`. */
  readonly advice?: string;
  /** Where its functions are, if they are no exports of the package's root. */
  readonly module?: Module;
  /** The fields that a narrowed value has. */
  readonly fields?: { readonly value: string; readonly error?: string };
  /** What follows a lazy value to run it. */
  readonly run?: string;
  readonly operations: Operations;
  /** For another type that a callback may give, the step that takes it in place of `flatMap`. */
  readonly flatMapOf?: Readonly<Record<string, Operations["flatMap"]>>;
  /** The other types that its generator block takes as steps. */
  readonly takes?: readonly string[];
  /** For a type that its generator block does not take, the function that makes a step of it. */
  readonly liftsInBlock?: Readonly<Record<string, string>>;
}

export interface LibraryType extends TypeDescription {
  readonly library: string;
  readonly name: string;
}

/** It does nothing until it is run. */
export function isLazy({ layers: [outer] }: Pick<LibraryType, "layers">): boolean {
  return outer === "state" || outer === "reader" || outer === "writer" || outer === "io" || outer === "task";
}

export const STOPS_AT_FIRST_ERROR = "`flatMap` stops at the first error. `match` handles both cases.";
