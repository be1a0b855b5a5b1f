import * as ts from "typescript/ast";
import type { Source } from "../project/workspace.ts";
import { isSurelyPresent } from "./presence.ts";
import { calleeName, isFunctionValue, walk } from "./syntax.ts";
import { isBuiltIn, isErrorInstance } from "./type-facts.ts";

const NEVER_THROWS =
  /^(is[A-Z]\w*|has|get|getTime|includes|indexOf|startsWith|endsWith|trim\w*|to(Lower|Upper)Case|test|slice|split|join|some|every|filter|forEach|entries|keys|values|abs|min|max|floor|round|parse(Int|Float)|Number|String|Boolean|Set)$/;
const MAX_DEPTH = 3;

/** Whether running the node may throw, other than by a `throw` of its own. What cannot be seen may. */
export function mayCrash(root: ts.Node, source: Source, skipped: ReadonlySet<ts.Node> = new Set(), depth = 0): boolean {
  const isUnsure = (node: ts.Expression | undefined): boolean => !node || !isSurelyPresent(node, source);
  let found = false;
  walk(root, (node) => {
    const isDeferred =
      ts.isFunctionLikeDeclaration(node) && !(isFunctionValue(node) && ts.isCallExpression(node.parent));
    const isCaught = ts.isTryStatement(node.parent) && node.parent.tryBlock === node && node.parent.catchClause;
    if (found || isDeferred || isCaught || skipped.has(node) || ts.isPartOfTypeNode(node)) return "skip";
    if (ts.isAccessExpression(node)) found = !ts.isOptionalChain(node) && isUnsure(node.expression);
    else if (ts.isForOfStatement(node) || ts.isSpreadElement(node)) found = isUnsure(node.expression);
    else if (ts.isVariableDeclaration(node) && !ts.isIdentifier(node.name))
      found = !ts.isForOfStatement(node.parent.parent) && isUnsure(node.initializer);
    else if (ts.isBinaryExpression(node))
      found = node.operatorToken.kind === ts.SyntaxKind.InKeyword && isUnsure(node.right);
    else if (ts.isCallOrNewExpression(node)) found = callMayThrow(node, source, depth);
    else
      found =
        ts.isAwaitExpression(node) || ts.isTaggedTemplateExpression(node) || (depth > 0 && ts.isThrowStatement(node));
    return undefined;
  });
  return found;
}

function callMayThrow(call: ts.CallExpression | ts.NewExpression, source: Source, depth: number): boolean {
  const { checker, project } = source;
  if (ts.isNewExpression(call) && isErrorInstance(checker.getTypeAtLocation(call))) return false;
  const callee = checker.getResolvedSignature(call).declaration?.resolve(project);
  if (!callee) return true;
  if (isBuiltIn(callee, source)) {
    const takesObject = call.expression.getText().startsWith("Object.");
    const isRisky = (argument: ts.Expression): boolean =>
      takesObject
        ? !isSurelyPresent(argument, source)
        : !isFunctionValue(argument) && checker.getTypeAtLocation(argument).getCallSignatures().length > 0;
    return !NEVER_THROWS.test(calleeName(call) ?? "") || (call.arguments ?? []).some(isRisky);
  }
  if (!ts.isFunctionLikeDeclaration(callee) || !callee.body || depth >= MAX_DEPTH) return true;
  // The body trusts its parameters' types, which an unchecked argument need not have.
  const isTrusted = (argument: ts.Expression, place: number): boolean =>
    callee.parameters[place]?.type?.getText() === "unknown" || isSurelyPresent(argument, source);
  return !(call.arguments ?? []).every(isTrusted) || mayCrash(callee.body, source, new Set(), depth + 1);
}
