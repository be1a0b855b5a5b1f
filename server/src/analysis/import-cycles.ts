// In an import cycle, a module may be called before its later imports have loaded.
import * as ts from "typescript/ast";
import { isOwnSource } from "../project/paths.ts";
import type { Source } from "../project/workspace.ts";
import { repositoryOf } from "./repository.ts";
import { declaredNames } from "./scopes.ts";
import { usesOf, type Span } from "./syntax.ts";

export function importedFile(specifier: ts.StringLiteralLikeNode, { project, workspace }: Source): string | undefined {
  return workspace.once(
    `${specifier.text} in ${specifier.getSourceFile().fileName} of ${project.id}`,
    () => project.program.getResolvedModuleFromModuleSpecifier(specifier)?.resolvedFileName,
  );
}

/** Whether loading one of the files leads, through imports of values, to the `goal`. */
export function leadsTo(files: readonly string[], goal: string, source: Source): boolean {
  const reached = new Set(files);
  for (const name of reached) {
    for (const specifier of source.project.program.getSourceFile(name)?.imports ?? []) {
      const { parent } = specifier;
      const isErased = ts.isImportDeclaration(parent) && ts.isTypeOnlyImportDeclaration(parent.importClause ?? parent);
      if (!ts.isStringLiteral(specifier) || isErased || ts.isCallExpression(parent)) continue;
      const next = importedFile(specifier, source);
      if (next === goal) return true;
      if (next && isOwnSource(next)) reached.add(next);
    }
  }
  return false;
}

const MAX_CALLERS_FOLLOWED = 20;

/**
 * Whether a module that these imports load may call the edited code while it loads. Only a function declaration can be
 * called before its module has run. Its callers are followed by name.
 */
export function mayCallAsTheyLoad(
  imports: readonly ts.ImportDeclaration[],
  edited: readonly Span[],
  source: Source,
): boolean {
  const { file, project } = source;
  const names = new Set(
    file.statements
      .filter(ts.isFunctionDeclaration)
      .filter(({ pos, end }) => edited.some((span) => pos <= span.start && span.end <= end))
      .flatMap(({ name }) => name?.text ?? []),
  );
  const loaded = (): string[] =>
    imports.flatMap(
      ({ moduleSpecifier }) => (ts.isStringLiteral(moduleSpecifier) && importedFile(moduleSpecifier, source)) || [],
    );
  const limit = names.size + MAX_CALLERS_FOLLOWED;
  for (const name of names) {
    const files = repositoryOf(source).mentioning(name);
    for (const other of files.length > MAX_CALLERS_FOLLOWED ? [] : files) {
      const tree = project.program.getSourceFile(other);
      for (const use of tree ? usesOf(name, tree) : []) {
        const statement = ts.findAncestor(use, ({ parent }) => parent === tree) as ts.Statement;
        const isDeferred = ts.findAncestor(
          use,
          (node) => ts.isFunctionLikeDeclaration(node) || ts.isPropertyDeclaration(node),
        );
        const isHome = other === file.fileName;
        if (isDeferred && names.size < limit && (!isHome || ts.isFunctionDeclaration(statement)))
          for (const { text } of declaredNames(statement)) names.add(text);
        const runs = !isDeferred && !isHome && ts.findAncestor(use, ts.isCallOrNewExpression);
        if (runs && (loaded().includes(other) || leadsTo(loaded(), other, source))) return true;
      }
    }
  }
  return false;
}
