import * as ts from "typescript/ast";

export interface Span {
  readonly start: number;
  readonly end: number;
}

export function spanOf(node: ts.Node): Span {
  return { start: node.getStart(), end: node.end };
}

export function within(inner: ts.Node, outer: ts.Node): boolean {
  return inner.pos >= outer.pos && inner.end <= outer.end && inner.getSourceFile() === outer.getSourceFile();
}

/** The line of a node, from 1. */
export function lineOf(node: ts.Node): number {
  return node.getSourceFile().getLineAndCharacterOfPosition(node.getStart()).line + 1;
}

/** Visits nodes in source order, parents first. It keeps its own stack, since generated code can nest very deeply. */
export function walk(root: ts.Node, visit: (node: ts.Node) => "skip" | void): void {
  const stack = [root];
  for (let node = stack.pop(); node; node = stack.pop()) {
    if (visit(node) === "skip") continue;
    const children: ts.Node[] = [];
    node.forEachChild((child) => void children.push(child));
    for (let index = children.length - 1; index >= 0; index--) stack.push(children[index] as ts.Node);
  }
}

const listed = new WeakMap<ts.Node, readonly ts.Node[]>();

/** The node and all below it, in source order. Every rule searches the whole file, so a file is walked only once. */
export function nodesIn(root: ts.Node): readonly ts.Node[] {
  const known = listed.get(root);
  if (known) return known;
  const nodes: ts.Node[] = [];
  walk(root, (node) => void nodes.push(node));
  if (ts.isSourceFile(root)) listed.set(root, nodes);
  return nodes;
}

export function collect<T extends ts.Node>(root: ts.Node, test: (node: ts.Node) => node is T): T[] {
  return nodesIn(root).filter(test);
}

/** Like `collect`, but not inside nested functions. */
export function collectOwn<T extends ts.Node>(root: ts.Node, test: (node: ts.Node) => node is T): T[] {
  const found: T[] = [];
  walk(root, (node) => {
    if (test(node)) found.push(node);
    return ts.isFunctionLikeDeclaration(node) ? "skip" : undefined;
  });
  return found;
}

/** Whether the node awaits or yields, and so cannot move into a plain function. */
export function suspends(node: ts.Node): boolean {
  const pauses = (inner: ts.Node): inner is ts.Node =>
    ts.isAwaitExpression(inner) ||
    ts.isYieldExpression(inner) ||
    (ts.isForOfStatement(inner) && inner.awaitModifier !== undefined) ||
    (ts.isVariableDeclarationList(inner) && inner.getText().startsWith("await"));
  return collectOwn(node, pauses).length > 0;
}

export function withoutParentheses(node: ts.Expression): ts.Expression {
  return ts.isParenthesizedExpression(node) ? withoutParentheses(node.expression) : node;
}

/** The expression as it runs, without parentheses and type assertions. */
export function bare(node: ts.Expression): ts.Expression {
  const wraps =
    ts.isParenthesizedExpression(node) ||
    ts.isAssertionExpression(node) ||
    ts.isSatisfiesExpression(node) ||
    ts.isNonNullExpression(node);
  return wraps ? bare(node.expression) : node;
}

export function withParentheses(node: ts.Node): ts.Node {
  return ts.isParenthesizedExpression(node.parent) ? withParentheses(node.parent) : node;
}

export function hasModifier(node: ts.Node, kind: ts.SyntaxKind): boolean {
  return node.getModifiers()?.some((modifier) => modifier.kind === kind) ?? false;
}

export function isConst(declaration: ts.Node): boolean {
  return (ts.getCombinedNodeFlags(declaration) & ts.NodeFlags.BlockScoped) === ts.NodeFlags.Const;
}

export function operatorOf(node: ts.Node): string | undefined {
  if (ts.isBinaryExpression(node)) return ts.tokenToString(node.operatorToken.kind);
  return ts.isPrefixUnaryExpression(node) || ts.isPostfixUnaryExpression(node)
    ? ts.tokenToString(node.operator)
    : undefined;
}

/** What the node assigns to, increments or deletes. */
export function writeTarget(node: ts.Node): ts.Expression | undefined {
  if (ts.isBinaryExpression(node)) return ts.isAssignmentOperator(node.operatorToken.kind) ? node.left : undefined;
  if (ts.isPrefixUnaryExpression(node) || ts.isPostfixUnaryExpression(node)) {
    return operatorOf(node) === "++" || operatorOf(node) === "--" ? node.operand : undefined;
  }
  if (ts.isForOfStatement(node) || ts.isForInStatement(node)) {
    return ts.isExpression(node.initializer) ? node.initializer : undefined;
  }
  return ts.isDeleteExpression(node) ? node.expression : undefined;
}

export type Absent = "undefined" | "null";

/** Which of `undefined` and `null` the expression spells out, if either. */
export function absentLiteral(expression: ts.Expression): Absent | undefined {
  const node = withoutParentheses(expression);
  if (ts.isNullLiteral(node)) return "null";
  const isVoid = ts.isVoidExpression(node) && ts.isNumericLiteral(node.expression);
  return isVoid || (ts.isIdentifier(node) && node.text === "undefined") ? "undefined" : undefined;
}

export function isFunctionValue(node: ts.Node): node is ts.ArrowFunction | ts.FunctionExpression {
  return ts.isArrowFunction(node) || ts.isFunctionExpression(node);
}

/** An identifier that declares or uses a variable or type, as opposed to naming a member. */
export function isBindingUse(node: ts.Node): node is ts.Identifier {
  if (!ts.isIdentifier(node)) return false;
  const { parent } = node;
  if (ts.isQualifiedName(parent)) return parent.right !== node;
  if (ts.isBindingElement(parent) || ts.isImportSpecifier(parent)) return parent.propertyName !== node;
  const isMember =
    ts.isPropertyAccessExpression(parent) ||
    ts.isPropertyAssignment(parent) ||
    ts.isClassOrTypeElement(parent) ||
    ts.isEnumMember(parent) ||
    ts.isJsxAttribute(parent);
  return !(isMember && "name" in parent && parent.name === node);
}

export function usesOf(name: string, scope: ts.Node): ts.Identifier[] {
  return nodesNamed(name, scope)
    .filter(isBindingUse)
    .filter((use) => use.text === name);
}

/** The innermost node that holds the character at a position, or the comments before it. */
export function nodeAt(root: ts.Node, position: number): ts.Node {
  for (let node = root; ;) {
    const child = node.forEachChild((one) => (position < one.end ? one : undefined));
    if (!child || child.pos > position) return node;
    node = child;
  }
}

/** The names and strings in which the text stands as a whole word. Searching text is far quicker than walking a tree. */
export function nodesNamed(word: string, scope: ts.Node): ts.Node[] {
  const { text } = scope.getSourceFile();
  const found = new Set<ts.Node>();
  const offset = scope.pos;
  for (const position of wordPositions(word, text.slice(offset, scope.end))) {
    const node = nodeAt(scope, offset + position);
    const isName = ts.isMemberName(node) || ts.isStringLiteralLikeNode(node);
    if (isName && node.text.includes(word)) found.add(node);
  }
  return [...found];
}

export function* wordPositions(word: string, text: string): Generator<number> {
  const continues = (position: number): boolean => /[\w$]/.test(text[position] ?? "");
  for (let at = word ? text.indexOf(word) : -1; at >= 0; at = text.indexOf(word, at + word.length))
    if (!continues(at - 1) && !continues(at + word.length)) yield at;
}

export function hasWord(word: string, text: string): boolean {
  return !wordPositions(word, text).next().done;
}

/** Whether code in the scope gives the variable a new value. */
export function isReassigned(name: string, scope: ts.Node): boolean {
  let found = false;
  walk(scope, (node) => {
    const target = writeTarget(node);
    if (target && !ts.isAccessExpression(bare(target)) && usesOf(name, target).length > 0) found = true;
  });
  return found;
}

/** The name under which a call finds its function: `c` in `a.b.c()`. */
export function calleeName(call: ts.CallExpression | ts.NewExpression): string | undefined {
  const callee = bare(call.expression);
  if (ts.isPropertyAccessExpression(callee)) return callee.name.text;
  return ts.isIdentifier(callee) ? callee.text : undefined;
}

/** The same name as a node, to ask the checker about. */
export function calleeIdentifier(call: ts.CallExpression): ts.Identifier | undefined {
  const callee = bare(call.expression);
  const name = ts.isPropertyAccessExpression(callee) ? callee.name : callee;
  return ts.isIdentifier(name) ? name : undefined;
}

/** The receiver of `receiver.method(...)`. */
export function receiverOf(node: ts.Node, method: string): ts.Expression | undefined {
  if (!ts.isCallExpression(node) || !ts.isPropertyAccessExpression(node.expression)) return undefined;
  return node.expression.name.text === method ? node.expression.expression : undefined;
}

export function isConstant(node: ts.Node): boolean {
  return [ts.isStringLiteralLikeNode, ts.isNumericLiteral, ts.isBooleanLiteral, ts.isNullLiteral].some((is) =>
    is(node),
  );
}

/** `file.ts:12`, for a message. */
export function placeOf(node: ts.Node): string {
  return `${node.getSourceFile().fileName.split("/").at(-1)}:${lineOf(node)}`;
}

/** The node's text, short enough for a message. */
export function brief(node: ts.Node): string {
  return node
    .getText()
    .replace(/\s+/g, " ")
    .replace(/(?<=^.{40}).+/s, "…");
}
