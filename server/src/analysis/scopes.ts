import * as ts from "typescript/ast";
import { collect } from "./syntax.ts";

/** The variables that a name or a pattern declares. */
export function boundNames(name: ts.BindingName | undefined): ts.Identifier[] {
  if (!name || ts.isIdentifier(name)) return name ? [name] : [];
  return [...name.elements].flatMap((element) => (ts.isBindingElement(element) ? boundNames(element.name) : []));
}

/** The names that a statement adds to its block. */
export function declaredNames(statement: ts.Statement): ts.Identifier[] {
  if (ts.isVariableStatement(statement))
    return statement.declarationList.declarations.flatMap(({ name }) => boundNames(name));
  const name = ts.isDeclarationStatement(statement) ? ts.getNameOfDeclaration(statement) : undefined;
  return name && ts.isIdentifier(name) ? [name] : [];
}

export function declaresVar(root: ts.Node): boolean {
  return collect(root, ts.isVariableDeclarationList).some((list) => !(list.flags & ts.NodeFlags.BlockScoped));
}

/** The list that a statement stands in. The lone body of an `if` or a loop has none. */
export function siblingsOf({ parent }: ts.Node): readonly ts.Statement[] | undefined {
  const holdsList =
    ts.isBlock(parent) || ts.isSourceFile(parent) || ts.isModuleBlock(parent) || ts.isCaseOrDefaultClause(parent);
  return holdsList ? parent.statements : undefined;
}
