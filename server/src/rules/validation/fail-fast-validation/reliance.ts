import * as ts from "typescript/ast";
import { pathOf, readsIn, startsWith, type AccessPath } from "../../../analysis/access-path.ts";
import { expand } from "../../../analysis/aliases.ts";
import { memoized } from "../../../analysis/memoized.ts";
import {
  absentLiteral,
  bare,
  calleeName,
  collect,
  nodesIn,
  operatorOf,
  receiverOf,
  writeTarget,
} from "../../../analysis/syntax.ts";
import { unwrappedValidation } from "../../../targets/recognition.ts";
import { canFail, flatten, type Check } from "./checks.ts";

/** What passing a check says about a value: that it can be used at all, or only that it can be indexed. */
interface Assurance {
  readonly path: AccessPath;
  readonly of: "shape" | "length";
}

/** Whether `later` would crash, or report the same fault again, on input that `earlier` rejects. */
export function reliesOn(later: Check, earlier: Check): boolean {
  const reads = pathsRead(later);
  return assurancesOf(earlier).some(({ path, of }) =>
    reads.some(
      (read) => startsWith(read, path) && (of === "shape" || /^(\[|\.\d|\.at$)/.test(read[path.length] ?? "")),
    ),
  );
}

export function assuresShapeOf(check: Check, path: AccessPath): boolean {
  const { path: wanted } = expand(path, check.statement);
  return assurancesOf(check).some((one) => one.of === "shape" && startsWith(wanted, one.path));
}

/** What a check looks at. An error's message counts too: it may describe the value. */
const pathsRead = memoized((check: Check): AccessPath[] => {
  const named = flatten(check).flatMap((part) => (part.kind === "delegate" ? namedFields(part.call) : []));
  return [...readsIn(check.statement).map(({ node, path }) => expand(path, node).path), ...named];
});

/** `requireField(order, "id")` is about `order.id`. */
function namedFields(call: ts.CallExpression): AccessPath[] {
  const inner = unwrappedValidation(call);
  const [owner, key] = (inner && ts.isCallExpression(inner) ? inner : call).arguments;
  const path = owner && resolved(owner);
  return path && key && ts.isStringLiteral(key) ? [[...path, `.${key.text}`]] : [];
}

function resolved(expression: ts.Expression): AccessPath | undefined {
  const path = pathOf(expression);
  return path && expand(path, expression).path;
}

const assurancesOf = memoized((check: Check): Assurance[] => {
  return flatten(check).flatMap((part): Assurance[] => {
    if (part.kind === "guard") return rejected(part.statement.expression, true);
    if (part.kind === "cases") return ofCases(part);
    // A variable that a check would have set is not to be trusted once the check has failed.
    if (part.kind === "work") return canFail(check) ? writtenIn(part.statement) : [];
    if (part.kind === "branch") {
      const [exitsIfSo, exitsIfNot] = part.blocks.map((block) => block.some(({ kind }) => kind === "exit"));
      return exitsIfSo || exitsIfNot ? rejected(part.statement.expression, exitsIfSo === true) : [];
    }
    if (part.kind !== "delegate") return [];
    // A field handed to a validator is checked by it. A whole object only has some of its fields checked.
    const [subject] = part.call.arguments;
    if (subject && /^(assert|invariant)$/.test(calleeName(part.call) ?? "")) return rejected(subject, false);
    const field = subject && resolved(subject);
    const named = namedFields(part.call);
    return (named.length > 0 ? named : field && field.length > 1 ? [field] : []).map((path) => ({ path, of: "shape" }));
  });
});

/** What a `try` handed to a parser or set, or what a `switch` found among its cases. */
function ofCases({ statement, blocks }: Check & { kind: "cases" }): Assurance[] {
  if (ts.isSwitchStatement(statement)) {
    const { expression } = statement;
    const subject = ts.isTypeOfExpression(expression) ? expression.expression : expression;
    return blocks.flat().some(({ kind }) => kind === "exit") ? about(subject, "shape") : [];
  }
  const given = collect(statement.tryBlock, ts.isCallOrNewExpression).flatMap((call) => [...(call.arguments ?? [])]);
  return [...given.flatMap((argument) => about(argument, "shape")), ...writtenIn(statement.tryBlock)];
}

function writtenIn(root: ts.Node): Assurance[] {
  return nodesIn(root).flatMap((node) => about(writeTarget(node), "shape"));
}

/** What is known once `condition` has not come out as `failsWhen`. */
function rejected(condition: ts.Expression, failsWhen: boolean): Assurance[] {
  const node = bare(condition);
  const operator = operatorOf(node) ?? "";
  if (ts.isPrefixUnaryExpression(node) && operator === "!") return rejected(node.operand, !failsWhen);
  if (ts.isCallExpression(node) && !receiverOf(node, "trim")) {
    const name = calleeName(node) ?? "";
    if (name === "has") return about(receiverOf(node, name), "shape");
    return /^is[A-Z]/.test(name) ? about(node.arguments[0], "shape") : [];
  }
  if (!ts.isBinaryExpression(node)) return failsWhen ? [] : about(node, "shape");

  const { left, right } = node;
  if (operator === "&&" || operator === "||") {
    // In `a && b`, `a` says when the check applies, and `b` is the check.
    const eitherFails = (operator === "||") === failsWhen;
    return [...(eitherFails ? rejected(left, failsWhen) : []), ...rejected(right, failsWhen)];
  }
  if (operator === "instanceof" || operator === "in") return about(operator === "in" ? right : left, "shape");
  return [
    ...compared(left, operator, right, failsWhen),
    ...compared(right, MIRRORED[operator] ?? operator, left, failsWhen),
  ];
}

const MIRRORED: Readonly<Record<string, string>> = { "<": ">", ">": "<", "<=": ">=", ">=": "<=" };

function compared(subject: ts.Expression, operator: string, other: ts.Expression, failsWhen: boolean): Assurance[] {
  const node = bare(subject);
  if (ts.isTypeOfExpression(node)) return about(node.expression, "shape");
  const failsIfEqual = operator.startsWith("==") === failsWhen;
  const isBlank = absentLiteral(other) !== undefined || (ts.isStringLiteralLikeNode(other) && other.text === "");
  if (/^[!=]=/.test(operator) && isBlank) return failsIfEqual ? about(node, "shape") : [];
  if (!isLength(node)) return [];
  const isEmptiness = other.getText() === "0" || (operator === "<" && other.getText() === "1");
  // An upper bound is there to keep later checks off huge input.
  const isUpperBound = operator.startsWith(failsWhen ? ">" : "<");
  return about(node, isEmptiness || isUpperBound ? "shape" : "length");
}

function isLength(node: ts.Expression): node is ts.PropertyAccessExpression {
  return ts.isPropertyAccessExpression(node) && (node.name.text === "length" || node.name.text === "size");
}

/** `name.trim().length` is about `name`, and `day.getTime()` about `day`. */
function about(expression: ts.Expression | undefined, of: Assurance["of"]): Assurance[] {
  const node = expression && bare(expression);
  const inner = node && (isLength(node) ? node.expression : (receiverOf(node, "trim") ?? receiverOf(node, "getTime")));
  if (inner) return about(inner, of);
  const path = node && resolved(node);
  return path ? [{ path, of }] : [];
}
