import * as ts from "typescript/ast";
import type { Draft } from "../../edits/draft.ts";
import { importNames, specifierOf, type Wanted } from "../../edits/imports.ts";
import { isRuntimeText } from "../../project/runtime-mark.ts";
import type { Source } from "../../project/workspace.ts";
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
  const ofPackage = imports.filter((declaration) => specifierOf(declaration) === PACKAGE);
  const resolvedBy = ({ moduleSpecifier }: ts.ImportDeclaration): string | undefined =>
    ts.isStringLiteral(moduleSpecifier)
      ? project.program.getResolvedModuleFromModuleSpecifier(moduleSpecifier)?.resolvedFileName
      : undefined;
  const direct = imports.find(
    (one) =>
      specifierOf(one)
        .replace(/\.[jt]s$/, "")
        .endsWith(`/${module}`) && isRuntimeText(source.workspace.text(resolvedBy(one) ?? "")),
  );
  if (direct) return importNames(draft, file, specifierOf(direct), [direct], wanted);
  if (usesInstalledRuntime(source)) return importNames(draft, file, PACKAGE, ofPackage, wanted);
  const folder = copyFolder(source, options);
  for (const copy of missingCopies(module, folder, source)) draft.create(copy.path, copy.after);
  const target = `${folder}/${module}.ts`;
  const present = imports.filter((one) => resolvedBy(one) === `${folder}/index.ts`);
  return importNames(draft, file, specifierFor(target, source), present, wanted);
}
