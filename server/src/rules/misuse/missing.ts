import * as ts from "typescript/ast";
import { functionBehind, resultsOf } from "../../analysis/lambdas.ts";
import { packageOf } from "../../analysis/library-types.ts";
import { runtimeCallee } from "../../analysis/runtime-names.ts";
import { bare, calleeName, hasModifier, isFunctionValue, withoutParentheses } from "../../analysis/syntax.ts";
import {
  absentsIn,
  callsBuiltIn,
  declarationOf,
  hasNullChecks,
  isUnchecked,
  membersOf,
  symbolOf,
} from "../../analysis/type-facts.ts";
import { fixedValueOf } from "../../analysis/variables.ts";
import type { Source } from "../../project/workspace.ts";

const MAX_HOPS = 8;

/** Whether the value may be `undefined` though its type here does not say so. Testing such a value is no mistake. */
export function mayBeMissing(expression: ts.Expression, source: Source, hops = 0): boolean {
  const { checker, project } = source;
  const node = withoutParentheses(expression);
  if (hops > MAX_HOPS) return false;
  if (ts.isAssertionExpression(node) || ts.isNonNullExpression(node)) return true;
  if (ts.isAwaitExpression(node)) return mayBeMissing(node.expression, source, hops);
  if (ts.isOptionalChain(node)) return true;
  if (ts.isCallExpression(node)) return callMayGiveMissing(node, source, hops);
  if (!hasNullChecks(source)) return true;
  if (ts.isAccessExpression(node) && isCast(node.expression, source)) return true;
  if (ts.isConditionalExpression(node))
    return [node.whenTrue, node.whenFalse].some((one) => mayBeMissing(one, source, hops + 1));
  const name = ts.isPropertyAccessExpression(node)
    ? node.name
    : ts.isElementAccessExpression(node)
      ? node.argumentExpression
      : node;
  if (ts.isElementAccessExpression(node) && !ts.isStringLiteralLikeNode(name)) return true;
  if (!ts.isMemberName(name) && !ts.isStringLiteralLikeNode(name)) return false;
  const symbol = symbolOf(name, source);
  if (!symbol || symbol.name === "__index") return true;
  // An earlier test may have narrowed it, and then this one only repeats that.
  const declared = checker.getTypeOfSymbol(symbol);
  if (absentsIn(declared).length > 0 || membersOf(declared).some(isUnchecked)) return true;
  const declaration = symbol.valueDeclaration?.resolve(project);
  if (!declaration) return false;
  if (ts.isBindingElement(declaration)) {
    const { parent: owner } = declaration.parent;
    const whole = ts.isVariableDeclaration(owner) ? owner.initializer : undefined;
    return isLookedUp(declaration, source) || (!!whole && isCast(whole, source));
  }
  if (ts.isParameterDeclaration(declaration)) {
    const list = listBehind(declaration, source);
    return !!list && mayHoldMissing(list, source, hops + 1);
  }
  if (ts.isPropertyAssignment(declaration)) return mayBeMissing(declaration.initializer, source, hops + 1);
  if (ts.isPropertyDeclaration(declaration))
    return (
      declaration.postfixToken?.kind === ts.SyntaxKind.ExclamationToken ||
      (!declaration.initializer && (hasModifier(declaration, ts.SyntaxKind.StaticKeyword) || !checksFields(source)))
    );
  if (!ts.isVariableDeclaration(declaration) || ts.isForOfStatement(declaration.parent.parent)) return false;
  if (declaration.initializer) return mayBeMissing(declaration.initializer, source, hops + 1);
  return !hasModifier(declaration.parent.parent, ts.SyntaxKind.DeclareKeyword);
}

/** Whether the compiler makes sure that a constructor sets each field. */
function checksFields({ project }: Source): boolean {
  const { strictPropertyInitialization, strict } = project.program.getCompilerOptions();
  return strictPropertyInitialization ?? strict ?? true;
}

/** The same for the elements of a list. */
export function mayHoldMissing(expression: ts.Expression, source: Source, hops = 0): boolean {
  const node = withoutParentheses(expression);
  if (hops > MAX_HOPS) return false;
  if (!hasNullChecks(source) || ts.isAssertionExpression(node)) return true;
  if (ts.isArrayLiteralExpression(node))
    return node.elements.some((one) =>
      ts.isSpreadElement(one) ? mayHoldMissing(one.expression, source, hops + 1) : mayBeMissing(one, source, hops + 1),
    );
  if (ts.isCallExpression(node))
    return calleeName(node) === "map" && node.arguments.some((one) => mayGiveMissing(one, source, hops + 1));
  const value = fixedValueOf(declarationOf(node, source), source);
  return !!value && mayHoldMissing(value, source, hops + 1);
}

function callMayGiveMissing(call: ts.CallExpression, source: Source, hops: number): boolean {
  const { checker } = source;
  if (packageOf(checker.getResolvedSignature(call).declaration?.path) ?? runtimeCallee(call, source)) return false;
  // `useSelector((state) => state.byId[id])` gives what its argument gives.
  const functions = functionBehind(call.expression, source) ? [call.expression] : [call.expression, ...call.arguments];
  return !hasNullChecks(source) || functions.some((one) => mayGiveMissing(one, source, hops + 1));
}

/** The same for what a function gives. One that a call has made, as `createSelector` does, goes by that call's parts. */
export function mayGiveMissing(callback: ts.Expression, source: Source, hops = 0): boolean {
  const node = bare(callback);
  if (hops > MAX_HOPS) return false;
  const fn = functionBehind(node, source);
  if (fn) return resultsOf(fn).some((one) => mayBeMissing(one, source, hops + 1));
  if (!ts.isCallExpression(node)) {
    const value = ts.isIdentifier(node) ? fixedValueOf(declarationOf(node, source), source) : undefined;
    return !!value && mayGiveMissing(value, source, hops + 1);
  }
  const maker = functionBehind(node.expression, source);
  return (maker ? resultsOf(maker) : node.arguments.slice(-1)).some((one) => mayGiveMissing(one, source, hops + 1));
}

/** The type of what is read from such a value is only claimed. */
function isCast(expression: ts.Expression, source: Source): boolean {
  const node = withoutParentheses(expression);
  if (ts.isAccessExpression(node)) return isCast(node.expression, source);
  const value = ts.isIdentifier(node) ? fixedValueOf(declarationOf(node, source), source) : node;
  return !!value && ts.isAssertionExpression(withoutParentheses(value));
}

/** The `list` of `list.map((item) => …)`, for the parameter `item`. */
function listBehind(parameter: ts.ParameterDeclaration, source: Source): ts.Expression | undefined {
  const { parent: fn } = parameter;
  const call = isFunctionValue(fn) && fn.parameters[0] === parameter ? fn.parent : undefined;
  if (!call || !ts.isCallExpression(call) || !ts.isPropertyAccessExpression(call.expression)) return undefined;
  return callsBuiltIn(call, source) ? call.expression.expression : undefined;
}

/** `const [first] = list` and `const { [id]: found } = byId`. */
function isLookedUp({ parent, propertyName, name, initializer }: ts.BindingElement, { checker }: Source): boolean {
  if (initializer) return false;
  const whole = checker.getTypeAtLocation(parent);
  if (ts.isArrayBindingPattern(parent)) return !whole.isTupleType();
  const key = propertyName ?? name;
  return !key || !ts.isIdentifier(key) || !whole.getProperty(key.text);
}
