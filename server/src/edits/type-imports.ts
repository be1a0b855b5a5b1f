import * as ts from "typescript/ast";
import type { Draft } from "./draft.ts";

/** Whether the name is imported with `type`, on its own or with its whole list. */
export function isTypeOnly(specifier: ts.ImportSpecifier): boolean {
  return specifier.isTypeOnly || ts.isTypeOnlyImportDeclaration(specifier.parent.parent);
}

/** Makes such imports bring their values too. The others of their lists stay types. */
export function importAsValues(draft: Draft, specifiers: readonly ts.ImportSpecifier[]): void {
  for (const list of new Set(specifiers.map(({ parent }) => parent as ts.NamedImports))) {
    const file = list.getSourceFile();
    const isWhole = ts.isTypeOnlyImportDeclaration(list.parent);
    if (isWhole) draft.replaceSpan(file, { start: list.parent.getStart(), end: list.getStart() }, "");
    for (const element of list.elements) {
      const start = (element.propertyName ?? element.name).getStart();
      if (specifiers.includes(element)) draft.replaceSpan(file, { start: element.getStart(), end: start }, "");
      else if (isWhole) draft.open(file, start, "type ");
    }
  }
}
