import * as ts from "typescript/ast";
import { siblingsOf } from "../analysis/scopes.ts";
import { withParentheses } from "../analysis/syntax.ts";
import { blockText } from "./lists.ts";
import type { Rewrites, Text } from "./rewrites.ts";
import { styleOf } from "./style.ts";

/** The statement or the arrow's body whose value is the expression, so that other statements can run just before it. */
export function hostOf(expression: ts.Node): ts.Node | undefined {
  const node = withParentheses(expression);
  const { parent } = node;
  if (ts.isArrowFunction(parent)) return parent.body === node ? node : undefined;
  if (ts.isReturnStatement(parent) || ts.isExpressionStatement(parent)) return parent;
  const list = ts.isVariableDeclaration(parent) && parent.initializer === node ? parent.parent : undefined;
  const isOnly = list && ts.isVariableDeclarationList(list) && list.declarations.length === 1;
  return isOnly && ts.isVariableStatement(list.parent) ? list.parent : undefined;
}

/** Puts statements in the place of one, in braces if it stood alone under an `if`. */
export function replaceStatement(rewrites: Rewrites, statement: ts.Node, lines: readonly Text[]): void {
  const style = styleOf(statement.getSourceFile());
  const isListed = siblingsOf(statement) !== undefined;
  if (lines.length === 0 && isListed) return rewrites.remove(statement);
  const joined: Text = (indent) => lines.map((line) => line(indent)).join(style.eol + indent);
  const isOneStatement = lines.length === 1 && !lines[0]?.("").startsWith("/");
  const items = lines.map((text) => ({ text }));
  rewrites.set(statement, isListed || isOneStatement ? joined : blockText(items, style));
}

/** Replaces an expression, and puts statements before its host. */
export function replaceAfter(
  rewrites: Rewrites,
  prelude: readonly Text[],
  expression: ts.Node,
  text: Text,
  host = hostOf(expression),
): void {
  if (!host || prelude.length === 0) return rewrites.set(expression, text);
  if (host !== expression) rewrites.set(expression, text);
  const own: Text = (indent) => (host === expression ? text(indent) : rewrites.inside(host, indent));
  if (!ts.isArrowFunction(host.parent)) return replaceStatement(rewrites, host, [...prelude, own]);
  const style = styleOf(host.getSourceFile());
  const lines = [...prelude, (indent: string) => `return ${own(indent)}${style.semicolon}`];
  replaceBody(
    rewrites,
    host.parent,
    blockText(
      lines.map((line) => ({ text: line })),
      style,
    ),
  );
}

/** A body that stood on a line of its own moves up to its arrow. */
function replaceBody(rewrites: Rewrites, arrow: ts.ArrowFunction, text: Text): void {
  const file = arrow.getSourceFile();
  const start = arrow.equalsGreaterThanToken.end;
  const { body } = arrow;
  if (!/^\s*\n\s*$/.test(file.text.slice(start, body.getStart()))) return rewrites.set(body, text);
  const { unit } = styleOf(file);
  const outer = (indent: string): string => (indent.endsWith(unit) ? indent.slice(0, -unit.length) : indent);
  rewrites.set(body, (indent) => ` ${text(outer(indent))}`, { start, end: body.end });
}
