import path from "node:path";
import type { Layers } from "./layers.ts";
import { PLACEHOLDER, translateTsconfig } from "./legacy-options.ts";
import { findUp, normalize } from "./paths.ts";
import { readTsconfig } from "./tsconfig.ts";
import { ProjectError, UserError } from "./user-error.ts";

/** The tsconfigs that the compiler has been shown in translation. */
export class Tsconfigs {
  private readonly layers: Layers;
  /** For each one seen, what is wrong with it. */
  private readonly faults = new Map<string, ProjectError | undefined>();
  private readonly bases = new Set<string>();

  constructor(layers: Layers) {
    this.layers = layers;
  }

  /** Whether it is one of them, or a file that one extends. */
  has(file: string): boolean {
    return this.faults.has(file) || this.bases.has(file);
  }

  clear(): void {
    this.faults.clear();
    this.bases.clear();
  }

  /** The compiler may look at any tsconfig above a file, and at those that they refer to. */
  showThoseAbove(file: string): void {
    for (let config = nearest(file); config && !this.faults.has(config);) {
      this.show(config);
      const folder = path.dirname(config);
      config = folder === path.dirname(folder) ? undefined : nearest(folder);
    }
  }

  /** Why the file's project cannot be loaded as its own compiler would load it. */
  faultOf(file: string): ProjectError | undefined {
    const manifest = findUp(path.dirname(file), ".pnp.cjs") ?? findUp(path.dirname(file), ".pnp.js");
    if (!manifest) return this.faults.get(nearest(file) ?? "");
    return new ProjectError(
      `${path.dirname(manifest)} uses Yarn Plug'n'Play, whose packages the compiler cannot read. Set "nodeLinker: node-modules" in .yarnrc.yml, and install again.`,
    );
  }

  private show(file: string): void {
    if (this.faults.has(file)) return;
    this.faults.set(file, undefined);
    try {
      const config = readTsconfig(file);
      for (const base of config.bases) this.bases.add(base);
      this.layers.lay(file, translateTsconfig(config));
      this.layers.lay(normalize(path.dirname(file), PLACEHOLDER), "");
      for (const reference of config.references) {
        this.show(reference);
        this.showThoseAbove(path.dirname(reference));
      }
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      this.faults.set(file, new ProjectError(error.message));
    }
  }
}

function nearest(file: string): string | undefined {
  return findUp(path.dirname(file), "tsconfig.json");
}
