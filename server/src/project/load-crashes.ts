import path from "node:path";
import { meansCompilerCrashed, type Compiler } from "./compiler.ts";
import { repositoryFiles } from "./repository-files.ts";
import { nearestTsconfig } from "./tsconfigs.ts";

interface Loader {
  readonly compiler: Compiler;
  open(files: readonly string[]): void;
  snapshot(): unknown;
  text(file: string): string | undefined;
  close(): void;
}

/** Why the projects of these files cannot be loaded: a file that the compiler crashes on parsing, or else a tsconfig. */
export function crashingOnLoad(files: readonly string[], loader: Loader): string | undefined {
  const crashes = (work: () => unknown): boolean => {
    try {
      work();
      return false;
    } catch (error) {
      if (!meansCompilerCrashed(error)) throw error;
      loader.close();
      return true;
    }
  };
  const groups = new Map<string | undefined, string[]>();
  for (const file of files) {
    const tsconfig = nearestTsconfig(file);
    if (!groups.get(tsconfig)?.push(file)) groups.set(tsconfig, [file]);
  }
  const [tsconfig, own = []] =
    [...groups].find(([, some]) =>
      crashes(() => {
        loader.open(some);
        loader.snapshot();
      }),
    ) ?? [];
  const suspects = new Set([...own, ...(tsconfig ? repositoryFiles(path.dirname(tsconfig), /\.[cm]?[jt]sx?$/) : [])]);
  const parse = (file: string): void => loader.compiler.parse(file, loader.text(file) ?? "", () => {});
  return [...suspects].find((file) => crashes(() => parse(file))) ?? tsconfig;
}
