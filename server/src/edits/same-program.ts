// Whether two texts are one program in two layouts.
import * as ts from "typescript/ast";
import { operatorOf, withoutParentheses } from "../analysis/syntax.ts";

/** What a file says, without what a formatter is free to change. */
export interface Outline {
  /** Each import that has specifiers, with those sorted. Some formatters sort imports. */
  readonly imports: readonly string[];
  readonly code: string;
}

export function outlineOf(file: ts.SourceFile): Outline {
  const isSortable = (node: ts.Node): boolean => ts.isImportDeclaration(node) && node.importClause !== undefined;
  return {
    imports: file.statements.filter(isSortable).map((node) => wordsOf([node])),
    code: wordsOf(file.statements.filter((node) => !isSortable(node))),
  };
}

/** Imports run in their order, so only one that is not among the `settled` ones may have moved. */
export function isSameProgram(one: Outline, other: Outline, settled: readonly string[]): boolean {
  const same = (pick: (imports: readonly string[]) => string[]): boolean =>
    pick(one.imports).join() === pick(other.imports).join();
  return (
    one.code === other.code &&
    same((imports) => imports.toSorted()) &&
    same((imports) => imports.filter((line) => settled.includes(line)))
  );
}

type Part = ts.Node | string;

function wordsOf(roots: readonly ts.Node[]): string {
  const words: string[] = [];
  const waiting: Part[] = roots.toReversed();
  for (let part = waiting.pop(); part !== undefined; part = waiting.pop()) {
    if (typeof part === "string") words.push(part);
    else for (const inner of partsOf(part).toReversed()) waiting.push(inner);
  }
  return JSON.stringify(words.filter((word) => word !== ""));
}

function partsOf(node: ts.Node): Part[] {
  if (ts.isParenthesizedExpression(node)) return [node.expression];
  if (ts.isParenthesizedTypeNode(node)) return [node.type];
  if (ts.isEmptyStatement(node) || ts.isSemicolonClassElement(node)) return [];
  if ((ts.isUnionTypeNode(node) || ts.isIntersectionTypeNode(node)) && node.types.length === 1) return [...node.types];
  const text = textOf(node);
  if (text !== undefined) return [isKey(node) ? "key" : String(node.kind), `=${text}`];
  return [`(${node.kind}${ts.isOptionalChain(node) ? "?" : ""}`, ...childrenOf(node), ")"];
}

/** The value of a name or a literal, however it is quoted or spelled. */
function textOf(node: ts.Node): string | undefined {
  if (ts.isStringLiteral(node)) return ts.isJsxAttribute(node.parent) ? withQuotes(node.text) : node.text;
  if (ts.isMemberName(node) || ts.isNumericLiteral(node)) return node.text;
  if (ts.isBigIntLiteral(node)) return node.text.toLowerCase();
  if (ts.isRegularExpressionLiteral(node)) return node.text.replace(/[a-z]+$/, (all) => [...all].toSorted().join(""));
  const isTemplate = ts.isNoSubstitutionTemplateLiteral(node) || ts.isTemplateLiteralToken(node);
  return isTemplate ? node.getText().replaceAll("\r\n", "\n") : undefined;
}

function isKey(node: ts.Node): boolean {
  const { parent } = node;
  const isMember = ts.isPropertyAssignment(parent) || ts.isClassOrTypeElement(parent) || ts.isEnumMember(parent);
  return isMember
    ? ts.getNameOfDeclaration(parent) === node
    : ts.isBindingElement(parent) && parent.propertyName === node;
}

function withQuotes(text: string): string {
  return text.replaceAll("&apos;", "'").replaceAll("&quot;", '"');
}

/** Its children, and the keywords and operators between them, which are no nodes. */
function childrenOf(node: ts.Node): Part[] {
  if (ts.isNamedImports(node)) return node.elements.map((one) => wordsOf([one])).toSorted();
  if (ts.isUnionTypeNode(node) || ts.isIntersectionTypeNode(node)) return [...node.types];
  if (ts.isJsxElement(node)) return [node.openingElement, ...jsxChildren(node.children)];
  if (ts.isJsxFragment(node)) return jsxChildren(node.children);
  if (ts.isBinaryExpression(node) && /^(&&|\|\||\?\?)$/.test(operatorOf(node) ?? ""))
    return [node.operatorToken, ...operandsOf(node, node.operatorToken.kind)];
  const { text } = node.getSourceFile();
  // The semicolons of a `for` tell which of its three parts are there.
  const layout = ts.isForStatement(node) ? /\/\/.*|\/\*[^]*?\*\/|[\s()]/g : /\/\/.*|\/\*[^]*?\*\/|[\s;,()]/g;
  const parts: Part[] = [];
  let position = node.getStart();
  node.forEachChild((child) => {
    parts.push(text.slice(position, child.getStart()).replace(layout, ""), child);
    position = child.end;
  });
  return [...parts, text.slice(position, node.end).replace(layout, "")];
}

/** `a && (b && c)` loses its parentheses, and runs the same. */
function operandsOf(chain: ts.Expression, operator: ts.SyntaxKind): ts.Expression[] {
  const node = withoutParentheses(chain);
  const goesOn = ts.isBinaryExpression(node) && node.operatorToken.kind === operator;
  return goesOn ? [...operandsOf(node.left, operator), ...operandsOf(node.right, operator)] : [node];
}

/** As they are rendered: white space at a line's ends is dropped, `{" "}` is a space, and a run of spaces is one. */
function jsxChildren(children: readonly ts.JsxChild[]): Part[] {
  const parts: Part[] = [];
  let text = "";
  const flush = (): void => void (text && parts.push(`=${text.replace(/ +/g, " ")}`));
  for (const child of children) {
    const inner = ts.isJsxExpression(child) ? child.expression : undefined;
    if (ts.isJsxText(child))
      text += child.text
        .split(/[ \t]*\r?\n[ \t]*/)
        .filter((line) => line !== "")
        .join(" ");
    else if (inner && ts.isStringLiteral(inner) && inner.text === " ") text += " ";
    else {
      flush();
      text = "";
      parts.push(child);
    }
  }
  flush();
  return parts;
}
