import * as ts from "typescript/ast";
import type { Alias } from "../analysis/aliases.ts";
import { hasWord, usesOf, within } from "../analysis/syntax.ts";
import { commentsIn } from "./comments.ts";
import type { Draft } from "./draft.ts";
import { removalSpan } from "./layout.ts";

/** Removes variables or imported names, and with them any pattern or statement that they leave empty. */
export function removeDeclarations(draft: Draft, declarations: readonly ts.Node[]): void {
  const emptied: ts.Node[] = [];
  for (const list of new Set(declarations.map((declaration) => declaration.parent))) {
    const file = list.getSourceFile();
    const items: readonly ts.Node[] = ts.isVariableDeclarationList(list)
      ? list.declarations
      : (list as ts.BindingPattern).elements;
    const lastKept = items.findLast((item) => !declarations.includes(item));
    if (!lastKept) {
      if (ts.isVariableDeclarationList(list)) draft.replaceSpan(file, removalSpan(list.parent), "");
      else if (ts.isNamedImports(list)) removeNamedImports(draft, list.parent as ts.ImportClause);
      else emptied.push(list.parent);
      continue;
    }
    items.forEach((item, index) => {
      if (!declarations.includes(item)) return;
      const span =
        item.pos < lastKept.pos
          ? { start: item.getStart(), end: items[index + 1]?.getStart() ?? item.end }
          : { start: items[index - 1]?.end ?? item.pos, end: item.end };
      draft.replaceSpan(file, span, "");
    });
  }
  if (emptied.length > 0) removeDeclarations(draft, emptied);
}

/** Removes the aliases that are left with no use, once an edit has taken the uses that are gone. */
export function removeUnusedAliases(draft: Draft, aliases: readonly Alias[], isGone: (use: ts.Node) => boolean): void {
  const unused: Alias["declaration"][] = [];
  const removed: ts.Node[] = [];
  const distinct = new Map(aliases.map((alias) => [alias.declaration, alias]));
  // Last first, since an alias may be the only use of an earlier one.
  for (const { name, declaration, statement } of [...distinct.values()].toSorted(
    (a, b) => b.declaration.pos - a.declaration.pos,
  )) {
    const list = declaration.parent;
    const feedsRest = ts.isObjectBindingPattern(list) && list.elements.some((element) => element.dotDotDotToken);
    const remaining = usesOf(name, statement.parent).filter(
      (use) => !isGone(use) && ![declaration, ...removed].some((node) => within(use, node)),
    );
    draft.keepFor(remaining);
    if (feedsRest || remaining.length > 0 || commentsIn(statement).length > 0) continue;
    unused.push(declaration);
    const empties = ts.isObjectBindingPattern(list) && list.elements.every((element) => unused.includes(element));
    removed.push(empties ? list.parent : declaration);
  }
  removeDeclarations(draft, unused);
}

function removeNamedImports(draft: Draft, clause: ts.ImportClause): void {
  const span = clause.name ? { start: clause.name.end, end: clause.end } : removalSpan(clause.parent);
  draft.replaceSpan(clause.getSourceFile(), span, "");
}

/** Removes the imported names whose last use the edit has taken. Call it once all else is written. */
export function removeImportsLeftUnused(draft: Draft, file: ts.SourceFile): void {
  const written = draft.writtenIn(file);
  const isLeftUnused = ({ name }: ts.ImportSpecifier | ts.NamespaceImport): boolean => {
    const uses = hasWord(name.text, written) ? [] : usesOf(name.text, file).filter((use) => use !== name);
    const remaining = uses.filter((use) => !draft.replaces(use));
    if (remaining.length < uses.length) draft.keepFor(remaining);
    return uses.length > 0 && remaining.length === 0;
  };
  const imports = file.statements.filter(ts.isImportDeclaration).filter((one) => !draft.addsNameTo(one));
  for (const { importClause: clause } of imports) {
    const bindings = clause?.namedBindings;
    if (!clause || !bindings) continue;
    if (ts.isNamedImports(bindings)) removeDeclarations(draft, bindings.elements.filter(isLeftUnused));
    else if (isLeftUnused(bindings)) removeNamedImports(draft, clause);
  }
}
