import * as ts from "typescript/ast";

/** Which files an edit can break: those that it touches, any in their projects, or the touched and those listed. */
export type Reach = "touched" | "project" | readonly string[];

/** Which files could notice if the type of the expression changed: others only if it can flow into an inferred type. */
export function reachOfExpression(node: ts.Node): Reach {
  const isSealed = (above: ts.Node): boolean =>
    above !== node &&
    ((ts.isFunctionLikeDeclaration(above) && (above.type !== undefined || ts.isConstructorDeclaration(above))) ||
      (ts.isVariableOrPropertyDeclaration(above) && above.type !== undefined) ||
      ts.isExpressionStatement(above));
  return ts.findAncestor(node, isSealed) ? "touched" : "project";
}
