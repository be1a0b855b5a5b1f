import { structuredPatch } from "diff";
import type { FileChange } from "../../project/file-change.ts";
import { counted } from "../../tracing/views/counted.ts";
import { isNewFile, lineCount } from "../fix-outcome.ts";
import { safeLine } from "../safe-text.ts";
import { shown } from "../selection.ts";
import { stacked, type Screen } from "./screen.ts";

/** The changes for a reader. A new file is a module of the runtime, and gets one line. */
export function diffView(changes: readonly FileChange[], screen: Screen): string[] {
  const { green, dim } = screen.colours;
  return stacked([
    ...changes.filter((change) => !isNewFile(change)).map((change) => fileView(change, screen)),
    changes
      .filter(isNewFile)
      .map(
        ({ path, after }) =>
          `${green(`+ ${safeLine(shown(path))}`)}  ${dim(`new, ${counted(lineCount(after), "line")}`)}`,
      ),
  ]);
}

function fileView({ path, before = "", after }: FileChange, { colours }: Screen): string[] {
  const { bold, dim, green, red } = colours;
  const { hunks } = structuredPatch("", "", before, after, undefined, undefined, { context: 2 });
  const width = String(Math.max(lineCount(before), lineCount(after))).length + 1;
  const gutter = (old: number | "", now: number | "", bar: string): string =>
    dim(`${String(old).padStart(width)}${String(now).padStart(width)} ${bar}`);
  const rows = hunks.flatMap(({ oldStart, newStart, lines }, index) => {
    let [oldLine, newLine] = [oldStart, newStart];
    // A line that starts with a backslash says that the file has no final line end.
    const shownLines = lines
      .filter((line) => !line.startsWith("\\"))
      .map((line) => {
        const sign = line.charAt(0);
        const numbers = gutter(sign === "+" ? "" : oldLine++, sign === "-" ? "" : newLine++, "│");
        const text = `${sign} ${safeLine(line.slice(1).replace(/\r$/, "").replaceAll("\t", "    "))}`;
        return `${numbers} ${sign === "+" ? green(text) : sign === "-" ? red(text) : text}`.trimEnd();
      });
    return index === 0 ? shownLines : [gutter("", "", "┆"), ...shownLines];
  });
  return [bold(safeLine(shown(path))), ...rows];
}
