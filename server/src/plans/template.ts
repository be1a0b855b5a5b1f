import type { Draft } from "../edits/draft.ts";
import type { Source } from "../project/workspace.ts";

/** An edit that is nearly all plain TypeScript. The rule writes it, and the target supplies the library's `Syntax`. */
interface Template<Kind, Syntax> {
  readonly kind: Kind;
  write(draft: Draft, syntax: Syntax): void;
}

/** The string is the local name of `pipe` or `flow`. Each stage after the first must be given exactly one argument. */
export type CompositionPlan = Template<"pipe" | "flow", string>;

/** The string is the memoizer to call, such as `Memo.map`. */
export type MemoPlan = Template<"memo", string> & { readonly key: "one primitive" | "all arguments" };

export interface NonEmptySyntax {
  type(element: string): string;
  /** A condition that narrows the array, for use in that file. */
  test(array: string, source: Source): string;
}

export type NonEmptyPlan = Template<"non-empty", NonEmptySyntax>;

export interface ProgramSyntax {
  /** `side` is the type of the environment, the state or a log entry. */
  type(side: string, value: string): string;
  /** A program from the body of a generator. */
  block(body: string): string;
  /** A program from a plain function of the environment, or from one state to the next. */
  fromFunction(fn: string): string;
  /** The step that gives the environment or the state. */
  read(side: string): string;
  /** The step that replaces the state or logs an entry. */
  write(value: string, side: string | undefined): string;
  run(program: string, input: string): string;
  /** The fields of what running a State or a Writer gives. */
  readonly fields: { readonly value: string; readonly side: string };
}

export type ProgramKind = "Reader" | "State" | "Writer";
export type ProgramPlan = Template<"program", ProgramSyntax> & { readonly program: ProgramKind };

/** Imports exports of the runtime, and gives what each is called in the file. Call it at most once. */
export type RuntimeNames = (...exports: string[]) => string[];

/** An edit of code that is written with the bundled runtime already, and so stays with it whatever the target. */
export type RuntimeCodePlan = Template<"runtime code", RuntimeNames>;

export type TemplatePlan = CompositionPlan | MemoPlan | NonEmptyPlan | ProgramPlan | RuntimeCodePlan;
