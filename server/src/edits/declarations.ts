import * as ts from "typescript/ast";
import type { Draft } from "./draft.ts";
import { removalSpan } from "./layout.ts";

/** Removes variables, and with them any pattern or statement that they leave empty. */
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
