import { dirname } from "node:path";
import type { Report } from "../engine/report.ts";
import type { FileChange } from "../project/file-change.ts";
import { isRuntimeText } from "../project/runtime-mark.ts";
import { counted } from "../tracing/views/counted.ts";
import { shown } from "./selection.ts";

/** What `fix` did, or would do. */
export interface FixOutcome {
  readonly reports: readonly Report[];
  readonly changes: readonly FileChange[];
  readonly isWritten: boolean;
  readonly areRulesNamed: boolean;
  readonly runtime: RuntimeCopy | undefined;
}

/** The modules of the runtime that the fixes add to the project. */
export interface RuntimeCopy {
  readonly folders: readonly string[];
  readonly files: number;
  readonly lines: number;
}

export function isNewFile({ before }: FileChange): boolean {
  return before === undefined;
}

export function lineCount(text: string): number {
  return text.trimEnd().split("\n").length;
}

export function runtimeCopyIn(changes: readonly FileChange[]): RuntimeCopy | undefined {
  const added = changes.filter(isNewFile);
  if (added.length === 0) return undefined;
  return {
    folders: [...new Set(added.map(({ path }) => shown(dirname(path)) || "."))],
    files: added.length,
    lines: added.reduce((sum, { after }) => sum + lineCount(after), 0),
  };
}

export function sizeOf({ files, lines }: RuntimeCopy): string {
  return `${counted(files, "file")} and ${counted(lines, "line")}`;
}

export function fixedText({ reports, changes, isWritten }: FixOutcome): string {
  const sites = counted(reports.filter(({ fixable }) => fixable).length, "site");
  const files = counted(changes.filter(({ after }) => !isRuntimeText(after)).length, "file");
  return `${isWritten ? "Fixed" : "Can fix"} ${sites} in ${files}`;
}
