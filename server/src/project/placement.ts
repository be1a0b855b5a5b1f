import path from "node:path";
import type { Project, Snapshot } from "typescript/sync";
import type { Layers } from "./layers.ts";
import { findUp } from "./paths.ts";
import type { Tsconfigs } from "./tsconfigs.ts";

/**
 * Which project each file belongs to. The compiler finds that out by opening the file, at some 3 ms each, so a file is
 * opened only if no project that is loaded for a neighbour lists it.
 */
export class Placement {
  private readonly layers: Layers;
  private readonly tsconfigs: Tsconfigs;
  private readonly current: () => Snapshot;
  /** For a file that is not open, the tsconfig that lists it. */
  private readonly listedBy = new Map<string, string>();
  private readonly roots = new WeakMap<Project, ReadonlySet<string>>();
  private readonly owners = new WeakMap<Snapshot, Map<string, Project | undefined>>();

  constructor(layers: Layers, tsconfigs: Tsconfigs, current: () => Snapshot) {
    this.layers = layers;
    this.tsconfigs = tsconfigs;
    this.current = current;
  }

  has(file: string): boolean {
    return this.layers.isOpen(file) || this.listedBy.has(file);
  }

  clear(): void {
    this.listedBy.clear();
  }

  /** Loads the projects of all the files, in a few updates. */
  place(files: readonly string[]): void {
    let left = [...new Set(files)].filter((file) => !this.has(file));
    const nearest = (file: string): string => findUp(path.dirname(file), "tsconfig.json") ?? "/tsconfig.json";
    // A file that its nearest tsconfig leaves out, as tests often are, goes where the others of its folder do.
    for (const groupOf of [nearest, path.dirname]) {
      const leaders = new Map(left.toReversed().map((file) => [groupOf(file), file]));
      if (leaders.size === left.length) break;
      for (const file of leaders.values()) this.open(file);
      left = left.filter((file) => {
        if (this.has(file)) return false;
        const project =
          groupOf === nearest
            ? this.current().getConfiguredProject(nearest(file))
            : this.projectOf(leaders.get(groupOf(file)) ?? file);
        if (project?.configFileName && this.lists(project, file)) this.listedBy.set(file, project.configFileName);
        return !this.has(file);
      });
    }
    for (const file of left) this.open(file);
  }

  projectOf(file: string): Project | undefined {
    const config = this.layers.isOpen(file) ? undefined : this.listedBy.get(file);
    const listing = config === undefined ? undefined : this.current().getConfiguredProject(config);
    if (listing && this.lists(listing, file)) return listing;
    this.open(file);
    const snapshot = this.current();
    const known = this.owners.get(snapshot) ?? new Map<string, Project | undefined>();
    this.owners.set(snapshot, known);
    if (!known.has(file)) known.set(file, snapshot.getDefaultProjectForFile(file));
    return known.get(file);
  }

  private open(file: string): void {
    if (this.layers.isOpen(file)) return;
    this.tsconfigs.showThoseAbove(file);
    this.layers.open(file);
  }

  private lists(project: Project, file: string): boolean {
    const roots = this.roots.get(project) ?? new Set<string>(project.program.getRootFileNames());
    this.roots.set(project, roots);
    return roots.has(file);
  }
}
