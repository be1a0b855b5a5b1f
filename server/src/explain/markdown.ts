import type { Type } from "typescript/sync";
import type { Span } from "../analysis/syntax.ts";
import type { Style } from "../edits/style.ts";
import type { Source } from "../project/workspace.ts";

export interface Explanation {
  readonly markdown: string;
  readonly span: Span;
}

/** How code is laid out in a hover, which is narrower than an editor. */
export const HOVER_STYLE: Style = {
  eol: "\n",
  unit: "  ",
  quote: '"',
  semicolon: ";",
  padding: " ",
  width: 72,
  hasBareParameters: false,
};

const MAX_SPAN_LENGTH = 100;
const MAX_BLOCK_LINES = 14;

/** A fence that is longer than any run of backticks in the text, so that the text cannot become markup. */
function fenceFor(text: string, least: number): string {
  return "`".repeat(Math.max(least - 1, ...[...text.matchAll(/`+/g)].map(([run]) => run.length)) + 1);
}

/** On one line, and short. */
export function clipped(text: string, length = MAX_SPAN_LENGTH): string {
  const line = text.replace(/\s+/g, " ").trim();
  return line.length > length ? `${line.slice(0, length - 1).toWellFormed()}…` : line;
}

/** The user's text as a code span. All of it that a hover shows goes through here or `codeBlock`. */
export function code(text: string): string {
  const line = clipped(text);
  const fence = fenceFor(line, 1);
  return fence.length > 1 ? `${fence} ${line} ${fence}` : `\`${line}\``;
}

export function typeCode(type: Type | undefined, { checker }: Source): string {
  return code(type ? checker.typeToString(type) : "unknown");
}

export function codeBlock(text: string): string {
  const lines = text.split(/\r\n?|\n/);
  const shown = lines.length > MAX_BLOCK_LINES ? [...lines.slice(0, MAX_BLOCK_LINES - 1), "…"] : lines;
  const fence = fenceFor(text, 3);
  return [`${fence}ts`, ...shown.map((line) => line.slice(0, 200)), fence].join("\n");
}

export function list(items: readonly string[], isNumbered = false): string {
  return items.map((item, index) => `${isNumbered ? `${index + 1}.` : "-"} ${item}`).join("\n");
}

export function paragraphs(...parts: readonly (string | false | undefined)[]): string {
  return parts.filter((part) => part).join("\n\n");
}

/** The same words for an editor that shows no Markdown. Code is the user's text, and stays as it is. */
export function plainText(markdown: string): string {
  const markup = /^(`{3,})ts\n([^]*?)\n\1$|(`+) ?(.+?) ?\3(?!`)|\*\*|\[([^\]]+)\]\([^)]+\)/gm;
  return markdown.replace(markup, (_all, _fence, block?: string, _ticks?: string, span?: string, label?: string) =>
    block === undefined ? (span ?? label ?? "") : block.replace(/^/gm, "    "),
  );
}
