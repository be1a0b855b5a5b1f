import fs from "node:fs";
import { globSync } from "tinyglobby";
import { decode, UNKNOWN_ENCODING } from "./disk-text.ts";
import { MAX_FILE_LENGTH, refusalOf } from "./limits.ts";
import { isOwnSource, SKIPPED_FOLDERS } from "./paths.ts";

export function sourceFilesIn(folder: string): string[] {
  const options = { cwd: folder, absolute: true, followSymbolicLinks: false, ignore: [...SKIPPED_FOLDERS] };
  return globSync("**/*.{ts,tsx,mts,cts}", options).filter(isOwnSource).toSorted();
}

/** Why a file on disk cannot be worked on, in words that follow its name. */
export function unreadable(file: string): string | undefined {
  if (fs.statSync(file).size > MAX_FILE_LENGTH) return "is over 5 MB.";
  const text = decode(fs.readFileSync(file));
  return text === undefined ? UNKNOWN_ENCODING : refusalOf(text);
}
