// Loading a project takes time in step with its size. The first file that is opened seldom imports all of it.
import path from "node:path";
import { createFileSystemLayer } from "typescript/fs";
import type { SourceFile } from "typescript/ast";
import type { API, Project, Snapshot } from "typescript/sync";
import { Compiler } from "./compiler.ts";
import { Layers } from "./layers.ts";
import { translateTsconfig } from "./legacy-options.ts";
import { findUp, isFile } from "./paths.ts";
import { readTsconfig } from "./tsconfig.ts";

/** Below this, the whole project loads about as soon. */
const LARGE_PROJECT = 100;

/** Globals that are declared in a source file which is not imported are missing from its project. */
interface Look {
  readonly file: SourceFile;
  readonly project: Project;
  readonly tsconfig: string;
  readonly snapshot: Snapshot;
}

/** A file of a large project with only its imports and the project's declaration files. It is taken at most once. */
export class FirstLook {
  private readonly layers: Layers;
  private look: Look | "not yet" | "over" = "not yet";

  constructor(layers: Layers) {
    this.layers = layers;
  }

  get isOn(): boolean {
    return typeof this.look === "object";
  }

  /** It is of the file that was first asked for. */
  at(file: string, unsaved: ReadonlyMap<string, string>, compiler: Compiler): Look | undefined {
    if (this.look === "not yet") {
      this.look = "over";
      try {
        this.look = load(file, unsaved, compiler.api) ?? "over";
      } catch {
        // Loading the whole project meets the same fault, and reports it or recovers.
      }
    }
    return this.look === "over" ? undefined : this.look;
  }

  end(): void {
    if (typeof this.look === "object") this.layers.retire(this.look.snapshot);
    this.look = "over";
  }
}

function load(file: string, unsaved: ReadonlyMap<string, string>, api: API): Look | undefined {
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
    const snapshot = onDisk.update({ fileSystem, ensurePrograms: true });
    const [project] = snapshot.getProjects();
    const tree = project?.program.getSourceFile(file);
    return project && tree && { file: tree, project, tsconfig, snapshot };
  } finally {
    onDisk.dispose();
  }
}
