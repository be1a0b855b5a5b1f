import fs from "node:fs";
import path from "node:path";
import * as ts from "typescript/ast";
import { ModuleKind, ModuleResolutionKind } from "typescript/sync";
import { styleOf } from "../../edits/style.ts";
import type { FileChange } from "../../project/file-change.ts";
import { installRoot } from "../../project/installation.ts";
import { readManifest } from "../../project/manifest.ts";
import { ancestors, contains, findUp, isOwnSource, normalize, relative } from "../../project/paths.ts";
import { isRuntimeText } from "../../project/runtime-mark.ts";
import { UserError } from "../../project/user-error.ts";
import type { Source } from "../../project/workspace.ts";
import type { TargetOptions } from "../target.ts";

const RUNTIME_SOURCE = path.join(installRoot, "runtime", "src");
const SIBLING_IMPORT = /(?<=from "\.\/)([\w-]+)\.js(?=")/g;

function allModules(): string[] {
  return fs.readdirSync(RUNTIME_SOURCE).map((file) => path.basename(file, ".ts"));
}

/** The folder of the project's copy of the runtime: where it is, or else where it should go. */
export function copyFolder(source: Source, options: TargetOptions): string {
  const { workspace, project } = source;
  const modules = allModules();
  const home = projectFolder(source);
  const held = project.program
    .getSourceFileNames()
    .find(
      (file) =>
        isOwnSource(file) &&
        modules.includes(path.basename(file, ".ts")) &&
        contains(home, file) &&
        isRuntimeText(workspace.text(file)),
    );
  if (held) return path.dirname(held);

  const places = options.runtimeFolder
    ? [normalize(home, options.runtimeFolder)]
    : ["fp", "fp-lantern"].map((name) => normalize(sourceRoot(source), name));
  const isForeign = (file: string): boolean =>
    workspace.text(file) !== undefined && !isRuntimeText(workspace.text(file));
  // `fp.ts` would win over `fp/index.ts` for the project's own imports, so it rules the folder out too.
  const free = places.find(
    (folder) => ![`${folder}.ts`, ...modules.map((name) => `${folder}/${name}.ts`)].some(isForeign),
  );
  if (free) return free;
  throw new UserError(`${places[0]} holds files of the same names as the runtime's. Choose another runtime folder.`);
}

/** The folder of the tsconfig, or of a package inside it: a package that is published alone needs its own copy. */
function projectFolder({ tsconfig, file }: Source): string {
  const own = path.dirname(file.fileName);
  const manifest = findUp(own, "package.json");
  if (!tsconfig) return manifest ? path.dirname(manifest) : own;
  const configured = path.dirname(tsconfig);
  return manifest && contains(configured, manifest) && readManifest(manifest).name
    ? path.dirname(manifest)
    : configured;
}

/** A place inside what the project compiles already, so that the layout of its output stays as it is. */
function sourceRoot(source: Source): string {
  const { program } = source.project;
  const home = projectFolder(source);
  const src = normalize(home, "src");
  const files = source.tsconfig
    ? program.getRootFileNames().filter((file) => isOwnSource(file) && contains(home, file))
    : [];
  const shared = ancestors(path.dirname(source.file.fileName)).find((folder) =>
    files.every((file) => contains(folder, file)),
  );
  if (contains(src, source.file.fileName)) {
    const { rootDir, outDir, noEmit } = program.getCompilerOptions();
    const emittedFrom = rootDir ?? (outDir && !noEmit ? shared : undefined);
    return emittedFrom && contains(src, emittedFrom) ? emittedFrom : src;
  }
  return source.tsconfig && shared && contains(home, shared) ? shared : home;
}

const MAX_NEIGHBOURS_READ = 50;
const RELATIVE_IMPORT = /^(?:import|export|\})[^"'\n]*["'](\.\.?\/[^"'\n]+)["']/gm;

function extensionUsedIn(text: string): string | undefined {
  const written = [...text.matchAll(RELATIVE_IMPORT)].map(([, specifier]) => path.extname(specifier ?? ""));
  if (written.some((extension) => /^\.[cm]?tsx?$/.test(extension))) return ".ts";
  if (written.some((extension) => /^\.[cm]?jsx?$/.test(extension))) return ".js";
  return written.includes("") ? "" : undefined;
}

/** What ends a relative import: as in the file, else as in the files beside it, else as the options demand. */
function importExtension({ file, project, workspace }: Source): string {
  const neighbours = project.program.getRootFileNames().filter(isOwnSource).slice(0, MAX_NEIGHBOURS_READ);
  for (const name of [file.fileName, ...neighbours]) {
    const text = workspace.text(name) ?? "";
    const used = isRuntimeText(text) ? undefined : extensionUsedIn(text);
    if (used !== undefined) return used;
  }
  const options = project.program.getCompilerOptions();
  const followsNode =
    options.moduleResolution === ModuleResolutionKind.Node16 ||
    options.moduleResolution === ModuleResolutionKind.NodeNext ||
    (options.module !== undefined && options.module >= ModuleKind.Node16 && options.module <= ModuleKind.NodeNext);
  if (!followsNode) return "";
  return options.allowImportingTsExtensions || options.rewriteRelativeImportExtensions ? ".ts" : ".js";
}

/** The modules and all that they import, each with the text that the project holds and the text that it should. */
function copiesOf(names: readonly string[], folder: string, source: Source): FileChange[] {
  const wanted = new Set(names);
  const extension = importExtension(source);
  const copies: FileChange[] = [];
  for (const name of wanted) {
    const after = fs
      .readFileSync(path.join(RUNTIME_SOURCE, `${name}.ts`), "utf8")
      .replace(SIBLING_IMPORT, (_match, sibling: string) => {
        wanted.add(sibling);
        return sibling + extension;
      })
      .replaceAll("\n", styleOf(source.file).eol);
    const file = `${folder}/${name}.ts`;
    copies.push({ path: file, before: source.workspace.text(file), after });
  }
  return copies;
}

export function missingCopies(name: string, folder: string, source: Source): FileChange[] {
  return copiesOf([name], folder, source).filter((copy) => copy.before === undefined);
}

/** What it takes to give the project the whole runtime at this version. */
export function runtimeUpdate(source: Source, options: TargetOptions): FileChange[] {
  return copiesOf(allModules(), copyFolder(source, options), source).filter((copy) => copy.before !== copy.after);
}

/** How the source imports a file: through a path alias if its imports use that alias, else by a relative path. */
export function specifierFor(target: string, source: Source): string {
  const stem = target.replace(/\.ts$/, "");
  const options = source.project.program.getCompilerOptions();
  const base = (options as { pathsBasePath?: string }).pathsBasePath ?? projectFolder(source);
  const written = source.file.imports.filter(ts.isStringLiteral).map(({ text }) => text);
  for (const [pattern, [place]] of Object.entries(options.paths ?? {})) {
    const alias = pattern.slice(0, -1);
    const sample = written.find((text) => text.startsWith(alias));
    if (!pattern.endsWith("/*") || !place?.endsWith("/*") || !sample) continue;
    const folder = normalize(base, place.slice(0, -2));
    if (contains(folder, stem)) return alias + relative(folder, stem) + (/\.[jt]s$/.exec(sample)?.[0] ?? "");
  }
  const steps = relative(path.dirname(source.file.fileName), stem);
  return (steps.startsWith("../") ? steps : `./${steps}`) + importExtension(source);
}
