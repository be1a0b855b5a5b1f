import * as ts from "typescript/ast";
import { memoized } from "../analysis/memoized.ts";
import { usesOf } from "../analysis/syntax.ts";
import type { Draft, NewImport } from "./draft.ts";
import { capitalized, freshName, takenIn } from "./names.ts";

export interface Wanted {
  readonly name: string;
  readonly typeOnly?: boolean;
}

export function specifierOf(declaration: ts.ImportDeclaration): string {
  return ts.isStringLiteral(declaration.moduleSpecifier) ? declaration.moduleSpecifier.text : "";
}

export function elementsOf(declaration: ts.ImportDeclaration): readonly ts.ImportSpecifier[] {
  const bindings = declaration.importClause?.namedBindings;
  return bindings && ts.isNamedImports(bindings) ? bindings.elements : [];
}

/** Imports the names, and gives what each is called in this file. */
export function importNames(
  draft: Draft,
  file: ts.SourceFile,
  from: Pick<NewImport, "specifier" | "present" | "isNeededBy">,
  wanted: readonly Wanted[],
): string[] {
  return wanted.map(({ name, typeOnly = false }) => {
    const existing = from.present
      .filter((declaration) => typeOnly || !importsOnlyTypes(declaration))
      .flatMap(elementsOf)
      .find((e) => (e.propertyName ?? e.name).text === name && (typeOnly || !e.isTypeOnly) && !isShadowed(e.name));
    if (existing) return existing.name.text;
    const local = freshName(takenIn(file), name, /^[a-z]/.test(name) ? `fp${capitalized(name)}` : `Fp${name}`);
    draft.addImport(file, { ...from, name, local, isType: typeOnly });
    return local;
  });
}

export function importsOnlyTypes({ importClause }: ts.ImportDeclaration): boolean {
  return importClause !== undefined && ts.isTypeOnlyImportDeclaration(importClause);
}

export const isShadowed = memoized((imported: ts.Identifier): boolean => {
  const declares = (use: ts.Identifier): boolean => {
    const { parent } = use;
    const isDeclaration =
      ts.isVariableOrParameterDeclaration(parent) ||
      ts.isBindingElement(parent) ||
      ts.isFunctionDeclaration(parent) ||
      ts.isClassDeclaration(parent);
    return isDeclaration && parent.name === use;
  };
  return usesOf(imported.text, imported.getSourceFile()).some(declares);
});
