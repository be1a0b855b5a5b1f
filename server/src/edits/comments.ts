import * as ts from "typescript/ast";
import { spanOf, within, type Span } from "../analysis/syntax.ts";

export interface Comment extends Span {
  readonly text: string;
}

/** The comments between the tokens of a node, apart from those inside the `kept` nodes. */
export function commentsIn(node: ts.Node, kept: readonly ts.Node[] = []): Comment[] {
  const { text } = node.getSourceFile();
  const span = spanOf(node);
  if (!/\/[/*]/.test(text.slice(span.start, span.end))) return [];
  const found: Comment[] = [];
  const visit = (part: ts.Node): void => {
    const children = kept.some((keep) => within(part, keep)) ? [] : part.getChildren().filter((c) => !ts.isJSDoc(c));
    if (children.length > 0) children.forEach(visit);
    else if (!ts.isJsxText(part) && part.pos > span.start) found.push(...commentsAt(text, part.pos));
  };
  visit(node);
  return [...new Map(found.map((comment) => [comment.start, comment])).values()];
}

/** The comments in the white space that starts at a position. */
export function commentsAt(text: string, position: number): Comment[] {
  const ranges = [
    ...(ts.getTrailingCommentRanges(text, position) ?? []),
    ...(ts.getLeadingCommentRanges(text, position) ?? []),
  ];
  return [...new Map(ranges.map((range) => [range.pos, range])).values()].map(({ pos, end }) => ({
    start: pos,
    end,
    text: text.slice(pos, end),
  }));
}

/** Where a statement starts, with the comments on the lines above it. */
export function startWithComments(node: ts.Node): number {
  return ts.getLeadingCommentRanges(node.getSourceFile().text, node.pos)?.[0]?.pos ?? node.getStart();
}

/** Where a statement ends, with the comments on its last line. */
export function endWithComments(node: ts.Node): number {
  return ts.getTrailingCommentRanges(node.getSourceFile().text, node.end)?.at(-1)?.end ?? node.end;
}

export interface Attached {
  readonly before: string[];
  readonly after: string[];
}

/** Gives each comment of a node that is about to be rewritten to the anchor that it trails, or else to the next one. */
export function attachComments(
  node: ts.Node,
  anchors: readonly ts.Node[],
  kept: readonly ts.Node[],
): Map<ts.Node, Attached> {
  const { text } = node.getSourceFile();
  const attached = new Map<ts.Node, Attached>();
  for (const comment of commentsIn(node, kept)) {
    const previous = anchors.findLast((anchor) => anchor.end <= comment.start);
    const trailed = previous && /^[ \t,]*$/.test(text.slice(previous.end, comment.start)) ? previous : undefined;
    const anchor = trailed ?? anchors.find((next) => next.end > comment.start) ?? previous;
    if (!anchor) continue;
    const slots = attached.get(anchor) ?? { before: [], after: [] };
    attached.set(anchor, slots);
    (trailed ? slots.after : slots.before).push(comment.text);
  }
  return attached;
}

const FILE_HEADER =
  /^\/\/\/\s*<|@(ts-nocheck|ts-check|jsx|flow|license|file|module|packageDocumentation|\w+-environment)|(es|ox)lint-disable(?!-next)|copyright|SPDX/i;

/** Where a statement starts, with the comments that are about it but below those that are about the file. */
export function startBelowHeader(statement: ts.Node): number {
  const { text } = statement.getSourceFile();
  let start = statement.getStart();
  for (const comment of commentsAt(text, statement.pos).toReversed()) {
    const detached = /\n\s*\n/.test(text.slice(comment.end, start));
    const aboutImport = !ts.isImportDeclaration(statement) || /@ts-|-next-line|-ignore/.test(comment.text);
    if (detached || !aboutImport || FILE_HEADER.test(comment.text)) break;
    start = comment.start;
  }
  return start;
}
