import type { RunnerId } from "../recorder/contract.ts";

export interface TestOrder {
  readonly file: string;
  readonly pattern: string | undefined;
  /** Where to write the results, in the JSON that Jest and Vitest share. */
  readonly resultsFile: string;
  readonly version: string;
}

/** How one test runner is started. No flag lets it write in the project: no snapshot, cache, coverage or report. */
export interface Runner {
  /** Also the name of its package. */
  readonly id: RunnerId;
  /** An import that only its tests have. */
  readonly imported: RegExp;
  readonly settingsFiles: readonly string[];
  /** Its command, in its package. */
  readonly script: string;
  /** The tests run in other processes than the first. */
  readonly hasWorkers?: true;
  launch(order: TestOrder): { readonly args: readonly string[]; readonly env?: Readonly<Record<string, string>> };
}

export const withEndings = (name: string): string[] =>
  ["ts", "mts", "cts", "js", "mjs", "cjs", "json"].map((ending) => `${name}.${ending}`);
