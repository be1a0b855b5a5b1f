// The tests of a file, by syntax.
import * as ts from "typescript/ast";
import { declaredNames } from "./scopes.ts";
import { bare, hasModifier, hasWord, isFunctionValue, nodesIn } from "./syntax.ts";

export interface TestCall {
  readonly call: ts.CallExpression;
  /** A regular expression for its full name, as Jest and Vitest match it. */
  readonly pattern: string;
}

/** The name that `it.each(…)(…)` or `test.only(…)` starts with. */
function rootOf(call: ts.CallExpression): string | undefined {
  let node = bare(call.expression);
  while (ts.isPropertyAccessExpression(node) || ts.isCallExpression(node) || ts.isTaggedTemplateExpression(node))
    node = ts.isTaggedTemplateExpression(node) ? node.tag : node.expression;
  const hasBody = call.arguments
    .slice(1)
    .some((one) => isFunctionValue(one) || ts.isCallExpression(one) || ts.isIdentifier(one));
  return ts.isIdentifier(node) && hasBody ? node.text : undefined;
}

export function escapedPattern(text: string): string {
  return text.replace(/[$()*+.?[\\\]^{|}]/g, "\\$&");
}

/** What a table or a template fills in may be anything. */
function patternOf({ arguments: [title], expression }: ts.CallExpression): string {
  if (!title || !ts.isStringLiteralLikeNode(title)) {
    if (!title || !ts.isTemplateExpression(title)) return ".*";
    return [title.head, ...title.templateSpans.map(({ literal }) => literal)]
      .map(({ text }) => escapedPattern(text))
      .join(".*");
  }
  const isTable = /\.(each|for)\b/.test(expression.getText());
  return (isTable ? title.text.split(/%[a-z#$]|\$[\w.#]+/) : [title.text]).map(escapedPattern).join(".*");
}

export function testsIn(file: ts.SourceFile): TestCall[] {
  if (!/\b(it|test)[.(<]/.test(file.text) || /["']node:test["']/.test(file.text)) return [];
  return nodesIn(file)
    .filter(ts.isCallExpression)
    .filter(declaresTest)
    .flatMap((call) => {
      const [title] = call.arguments;
      const hasTitle = title && (ts.isStringLiteralLikeNode(title) || ts.isTemplateExpression(title));
      if (!hasTitle && !call.arguments.slice(1).some(isFunctionValue)) return [];
      const names = [patternOf(call)];
      for (let above = call.parent; !ts.isSourceFile(above); above = above.parent)
        if (ts.isCallExpression(above) && /^(describe|suite)$/.test(rootOf(above) ?? ""))
          names.unshift(patternOf(above));
      // A function that declares tests may be called inside any suite.
      return [{ call, pattern: `(^| )${names.join(" (.* )?")}$` }];
    });
}

/** Whether its tests are declared by a global, or by what one of the project's own files exports. */
export function needsRunner(file: ts.SourceFile): boolean {
  const provides = (statement: ts.Statement, name: string): boolean =>
    ts.isImportDeclaration(statement)
      ? !/^["']\./.test(statement.moduleSpecifier.getText()) && hasWord(name, statement.importClause?.getText() ?? "")
      : declaredNames(statement).some(({ text }) => text === name) &&
        !hasModifier(statement, ts.SyntaxKind.DeclareKeyword);
  const names = new Set(testsIn(file).map(({ call }) => rootOf(call) ?? ""));
  return [...names].some((name) => !file.statements.some((statement) => provides(statement, name)));
}

/** The specifiers of the file's imports. */
export function importsIn(file: ts.SourceFile): string[] {
  return file.statements.flatMap((statement) =>
    ts.isImportDeclaration(statement) && ts.isStringLiteral(statement.moduleSpecifier)
      ? [statement.moduleSpecifier.text]
      : [],
  );
}

/** Whether the call declares a test, whatever its title is. */
export function declaresTest(call: ts.CallExpression): boolean {
  return /^(it|test)$/.test(rootOf(call) ?? "");
}

/** Whether the file declares a test or a suite, for any runner. */
export function declaresTests(file: ts.SourceFile): boolean {
  if (!/\b(it|test|describe|suite)[.(<]/.test(file.text)) return false;
  return nodesIn(file).some(
    (node) =>
      ts.isCallExpression(node) &&
      ts.isStatement(node.parent) &&
      (/^(it|test|describe|suite)$/.test(rootOf(node) ?? "") || node.expression.getText() === "Deno.test"),
  );
}
