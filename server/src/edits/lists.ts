import type * as ts from "typescript/ast";
import { spanOf } from "../analysis/syntax.ts";
import { commentsAt, type Attached } from "./comments.ts";
import { indentAt, lineStart, type Substitution } from "./layout.ts";
import type { Text } from "./rewrites.ts";
import type { Style } from "./style.ts";

export interface Item {
  readonly text: Text;
  readonly comments?: Attached | undefined;
}

/** How far past its line's indentation a node starts. */
export function offsetOf(node: ts.Node): number {
  const { text } = node.getSourceFile();
  const start = node.getStart();
  return start - lineStart(text, start) - indentAt(text, start).length;
}

/** Arguments, parameters or elements: on one line if they fit after `offset` columns, and else one to a line. */
export function listText(open: string, items: readonly Item[], close: string, style: Style, offset = 0): Text {
  const { eol, unit, width } = style;
  return (indent) => {
    const texts = items.map(({ text }) => text(indent));
    const inline = open + texts.join(", ") + close;
    const [firstLine = ""] = inline.split("\n");
    const breaksOnlyLast = !texts.slice(0, -1).some((text) => text.includes("\n"));
    // On a line that is long for other reasons, breaking a short list helps nobody.
    const fits = breaksOnlyLast && (indent.length + offset + firstLine.length < width || inline.length < width / 3);
    if (items.length === 0 || (fits && !items.some(({ comments }) => comments))) return inline;
    const inner = indent + unit;
    const lines = items.flatMap(({ text, comments }) => {
      const written = text(inner);
      return withComments(written.startsWith("...") && items.at(-1)?.text === text ? written : `${written},`, comments);
    });
    return `${open}${lines.map((line) => eol + inner + line).join("")}${eol}${indent}${close}`;
  };
}

export function withComments(line: string, comments: Attached | undefined): string[] {
  return [...(comments?.before ?? []), [line, ...(comments?.after ?? [])].join(" ")];
}

/** Statements between braces, one to a line. */
export function blockText(statements: readonly Item[], { eol, unit }: Style): Text {
  return (indent) => {
    const inner = indent + unit;
    const lines = statements.flatMap(({ text, comments }) => withComments(text(inner), comments));
    return lines.length === 0
      ? "{}"
      : `{${lines.map((line) => (line ? eol + inner + line : eol)).join("")}${eol}${indent}}`;
  };
}

/** Takes one argument or parameter out of its list. The comments around it stay. */
export function withoutItem(list: readonly ts.Node[], item: ts.Node): Substitution {
  const { text } = item.getSourceFile();
  const own = spanOf(item);
  const index = list.findIndex(({ pos }) => pos === item.pos);
  const [previous, next] = [list[index - 1], list[index + 1]];
  const isBlank = (start: number, end: number): boolean => /^[\s,]*$/.test(text.slice(start, end));
  if (next && isBlank(own.end, next.getStart())) return { start: own.start, end: next.getStart(), text: "" };
  if (!next && previous && isBlank(previous.end, own.start)) return { start: previous.end, end: own.end, text: "" };
  const tail = /^[\s,]*(?=\))/.exec(text.slice(own.end, own.end + 200))?.[0];
  if (!previous && tail !== undefined && isBlank(item.pos, own.start))
    return { start: item.pos, end: own.end + tail.length, text: "" };
  const after = commentsAt(text, own.end).at(-1)?.end ?? own.end;
  const comma = /^\s*,[ \t]*/.exec(text.slice(after, after + 200))?.[0];
  if (comma === undefined) return { ...own, text: "" };
  return { start: own.start, end: after + comma.length, text: text.slice(own.end, after + comma.indexOf(",")) };
}
