// The places where code asks whether a value is there, by syntax.
import * as ts from "typescript/ast";
import { branchesOf, resultsOf } from "../../analysis/lambdas.ts";
import {
  absentLiteral,
  calleeName,
  isFunctionValue,
  nodesIn,
  operatorOf,
  withoutParentheses,
  withParentheses,
} from "../../analysis/syntax.ts";

export interface Test {
  readonly subject: ts.Expression;
  /** What a real test would replace: the subject with its `!` or its comparison. */
  readonly whole: ts.Expression;
  /** What `whole` gives for any object. */
  readonly answer: boolean;
  /** Set for `subject || fallback` and `subject ?? fallback`, where a value is wanted and not a yes or no. */
  readonly fallback?: ts.Expression;
  /** Set if this is a test only in a call of the language's own `filter`, `find` or the like. */
  readonly search?: ts.CallExpression;
  /** Set if this is a test only where the function that is called asserts its argument, as `invariant` does. */
  readonly assertion?: ts.CallExpression;
  /** The subject is the function that gives the value, or the list that holds it. */
  readonly through?: "callback" | "list";
}

const SEARCHES = /^(filter|find(Last)?(Index)?|some|every)$/;

export function conditionsIn(file: ts.SourceFile): Test[] {
  const tests = new Map<ts.Node, Test>();
  const add = (test: Test): void => {
    const known = tests.get(test.subject);
    if ((test.through || mayBeWrapper(test.subject)) && (!known || known.assertion)) tests.set(test.subject, test);
  };
  const addCondition = (condition: ts.Expression, search?: ts.CallExpression): void => {
    for (const subject of operandsOf(condition)) add({ ...withNegations(subject), ...(search && { search }) });
  };
  for (const node of nodesIn(file)) {
    if (ts.isIfStatement(node) || ts.isWhileStatement(node) || ts.isDoStatement(node)) addCondition(node.expression);
    else if (ts.isConditionalExpression(node) || ts.isForStatement(node)) {
      if (node.condition) addCondition(node.condition);
    } else if (ts.isPrefixUnaryExpression(node)) {
      if (node.operator === ts.SyntaxKind.ExclamationToken) addCondition(node.operand);
    } else if (ts.isBinaryExpression(node)) {
      const operator = operatorOf(node) ?? "";
      const [left, right] = [withoutParentheses(node.left), withoutParentheses(node.right)];
      if (operator === "&&") addCondition(left);
      else if (operator === "||" || operator === "??")
        add({ subject: left, whole: node, answer: true, fallback: right });
      else if (/^[!=]==?$/.test(operator) && (absentLiteral(left) ?? absentLiteral(right)))
        add({ subject: absentLiteral(left) ? right : left, whole: node, answer: operator.startsWith("!") });
    } else if (ts.isCallExpression(node) && node.arguments[0]) {
      const [name = "", argument] = [calleeName(node), withoutParentheses(node.arguments[0])];
      const callee = node.expression;
      if (name === "Boolean" && ts.isIdentifier(callee)) add({ subject: argument, whole: node, answer: true });
      else if (ts.isExpressionStatement(node.parent))
        for (const subject of operandsOf(argument)) add({ ...withNegations(subject), assertion: node });
      if (!SEARCHES.test(name) || !ts.isPropertyAccessExpression(callee)) continue;
      const pointFree = { whole: argument, answer: true, search: node };
      if (isFunctionValue(argument)) for (const result of resultsOf(argument)) addCondition(result, node);
      else if (argument.getText() === "Boolean") add({ ...pointFree, subject: callee.expression, through: "list" });
      else add({ ...pointFree, subject: argument, through: "callback" });
    }
  }
  return [...tests.values()].toSorted((a, b) => a.subject.pos - b.subject.pos);
}

/** The values whose truth decides a condition. */
function operandsOf(condition: ts.Expression): ts.Expression[] {
  const found: ts.Expression[] = [];
  // Its own stack, since a chain of `&&` can be very long.
  for (const waiting = [condition]; waiting.length > 0;) {
    for (const node of branchesOf(waiting.pop() as ts.Expression)) {
      const operator = operatorOf(node);
      if (ts.isBinaryExpression(node) && (operator === "&&" || operator === "||")) waiting.push(node.left, node.right);
      else found.push(node);
    }
  }
  return found;
}

function withNegations(subject: ts.Expression): Test {
  let [whole, answer] = [subject, true];
  for (let { parent } = withParentheses(whole); operatorOf(parent) === "!"; { parent } = withParentheses(whole))
    [whole, answer] = [parent as ts.Expression, !answer];
  return { subject, whole, answer };
}

export function mayBeWrapper(node: ts.Node): boolean {
  return (
    (ts.isIdentifier(node) && node.text !== "undefined") ||
    ts.isCallExpression(node) ||
    ts.isPropertyAccessExpression(node) ||
    ts.isElementAccessExpression(node) ||
    ts.isAwaitExpression(node) ||
    ts.isYieldExpression(node)
  );
}
