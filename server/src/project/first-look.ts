// Loading a project takes time in step with its size. The first file that is opened seldom imports all of it.
import path from "node:path";
import { createFileSystemLayer } from "typescript/fs";
import type { API, Snapshot } from "typescript/sync";
import { translateTsconfig } from "./legacy-options.ts";
import { findUp, isFile } from "./paths.ts";
import { readTsconfig } from "./tsconfig.ts";

/** Below this, the whole project loads about as soon. */
const LARGE_PROJECT = 100;

export interface FirstLook {
  readonly tsconfig: string;
  /** It holds one program. Globals that are declared in a source file which is not imported are missing from it. */
  readonly snapshot: Snapshot;
}

/** Loads a file of a large project with only its imports and the project's declaration files. */
export function firstLookAt(file: string, unsaved: ReadonlyMap<string, string>, api: API): FirstLook | undefined {
  try {
    return load(file, unsaved, api);
  } catch {
    // Loading the whole project meets the same fault, and reports it or recovers.
    return undefined;
  }
}

function load(file: string, unsaved: ReadonlyMap<string, string>, api: API): FirstLook | undefined {
  const tsconfig = findUp(path.dirname(file), "tsconfig.json");
  if (tsconfig === undefined) return undefined;
  const json: unknown = JSON.parse(translateTsconfig(readTsconfig(tsconfig)));
  const { fileNames, options, projectReferences } = api.parseJsonConfigFileContent(json, {
    configFileName: tsconfig,
  });
  const names: readonly string[] = fileNames;
  if (names.length < LARGE_PROJECT || !names.includes(file) || projectReferences?.length) return undefined;

  const rootFiles = [file, ...names.filter((name) => /\.d\.[cm]?ts$/.test(name) && isFile(name))];
  // A layer slows every look at the disk, so it is laid on only after the imports have been found.
  const onDisk = api.createSnapshot({ createPrograms: [{ rootFiles, compilerOptions: options }] });
  try {
    const fileSystem = createFileSystemLayer([...unsaved].map(([name, text]) => [name, text.toWellFormed()]));
    return { tsconfig, snapshot: onDisk.update({ fileSystem, ensurePrograms: true }) };
  } finally {
    onDisk.dispose();
  }
}
