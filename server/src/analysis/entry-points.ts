import path from "node:path";
import { globSync } from "tinyglobby";
import * as ts from "typescript/ast";
import { SymbolFlags, type Symbol } from "typescript/sync";
import { readManifest, stringsIn } from "../project/manifest.ts";
import { findUp, isOwnSource } from "../project/paths.ts";
import type { Source } from "../project/workspace.ts";
import type { TextFile } from "./mentions.ts";
import { isDeclaredBy, unaliased } from "./type-facts.ts";

/** The entry point through which the package offers this declaration to code that we cannot see, if there is one. */
export function publicEntryPoint(declaration: ts.Node, home: Source, others: readonly TextFile[]): string | undefined {
  const file = findUp(path.dirname(home.file.fileName), "package.json");
  if (!file) return undefined;
  const manifest = readManifest(file);
  // A private package can only be used from its own repository, by name.
  const importsIt = ({ text }: TextFile): boolean =>
    ["'", '"'].some((quote) => text.includes(`${quote}${String(manifest.name)}`));
  if (manifest.private === true && !others.some(importsIt)) return undefined;
  const built = stringsIn([manifest.exports, manifest.main, manifest.module, manifest.types, manifest.typings]);
  const entries = [...new Set(built.flatMap((entry) => sourcesOf(entry, path.dirname(file))))];
  return home.workspace.sources(entries).find((entry) => {
    const module = entry.checker.getSymbolOfSourceFile(entry.file.fileName);
    return module && offers(module, declaration, entry, new Set());
  })?.file.fileName;
}

/** `dist/esm/a.js` is built from `a.ts` in some folder. Leading folders are dropped until a source file fits. */
function sourcesOf(entry: string, packageFolder: string): string[] {
  if (entry.endsWith(".json")) return [];
  const parts = entry
    .replace(/(\.d)?\.[cm]?[jt]sx?$/, "")
    .split("/")
    .filter((part) => part !== "." && part !== "");
  for (let skip = 0; skip <= parts.length; skip++) {
    const stem = parts.slice(skip).join("/").replace("*", "**/*") || "index";
    const patterns = ["", "src/", "source/", "lib/"].flatMap((root) =>
      ["", "/index"].map((index) => `${root}${stem}${index}.{ts,tsx,mts,cts}`),
    );
    const found = globSync(patterns, { cwd: packageFolder, absolute: true, ignore: ["**/node_modules/**"] });
    if (found.some(isOwnSource)) return found.filter(isOwnSource);
  }
  return [];
}

function offers(module: Symbol, declaration: ts.Node, entry: Source, seen: Set<Symbol>): boolean {
  if (seen.has(module)) return false;
  seen.add(module);
  return entry.checker.getExportsOfModule(module).some((exported) => {
    const symbol = unaliased(exported, entry.checker);
    if (symbol.flags & SymbolFlags.ValueModule && offers(symbol, declaration, entry, seen)) return true;
    // An instance can leave through any exported value: as a field, a result or an argument to a callback.
    return ts.isClassElement(declaration)
      ? (symbol.flags & SymbolFlags.Value) !== 0
      : isDeclaredBy(symbol, declaration, entry);
  });
}
