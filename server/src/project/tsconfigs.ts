import path from "node:path";
import type { Compiler } from "./compiler.ts";
import type { Layers } from "./layers.ts";
import { translateTsconfig } from "./legacy-options.ts";
import { stringsIn } from "./manifest.ts";
import { findUp } from "./paths.ts";
import { readTsconfig, type Tsconfig } from "./tsconfig.ts";
import { ProjectError, UserError } from "./user-error.ts";

interface Shown extends Tsconfig {
  readonly translation: string;
  /** Every file that it lists starts with one of these. */
  readonly prefixes: readonly string[];
}

/** The tsconfigs that the compiler has been shown in translation, and the files that each lists. */
export class Tsconfigs {
  private readonly layers: Layers;
  private readonly compiler: Compiler;
  private readonly seen = new Map<string, Shown | ProjectError>();
  private readonly bases = new Set<string>();
  private readonly lists = new Map<string, ReadonlySet<string>>();
  private readonly families = new Map<string, readonly Shown[]>();

  constructor(layers: Layers, compiler: Compiler) {
    this.layers = layers;
    this.compiler = compiler;
  }

  /** Whether it is one of them, or a file that one extends. */
  has(file: string): boolean {
    return this.seen.has(file) || this.bases.has(file);
  }

  clear(): void {
    this.seen.clear();
    this.bases.clear();
    this.families.clear();
    this.forgetLists();
  }

  forgetLists(): void {
    this.lists.clear();
  }

  /** Why the file's project cannot be loaded as its own compiler would load it. */
  faultOf(file: string): ProjectError | undefined {
    const manifest = findUp(path.dirname(file), ".pnp.cjs") ?? findUp(path.dirname(file), ".pnp.js");
    if (manifest)
      return new ProjectError(
        `${path.dirname(manifest)} uses Yarn Plug'n'Play, whose packages the compiler cannot read. Set "nodeLinker: node-modules" in .yarnrc.yml, and install again.`,
      );
    const config = nearestTsconfig(file);
    const shown = config && this.show(config);
    return shown instanceof ProjectError ? shown : undefined;
  }

  /** The files on disk that a tsconfig's `files` and `include` name. */
  filesOf(config: string): ReadonlySet<string> {
    const shown = this.show(config);
    if (shown instanceof ProjectError || shown.prefixes.length === 0) return new Set();
    const parse = (): readonly string[] =>
      this.compiler.api.parseJsonConfigFileContent(JSON.parse(shown.translation), { configFileName: config }).fileNames;
    const files = this.lists.get(config) ?? new Set(parse());
    this.lists.set(config, files);
    return files;
  }

  /** The tsconfig that lists the file: the nearest or one that it refers to, else one further up. */
  listing(file: string): string | undefined {
    const lists = ({ file: config, prefixes }: Shown): boolean =>
      prefixes.some((prefix) => file.startsWith(prefix)) && this.filesOf(config).has(file);
    for (let config = nearestTsconfig(file); config; config = tsconfigAbove(config)) {
      const found = this.familyOf(config).find(lists);
      if (found) return found.file;
    }
    return undefined;
  }

  /** The nearest tsconfig and those beside it that it refers to, if they list anything. They may import the file. */
  near(file: string): string[] {
    const nearest = nearestTsconfig(file);
    return (nearest ? this.familyOf(nearest) : [])
      .filter((config) => path.dirname(config.file) === path.dirname(nearest ?? "") && config.prefixes.length > 0)
      .map((config) => config.file);
  }

  /** Whose options an unlisted file gets: the nearest tsconfig's, or if that only refers to others, the largest's. */
  modelFor(file: string): Tsconfig | undefined {
    const nearest = nearestTsconfig(file);
    if (!nearest) return undefined;
    const size = (config: string): number => this.filesOf(config).size;
    const [largest = nearest] = size(nearest) > 0 ? [] : this.near(file).toSorted((a, b) => size(b) - size(a));
    const shown = this.show(largest);
    return shown instanceof ProjectError ? undefined : shown;
  }

  /** A tsconfig after all that it refers to, since a file that both list is compiled by the one referred to. */
  private familyOf(root: string): readonly Shown[] {
    const visited = new Set<string>();
    const visit = (config: string): Shown[] => {
      if (visited.has(config)) return [];
      visited.add(config);
      const shown = this.show(config);
      return shown instanceof ProjectError ? [] : [...shown.references.flatMap(visit), shown];
    };
    const family = this.families.get(root) ?? visit(root);
    this.families.set(root, family);
    return family;
  }

  private show(file: string): Shown | ProjectError {
    const shown = this.seen.get(file) ?? this.read(file);
    this.seen.set(file, shown);
    return shown;
  }

  private read(file: string): Shown | ProjectError {
    try {
      const config = readTsconfig(file);
      const translation = translateTsconfig(config);
      for (const base of config.bases) this.bases.add(base);
      this.layers.lay(file, translation);
      return { ...config, translation, prefixes: prefixesOf(config) };
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      return new ProjectError(error.message);
    }
  }
}

function prefixesOf({ file, inputs: { files, include } }: Tsconfig): string[] {
  if (files === undefined && include === undefined) return [path.dirname(file)];
  return stringsIn([files, include]).map((pattern) => pattern.replace(/[*?].*/, ""));
}

export function nearestTsconfig(file: string): string | undefined {
  return findUp(path.dirname(file), "tsconfig.json");
}

function tsconfigAbove(config: string): string | undefined {
  const folder = path.dirname(config);
  return folder === path.dirname(folder) ? undefined : nearestTsconfig(folder);
}
