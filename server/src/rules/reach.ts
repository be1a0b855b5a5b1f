import * as ts from "typescript/ast";
import type { Reach } from "../compiler/verify.ts";

/** Which files could notice if the type of the expression changed: others only if it can flow into an inferred type. */
export function reachOfExpression(node: ts.Node): Reach {
  const isSealed = (above: ts.Node): boolean =>
    above !== node &&
    ((ts.isFunctionLikeDeclaration(above) && (above.type !== undefined || ts.isConstructorDeclaration(above))) ||
      (ts.isVariableOrPropertyDeclaration(above) && above.type !== undefined) ||
      ts.isExpressionStatement(above));
  return ts.findAncestor(node, isSealed) ? "touched" : "project";
}
