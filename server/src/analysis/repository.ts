import os from "node:os";
import path from "node:path";
import { peekText } from "../project/disk-text.ts";
import { MAX_FILE_LENGTH } from "../project/limits.ts";
import { contains, findUp, isOwnSource } from "../project/paths.ts";
import { repositoryFiles } from "../project/repository-files.ts";
import { isRuntimeText } from "../project/runtime-mark.ts";
import { onDisk } from "../project/still-disk.ts";
import type { Source } from "../project/workspace.ts";
import { WordIndex } from "./word-index.ts";

const SEARCHED = /(?<!\.min|-lock)\.([cm]?[jt]sx?|vue|svelte|astro|mdx|html|json|ya?ml|toml|tf)$/;
/** Past this, a file of settings holds data. */
const MAX_SETTINGS_LENGTH = 100_000;

export function isCode(file: string): boolean {
  return /\.[cm]?[jt]sx?$/.test(file);
}

/** Files that can hold calls but that the compiler cannot read. */
export function isTemplate(file: string): boolean {
  return /\.(vue|svelte|astro|mdx|html)$/.test(file);
}

/**
 * The files around a source, whichever tsconfig they belong to. Tests and scripts often stand outside the project that
 * they call into, where the compiler would not look.
 */
export function repositoryOf(source: Source): WordIndex {
  const { workspace, project } = source;
  return workspace.once(`repository of ${project.id} ${source.tsconfig ?? path.dirname(source.file.fileName)}`, () => {
    const root = searchRoot(source);
    const listed = onDisk(`files in ${root}`, () => new Set(repositoryFiles(root, SEARCHED)));
    const { outDir } = project.program.getCompilerOptions();
    const isOutput = (file: string): boolean => !!outDir && file.startsWith(`${outDir}/`);
    const hasOutput = !isOutput(source.file.fileName) && [...listed].some(isOutput);
    // What the project compiles counts even if git ignores it, and so does what has not been saved yet.
    const unlisted = [...project.program.getRootFileNames(), ...workspace.unsavedTexts().map(([file]) => file)].filter(
      (file) => !listed.has(file) && isOwnSource(file) && !isRuntimeText(workspace.text(file)),
    );
    const textOf = (file: string): string => {
      const text = workspace.text(file) ?? "";
      const limit = isCode(file) || isTemplate(file) ? MAX_FILE_LENGTH : MAX_SETTINGS_LENGTH;
      return text.length > limit || isRuntimeText(text) ? "" : text;
    };
    const index = onDisk(`words in ${root} ${hasOutput && outDir} ${unlisted.join()}`, () => {
      const files = [...listed].filter((file) => !hasOutput || !isOutput(file));
      return new WordIndex([...new Set([...files, ...unlisted])], textOf);
    });
    index.refresh();
    return index;
  });
}

/** The source's repository or the folder that the user opened, whichever is wider, but never a whole home folder. */
function searchRoot({ file, tsconfig, workspace }: Source): string {
  const own = path.dirname(tsconfig ?? file.fileName);
  const repository = findUp(own, ".git");
  const [widest] = [...workspace.roots, ...(repository ? [path.dirname(repository)] : [])]
    .filter((folder) => contains(folder, own) && !contains(folder, os.homedir()))
    .toSorted((a, b) => a.length - b.length);
  return widest ?? own;
}

/** The files of a project's dependencies and of the standard library that may declare a member of this name. */
export function librariesDeclaring(name: string, { project, workspace }: Source): string[] {
  const files = workspace.once(`libraries of ${project.id}`, () =>
    project.program.getSourceFileNames().filter((file) => /\/node_modules\/|\/lib\.[\w.]+\.d\.ts$/.test(file)),
  );
  const membersIn = (file: string): Set<string> =>
    onDisk(`members in ${file}`, () => new Set((peekText(file) ?? "").match(/[\w$]+(?=\??[(<:])/g)));
  return files.filter((file) => membersIn(file).has(name));
}

/** The code files that hold the word, each in its own project. */
export function sourcesMentioning(word: string, home: Source, test: (text: string) => boolean = () => true): Source[] {
  const { workspace } = home;
  const files = repositoryOf(home)
    .mentioning(word)
    .filter((file) => isCode(file) && test(workspace.text(file) ?? ""));
  return currentSources(files, home);
}

export function currentSources(files: readonly string[], { workspace }: Source): Source[] {
  const sources = workspace.sources(files);
  for (const { file } of sources) workspace.assertCurrent(file.fileName, file.text);
  return sources;
}

const NEIGHBOURS_READ = 50;

/** The texts of some of the project's own files, spread over it. */
export function neighboursOf(source: Source): string[] {
  const { project, workspace } = source;
  return workspace.once(`neighbours in ${project.id}`, () => {
    const files = workspace.filesAround(source).filter(isOwnSource);
    const step = Math.ceil(files.length / NEIGHBOURS_READ);
    return files
      .filter((_, index) => index % step === 0)
      .map((file) => workspace.text(file) ?? "")
      .filter((text) => !isRuntimeText(text));
  });
}
