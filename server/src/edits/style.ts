import * as ts from "typescript/ast";
import { nodesIn } from "../analysis/syntax.ts";

/** How a file is written, so that new code looks like its author's. */
export interface Style {
  readonly eol: string;
  readonly unit: string;
  readonly quote: string;
  readonly semicolon: string;
  /** What stands inside the braces of `{ a, b }`. */
  readonly padding: string;
  readonly width: number;
  /** It writes `x => …`, and not `(x) => …`. */
  readonly hasBareParameters: boolean;
}

const known = new WeakMap<ts.SourceFile, Style>();

export function styleOf(file: ts.SourceFile): Style {
  const style = known.get(file) ?? measure(file);
  known.set(file, style);
  return style;
}

function measure(file: ts.SourceFile): Style {
  const lines = file.text.split("\n");
  let singleQuotes = 0;
  let semicolons = 0;
  let padded = 0;
  let bare = 0;
  for (const node of nodesIn(file)) {
    if (ts.isArrowFunction(node) && mayGoBare(node))
      bare += file.text.slice(node.parameters[0]?.end, node.equalsGreaterThanToken.end).includes(")") ? -1 : 1;
    if (ts.isObjectLiteralExpression(node) || ts.isObjectBindingPattern(node) || ts.isNamedImports(node)) {
      const closing = file.text.slice(node.end - 3, node.end);
      if (/^\S \}$/.test(closing)) padded++;
      else if (/[^\s{]\}$/.test(closing)) padded--;
    }
    if (ts.isStringLiteral(node) && !ts.isJsxAttribute(node.parent))
      singleQuotes += file.text[node.end - 1] === "'" ? 1 : -1;
    if (
      ts.isVariableStatement(node) ||
      ts.isExpressionStatement(node) ||
      ts.isReturnStatement(node) ||
      ts.isThrowStatement(node) ||
      ts.isImportDeclaration(node)
    ) {
      semicolons += file.text[node.end - 1] === ";" ? 1 : -1;
    }
  }
  // A few long lines are usually strings or links, which no formatter breaks.
  const fits = (width: number): boolean => lines.filter((line) => line.length > width + 1).length <= lines.length / 50;
  return {
    eol: lineEndOf(file.text),
    unit: indentUnit(lines),
    quote: singleQuotes > 0 ? "'" : '"',
    semicolon: semicolons >= 0 ? ";" : "",
    padding: padded >= 0 ? " " : "",
    width: [80, 100].find(fits) ?? 120,
    hasBareParameters: bare > 0,
  };
}

function mayGoBare({ parameters: [only, ...more], type, typeParameters }: ts.ArrowFunction): boolean {
  return (
    !!only &&
    more.length === 0 &&
    !type &&
    !typeParameters &&
    ts.isIdentifier(only.name) &&
    only.pos === only.name.pos &&
    only.end === only.name.end
  );
}

/** An arrow function up to its body, from the text of its parameters. */
export function arrowHead(parameters: string, like: Style | ts.Node): string {
  const { hasBareParameters } = "eol" in like ? like : styleOf(like.getSourceFile());
  return hasBareParameters && /^[\w$]+$/.test(parameters) ? `${parameters} =>` : `(${parameters}) =>`;
}

/** The line end that most of its lines have. */
export function lineEndOf(text: string): string {
  const count = (end: string): number => text.split(end).length - 1;
  return count("\r\n") * 2 >= Math.max(count("\n"), 1) ? "\r\n" : "\n";
}

/** The step in indentation that most often follows an opening brace. */
export function indentUnit(lines: readonly string[]): string {
  const indent = (line: string | undefined): string => /^[ \t]*(?=\S)/.exec(line ?? "")?.[0] ?? "";
  const votes = new Map<string, number>();
  lines.forEach((line, index) => {
    const step = line.trimEnd().endsWith("{") ? indent(lines[index + 1]).slice(indent(line).length) : "";
    if (step) votes.set(step, (votes.get(step) ?? 0) + 1);
  });
  return [...votes].toSorted((a, b) => b[1] - a[1])[0]?.[0] ?? "  ";
}

export function quoted(text: string, { quote }: Style): string {
  const inner = JSON.stringify(text).slice(1, -1);
  return quote === '"' ? `"${inner}"` : `'${inner.replaceAll('\\"', '"').replaceAll("'", "\\'")}'`;
}

export function braced(members: readonly string[], { padding }: Style): string {
  return `{${padding}${members.join(", ")}${padding}}`;
}
