import { createRequire } from "node:module";
import path from "node:path";
import { fieldsOf, readJson, readManifest, stringsIn, type Json } from "./manifest.ts";
import { ancestors, isFile, normalize } from "./paths.ts";
import { UserError } from "./user-error.ts";

export interface Tsconfig {
  readonly file: string;
  /** The file's own content. */
  readonly json: Json;
  /** Compiler options after `extends`, each with the folder of the file that set it. */
  readonly options: ReadonlyMap<string, { readonly value: unknown; readonly folder: string }>;
  readonly references: readonly string[];
}

/** Reads a tsconfig without the compiler, which drops the legacy options that we need to see. */
export function readTsconfig(file: string, extendedBy: readonly string[] = []): Tsconfig {
  if (extendedBy.includes(file)) throw new UserError(`${file} extends itself: ${[...extendedBy, file].join(" → ")}.`);
  const json = readJson(file);
  const folder = path.dirname(file);
  const options = new Map(
    stringsIn(json.extends).flatMap((base) => [...readTsconfig(findBase(base, file), [...extendedBy, file]).options]),
  );
  for (const [name, value] of Object.entries(fieldsOf(json.compilerOptions))) {
    if (value === null) options.delete(name);
    else options.set(name, { value, folder });
  }
  const references = (Array.isArray(json.references) ? json.references : [])
    .flatMap((reference) => stringsIn(fieldsOf(reference).path))
    .map((target) => normalize(folder, target, target.endsWith(".json") ? "" : "tsconfig.json"));
  return { file, json, options, references };
}

function findBase(name: string, from: string): string {
  const folder = path.dirname(from);
  const places = /^\.\.?[\\/]/.test(name) || path.isAbsolute(name) ? [normalize(folder, name)] : inPackages(name, from);
  const found = places.flatMap((place) => [place, `${place}.json`, `${place}/tsconfig.json`]).find(isFile);
  if (found) return found;
  throw new UserError(`${from} extends "${name}", which does not exist. Are the project's dependencies installed?`);
}

function inPackages(name: string, from: string): string[] {
  const places = ancestors(path.dirname(from))
    .map((folder) => normalize(folder, "node_modules", name))
    .flatMap((place) => [
      ...stringsIn(readManifest(`${place}/package.json`).tsconfig).map((file) => normalize(place, file)),
      place,
    ]);
  try {
    // Resolving follows the package's `exports`, and runs none of its code.
    const exported = normalize(createRequire(from).resolve(name));
    return exported.endsWith(".json") ? [exported, ...places] : places;
  } catch {
    return places;
  }
}
