import fs from "node:fs";
import path from "node:path";
import { styleOf } from "../../edits/style.ts";
import type { FileChange } from "../../project/file-change.ts";
import { installRoot } from "../../project/installation.ts";
import { readManifest } from "../../project/manifest.ts";
import { ancestors, contains, findUp, isOwnSource, normalize } from "../../project/paths.ts";
import { isRuntimeText } from "../../project/runtime-mark.ts";
import { onDisk } from "../../project/still-disk.ts";
import { UserError } from "../../project/user-error.ts";
import type { Source } from "../../project/workspace.ts";
import type { TargetOptions } from "../target.ts";
import { lintExemption } from "./lint-exemption.ts";
import { importExtension } from "./specifiers.ts";

const RUNTIME_SOURCE = path.join(installRoot, "runtime", "src");
const SIBLING_IMPORT = /(?<=from "\.\/)([\w-]+)\.js(?=")/g;

function allModules(): string[] {
  return onDisk("runtime modules", () => fs.readdirSync(RUNTIME_SOURCE).map((file) => path.basename(file, ".ts")));
}

/** The folder of the project's copy of the runtime: where it is, or else where it should go. */
export function copyFolder(source: Source, options: TargetOptions): string {
  const key = `runtime of ${source.project.id} in ${projectFolder(source)} ${options.runtimeFolder}`;
  return source.workspace.once(key, () => chooseFolder(source, options));
}

function chooseFolder(source: Source, options: TargetOptions): string {
  const { workspace, project } = source;
  const modules = allModules();
  const home = projectFolder(source);
  const held = [...project.program.getSourceFileNames(), ...workspace.filesAround(source)].find(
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
    ? source.workspace.filesAround(source).filter((file) => isOwnSource(file) && contains(home, file))
    : [];
  const shared = ancestors(path.dirname(source.file.fileName)).find((folder) =>
    files.every((file) => contains(folder, file)),
  );
  // Tests beside `src` share its copy.
  if ([source.file.fileName, ...files].some((file) => contains(src, file))) {
    const { rootDir, outDir, noEmit } = program.getCompilerOptions();
    const emittedFrom = rootDir ?? (outDir && !noEmit ? shared : undefined);
    return emittedFrom && contains(src, emittedFrom) ? emittedFrom : src;
  }
  return source.tsconfig && shared && contains(home, shared) ? shared : home;
}

/** The modules and all that they import, each with the text that the project holds and the text that it should. */
function copiesOf(names: readonly string[], folder: string, source: Source): FileChange[] {
  const extension = importExtension(source);
  const { eol } = styleOf(source.file);
  return source.workspace.once(`copies of ${names.join()} in ${folder} ${extension} ${eol}`, () => {
    const wanted = new Set(names);
    const copies: FileChange[] = [];
    for (const name of wanted) {
      const text = fs
        .readFileSync(path.join(RUNTIME_SOURCE, `${name}.ts`), "utf8")
        .replace(SIBLING_IMPORT, (_match, sibling: string) => {
          wanted.add(sibling);
          return sibling + extension;
        });
      const file = `${folder}/${name}.ts`;
      const after = (lintExemption(folder) + text).replaceAll("\n", eol);
      copies.push({ path: file, before: source.workspace.text(file), after });
    }
    return copies;
  });
}

export function missingCopies(name: string, folder: string, source: Source): FileChange[] {
  return copiesOf([name], folder, source).filter((copy) => copy.before === undefined);
}

/** What it takes to give the project the whole runtime at this version. */
export function runtimeUpdate(source: Source, options: TargetOptions): FileChange[] {
  return copiesOf(allModules(), copyFolder(source, options), source).filter((copy) => copy.before !== copy.after);
}
