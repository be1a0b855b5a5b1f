// `expect(actual).toEqual(expected)`. The runner reports the two as text, and a trace needs them as values.
import * as ts from "typescript/ast";
import { bare } from "../../analysis/syntax.ts";
import type { FileEditor, Visitor } from "./adapter.ts";
import { lineSite } from "./sites.ts";

const COMPARISONS = new Set(["toBe", "toEqual", "toStrictEqual", "toMatchObject", "toBeCloseTo", "equal", "eql"]);

export function assertionVisitor({ add, pass }: FileEditor, isTestFile: boolean): Visitor {
  return (node) => {
    // What `assert` compared is in its error.
    if (isTestFile && isAssert(node)) return pass(node, "asserted", add(lineSite(node)));
    if (!ts.isCallExpression(node) || !ts.isPropertyAccessExpression(node.expression)) return;
    const words: string[] = [];
    let start: ts.Expression = node.expression;
    for (; ts.isPropertyAccessExpression(start); start = start.expression) words.push(start.name.text);
    if (!ts.isCallExpression(start) || !ts.isIdentifier(start.expression) || start.expression.text !== "expect") return;
    const [[actual], [expected], [matcher = ""]] = [start.arguments, node.arguments, words];
    if (!actual || ts.isSpreadElement(actual)) return;
    const asked = bare(actual);
    const holder = holderOf(asked);
    const site = add({
      ...lineSite(node.expression.name),
      binds: ts.isPropertyAccessExpression(asked) ? asked.name.text : undefined,
      hasHolder: holder !== undefined,
      isPartial: matcher === "toMatchObject",
      watchesThrow: /^(toThrow|throw)/.test(matcher),
      isSnapshot: /^toMatch(Inline)?Snapshot$/.test(matcher),
      isAwaited: words.includes("resolves") || words.includes("rejects"),
    });
    if (holder) pass(holder, "holder", site);
    pass(actual, "actual", site);
    if (expected && !ts.isSpreadElement(expected) && COMPARISONS.has(matcher) && !words.includes("not"))
      pass(expected, "expected", site);
    pass(node, "asserted", site);
  };
}

/** The statement `assert(…)` or `assert.equal(…)`. */
function isAssert(node: ts.Node): boolean {
  if (!ts.isCallExpression(node) || !ts.isExpressionStatement(node.parent)) return false;
  const callee = ts.isPropertyAccessExpression(node.expression) ? node.expression.expression : node.expression;
  return ts.isIdentifier(callee) && callee.text === "assert";
}

/** The `result` of `result.total`, `result.isOk()` and `isRight(result)`. */
function holderOf(asked: ts.Expression): ts.Expression | undefined {
  if (ts.isCallExpression(asked)) {
    const [only, other] = asked.arguments;
    if (only) return !other && ts.isIdentifier(only) && !ts.isOptionalChain(asked) ? only : undefined;
    return ts.isPropertyAccessExpression(asked.expression) ? holderOf(asked.expression) : undefined;
  }
  const owner = ts.isPropertyAccessExpression(asked) ? asked.expression : undefined;
  const isValue =
    owner && !ts.isOptionalChain(owner) && owner.kind !== ts.SyntaxKind.SuperKeyword && !ts.isMetaProperty(owner);
  return isValue ? owner : undefined;
}
