import fs from "node:fs";
import ignore, { type Ignore } from "ignore";
import { peekText } from "./disk-text.ts";

const NEVER_SOURCE = /^(node_modules|\.git|\.hg|\.svn|\.yarn)$/;
const OUTPUT = /^(dist|coverage|\.next|\.nuxt|\.svelte-kit|\.turbo|\.cache)$/;

/** The files under a folder that are the project's own: dot folders included, and neither git-ignored nor built. */
export function repositoryFiles(root: string, wanted: RegExp, extent: "all" | "this package" = "all"): string[] {
  const found: string[] = [];
  const visit = (folder: string, above: readonly (readonly [string, Ignore])[]): void => {
    const entries = entriesOf(folder);
    const has = (name: string): boolean => entries.some((entry) => entry.name === name);
    const isPackage = has("package.json") || has("tsconfig.json");
    if (isPackage && folder !== root && extent === "this package") return;
    const own = has(".gitignore") ? ignore().add(peekText(`${folder}/.gitignore`) ?? "") : undefined;
    const lists = own ? [[folder, own] as const, ...above] : above;
    // The nearest list that speaks of a path decides.
    const isIgnored = (file: string): boolean =>
      lists.map(([base, list]) => list.test(file.slice(base.length + 1))).find((one) => one.ignored || one.unignored)
        ?.ignored ?? false;
    const hasOutput = isPackage || folder === root;
    for (const entry of entries) {
      const file = `${folder}/${entry.name}`;
      if (entry.isFile() && wanted.test(entry.name) && !isIgnored(file)) found.push(file);
      if (!entry.isDirectory() || NEVER_SOURCE.test(entry.name) || (hasOutput && OUTPUT.test(entry.name))) continue;
      if (!isIgnored(`${file}/`)) visit(file, lists);
    }
  };
  visit(root, []);
  return found;
}

function entriesOf(folder: string): fs.Dirent[] {
  try {
    return fs.readdirSync(folder, { withFileTypes: true });
  } catch {
    return [];
  }
}
