import * as ts from "typescript/ast";
import { SymbolFlags, TypeFlags, type Symbol, type Type } from "typescript/sync";
import type { Source } from "../project/workspace.ts";
import { pathOf, rootOf, samePath } from "./access-path.ts";
import { mayComplete, mayGiveNothing } from "./control-flow.ts";
import { hasEffectBetween } from "./effects.ts";
import { keepsItsValue } from "./evaluation-order.ts";
import { resultsOf } from "./lambdas.ts";
import { contentsOf } from "./library-types.ts";
import { functionBehind } from "./receivers.ts";
import { siblingsOf } from "./scopes.ts";
import { inputOf, type Step } from "./steps.ts";
import {
  absentLiteral,
  bare,
  calleeName,
  isConst,
  isFunctionValue,
  operatorOf,
  usesOf,
  withoutParentheses,
  writeTarget,
} from "./syntax.ts";
import {
  absentsIn,
  callsBuiltIn,
  declarationOf,
  hasNullChecks,
  isBuiltIn,
  isUnchecked,
  membersOf,
  symbolOf,
} from "./type-facts.ts";
import { fixedValueOf } from "./variables.ts";

const MAX_DEPTH = 6;

/** Whether the value cannot be `null` or `undefined`, by a type that can be trusted. */
export function isSurelyPresent(node: ts.Expression, source: Source): boolean {
  const type = source.checker.getTypeAtLocation(node);
  // A function that is said never to miss may be passing on an unchecked `rows[0]`.
  const isTrusted = !ts.isCallExpression(node) || callsBuiltIn(node, source);
  return (
    isTrusted &&
    hasNullChecks(source) &&
    !isUnchecked(type) &&
    absentsIn(type).length === 0 &&
    !mayBeStray(node, source)
  );
}

/** Whether the node reads a declared field that is never absent. A `?.` before it does not count against it. */
export function isDeclaredPresent(node: ts.Expression, source: Source): boolean {
  const field = ts.isPropertyAccessExpression(node) ? source.checker.getSymbolAtLocation(node.name) : undefined;
  const type = field && field.flags & SymbolFlags.PropertyOrAccessor && source.checker.getTypeOfSymbol(field);
  if (!type || !hasNullChecks(source) || absentsIn(type).length > 0) return false;
  return !membersOf(type).some((member) => isUnchecked(member) || member.flags & TypeFlags.Instantiable);
}

/** Present by its very syntax. */
export function isEvidentValue(node: ts.Expression): boolean {
  if (ts.isBinaryExpression(node)) return !/^(&&|\|\||\?\?|,|=|&&=|\|\|=|\?\?=)$/.test(operatorOf(node) ?? "");
  return [
    ts.isLiteralExpression,
    ts.isTemplateExpression,
    ts.isBooleanLiteral,
    ts.isObjectLiteralExpression,
    ts.isArrayLiteralExpression,
    ts.isNewExpression,
    ts.isPrefixUnaryExpression,
  ].some((test) => test(node));
}

/**
 * Whether a value of a nullable type shows signs that it may also be a stray `undefined`, as `rows[0]` may, or the result
 * of a function that falls off its end when its `switch` meets a value that the types rule out.
 */
export function mayBeStray(
  expression: ts.Expression,
  source: Source,
  depth = 0,
  followed = new Set<ts.Node>(),
): boolean {
  const node = withoutParentheses(expression);
  const doubt = (inner: ts.Expression): boolean => depth > MAX_DEPTH || mayBeStray(inner, source, depth + 1, followed);
  if (isEvidentValue(node)) return false;
  if (ts.isCallExpression(node)) {
    const fn = functionBehind(node.expression, source);
    if (!fn?.body || fn.asteriskToken || followed.has(fn)) return false;
    followed.add(fn);
    return mayGiveNothing(fn.body) || resultsOf(fn).some((result) => mayBeStray(result, source, 0, followed));
  }
  if (ts.isAwaitExpression(node) || ts.isSatisfiesExpression(node)) return doubt(node.expression);
  if (ts.isAssertionExpression(node)) return !isEvidentValue(withoutParentheses(node.expression));
  if (ts.isConditionalExpression(node)) return doubt(node.whenTrue) || doubt(node.whenFalse);
  if (ts.isBinaryExpression(node)) return doubt(node.right) || (operatorOf(node) === "&&" && doubt(node.left));
  if (ts.isPropertyAccessExpression(node)) {
    const field = fieldOf(node.expression, node.name.text, source);
    const getter =
      field?.flags === SymbolFlags.GetAccessor ? field.valueDeclaration?.resolve(source.project) : undefined;
    return !field || (!!getter && ts.isGetAccessorDeclaration(getter) && resultsOf(getter).some(doubt));
  }
  if (!ts.isIdentifier(node)) return ts.isElementAccessExpression(node) || ts.isNonNullExpression(node);
  const declaration = declarationOf(node, source);
  if (declaration && ts.isBindingElement(declaration)) {
    const key = declaration.propertyName ?? declaration.name;
    const isField = ts.isObjectBindingPattern(declaration.parent) && key && ts.isIdentifier(key);
    return !declaration.initializer && !(isField && fieldOf(declaration.parent, key.text, source));
  }
  if (!declaration || !ts.isVariableDeclaration(declaration) || ts.isForOfStatement(declaration.parent.parent))
    return false;
  if (followed.has(declaration)) return false;
  followed.add(declaration);
  const scope = ts.findAncestor(declaration, ts.isFunctionLikeDeclaration) ?? declaration.getSourceFile();
  const assigned = (isConst(declaration) ? [] : usesOf(node.text, scope)).flatMap(({ parent }) =>
    ts.isBinaryExpression(parent) && writeTarget(parent)?.getText() === node.text ? [parent.right] : [],
  );
  return !declaration.initializer || [declaration.initializer, ...assigned].some(doubt);
}

function fieldOf(owner: ts.Node, name: string, { checker }: Source): Symbol | undefined {
  return checker.getTypeAtLocation(owner).getNonNullableType().getApparentType().getProperty(name);
}

/** Built-ins that hand on a value which they were given. */
const PASSES_ON =
  /^(reduce|reduceRight|parse|stringify|get|call|apply|freeze|structuredClone|resolve|then|catch|race|any)$/;

/**
 * Whether the code itself shows the value to be neither `null` nor `undefined`. A type does not: a field, a parameter or
 * a result that is typed `string` may have been given `rows[0]`.
 */
export function isCertainlyPresent(expression: ts.Expression, source: Source, depth = 0): boolean {
  const node = bare(expression);
  const isCertain = (inner: ts.Expression): boolean =>
    depth < MAX_DEPTH && isCertainlyPresent(inner, source, depth + 1);
  if (isEvidentValue(node) || ts.isThisExpression(node) || isFunctionValue(node) || ts.isTypeOfExpression(node))
    return true;
  if (ts.isAwaitExpression(node))
    return ts.isCallExpression(node.expression) && gives(node.expression, isCertain, source);
  if (ts.isConditionalExpression(node)) return isCertain(node.whenTrue) && isCertain(node.whenFalse);
  if (ts.isBinaryExpression(node))
    return isCertain(node.right) && (!operatorOf(node)?.startsWith("&&") || isCertain(node.left));
  if (ts.isCallExpression(node)) return gives(node, isCertain, source);
  if (absentLiteral(node) || !pathOf(node)) return false;
  if (isTestedPresent(node, source)) return true;
  const declaration = declarationOf(ts.isPropertyAccessExpression(node) ? node.name : node, source);
  if (!declaration || ts.isOptionalChain(node)) return false;
  if (ts.isEnumMember(declaration) || ts.isFunctionDeclaration(declaration) || ts.isClassDeclaration(declaration))
    return true;
  if (ts.isPropertyAccessExpression(node))
    return /^(length|size)$/.test(node.name.text) && isBuiltIn(declaration, source);
  const value = fixedValueOf(declaration, source);
  return !!value && isCertain(value);
}

function gives(call: ts.CallExpression, isCertain: (value: ts.Expression) => boolean, source: Source): boolean {
  if (ts.isOptionalChain(call)) return false;
  if (callsBuiltIn(call, source)) {
    const type = source.checker.getTypeAtLocation(call);
    const isPresent = hasNullChecks(source) && !isUnchecked(type) && absentsIn(type).length === 0;
    return isPresent && !type.getProperty("then") && !PASSES_ON.test(calleeName(call) ?? "");
  }
  // A method may be overridden.
  const fn = ts.isIdentifier(call.expression) ? functionBehind(call.expression, source) : undefined;
  return !!fn?.body && !mayGiveNothing(fn.body) && resultsOf(fn).every(isCertain);
}

/** Whether the read is reached only past a test of that very value, as in `if (!user) return; … user`. */
function isTestedPresent(read: ts.Expression, source: Source): boolean {
  const path = pathOf(read);
  const shows = (condition: ts.Expression, outcome: boolean): boolean => {
    const test = bare(condition);
    const operator = operatorOf(test) ?? "";
    if (ts.isPrefixUnaryExpression(test) && operator === "!") return shows(test.operand, !outcome);
    const isIt = (node: ts.Expression): boolean => samePath(pathOf(node), path) && staysTheSame(node, read, source);
    if (!ts.isBinaryExpression(test)) return outcome && isIt(test);
    const { left, right } = test;
    if (operator === "&&" || operator === "||")
      return (operator === "&&") === outcome && (shows(left, outcome) || shows(right, outcome));
    if (operator === "instanceof") return outcome && isIt(left);
    const isEqual = operator.startsWith("=") === outcome;
    if (!/^[!=]==?$/.test(operator)) return false;
    if (ts.isTypeOfExpression(left))
      return isEqual && !/undefined|object/.test(right.getText()) && ts.isStringLiteral(right) && isIt(left.expression);
    // Past `!== undefined`, its type must rule out `null`, which no index read gives unasked.
    const absent = absentLiteral(right);
    return !isEqual && (operator.length === 2 ? absent !== undefined : absent === "undefined") && isIt(left);
  };
  for (let node: ts.Node = read; !ts.isFunctionLikeDeclaration(node) && !ts.isSourceFile(node); node = node.parent) {
    const { parent } = node;
    if (
      ts.isIfStatement(parent) &&
      node !== parent.expression &&
      shows(parent.expression, node === parent.thenStatement)
    )
      return true;
    if (
      ts.isConditionalExpression(parent) &&
      node !== parent.condition &&
      shows(parent.condition, node === parent.whenTrue)
    )
      return true;
    const guards = (siblingsOf(node) ?? []).filter((one) => one.end <= node.pos).filter(ts.isIfStatement);
    if (guards.some(({ expression, thenStatement }) => shows(expression, false) && !mayComplete(thenStatement)))
      return true;
  }
  return false;
}

function staysTheSame(tested: ts.Expression, read: ts.Expression, source: Source): boolean {
  const [first, second] = [rootOf(tested), rootOf(read)];
  if (!ts.isThisExpression(first) && symbolOf(first, source) !== symbolOf(second, source)) return false;
  return (ts.isIdentifier(read) && keepsItsValue(read, source)) || !hasEffectBetween(tested, read, source);
}

/** `{}` and the like admit 0 and "". */
export function isAlwaysTruthy(payload: Type, { checker }: Source): boolean {
  const admits = (type: Type): boolean => checker.isTypeAssignableTo(type, payload);
  const isObject = (type: Type): boolean =>
    type.isIntersectionType() ? type.getTypes().every(isObject) : (type.flags & TypeFlags.Object) !== 0;
  const isWord = (type: Type): boolean => type.isStringLiteralType() && type.value !== "";
  return (
    membersOf(payload).every((type) => isObject(type) || isWord(type)) &&
    ![checker.getStringType(), checker.getNumberType(), checker.getBooleanType()].some(admits)
  );
}

/** `a ?? b`, and `a || b` where `a` is falsy only if it is absent. */
export function fallsBackOnAbsence(node: ts.BinaryExpression, source: Source): boolean {
  const isTruthy = (): boolean =>
    isAlwaysTruthy(source.checker.getTypeAtLocation(node.left).getNonNullableType(), source);
  return operatorOf(node) === "??" || (operatorOf(node) === "||" && isTruthy());
}

/** Whether the Option that a step works on may hold `null` or `undefined` as its value. */
export function mayHoldAbsent(step: Step, source: Source): boolean {
  const input = inputOf(step, source);
  const held = input && contentsOf(input, step.type, source).at(-1);
  return (
    !held ||
    !hasNullChecks(source) ||
    absentsIn(held).length > 0 ||
    membersOf(held).some((one) => mayHideAbsence(one, source))
  );
}

export function mayHideAbsence(type: Type, source: Source): boolean {
  if (isUnchecked(type)) return true;
  if (!(type.flags & TypeFlags.Instantiable)) return false;
  const bound = source.checker.getBaseConstraintOfType(type);
  return !bound || isUnchecked(bound) || absentsIn(bound).length > 0;
}
