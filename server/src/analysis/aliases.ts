import * as ts from "typescript/ast";
import { pathOf, stepOfName, type AccessPath } from "./access-path.ts";
import { memoized } from "./memoized.ts";
import { hasModifier, isConst } from "./syntax.ts";

/** `const player = state.player` or `const { player } = state`. */
export interface Alias {
  readonly name: string;
  readonly declaration: ts.VariableDeclaration | ts.BindingElement;
  readonly statement: ts.VariableStatement;
  readonly initializer: ts.Expression;
  readonly path: AccessPath;
}

export interface Expanded {
  readonly path: AccessPath;
  readonly aliases: readonly Alias[];
}

/** A path with the aliases at its start replaced by what they stand for. Syntax only: the plan checks the bindings. */
export function expand(path: AccessPath, at: ts.Node): Expanded {
  const alias = aliasNamed(path[0] ?? "", at);
  if (!alias) return { path, aliases: [] };
  const further = expand([...alias.path, ...path.slice(1)], alias.statement);
  return { path: further.path, aliases: [alias, ...further.aliases] };
}

function aliasNamed(name: string, at: ts.Node): Alias | undefined {
  for (let node = at; !ts.isSourceFile(node) && !ts.isFunctionLikeDeclaration(node); node = node.parent) {
    const block = node.parent;
    if (!ts.isBlock(block) && !ts.isSourceFile(block) && !ts.isCaseOrDefaultClause(block)) continue;
    const alias = aliasesIn(block).get(name);
    if (alias && alias.statement.end <= node.pos) return alias;
  }
  return undefined;
}

const aliasesIn = memoized(({ statements }: ts.Block | ts.SourceFile | ts.CaseOrDefaultClause): Map<string, Alias> => {
  const aliases = statements
    .filter(ts.isVariableStatement)
    .filter((statement) => !hasModifier(statement, ts.SyntaxKind.ExportKeyword))
    .flatMap((statement) => statement.declarationList.declarations.flatMap((one) => aliasesOf(one, statement)));
  return new Map(aliases.map((alias) => [alias.name, alias]));
});

function aliasesOf(declaration: ts.VariableDeclaration, statement: ts.VariableStatement): Alias[] {
  const { name, initializer } = declaration;
  const path = initializer && isConst(declaration) ? pathOf(initializer) : undefined;
  if (!path || !initializer) return [];
  if (ts.isIdentifier(name)) return [{ name: name.text, declaration, statement, initializer, path }];
  if (!ts.isObjectBindingPattern(name)) return [];
  return name.elements.flatMap((element) => {
    if (element.dotDotDotToken || element.initializer || !element.name || !ts.isIdentifier(element.name)) return [];
    const step = stepOfName(element.propertyName ?? element.name);
    return [{ name: element.name.text, declaration: element, statement, initializer, path: [...path, step] }];
  });
}
