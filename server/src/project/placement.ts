import type { Project, Snapshot } from "typescript/sync";
import type { Layers } from "./layers.ts";
import type { Tsconfigs } from "./tsconfigs.ts";
import type { UnlistedFiles } from "./unlisted-files.ts";

/**
 * Which project each file belongs to: the one that lists it, else one that imports it, else the one for its package's
 * unlisted files. The compiler could say so itself, but it takes 3 ms a file, and crashes on some that nothing lists.
 */
export class Placement {
  private readonly layers: Layers;
  private readonly tsconfigs: Tsconfigs;
  private readonly unlisted: UnlistedFiles;
  private readonly current: () => Snapshot;
  /** The tsconfig of each file's project. */
  private readonly owners = new Map<string, string>();
  /** Every file that was to be placed, whether or not its project could load. */
  readonly asked = new Set<string>();
  private readonly contents = new WeakMap<Project, ReadonlySet<string>>();

  constructor(layers: Layers, tsconfigs: Tsconfigs, unlisted: UnlistedFiles, current: () => Snapshot) {
    this.layers = layers;
    this.tsconfigs = tsconfigs;
    this.unlisted = unlisted;
    this.current = current;
  }

  has(file: string): boolean {
    return this.owners.has(file);
  }

  forget(file: string): void {
    this.owners.delete(file);
    this.unlisted.forget(file);
  }

  clear(): void {
    this.owners.clear();
    this.asked.clear();
    this.unlisted.clear();
  }

  /** Unloads every project that holds none of the files. */
  keepOnly(files: Iterable<string>): void {
    const wanted = new Set([...files].map((file) => this.owners.get(file)));
    for (const config of this.layers.openProjects) if (!wanted.has(config)) this.layers.close(config);
    for (const [file, config] of this.owners) if (!wanted.has(config)) this.owners.delete(file);
  }

  /** Loads the projects of all the files, in at most two updates. */
  place(files: readonly string[]): void {
    for (const file of files) this.asked.add(file);
    const left = (): string[] => [...new Set(files)].filter((file) => !this.has(file));
    for (const file of left()) {
      const config = this.tsconfigs.listing(file);
      if (config) this.assign(file, config);
      else for (const near of this.tsconfigs.near(file)) this.layers.open(near);
    }
    for (const file of left()) {
      const loaded = this.layers.openProjects.filter((config) => !this.unlisted.isProject(config));
      const config = [...this.tsconfigs.near(file), ...loaded].find((one) => this.holds(one, file));
      if (config) this.assign(file, config);
    }
    for (const [file, config] of this.unlisted.add(left())) this.assign(file, config);
  }

  projectOf(file: string): Project | undefined {
    if (!this.has(file)) this.place([file]);
    return this.current().getConfiguredProject(this.owners.get(file) ?? file);
  }

  private assign(file: string, config: string): void {
    this.owners.set(file, config);
    this.layers.open(config);
  }

  private holds(config: string, file: string): boolean {
    const project = this.current().getConfiguredProject(config);
    if (!project) return false;
    const files = this.contents.get(project) ?? new Set<string>(project.program.getSourceFileNames());
    this.contents.set(project, files);
    return files.has(file);
  }
}
