import * as ts from "typescript/ast";
import { bare, isConst } from "../analysis/syntax.ts";
import { declarationOf } from "../analysis/type-facts.ts";
import type { Source } from "../project/workspace.ts";

const MAX_NAMES_FOLLOWED = 10;

/** The expression that a name was given, through any number of constants. Any other expression is itself. */
export function definitionOf(expression: ts.Expression, source: Source, depth = 0): ts.Expression {
  const node = bare(expression);
  const name = ts.isPropertyAccessExpression(node) ? node.name : node;
  const declaration = ts.isIdentifier(name) && depth < MAX_NAMES_FOLLOWED ? declarationOf(name, source) : undefined;
  const holds =
    declaration &&
    (ts.isPropertyAssignment(declaration) || (ts.isVariableDeclaration(declaration) && isConst(declaration)));
  return holds && declaration.initializer ? definitionOf(declaration.initializer, source, depth + 1) : node;
}
