import * as ts from "typescript/ast";
import { packageOf } from "../../analysis/library-types.ts";
import { runtimeCallee } from "../../analysis/runtime-names.ts";
import { hasModifier, withoutParentheses } from "../../analysis/syntax.ts";
import { absentsIn, hasNullChecks, isUnchecked, membersOf, symbolOf } from "../../analysis/type-facts.ts";
import type { Source } from "../../project/workspace.ts";

const MAX_HOPS = 4;

/** Whether the value may be `undefined` though its type here does not say so. Testing such a value is no mistake. */
export function mayBeMissing(expression: ts.Expression, source: Source, hops = 0): boolean {
  const { checker, project } = source;
  const node = withoutParentheses(expression);
  if (hops > MAX_HOPS || ts.isAssertionExpression(node) || ts.isNonNullExpression(node)) return true;
  if (ts.isAwaitExpression(node)) return mayBeMissing(node.expression, source, hops);
  if (ts.isCallExpression(node))
    return (
      !hasNullChecks(source) &&
      !packageOf(checker.getResolvedSignature(node).declaration?.path) &&
      !runtimeCallee(node, source)
    );
  if (!hasNullChecks(source)) return true;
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
  if (ts.isBindingElement(declaration)) return isLookedUp(declaration, source);
  if (ts.isPropertyDeclaration(declaration))
    return (
      declaration.postfixToken?.kind === ts.SyntaxKind.ExclamationToken ||
      (!declaration.initializer && hasModifier(declaration, ts.SyntaxKind.StaticKeyword))
    );
  if (!ts.isVariableDeclaration(declaration) || ts.isForOfStatement(declaration.parent.parent)) return false;
  if (declaration.initializer) return mayBeMissing(declaration.initializer, source, hops + 1);
  return !hasModifier(declaration.parent.parent, ts.SyntaxKind.DeclareKeyword);
}

/** `const [first] = list` and `const { [id]: found } = byId`. */
function isLookedUp({ parent, propertyName, name, initializer }: ts.BindingElement, { checker }: Source): boolean {
  if (initializer) return false;
  const whole = checker.getTypeAtLocation(parent);
  if (ts.isArrayBindingPattern(parent)) return !whole.isTupleType();
  const key = propertyName ?? name;
  return !key || !ts.isIdentifier(key) || !whole.getProperty(key.text);
}
