import * as ts from "typescript/ast";
import type { Source } from "../project/workspace.ts";
import { collect, isBindingUse, type Span } from "./syntax.ts";
import { symbolOf } from "./type-facts.ts";

/** An import that does not resolve, and that the top-level code around the span uses. Its names are `any` there. */
export function unresolvedImportAt({ start, end }: Span, source: Source): string | undefined {
  const { file, checker } = source;
  const statement = file.statements.find((one) => one.pos <= start && end <= one.end);
  const member =
    statement && ts.isClassDeclaration(statement)
      ? statement.members.find((one) => one.pos <= start && end <= one.end)
      : undefined;
  const scope = member ?? statement;
  const used = new Set(scope ? collect(scope, isBindingUse).map(({ text }) => text) : []);
  return file.statements
    .filter(ts.isImportDeclaration)
    .find(({ importClause }) => {
      const name = importClause && collect(importClause, isBindingUse).find(({ text }) => used.has(text));
      const symbol = name && symbolOf(name, source);
      return name !== undefined && (!symbol || checker.isUnknownSymbol(symbol));
    })
    ?.moduleSpecifier.getText();
}
