import * as ts from "typescript/ast";
import { indentAt, lineStart } from "../edits/layout.ts";
import { styleOf } from "../edits/style.ts";
import type { Rule, Site } from "../rules/rule.ts";

const DIRECTIVE = "fp-lantern-disable-next-line";
const COMMENT = new RegExp(String.raw`(?:\/\/|\/\*)\s*${DIRECTIVE}(?![\w-])(.*?)(?:\s--|\*\/|$)`, "m");

/** The comment may stand above the line that is underlined, or above the one where the site starts. */
export function isSuppressed(
  rule: Rule,
  { anchor, extent }: Pick<Site, "anchor" | "extent">,
  { text }: ts.SourceFile,
): boolean {
  return [anchor.start, extent.start].some((position) => {
    const end = lineStart(text, position);
    const listed = end > 0 ? COMMENT.exec(text.slice(lineStart(text, end - 1), end))?.[1] : undefined;
    return listed !== undefined && (listed.trim() === "" || listed.split(/[\s,]+/).includes(rule.id));
  });
}

/** The line that silences a site, unless a comment there would become part of a string or of JSX text. */
export function suppressionOf(
  rule: Rule,
  { anchor }: Site,
  file: ts.SourceFile,
): { position: number; text: string } | undefined {
  const position = lineStart(file.text, anchor.start);
  const token = ts.getTokenAtPosition(file, position);
  const { parent } = token;
  const isAmongChildren = ts.isJsxText(token) || ts.isJsxElement(parent.parent) || ts.isJsxExpression(parent);
  if (isAmongChildren || token.getStart() < position) return undefined;
  return { position, text: `${indentAt(file.text, anchor.start)}// ${DIRECTIVE} ${rule.id}${styleOf(file).eol}` };
}
