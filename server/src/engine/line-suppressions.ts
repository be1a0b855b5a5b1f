// `// eslint-disable-next-line` and its like hold for one line. A fix must not move that line's code from under them.
import path from "node:path";
import type * as ts from "typescript/ast";
import { memoized } from "../analysis/memoized.ts";
import type { Span } from "../analysis/syntax.ts";
import type { FileDraft } from "../edits/draft.ts";
import { lineStart } from "../edits/layout.ts";
import { touch, withEdits } from "../edits/text-edits.ts";

const DIRECTIVE =
  /\/[/*]\s*(?:([\w-]+[-:]disable-line|NOSONAR)|[\w-]+[-:]disable-next-line|@ts-(?:expect-error|ignore)|(?:biome|deno-lint)-ignore\s)/g;
/** Keywords and names that a fix may replace without moving the line's code. */
const REPLACED = /^(throw|return|undefined|null|void|function|else)$/;

interface Suppression extends Span {
  readonly name: string;
  /** The words on the line that it applies to. */
  readonly words: readonly string[];
}

function suppressionsIn(text: string): Suppression[] {
  const endOfLine = (position: number): number => (text.indexOf("\n", position) + 1 || text.length + 1) - 1;
  return [...text.matchAll(DIRECTIVE)].map(({ 0: opening, 1: coversOwnLine, index }) => {
    const start = lineStart(text, index);
    const end = coversOwnLine ? endOfLine(index) : endOfLine(endOfLine(index) + 1);
    const code = coversOwnLine ? text.slice(start, index) : text.slice(endOfLine(index), end);
    return { start, end, name: opening.slice(2).trim(), words: code.replace(/\/[/*].*/, "").match(/[\w$]+/g) ?? [] };
  });
}

/** The first suppression whose line has lost some of its code. */
export function firstParted(before: string, after: string): string | undefined {
  const now = suppressionsIn(after);
  return suppressionsIn(before).find(
    ({ name, words }) =>
      !now.some(
        (other) => other.name === name && words.every((word) => REPLACED.test(word) || other.words.includes(word)),
      ),
  )?.name;
}

const suppressionsOf = memoized((file: ts.SourceFile): Suppression[] => suppressionsIn(file.text));

export function partedSuppression({ file, edits }: FileDraft): string | undefined {
  const [first, last] = [edits[0], edits.at(-1)];
  const near = suppressionsOf(file).filter((suppression) => edits.some((edit) => touch(edit, suppression)));
  if (!first || !last || near.length === 0) return undefined;
  const start = lineStart(file.text, Math.min(first.start, ...near.map((one) => one.start)));
  const window = { start, end: Math.max(last.end, ...near.map((one) => one.end)) };
  const name = firstParted(file.text.slice(start, window.end), withEdits(file.text, edits, window));
  return (
    name &&
    `A \`${name}\` comment would be separated from the line that it applies to. (${path.basename(file.fileName)})`
  );
}
