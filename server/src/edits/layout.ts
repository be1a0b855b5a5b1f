import * as ts from "typescript/ast";
import { siblingsOf } from "../analysis/scopes.ts";
import { spanOf, walk, type Span } from "../analysis/syntax.ts";

export function lineStart(text: string, position: number): number {
  return position === 0 ? 0 : text.lastIndexOf("\n", position - 1) + 1;
}

export function indentAt(text: string, position: number): string {
  return /^[ \t]*/.exec(text.slice(lineStart(text, position), position + 1))?.[0] ?? "";
}

/** The starts of the non-blank lines inside a span whose indentation is free to change: not those inside a string. */
export function lineStartsIn(file: ts.SourceFile, span: Span): number[] {
  const strings: Span[] = [];
  walk(file, (node) => {
    if (node.end <= span.start || node.pos >= span.end) return "skip";
    if (ts.isStringLiteral(node) || ts.isTemplateLiteralToken(node)) strings.push(spanOf(node));
    return undefined;
  });
  return [...file.text.slice(span.start, span.end).matchAll(/\n(?![ \t]*\r?\n)/g)]
    .map((match) => span.start + match.index + 1)
    .filter((position) => !strings.some(({ start, end }) => start < position && position < end));
}

export interface Substitution extends Span {
  readonly text: string;
}

/** A node's text for use on a line that is indented by `indent`, with some parts substituted. */
export function movedText(node: ts.Node, indent: string, substitutions: readonly Substitution[] = []): string {
  const file = node.getSourceFile();
  const span = spanOf(node);
  const old = indentAt(file.text, span.start);
  const shifts = lineStartsIn(file, span)
    .filter((start) => file.text.startsWith(old, start))
    .filter((start) => !substitutions.some((other) => other.start < start && start < other.end))
    .map((start) => ({ start, end: start + old.length, text: indent }));
  let text = "";
  let position = span.start;
  for (const change of [...shifts, ...substitutions].toSorted((a, b) => a.start - b.start)) {
    text += file.text.slice(position, change.start) + change.text;
    position = change.end;
  }
  return text + file.text.slice(position, span.end);
}

/** The span that takes a statement out, with its line if nothing else stands there. */
export function removalSpan(statement: ts.Node): Span {
  const { text } = statement.getSourceFile();
  const { start, end } = spanOf(statement);
  const rest = /^[ \t]*(\r?\n)?/.exec(text.slice(end, end + 200));
  const alone = rest?.[1] !== undefined && text.slice(lineStart(text, start), start).trim() === "";
  if (alone) {
    const [from, to] = [lineStart(text, start), end + rest[0].length];
    // It takes the blank line after it along, if there is nothing to set apart any more.
    const follows = from === 0 || /(\n|\{)\r?\n$/.test(text.slice(Math.max(0, from - 3), from));
    return { start: from, end: to + ((follows && /^\r?\n/.exec(text.slice(to, to + 2))?.[0].length) || 0) };
  }
  return { start, end: rest?.[1] === undefined ? end + (rest?.[0].length ?? 0) : end };
}

/** Whether a statement that now opens with a bracket would run on from the line above. */
export function needsLeadingSemicolon(node: ts.Node): boolean {
  const statement = ts.findAncestor(node, ts.isExpressionStatement);
  const siblings = statement?.getStart() === node.getStart() ? siblingsOf(statement) : undefined;
  if (!statement || !siblings) return false;
  const previous = siblings[siblings.indexOf(statement) - 1];
  return previous !== undefined && !previous.getText().endsWith(";");
}
