import fs from "node:fs";
import path from "node:path";
import ignore, { type Ignore } from "ignore";
import { peekText } from "./disk-text.ts";
import { ancestors, contains, findUp } from "./paths.ts";

const NEVER_SOURCE = /^(node_modules|\.git|\.hg|\.svn|\.yarn)$/;
const OUTPUT = /^(dist|coverage|\.next|\.nuxt|\.svelte-kit|\.turbo|\.cache)$/;

/** Lists of what git ignores, each with the folder that its patterns start from. The nearest comes first. */
type IgnoreLists = readonly (readonly [folder: string, Ignore])[];

/** The files under a folder that are the project's own: dot folders included, and neither git-ignored nor built. */
export function repositoryFiles(root: string, wanted: RegExp, extent: "all" | "this package" = "all"): string[] {
  const found: string[] = [];
  const visit = (folder: string, above: IgnoreLists): void => {
    const entries = entriesOf(folder);
    const has = (name: string): boolean => entries.some((entry) => entry.name === name);
    const isPackage = has("package.json") || has("tsconfig.json");
    if (isPackage && folder !== root && extent === "this package") return;
    const lists = has(".gitignore") ? [...listIn(folder, ".gitignore"), ...above] : above;
    const hasOutput = isPackage || folder === root;
    for (const entry of entries) {
      const file = `${folder}/${entry.name}`;
      if (entry.isFile() && wanted.test(entry.name) && !isIgnored(file, lists)) found.push(file);
      if (!entry.isDirectory() || NEVER_SOURCE.test(entry.name) || (hasOutput && OUTPUT.test(entry.name))) continue;
      if (!isIgnored(`${file}/`, lists)) visit(file, lists);
    }
  };
  visit(root, listsAbove(root));
  return found;
}

function listIn(folder: string, name: string): IgnoreLists {
  const text = peekText(`${folder}/${name}`);
  return text ? [[folder, ignore().add(text)]] : [];
}

/** Those of its repository. Whoever names an ignored folder wants to see what is in it, so then there are none. */
function listsAbove(folder: string): IgnoreLists {
  const mark = findUp(folder, ".git");
  if (!mark) return [];
  const top = path.dirname(mark);
  const above = ancestors(folder).filter((one) => one !== folder && contains(top, one));
  const lists = [...above.flatMap((one) => listIn(one, ".gitignore")), ...listIn(top, ".git/info/exclude")];
  return folder !== top && isIgnored(`${folder}/`, lists) ? [] : lists;
}

/** The nearest list that speaks of a path decides. */
function isIgnored(file: string, lists: IgnoreLists): boolean {
  for (const [folder, list] of lists) {
    const { ignored, unignored } = list.test(file.slice(folder.length).replace(/^\//, ""));
    if (ignored || unignored) return ignored;
  }
  return false;
}

function entriesOf(folder: string): fs.Dirent[] {
  try {
    return fs.readdirSync(folder, { withFileTypes: true });
  } catch {
    return [];
  }
}
