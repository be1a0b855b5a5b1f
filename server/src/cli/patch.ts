import fs from "node:fs";
import { createTwoFilesPatch, FILE_HEADERS_ONLY } from "diff";
import type { FileChange } from "../project/file-change.ts";
import { safeText, tell } from "./safe-text.ts";
import { shown } from "./selection.ts";

/** Prints a patch for `git apply`. A pipe may end in a terminal or a CI log, so only a file is sure to get every byte. */
export function printPatch(changes: readonly FileChange[]): void {
  const exact = changes.map(patchOf).join("");
  const printed = fs.fstatSync(process.stdout.fd).isFile() ? exact : safeText(exact);
  process.stdout.write(printed);
  if (printed !== exact)
    tell(
      "The code holds control characters or CI commands, which this diff shows escaped, so it may not apply. For the exact diff, redirect it to a file.",
    );
}

function patchOf({ path, before, after }: FileChange): string {
  const old = before === undefined ? "/dev/null" : `a/${shown(path)}`;
  return createTwoFilesPatch(old, `b/${shown(path)}`, before ?? "", after, undefined, undefined, {
    context: 3,
    headerOptions: FILE_HEADERS_ONLY,
  });
}
