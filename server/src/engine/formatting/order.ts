import { spawnSync } from "node:child_process";
import { stripVTControlCharacters } from "node:util";
import type { FormatterName } from "./formatters.ts";

/** One text for the formatter's process. */
export interface Order {
  readonly name: FormatterName;
  /** The folder of the formatter's package. */
  readonly home: string;
  readonly file: string;
  readonly text: string;
}

/** The formatted text, which for a file that the formatter ignores is the one given, or why it could not be formatted. */
export type Answer = string | { readonly failure: string };

/** Runs a formatter's command. If that fails, it throws the first of its errors. */
export function outputOf(command: string, args: readonly string[], options: { input?: string; cwd?: string }): string {
  const { stdout, stderr, status, error } = spawnSync(command, args, {
    ...options,
    encoding: "utf8",
    maxBuffer: 2 ** 28,
    windowsHide: true,
  });
  if (error) throw error;
  if (status === 0) return stdout;
  const said = stripVTControlCharacters(stderr).trim();
  throw new Error(/^\s*[x×✖] (.*)/m.exec(said)?.[1] ?? (said || `it exited with ${status}`));
}
