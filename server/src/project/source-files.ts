import fs from "node:fs";
import { decode, UNKNOWN_ENCODING } from "./disk-text.ts";
import { MAX_FILE_LENGTH, refusalOf } from "./limits.ts";
import { isOwnSource } from "./paths.ts";
import { repositoryFiles } from "./repository-files.ts";

/** Dot folders hold settings and tools, and are left out. */
export function sourceFilesIn(folder: string): string[] {
  return repositoryFiles(folder, /\.[cm]?tsx?$/)
    .filter((file) => isOwnSource(file) && !file.includes("/.", folder.length))
    .toSorted();
}

/** Why a file on disk cannot be worked on, in words that follow its name. */
export function unreadable(file: string): string | undefined {
  if (fs.statSync(file).size > MAX_FILE_LENGTH) return "is over 5 MB.";
  const text = decode(fs.readFileSync(file));
  return text === undefined ? UNKNOWN_ENCODING : refusalOf(text);
}
