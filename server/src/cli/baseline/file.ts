// fp-lantern-baseline.json on disk.
import fs from "node:fs";
import { readText } from "../../project/disk-text.ts";
import type { FileChange } from "../../project/file-change.ts";
import { fieldsOf, readJson } from "../../project/manifest.ts";
import { isFile } from "../../project/paths.ts";
import { messageOf, UserError } from "../../project/user-error.ts";
import { safeJson } from "../safe-text.ts";
import type { Fingerprint } from "./fingerprint.ts";

export const BASELINE_FILE = "fp-lantern-baseline.json";
const VERSION = 1;
const FIELDS = ["file", "rule", "in", "code"] as const;

/** One accepted finding. Two that are alike have an entry each. */
export interface BaselineEntry extends Fingerprint {
  /** From the baseline's folder. */
  readonly file: string;
  readonly rule: string;
}

export interface Baseline {
  readonly path: string;
  /** `undefined` if the file is yet to be written. */
  readonly text: string | undefined;
  readonly entries: readonly BaselineEntry[];
}

export function readBaseline(path: string): Baseline {
  if (!fs.existsSync(path)) return { path, text: undefined, entries: [] };
  try {
    if (!isFile(path)) throw new UserError(`${path} is not a file.`);
    const text = readText(path);
    return { path, text, entries: entriesIn(path, text) };
  } catch (error) {
    if (!(error instanceof UserError)) throw error;
    throw new UserError(
      `${messageOf(error)}\nIt was left as it is. Repair it, or delete it and run check --write-baseline. --no-baseline checks without it.`,
    );
  }
}

function entriesIn(path: string, text: string): BaselineEntry[] {
  const conflict = text.split("\n").findIndex((line) => line.startsWith("<<<<<<<"));
  if (conflict >= 0) throw new UserError(`${path} has a merge conflict on line ${conflict + 1}.`);
  if (text.trim() === "") throw new UserError(`${path} is empty.`);
  const { version, findings } = readJson(path);
  if (typeof version === "number" && version > VERSION)
    throw new UserError(`${path} has format version ${version}, which needs a newer FP Lantern.`);
  if (version !== VERSION || !Array.isArray(findings))
    throw new UserError(`${path} is not a baseline: it needs "version": ${VERSION} and a list of "findings".`);
  return findings.map((value: unknown, index) => {
    const stringAt = (name: (typeof FIELDS)[number]): string => {
      const field = fieldsOf(value)[name];
      if (typeof field === "string") return field;
      throw new UserError(`${path} is damaged: finding ${index + 1} needs a string for "${name}".`);
    };
    return { file: stringAt("file"), rule: stringAt("rule"), in: stringAt("in"), code: stringAt("code") };
  });
}

/** The change that gives the baseline these entries. A file that has them already keeps its layout. */
export function withEntries({ path, text, entries: old }: Baseline, entries: readonly BaselineEntry[]): FileChange[] {
  if (text !== undefined && baselineText(old) === baselineText(entries)) return [];
  const after = baselineText(entries).replaceAll("\n", text?.includes("\r\n") ? "\r\n" : "\n");
  return [{ path, before: text, after }];
}

/** One entry to a line, in an order that no locale changes, so that two branches seldom touch the same line. */
export function baselineText(entries: readonly BaselineEntry[]): string {
  const lines = entries
    .map((entry) => `    { ${FIELDS.map((name) => `"${name}": ${safeJson(entry[name])}`).join(", ")} }`)
    .toSorted();
  const findings = lines.length === 0 ? "[]" : `[\n${lines.join(",\n")}\n  ]`;
  return `{\n  "version": ${VERSION},\n  "findings": ${findings}\n}\n`;
}
