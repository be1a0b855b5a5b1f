// Nearly every package has files that no tsconfig lists: `vite.config.ts`, scripts, or all of its tests.
import os from "node:os";
import path from "node:path";
import type { Layers } from "./layers.ts";
import { translateTsconfig } from "./legacy-options.ts";
import { fieldsOf, type Json } from "./manifest.ts";
import { contains, findUp, normalize } from "./paths.ts";
import { repositoryFiles } from "./repository-files.ts";
import type { Tsconfig } from "./tsconfig.ts";
import { nearestTsconfig, type Tsconfigs } from "./tsconfigs.ts";

/** It exists only in memory. A name with a leading dot is matched by no `include`. */
const TSCONFIG = ".unlisted-files.tsconfig.json";
const TYPESCRIPT = /\.[cm]?tsx?$/;
const JAVASCRIPT = /(?<!\.min)\.[cm]?jsx?$/;

const WITHOUT_TSCONFIG = {
  strict: true,
  target: "esnext",
  module: "preserve",
  allowImportingTsExtensions: true,
  skipLibCheck: true,
};

/** These describe the build, which an unlisted file is no part of. */
const BUILD_OPTIONS = [
  "composite",
  "declaration",
  "declarationDir",
  "declarationMap",
  "emitDeclarationOnly",
  "incremental",
  "isolatedDeclarations",
  "outDir",
  "rootDir",
  "tsBuildInfoFile",
];

interface Group {
  readonly model: Tsconfig | undefined;
  readonly files: Set<string>;
  /** The kinds of file that the package has been searched for. */
  readonly searched: Set<RegExp>;
}

/** Gives the unlisted files of each package one project, with the options and globals of the nearest tsconfig. */
export class UnlistedFiles {
  private readonly layers: Layers;
  private readonly tsconfigs: Tsconfigs;
  private readonly textOf: (file: string) => string | undefined;
  /** By the path of the tsconfig that is made for each. */
  private readonly groups = new Map<string, Group>();

  constructor(layers: Layers, tsconfigs: Tsconfigs, textOf: (file: string) => string | undefined) {
    this.layers = layers;
    this.tsconfigs = tsconfigs;
    this.textOf = textOf;
  }

  isProject(config: string | undefined): boolean {
    return path.basename(config ?? "") === TSCONFIG;
  }

  /** The user's tsconfig that a project's options come from. */
  originOf(config: string | undefined): string | undefined {
    return config && this.isProject(config) ? this.groups.get(config)?.model?.file : config;
  }

  clear(): void {
    this.groups.clear();
  }

  forget(file: string): void {
    for (const [config, group] of this.groups) if (group.files.delete(file)) this.lay(config, group);
  }

  /** Gives the tsconfig of each file. The rest of its package comes along, since each addition builds the project anew. */
  add(files: readonly string[]): Map<string, string> {
    const configs = new Map(files.map((file) => [file, normalize(homeOf(file) ?? path.dirname(file), TSCONFIG)]));
    const grown = new Map<string, Group>();
    for (const [file, config] of configs) {
      const group = this.groups.get(config) ?? this.newGroup(file);
      this.groups.set(config, group);
      if (!group.files.has(file)) grown.set(config, group);
      group.files.add(file);
      const kind = TYPESCRIPT.test(file) ? TYPESCRIPT : JAVASCRIPT;
      if (group.searched.has(kind)) continue;
      group.searched.add(kind);
      for (const other of this.unlistedBeside(file, kind)) group.files.add(other);
      grown.set(config, group);
    }
    for (const [config, group] of grown) this.lay(config, group);
    return configs;
  }

  private newGroup(file: string): Group {
    const model = this.tsconfigs.modelFor(file);
    const globals = [...(model ? this.tsconfigs.filesOf(model.file) : [])].filter(
      (listed) => TYPESCRIPT.test(listed) && mayDeclareGlobals(this.textOf(listed) ?? ""),
    );
    return { model, files: new Set(globals), searched: new Set() };
  }

  private unlistedBeside(file: string, kind: RegExp): string[] {
    const home = homeOf(file);
    if (!home || contains(home, os.homedir()) || file.includes("/node_modules/")) return [];
    return repositoryFiles(home, kind, "this package").filter((other) => !this.tsconfigs.listing(other));
  }

  private lay(config: string, { model, files }: Group): void {
    const inherited: Json = model
      ? fieldsOf(fieldsOf(JSON.parse(translateTsconfig(model))).compilerOptions)
      : WITHOUT_TSCONFIG;
    const kept = Object.entries(inherited).filter(([name]) => !BUILD_OPTIONS.includes(name));
    const compilerOptions = { jsx: "preserve", ...Object.fromEntries(kept), allowJs: true, noEmit: true };
    const references = model?.references.map((reference) => ({ path: reference }));
    if (!this.layers.covers(config)) this.layers.notify(config, "created");
    this.layers.lay(config, JSON.stringify({ compilerOptions, files: [...files], references }));
  }
}

/** The folder of the nearest tsconfig or package.json. */
function homeOf(file: string): string | undefined {
  return [nearestTsconfig(file), findUp(path.dirname(file), "package.json")]
    .flatMap((mark) => (mark ? [path.dirname(mark)] : []))
    .toSorted((a, b) => b.length - a.length)[0];
}

/** A script, or a module that adds to the global scope or to another module. One too many only costs time. */
function mayDeclareGlobals(text: string): boolean {
  return !/^(import|export)\b/m.test(text) || /\bdeclare\s+(global|module)\b|<reference\s|\bas namespace\b/.test(text);
}
