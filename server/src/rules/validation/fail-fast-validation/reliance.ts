import type { Type } from "typescript/sync";
import * as ts from "typescript/ast";
import { pathOf, readsIn, rootOf, startsWith, type AccessPath } from "../../../analysis/access-path.ts";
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
  within,
  withParentheses,
  writeTarget,
} from "../../../analysis/syntax.ts";
import { isUnchecked, membersOf, symbolOf } from "../../../analysis/type-facts.ts";
import type { Source } from "../../../project/workspace.ts";
import { unwrappedValidation } from "../../../targets/recognition.ts";
import { canFail, errorsIn, flatten, type Check } from "./checks.ts";

/** What passing a check says about a value: that it can be used at all, that it is not empty, or that it can be indexed. */
interface Assurance {
  readonly path: AccessPath;
  readonly of: "shape" | "content" | "length";
}

/** One place where a check looks at a value. */
interface Look {
  readonly path: AccessPath;
  /** It only hands the value on, as a message or a local does, so it could at worst crash. */
  readonly isIdle: boolean;
  /** It cannot crash, whatever the value is. */
  readonly isSafe: boolean;
}

/** Whether `later` would crash, or report the same fault again, on input that `earlier` rejects. */
export function reliesOn(later: Check, earlier: Check, source: Source): boolean {
  return assurancesOf(earlier, source).some(({ path, of }) =>
    looksOf(later, source).some((look) => {
      if (!startsWith(look.path, path)) return false;
      const isIndexed = /^(\[|\.\d|\.at$)/.test(look.path[path.length] ?? "");
      if (of === "length" || (of === "content" && look.isIdle)) return isIndexed;
      return !look.isIdle || !look.isSafe;
    }),
  );
}

export function assuresShapeOf(check: Check, path: AccessPath, source: Source): boolean {
  const { path: wanted } = expand(path, check.statement);
  return assurancesOf(check, source).some((one) => one.of !== "length" && startsWith(wanted, one.path));
}

const looksOf = memoized((check: Check, source: Source): Look[] => {
  const errors = errorsIn([check]);
  const isLocal = ts.isVariableStatement(check.statement);
  const looks = readsIn(check.statement).flatMap(({ node, path }): Look[] => {
    const isIdle = isLocal || errors.some((error) => within(node, error));
    const own = { path: expand(path, node).path, isIdle, isSafe: isIdle && isSafelyUsed(node, isLocal) };
    return [own, ...(isIdle ? [] : originsOf(node, source).map((origin) => ({ ...own, path: origin })))];
  });
  const named = flatten(check).flatMap((part) => (part.kind === "delegate" ? namedFields(part.call) : []));
  return [...looks, ...named.map((path) => ({ path, isIdle: false, isSafe: false }))];
});

/** Conversions that take any value. */
const TOTAL = /^(Number|String|Boolean|stringify|\w*Error)$/;

/** A local may also need the narrowing, where a message takes anything. */
function isSafelyUsed(read: ts.Expression, isInLocal: boolean): boolean {
  const { parent } = withParentheses(read);
  if (ts.isAccessExpression(parent) && parent.expression === withParentheses(read))
    return parent.questionDotToken !== undefined;
  if (ts.isCallOrNewExpression(parent)) return TOTAL.test(calleeName(parent) ?? "");
  return isInLocal
    ? ts.isTemplateSpan(parent) || /^(\?\?|\|\||[!=]==?|!)$/.test(operatorOf(parent) ?? "")
    : !ts.isSpreadElement(parent);
}

/** What a constant of the same function was computed from, at any remove. */
function originsOf(read: ts.Expression, source: Source, depth = 0): AccessPath[] {
  const owner = ts.findAncestor(read, ts.isFunctionLikeDeclaration);
  const declaration = ts.isIdentifier(read) && depth < 8 ? symbolOf(read, source)?.valueDeclaration : undefined;
  const variable =
    declaration?.path === source.file.path
      ? ts.findAncestor(
          declaration.resolve(source.project),
          (node) => !ts.isBindingElement(node) && !ts.isBindingPattern(node),
        )
      : undefined;
  const isOwn = variable && ts.isVariableDeclaration(variable) && owner && within(variable, owner);
  const value = isOwn ? variable.initializer : undefined;
  // An alias is followed to its very field, by its path.
  if (!value || (pathOf(value) && expand([read.getText()], read).aliases.length > 0))
    return value ? originsOf(rootOf(value), source, depth + 1) : [];
  return readsIn(value).flatMap(({ node, path }) => [expand(path, node).path, ...originsOf(node, source, depth + 1)]);
}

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

const assurancesOf = memoized((check: Check, source: Source): Assurance[] => {
  return flatten(check).flatMap((part): Assurance[] => {
    if (part.kind === "guard") return rejected(part.statement.expression, true, source);
    if (part.kind === "cases") return ofCases(part);
    // A variable that a check would have set is not to be trusted once the check has failed.
    if (part.kind === "work") return canFail(check) ? writtenIn(part.statement) : [];
    if (part.kind === "branch") {
      const [exitsIfSo, exitsIfNot] = part.blocks.map((block) => block.some(({ kind }) => kind === "exit"));
      return exitsIfSo || exitsIfNot ? rejected(part.statement.expression, exitsIfSo === true, source) : [];
    }
    if (part.kind !== "delegate") return [];
    // A field handed to a validator is checked by it. A whole object only has some of its fields checked.
    const [subject] = part.call.arguments;
    if (subject && /^(assert|invariant)$/.test(calleeName(part.call) ?? "")) return rejected(subject, false, source);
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
function rejected(condition: ts.Expression, failsWhen: boolean, source: Source): Assurance[] {
  const node = bare(condition);
  const operator = operatorOf(node) ?? "";
  if (ts.isPrefixUnaryExpression(node) && operator === "!") return rejected(node.operand, !failsWhen, source);
  if (ts.isCallExpression(node) && !receiverOf(node, "trim")) {
    const name = calleeName(node) ?? "";
    if (name === "has") return about(receiverOf(node, name), "shape");
    return /^is[A-Z]/.test(name) ? about(node.arguments[0], "shape") : [];
  }
  if (!ts.isBinaryExpression(node))
    return failsWhen
      ? []
      : isLength(node, source)
        ? about(node.expression, node.questionDotToken ? "shape" : "content")
        : about(node, "shape");

  const { left, right } = node;
  if (operator === "&&" || operator === "||") {
    // In `a && b`, `a` says when the check applies, and `b` is the check.
    const eitherFails = (operator === "||") === failsWhen;
    return [...(eitherFails ? rejected(left, failsWhen, source) : []), ...rejected(right, failsWhen, source)];
  }
  if (operator === "instanceof" || operator === "in") return about(operator === "in" ? right : left, "shape");
  return [
    ...compared(left, operator, right, failsWhen, source),
    ...compared(right, MIRRORED[operator] ?? operator, left, failsWhen, source),
  ];
}

const MIRRORED: Readonly<Record<string, string>> = { "<": ">", ">": "<", "<=": ">=", ">=": "<=" };

function compared(
  subject: ts.Expression,
  operator: string,
  other: ts.Expression,
  failsWhen: boolean,
  source: Source,
): Assurance[] {
  const node = bare(subject);
  if (ts.isTypeOfExpression(node)) return about(node.expression, "shape");
  const failsIfEqual = operator.startsWith("==") === failsWhen;
  const isBlank = absentLiteral(other) !== undefined || (ts.isStringLiteralLikeNode(other) && other.text === "");
  if (/^[!=]=/.test(operator) && isBlank) return failsIfEqual ? about(node, "shape") : [];
  if (!isLength(node, source)) return [];
  const isEmptiness = other.getText() === "0" || (operator === "<" && other.getText() === "1");
  // An upper bound is there to keep later checks off huge input.
  const isUpperBound = operator.startsWith(failsWhen ? ">" : "<");
  return about(
    node.expression,
    (isUpperBound && !isEmptiness) || node.questionDotToken ? "shape" : isEmptiness ? "content" : "length",
  );
}

/** That of a string or a collection. A file's `size` is a field like any other. */
function isLength(node: ts.Expression, { checker }: Source): node is ts.PropertyAccessExpression {
  if (!ts.isPropertyAccessExpression(node) || !/^(length|size)$/.test(node.name.text)) return false;
  const type = checker.getTypeAtLocation(node.expression).getNonNullableType();
  if (isUnchecked(type)) return node.name.text === "length";
  const holdsItems = (member: Type): boolean =>
    ["indexOf", "has"].some((name) => member.getApparentType().getProperty(name));
  return membersOf(type).some(holdsItems);
}

/** `name.trim()` is about `name`, and `day.getTime()` about `day`. */
function about(expression: ts.Expression | undefined, of: Assurance["of"]): Assurance[] {
  const node = expression && bare(expression);
  const inner = node && (receiverOf(node, "trim") ?? receiverOf(node, "getTime"));
  if (inner) return about(inner, of);
  const path = node && resolved(node);
  return path ? [{ path, of }] : [];
}
