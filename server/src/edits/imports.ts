import * as ts from "typescript/ast";
import { usesOf } from "../analysis/syntax.ts";
import { commentsAt, endWithComments, startWithComments } from "./comments.ts";
import type { Draft } from "./draft.ts";
import { capitalized, freshName, namesIn } from "./names.ts";
import { quoted, styleOf } from "./style.ts";

export interface Wanted {
  readonly name: string;
  readonly typeOnly?: boolean;
}

export function specifierOf(declaration: ts.ImportDeclaration): string {
  return ts.isStringLiteral(declaration.moduleSpecifier) ? declaration.moduleSpecifier.text : "";
}

function elementsOf(declaration: ts.ImportDeclaration): readonly ts.ImportSpecifier[] {
  const bindings = declaration.importClause?.namedBindings;
  return bindings && ts.isNamedImports(bindings) ? bindings.elements : [];
}

/**
 * Imports the names, and gives what each is called in this file. `present` holds the file's imports that already lead
 * to that module, however they spell it.
 */
export function importNames(
  draft: Draft,
  file: ts.SourceFile,
  specifier: string,
  present: readonly ts.ImportDeclaration[],
  wanted: readonly Wanted[],
): string[] {
  const ofValues = present.filter((declaration) => !ts.isTypeOnlyImportDeclaration(declaration.importClause ?? file));
  const added: string[] = [];
  const names = wanted.map(({ name, typeOnly }) => {
    const existing = (typeOnly ? present : ofValues)
      .flatMap(elementsOf)
      .find((e) => (e.propertyName ?? e.name).text === name && (typeOnly || !e.isTypeOnly) && !isShadowed(e.name));
    if (existing) return existing.name.text;
    const local = freshName(
      file.text.includes(name) ? namesIn(file) : new Set(),
      name,
      /^[a-z]/.test(name) ? `fp${capitalized(name)}` : `Fp${name}`,
    );
    added.push(`${typeOnly ? "type " : ""}${name}${local === name ? "" : ` as ${local}`}`);
    return local;
  });
  if (added.length === 0) return names;
  const last = ofValues.flatMap(elementsOf).at(-1);
  const style = styleOf(file);
  if (last) draft.close(file, last.end, `, ${added.join(", ")}`);
  else addImportLine(draft, file, `import { ${added.join(", ")} } from ${quoted(specifier, style)}${style.semicolon}`);
  return names;
}

export function isShadowed(imported: ts.Identifier): boolean {
  // A name that is followed by a dot is not being declared, and most uses of an import are.
  const others = imported
    .getSourceFile()
    .text.split(imported.text)
    .slice(1)
    .filter((rest) => !/^[.\w]/.test(rest));
  return (
    others.length > 1 &&
    usesOf(imported.text, imported.getSourceFile()).some((use) => {
      const { parent } = use;
      const declares =
        ts.isVariableOrParameterDeclaration(parent) ||
        ts.isBindingElement(parent) ||
        ts.isFunctionDeclaration(parent) ||
        ts.isClassDeclaration(parent);
      return declares && parent.name === use;
    })
  );
}

/**
 * The line goes above the project's own imports. In an import cycle, one of those may call back into this file before
 * the imports below it have loaded.
 */
export function addImportLine(draft: Draft, file: ts.SourceFile, line: string): void {
  const { eol } = styleOf(file);
  // Compiled to CommonJS, an import below other code loads after that code has run.
  const code = file.statements.findIndex((node) => !ts.isAnyImportSyntax(node) && !isDirective(node));
  const opening = file.statements.slice(0, code < 0 ? undefined : code);
  const imports = opening.filter(ts.isImportDeclaration);
  const own = imports.findIndex((declaration) => /^(\.|[@~#]\/|#|src\/)/.test(specifierOf(declaration)));
  const next = imports[own];
  const previous = opening.at(-1);
  if (next) draft.open(file, own === 0 ? startBelowHeader(next) : startWithComments(next), line + eol);
  else if (previous) {
    const end = endWithComments(previous);
    const gap = imports.length > 0 ? "" : eol;
    draft.close(file, end, eol + gap + line + (/^\s*\n\s*\n/.test(file.text.slice(end, end + 10)) ? "" : gap));
  } else draft.open(file, startBelowHeader(file.statements[0] ?? file.endOfFileToken), line + eol + eol);
}

/** `"use client"` and the like must stay first. */
function isDirective(node: ts.Node): boolean {
  return ts.isExpressionStatement(node) && ts.isStringLiteral(node.expression);
}

const FILE_HEADER =
  /^\/\/\/\s*<|@(ts-nocheck|ts-check|jsx|flow|license|file|module|packageDocumentation|\w+-environment)|(es|ox)lint-disable(?!-next)|copyright|SPDX/i;

/** Where a statement starts, with the comments that are about it but below those that are about the file. */
export function startBelowHeader(statement: ts.Node): number {
  const { text } = statement.getSourceFile();
  let start = statement.getStart();
  for (const comment of commentsAt(text, statement.pos).toReversed()) {
    const detached = /\n\s*\n/.test(text.slice(comment.end, start));
    const aboutImport = !ts.isImportDeclaration(statement) || /@ts-|-next-line|-ignore/.test(comment.text);
    if (detached || !aboutImport || FILE_HEADER.test(comment.text)) break;
    start = comment.start;
  }
  return start;
}
