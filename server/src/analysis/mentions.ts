import os from "node:os";
import path from "node:path";
import { globSync } from "tinyglobby";
import { MAX_FILE_LENGTH } from "../project/limits.ts";
import { contains, findUp, isOwnSource, SKIPPED_FOLDERS } from "../project/paths.ts";
import { isRuntimeText } from "../project/runtime-mark.ts";
import type { Source } from "../project/workspace.ts";

export interface TextFile {
  readonly path: string;
  readonly text: string;
}

/** Files that can hold calls but that the compiler cannot read. */
export function isTemplate(file: string): boolean {
  return /\.(vue|svelte|astro|mdx|html)$/.test(file);
}

/**
 * The code around a source, whichever tsconfig it belongs to. Tests and scripts often stand outside the project that
 * they call into, where the compiler would not look.
 */
export function codeAround(source: Source): TextFile[] {
  const { outDir } = source.project.program.getCompilerOptions();
  const output = outDir && !contains(outDir, source.file.fileName) ? outDir : undefined;
  const cwd = searchRoot(source);
  const onDisk = source.workspace
    .onDisk(`files in ${cwd}`, () =>
      globSync("**/*.{ts,tsx,mts,cts,js,jsx,mjs,cjs,vue,svelte,astro,mdx,html}", {
        cwd,
        absolute: true,
        followSymbolicLinks: false,
        ignore: [...SKIPPED_FOLDERS, "**/*.min.js"],
      }),
    )
    .filter((file) => !output || !contains(output, file));
  return [...new Set([...source.project.program.getRootFileNames(), ...onDisk])].flatMap((file) => {
    const text = source.workspace.text(file);
    return text === undefined || text.length > MAX_FILE_LENGTH || isRuntimeText(text) ? [] : [{ path: file, text }];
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

export function mentioning(files: readonly TextFile[], word: string): TextFile[] {
  const whole = new RegExp(`(?<![\\w$])${word.replace(/[^\w]/g, "\\$&")}(?![\\w$])`);
  return files.filter(({ text }) => text.includes(word) && whole.test(text));
}

/**
 * Whether one of the names stands only once in the project and its libraries, leaving aside reads after a dot. No other
 * type can then ask for that member, or have it.
 */
export function isAnyDeclaredOnce(names: readonly string[], { project, workspace }: Source): boolean {
  const counts = new Map(names.map((name) => [name, 0]));
  const files = project.program
    .getSourceFileNames()
    .toSorted((a, b) => Number(isOwnSource(b)) - Number(isOwnSource(a)));
  for (const file of files) {
    const text = workspace.text(file) ?? "";
    for (const [name, count] of counts) {
      if (!text.includes(name)) continue;
      const total =
        count + (text.match(new RegExp(`(?<![\\w$.#])${name.replaceAll("$", "\\$&")}(?![\\w$])`, "g"))?.length ?? 0);
      if (total > 1) counts.delete(name);
      else counts.set(name, total);
    }
    if (counts.size === 0) return false;
  }
  return true;
}
