import * as ts from "typescript/ast";
import { TypeFlags, type Type } from "typescript/sync";
import {
  absentLiteral,
  isConst,
  operatorOf,
  receiverOf,
  suspends,
  usesOf,
  withParentheses,
  type Absent,
} from "../../compiler/syntax.ts";
import { absentsIn, hasNullChecks, isFromRuntime, isUnchecked, membersOf } from "../../compiler/type-facts.ts";
import type { Source } from "../../compiler/workspace.ts";
import { commentsIn } from "../../edits/comments.ts";
import type { Caller, OptionIdiom } from "../../targets/plans.ts";
import { nodeOf, type FoundCaller } from "../signature/callers.ts";

export function ignoresResult(caller: Caller): boolean {
  const { parent } = withParentheses(nodeOf(caller));
  return caller.kind !== "callback" && (ts.isExpressionStatement(parent) || ts.isVoidExpression(parent));
}

function isCondition(node: ts.Node): boolean {
  const value = withParentheses(node);
  const { parent } = value;
  if (ts.isConditionalExpression(parent)) return parent.condition === value;
  if (ts.isIfStatement(parent) || ts.isWhileStatement(parent) || operatorOf(parent) === "!") return true;
  return (operatorOf(parent) === "&&" || operatorOf(parent) === "||") && isCondition(parent);
}

/** Whether the caller could behave differently for `null` than for `undefined`. */
export function tellsAbsentsApart({ caller, source }: FoundCaller): boolean {
  if (ignoresResult(caller)) return false;
  if (caller.kind !== "result") return true;
  const { parent } = withParentheses(caller.result);
  if (!ts.isVariableDeclaration(parent) || !ts.isIdentifier(parent.name)) return !treatsAbsentsAlike(caller.result);
  const scope = parent.parent.parent.parent;
  if (!isConst(parent) || ts.isSourceFile(scope)) return true;
  const isNarrowed = (use: ts.Node): boolean =>
    hasNullChecks(source) && absentsIn(source.checker.getTypeAtLocation(use)).length === 0;
  return usesOf(parent.name.text, scope).some(
    (use) => use !== parent.name && !treatsAbsentsAlike(use) && !isNarrowed(use),
  );
}

function treatsAbsentsAlike(node: ts.Node): boolean {
  const value = withParentheses(node);
  const { parent } = value;
  if (isCondition(value) || (ts.isAccessExpression(parent) && parent.expression === value)) return true;
  if (!ts.isBinaryExpression(parent)) return false;
  const operator = operatorOf(parent);
  return operator === "==" || operator === "!=" || (parent.left === value && (operator === "??" || operator === "||"));
}

/** The Option method that does exactly what the caller does with the result, if there is one. */
export function idiomOf({ caller, source }: FoundCaller, absent: Absent, payload: Type): OptionIdiom | undefined {
  if (caller.kind !== "result" || caller.mayBeSkipped) return undefined;
  const idiom =
    liftedIdiom(caller.result, source) ??
    fallbackIdiom(caller.result, source) ??
    testIdiom(caller.result, absent, payload, source);
  const kept = idiom?.kind === "fallback" ? [caller.result, idiom.fallback] : [caller.result];
  return idiom && commentsIn(idiom.whole, kept).length === 0 ? idiom : undefined;
}

function liftedIdiom(result: ts.Expression, source: Source): OptionIdiom | undefined {
  const whole = result.parent;
  const lifts = ts.isCallExpression(whole) && receiverOf(whole, "fromNullable") && ts.isReturnStatement(whole.parent);
  return lifts && isFromRuntime(source.checker.getTypeAtLocation(whole), source)
    ? { kind: "lifted", whole, result }
    : undefined;
}

function fallbackIdiom(result: ts.Expression, source: Source): OptionIdiom | undefined {
  const value = withParentheses(result);
  const access =
    ts.isPropertyAccessExpression(value.parent) && value.parent.questionDotToken ? value.parent : undefined;
  const whole = (access ?? value).parent;
  if (
    !ts.isBinaryExpression(whole) ||
    operatorOf(whole) !== "??" ||
    whole.left !== (access ?? value) ||
    suspends(whole.right)
  )
    return undefined;
  if (!access) return { kind: "fallback", whole, result, fallback: whole.right };
  // `??` would also replace a field that is itself absent, which `map` keeps.
  const field = source.checker
    .getTypeAtLocation(result)
    .getNonNullableType()
    .getApparentType()
    .getProperty(access.name.text);
  const type = field && source.checker.getTypeOfSymbol(field);
  if (!type || !hasNullChecks(source) || absentsIn(type).length > 0) return undefined;
  if (membersOf(type).some((member) => isUnchecked(member) || member.flags & TypeFlags.Instantiable)) return undefined;
  return { kind: "fallback", whole, result, fallback: whole.right, property: access.name.text };
}

function testIdiom(result: ts.Expression, absent: Absent, payload: Type, { checker }: Source): OptionIdiom | undefined {
  const value = withParentheses(result);
  const whole = value.parent;
  const operator = operatorOf(whole) ?? "";
  if (ts.isBinaryExpression(whole) && /^[!=]==?$/.test(operator)) {
    const other = absentLiteral(whole.left === value ? whole.right : whole.left);
    const isExact = other !== undefined && (operator.length === 2 || other === absent);
    return isExact ? { kind: "test", whole, result, isPresent: operator.startsWith("!") } : undefined;
  }
  // Truthiness is presence only if no payload is falsy. `{}` and the like admit 0 and "".
  const admits = (type: Type): boolean => checker.isTypeAssignableTo(type, payload);
  const isObject = membersOf(payload).every((type) => type.flags & TypeFlags.Object);
  if (
    !isCondition(value) ||
    !isObject ||
    [checker.getStringType(), checker.getNumberType(), checker.getBooleanType()].some(admits)
  )
    return undefined;
  const isNegated = ts.isPrefixUnaryExpression(whole);
  return { kind: "test", whole: isNegated ? whole : result, result, isPresent: !isNegated };
}
