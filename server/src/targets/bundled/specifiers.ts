// The import specifier that resolves where the code runs, and not only in the compiler.
import path from "node:path";
import * as ts from "typescript/ast";
import { ModuleKind, ModuleResolutionKind } from "typescript/sync";
import { neighboursOf } from "../../analysis/repository.ts";
import { importsOnlyTypes, specifierOf } from "../../edits/imports.ts";
import { readManifest } from "../../project/manifest.ts";
import { isNativeModule } from "../../project/packages.ts";
import { ancestors, contains, findUp, normalize, relative } from "../../project/paths.ts";
import type { Source } from "../../project/workspace.ts";

/** An import of types is gone by the time that the code runs, so it shows nothing. */
const RELATIVE_IMPORT = /^(?:import|export)\s+(?!type\b)(?:[\w$\s{},*]+from\s*)?["'](\.\.?\/[^"'\n]+)["']/gm;

function extensionUsedIn(text: string): string | undefined {
  const written = [...text.matchAll(RELATIVE_IMPORT)].map(([, specifier]) => path.extname(specifier ?? ""));
  if (written.some((extension) => /^\.[cm]?tsx?$/.test(extension))) return ".ts";
  if (written.some((extension) => /^\.[cm]?jsx?$/.test(extension))) return ".js";
  return written.includes("") ? "" : undefined;
}

/** What ends a relative import: as in the file, else as in the files beside it, else as its host demands. */
export function importExtension(source: Source): string {
  const { file, project, workspace } = source;
  const { fileName, text } = file;
  const options = project.program.getCompilerOptions();
  const followsNode =
    options.moduleResolution === ModuleResolutionKind.Node16 ||
    options.moduleResolution === ModuleResolutionKind.NodeNext ||
    (options.module !== undefined && options.module >= ModuleKind.Node16 && options.module <= ModuleKind.NodeNext);
  const ofNeighbours = (): string | undefined =>
    neighboursOf(source)
      .map(extensionUsedIn)
      .find((used) => used !== undefined);
  const used =
    workspace.once(`extension in ${fileName}`, () => extensionUsedIn(text)) ??
    workspace.once(`extension in ${project.id}`, ofNeighbours);
  const isNative = isNativeModule(fileName);
  if (used || (used === "" && !(followsNode && isNative))) return used;
  const folder = path.dirname(fileName);
  if (findUp(folder, "deno.json") ?? findUp(folder, "deno.jsonc")) return ".ts";
  // With no bundler in between, Node loads what the compiler wrote.
  const isRunAsCompiled = isNative && !options.noEmit && !options.emitDeclarationOnly;
  if (!followsNode && !isRunAsCompiled) return "";
  return options.allowImportingTsExtensions || options.rewriteRelativeImportExtensions ? ".ts" : ".js";
}

/** Through a path alias if the file's imports of values use that alias, else by a relative path. */
export function specifierFor(target: string, source: Source): string {
  const stem = target.replace(/\.ts$/, "");
  const own = path.dirname(source.file.fileName);
  const written = source.file.statements
    .filter(ts.isImportDeclaration)
    .filter((declaration) => !importsOnlyTypes(declaration))
    .map(specifierOf);
  for (const [pattern, [place]] of Object.entries(source.project.program.getCompilerOptions().paths ?? {})) {
    const alias = pattern.slice(0, -1);
    const sample = written.find((text) => text.startsWith(alias));
    if (!pattern.endsWith("/*") || !place?.endsWith("/*") || !sample) continue;
    const folder = normalize(place.slice(0, -2));
    if (!contains(folder, stem)) continue;
    const specifier = alias + relative(folder, stem);
    if (!namesPackage(specifier, own)) return specifier + (/\.[jt]s$/.exec(sample)?.[0] ?? "");
  }
  const steps = relative(own, stem);
  return (steps.startsWith("../") ? steps : `./${steps}`) + importExtension(source);
}

/** A build leaves such an import as it is, and then the package's `exports` decide where it leads. */
function namesPackage(specifier: string, folder: string): boolean {
  const name = /^(@[^/]+\/)?[^/]+/.exec(specifier)?.[0] ?? "";
  const isOwn = ancestors(folder).some((above) => readManifest(normalize(above, "package.json")).name === name);
  return isOwn || findUp(folder, `node_modules/${name}/package.json`) !== undefined;
}
