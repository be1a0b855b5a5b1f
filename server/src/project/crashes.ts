// The compiler can crash. It is then started again, and the file that it crashes on is left out.
import { meansCompilerCrashed } from "./compiler.ts";
import { nearestTsconfig } from "./tsconfigs.ts";
import { CrashError } from "./user-error.ts";

export interface Crash {
  /** The compiler's own words, for the log. */
  readonly details: string;
  /** What is skipped from now on, in one line. The first crash skips nothing, since it may not happen again. */
  readonly message?: string;
}

/** What the compiler was doing: answering about a file, or loading projects. */
export type Activity = { readonly file: string } | "loading" | undefined;

/** Which files the compiler crashes on. */
export class Crashes {
  /** It has crashed and no file could be blamed, so questions about many files are now asked file by file. */
  isCareful = false;
  /** By file, or by tsconfig for a project that cannot be loaded. */
  private readonly culprits = new Map<string, CrashError>();
  private readonly activities = new WeakMap<object, Activity>();

  /** A crash inside `work` is put down to this, unless to something inside it. */
  during<T>(activity: Activity, work: () => T): T {
    try {
      return work();
    } catch (error) {
      if (meansCompilerCrashed(error) && !this.activities.has(error)) this.activities.set(error, activity);
      throw error;
    }
  }

  activityAt(crash: Error): Activity {
    return this.activities.get(crash);
  }

  faultOf(file: string): CrashError | undefined {
    if (this.culprits.size === 0) return undefined;
    return this.culprits.get(file) ?? this.culprits.get(nearestTsconfig(file) ?? "");
  }

  /** Gives the message, or `undefined` if leaving that out has been tried already. */
  blame(culprit: string): string | undefined {
    if (this.culprits.has(culprit)) return undefined;
    const what = culprit.endsWith(".json") ? `the project ${culprit}` : culprit;
    const message = `The TypeScript compiler crashes on ${what}, so FP Lantern skips it.`;
    this.culprits.set(culprit, new CrashError(message));
    return message;
  }

  /** A file that has changed gets another chance, and so does its project. */
  forgive(file: string): boolean {
    if (this.culprits.size === 0) return false;
    this.culprits.delete(nearestTsconfig(file) ?? "");
    return this.culprits.delete(file);
  }
}
