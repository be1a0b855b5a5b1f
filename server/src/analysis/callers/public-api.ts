// What a package offers to code that we cannot see.
import path from "node:path";
import { globSync } from "tinyglobby";
import { readManifest, stringsIn, fieldsOf, type Json } from "../../project/manifest.ts";
import { findUp, isFile, isOwnSource, relative } from "../../project/paths.ts";
import { onDisk } from "../../project/still-disk.ts";
import type { Source } from "../../project/workspace.ts";
import { isCode, isTemplate, repositoryOf } from "../repository.ts";
import { unaccounted, type Unaccounted } from "./mention.ts";

const NOT_SHIPPED = /(^|\/)(tests?|__tests__|__mocks__|e2e|examples?|scripts|\.[^/]+)\/|\.(test|spec|stories)\./;

/**
 * Why the file's exports may have users elsewhere. An instance can leave through any export, as a field, a result or an
 * argument to a callback, so for a class's member every entry point counts.
 */
export function exposureOf(file: string, home: Source, isMember = false): Unaccounted | undefined {
  const manifestFile = findUp(path.dirname(file), "package.json");
  if (!manifestFile) return undefined;
  const [folder, manifest] = [path.dirname(manifestFile), readManifest(manifestFile)];
  // A private package can only be used from its own repository, by name.
  if (manifest.private === true && !isImportedByName(manifest, home)) return undefined;
  const entries = onDisk(`entry points of ${folder}`, () => {
    const built = stringsIn([manifest.exports, manifest.main, manifest.module, manifest.types, manifest.typings]);
    return new Set([...new Set(built)].flatMap((entry) => sourcesOf(entry, folder)));
  });
  const exportsSomething = (entry: string): boolean => /^export\b/m.test(home.workspace.text(entry) ?? "");
  const entry = isMember ? [...entries].find(exportsSomething) : entries.has(file) ? file : undefined;
  if (entry)
    return unaccounted("the package's entry point exposes it, so it may have callers outside this repository.", entry);
  if (manifest.exports !== undefined || !isPublished(manifest, folder) || NOT_SHIPPED.test(relative(folder, file)))
    return undefined;
  return unaccounted(
    "its package is published without an `exports` map, so its users can import any file.",
    manifestFile,
  );
}

function isImportedByName({ name }: Json, home: Source): boolean {
  const importsIt = (file: string): boolean =>
    (isCode(file) || isTemplate(file)) &&
    new RegExp(`(from|import|require)\\W+["']${String(name).replace(/[^\w]/g, "\\$&")}["'/]`).test(
      home.workspace.text(file) ?? "",
    );
  return (
    typeof name === "string" &&
    home.workspace.once(`imports of ${name}`, () => repositoryOf(home).mentioning(name).some(importsIt))
  );
}

/** `npm init` gives every package a name, a version and a `main`. A library shows more than that. */
function isPublished(manifest: Json, folder: string): boolean {
  const { name, version, bin, main, module, types, typings, files, publishConfig, peerDependencies } = manifest;
  if (manifest.private === true || !name || !version) return false;
  if (module ?? types ?? typings) return true;
  const { prepublish, prepublishOnly, prepack } = fieldsOf(manifest.scripts);
  const isPacked =
    (files ?? publishConfig ?? peerDependencies ?? prepublish ?? prepublishOnly ?? prepack) !== undefined;
  const isCommand = bin !== undefined && main === undefined;
  return !isCommand && (isPacked || isFile(`${folder}/.npmignore`));
}

/** `dist/esm/a.js` is built from `a.ts` in some folder. Leading folders are dropped until a source file fits. */
function sourcesOf(entry: string, packageFolder: string): string[] {
  if (/\.(json|s?css)$/.test(entry)) return [];
  const parts = entry
    .replace(/(\.d)?\.[cm]?[jt]sx?$/, "")
    .split("/")
    .filter((part) => part !== "." && part !== "");
  for (let skip = 0; skip <= parts.length; skip++) {
    const stem = parts.slice(skip).join("/").replace("*", "**/*") || "index";
    const patterns = ["", "src/", "source/", "lib/"].flatMap((root) =>
      ["", "/index"].map((index) => `${root}${stem}${index}.{ts,tsx,mts,cts}`),
    );
    const found = globSync(patterns, { cwd: packageFolder, absolute: true, ignore: ["**/node_modules/**"] });
    if (found.some(isOwnSource)) return found.filter(isOwnSource);
  }
  return [];
}
