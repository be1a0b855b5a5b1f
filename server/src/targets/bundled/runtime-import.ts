import * as ts from "typescript/ast";
import { importedFile, mayCallAsTheyLoad } from "../../analysis/import-cycles.ts";
import type { Draft, NewImport } from "../../edits/draft.ts";
import { importNames, specifierOf, type Wanted } from "../../edits/imports.ts";
import { isRuntimeText } from "../../project/runtime-mark.ts";
import { isOlderThan, toolchainOf } from "../../project/toolchain.ts";
import type { Source } from "../../project/workspace.ts";
import type { TargetOptions } from "../target.ts";
import { copyFolder, missingCopies } from "./runtime-copy.ts";
import { specifierFor } from "./specifiers.ts";

const PACKAGE = "@fp-lantern/runtime";

/** Imports names from the runtime, and gives what each is called in the file. */
export type Importer = (wanted: readonly Wanted[]) => string[];

export function usesInstalledRuntime(source: Source): boolean {
  return source.workspace.resolve(PACKAGE, source) !== undefined;
}

export function importRuntime(
  draft: Draft,
  source: Source,
  module: string,
  names: readonly Wanted[],
  options: TargetOptions,
): string[] {
  const { file } = source;
  // Before 4.5, `type` cannot stand inside the braces.
  const marksTypes = !isOlderThan(toolchainOf(file.fileName, source.tsconfig).version, "4.5");
  const wanted = names.map(({ name, typeOnly }) => ({ name, typeOnly: typeOnly && marksTypes }));
  const isNeededBy: NewImport["isNeededBy"] = (earlier, edited) => mayCallAsTheyLoad(earlier, edited, source);
  const importFrom = (specifier: string, present: readonly ts.ImportDeclaration[]): string[] =>
    importNames(draft, file, { specifier, present, isNeededBy }, wanted);
  const imports = file.statements.filter(ts.isImportDeclaration);
  const ofPackage = imports.filter((declaration) => specifierOf(declaration) === PACKAGE);
  const resolvedBy = ({ moduleSpecifier }: ts.ImportDeclaration): string | undefined =>
    ts.isStringLiteral(moduleSpecifier) ? importedFile(moduleSpecifier, source) : undefined;
  const direct = imports.find(
    (one) =>
      specifierOf(one)
        .replace(/\.[jt]s$/, "")
        .endsWith(`/${module}`) && isRuntimeText(source.workspace.text(resolvedBy(one) ?? "")),
  );
  if (direct) return importFrom(specifierOf(direct), [direct]);
  if (usesInstalledRuntime(source)) return importFrom(PACKAGE, ofPackage);
  const folder = copyFolder(source, options);
  for (const copy of missingCopies(module, folder, source)) draft.created.set(copy.path, copy.after);
  const target = `${folder}/${module}.ts`;
  const present =
    source.workspace.text(`${folder}/index.ts`) === undefined
      ? []
      : imports.filter((one) => resolvedBy(one) === `${folder}/index.ts`);
  return importFrom(specifierFor(target, source), present);
}

/** Whether the project has that module of the runtime already, in a version that lacks that export. */
export function lacksExport(module: string, name: string, source: Source, options: TargetOptions): boolean {
  const entry = source.workspace.resolve(PACKAGE, source);
  const file = entry ? entry.replace(/index(?=[.\w]+$)/, module) : `${copyFolder(source, options)}/${module}.ts`;
  return source.workspace.text(file)?.includes(name) === false;
}
