import * as ts from "typescript/ast";
import type { Source } from "../project/workspace.ts";
import { isConst, isReassigned, usesOf } from "./syntax.ts";
import { isBuiltIn } from "./type-facts.ts";

/** Whether the variable or parameter holds its first value for good. */
export function isFixedVariable(declaration: ts.Node, source: Source): boolean {
  if (!ts.isVariableOrParameterDeclaration(declaration) && !ts.isBindingElement(declaration)) return true;
  if (isConst(declaration) || isBuiltIn(declaration, source)) return true;
  if (ts.isVariableDeclaration(declaration) && !declaration.initializer) return false;
  const name = declaration.name?.getText() ?? "";
  const scope = ts.findAncestor(declaration, ts.isFunctionLikeDeclaration) ?? declaration.getSourceFile();
  const isSecondVar = ({ parent }: ts.Node): boolean =>
    parent !== declaration &&
    ts.isVariableDeclaration(parent) &&
    parent.name.getText() === name &&
    !(ts.getCombinedNodeFlags(parent) & ts.NodeFlags.BlockScoped);
  return !isReassigned(name, scope) && !usesOf(name, scope).some(isSecondVar);
}

/** The value that a variable is declared with, if it never gets another. */
export function fixedValueOf(declaration: ts.Node | undefined, source: Source): ts.Expression | undefined {
  const isFixed = declaration && ts.isVariableDeclaration(declaration) && isFixedVariable(declaration, source);
  return isFixed ? declaration.initializer : undefined;
}
