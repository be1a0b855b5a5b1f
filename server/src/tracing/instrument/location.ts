import path from "node:path";
import { pathToFileURL } from "node:url";
import * as ts from "typescript/ast";
import { collect, usesOf } from "../../analysis/syntax.ts";
import type { Draft } from "../../edits/draft.ts";
import { OWN_REQUIRE } from "../recorder/contract.ts";

/** A bundle is one module in a scratch folder. Each file in it must still know where it is, and whether it is the main one. */
export function keepOwnLocation(file: ts.SourceFile, draft: Draft, entry: string): void {
  const isEntry = file.fileName === entry;
  const own = {
    url: pathToFileURL(file.fileName).href,
    filename: path.resolve(file.fileName),
    dirname: path.resolve(file.fileName, ".."),
    main: isEntry,
  };
  if (file.text.includes("import.meta")) {
    for (const meta of collect(file, ts.isMetaProperty)) {
      if (meta.name.text === "meta") draft.replace(meta, `Object(${JSON.stringify(own)})`);
    }
  }
  for (const key of ["filename", "dirname"] as const) {
    for (const use of globalUses(`__${key}`, file))
      draft.replace(use, (ts.isShorthandPropertyAssignment(use.parent) ? `__${key}: ` : "") + JSON.stringify(own[key]));
  }

  const main = `Object(${JSON.stringify({ id: ".", filename: path.resolve(entry), path: path.resolve(entry, "..") })})`;
  const memberOf = ({ parent }: ts.Node): string => (ts.isPropertyAccessExpression(parent) ? parent.name.text : "");
  for (const use of globalUses("require", file)) {
    if (memberOf(use) === "main") draft.replace(use.parent, isEntry ? "module" : main);
    else if (memberOf(use) === "resolve" || loadsAnyName(use))
      draft.replace(use, `${OWN_REQUIRE}(${JSON.stringify(own.filename)})`);
  }
  for (const use of globalUses("module", file))
    if (memberOf(use) === "parent") draft.replace(use.parent, isEntry ? "null" : main);
}

/** The bundler follows `require("./a")`, and also `require("./plugins/" + name)`. */
function loadsAnyName(use: ts.Identifier): boolean {
  const { parent } = use;
  const name = ts.isCallExpression(parent) && parent.expression === use ? parent.arguments[0] : undefined;
  return !!name && !ts.isStringLiteralLikeNode(name) && !/^["'`]\.\.?\//.test(name.getText());
}

/** There are none if the file has a variable of that name. Node's own are often declared, for their types. */
function globalUses(name: string, file: ts.SourceFile): ts.Identifier[] {
  const uses = file.text.includes(name) ? usesOf(name, file) : [];
  const declares = (use: ts.Identifier): boolean =>
    !ts.isShorthandPropertyAssignment(use.parent) && "name" in use.parent && use.parent.name === use;
  const isReal = (use: ts.Identifier): boolean => !(use.flags & ts.NodeFlags.Ambient);
  return uses.some((use) => declares(use) && isReal(use)) ? [] : uses.filter(isReal);
}
