import * as ts from "typescript/ast";
import type { Source } from "../../compiler/workspace.ts";
import type { Draft } from "../../edits/draft.ts";
import { importNames, specifierOf, type Wanted } from "../../edits/imports.ts";
import type { TargetOptions } from "../target.ts";
import { copyFolder, missingCopies, specifierFor } from "./runtime-copy.ts";

const PACKAGE = "@fp-lantern/runtime";

/** Imports names from the runtime, and gives what each is called in the file. */
export type Importer = (wanted: readonly Wanted[]) => string[];

export function usesInstalledRuntime(source: Source): boolean {
  return source.workspace.resolves(PACKAGE, source);
}

export function importRuntime(
  draft: Draft,
  source: Source,
  module: string,
  wanted: readonly Wanted[],
  options: TargetOptions,
): string[] {
  const { file, project } = source;
  const imports = file.statements.filter(ts.isImportDeclaration);
  if (usesInstalledRuntime(source)) {
    const present = imports.filter((declaration) => specifierOf(declaration) === PACKAGE);
    return importNames(draft, file, PACKAGE, present, wanted);
  }
  const folder = copyFolder(source, options);
  for (const copy of missingCopies(module, folder, source)) draft.create(copy.path, copy.after);
  const target = `${folder}/${module}.ts`;
  const present = imports.filter(({ moduleSpecifier }) => {
    const resolved =
      ts.isStringLiteral(moduleSpecifier) && project.program.getResolvedModuleFromModuleSpecifier(moduleSpecifier);
    return resolved && [target, `${folder}/index.ts`].includes(resolved.resolvedFileName);
  });
  return importNames(draft, file, specifierFor(target, source), present, wanted);
}
