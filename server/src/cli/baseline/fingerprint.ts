import * as ts from "typescript/ast";
import { nodeAt, walk } from "../../analysis/syntax.ts";
import type { Report } from "../../engine/report.ts";

const MAX_WORDS = 12;
const MAX_WORD_LENGTH = 40;

/** What a finding is known by, wherever its line moves and however it is formatted. */
export interface Fingerprint {
  /** The name of the function or declaration around it, or "" at the top of the file. */
  readonly in: string;
  /** The first names and literals in what it underlines. */
  readonly code: string;
}

export function fingerprintOf(file: ts.SourceFile, report: Pick<Report, "line" | "column" | "end">): Fingerprint {
  const [start = 0, end = 0] = [report, report.end].map(({ line, column }) =>
    file.getPositionOfLineAndCharacter(line - 1, column - 1),
  );
  const around = ts.findAncestor(nodeAt(file, start), (node) => node.end >= end) ?? file;
  const words: string[] = [];
  walk(around, (node) => {
    if (words.length >= MAX_WORDS || node.end <= start || node.getStart() >= end) return "skip";
    const word = wordOf(node).replace(/\s+/g, " ").trim();
    if (word !== "") words.push([...word].slice(0, MAX_WORD_LENGTH).join(""));
    return undefined;
  });
  return { in: ownerOf(around), code: words.join(" ") };
}

/** A literal's value, which is the same however it is quoted. */
function wordOf(node: ts.Node): string {
  if (node.kind === ts.SyntaxKind.ThisKeyword) return "this";
  const hasText =
    ts.isMemberName(node) ||
    ts.isStringLiteral(node) ||
    ts.isNumericLiteral(node) ||
    ts.isNoSubstitutionTemplateLiteral(node) ||
    ts.isTemplateLiteralToken(node);
  return hasText ? node.text : "";
}

function ownerOf(inner: ts.Node): string {
  for (let node = inner; !ts.isSourceFile(node); node = node.parent) {
    const isOwner =
      ts.isFunctionLikeDeclaration(node) ||
      (ts.isVariableDeclaration(node) && ts.isSourceFile(node.parent.parent.parent));
    // For an arrow function, this is the name of its variable or property.
    const name = isOwner ? ts.getNameOfDeclaration(node as ts.Declaration) : undefined;
    if (name && wordOf(name) !== "") return wordOf(name);
  }
  return "";
}
