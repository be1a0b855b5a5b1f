import * as ts from "typescript/ast";
import { isOwnSource } from "../project/paths.ts";
import type { Source } from "../project/workspace.ts";
import { readsIn } from "./access-path.ts";
import { leadsTo } from "./import-cycles.ts";
import { functionOf } from "./receivers.ts";
import { siblingsOf } from "./scopes.ts";
import { isBindingUse, usesOf, walk } from "./syntax.ts";
import { declarationOf } from "./type-facts.ts";

/** The first name in the expression that may not have its value yet if it is read at `place`, and not later. */
export function firstUnready(expression: ts.Node, place: ts.Node, source: Source): ts.Node | undefined {
  const scope = ts.findAncestor(place.parent, ts.isFunctionLikeDeclaration);
  return eagerNamesIn(expression).find((name) => {
    const declaration = declarationOf(name, source);
    const file = declaration?.getSourceFile().fileName;
    if (!declaration || !file) return false;
    if (file !== source.file.fileName)
      return !scope && isOwnSource(file) && leadsTo([file], source.file.fileName, source);
    if (ts.isFunctionDeclaration(declaration) || declaration.end <= place.pos) return false;
    // What the code around a function declares further down is there by the time that the function is called.
    const home = ts.findAncestor(declaration.parent, ts.isFunctionLikeDeclaration);
    return home === scope || (!!scope && ts.isCallOrNewExpression(scope.parent));
  });
}

function eagerNamesIn(root: ts.Node): ts.Node[] {
  const owners = new Set(readsIn(root).map(({ node }) => node as ts.Node));
  const found: ts.Node[] = [];
  walk(root, (node) => {
    if (isBindingUse(node) && owners.has(node)) found.push(node);
    return ts.isFunctionLikeDeclaration(node) ? "skip" : undefined;
  });
  return found;
}

/** A statement above a function's declaration that may call it, and so needs it hoisted. */
export function earlierUse(declaration: ts.FunctionDeclaration): ts.Node | undefined {
  const { name } = declaration;
  const siblings = siblingsOf(declaration) ?? [];
  const leading = new Set(name ? [name.text] : []);
  const mentions = (node: ts.Node): boolean => [...leading].some((word) => usesOf(word, node).length > 0);
  for (let size = 0; size !== leading.size;) {
    size = leading.size;
    for (const statement of siblings.filter(mentions))
      for (const declared of dormantNames(statement) ?? []) leading.add(declared);
  }
  return siblings.find((other) => other.end <= declaration.pos && !dormantNames(other) && mentions(other));
}

/** The names that a statement declares, if it runs none of its code. */
function dormantNames(statement: ts.Statement): string[] | undefined {
  if (ts.isExportDeclaration(statement) || ts.isTypeAliasDeclaration(statement)) return [];
  if (ts.isFunctionDeclaration(statement)) return [statement.name?.text ?? ""];
  if (!ts.isVariableStatement(statement)) return undefined;
  const { declarations } = statement.declarationList;
  return declarations.every((one) => functionOf(one)) ? declarations.map(({ name }) => name.getText()) : undefined;
}
