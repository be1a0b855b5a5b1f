/** A fault in the input or the installation. Its message is complete, and is shown without a stack. */
export class UserError extends Error {}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** It concerns one file, so work on the others can go on. */
export class FileError extends UserError {}

/** It concerns one project, so work on the others can go on. */
export class ProjectError extends UserError {}

/** The work needs a file that the compiler crashes on. The user has been told when that was found. */
export class CrashError extends UserError {}

export const TOO_DEEP = "An expression nests too deeply to be analysed.";

export function isTooDeep(error: unknown): boolean {
  return error instanceof RangeError && error.message.includes("call stack");
}
