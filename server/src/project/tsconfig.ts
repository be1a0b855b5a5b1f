import { createRequire } from "node:module";
import path from "node:path";
import { fieldsOf, readJson, readManifest, stringsIn, type Json } from "./manifest.ts";
import { ancestors, isFile, normalize, realPath } from "./paths.ts";
import { onDisk } from "./still-disk.ts";
import { UserError } from "./user-error.ts";

/** A tsconfig with all that it inherits, and with absolute paths, so that it means the same without its `extends`. */
export interface Tsconfig {
  readonly file: string;
  /** The file's own content. */
  readonly json: Json;
  readonly options: Json;
  /** `files`, `include` and `exclude`, those that are set. */
  readonly inputs: Json;
  readonly references: readonly string[];
  /** The files that it extends, at any remove. */
  readonly bases: readonly string[];
}

/** A setting, with the folder of the file that gave it. `null` unsets what a base file set. */
type Settings = Map<string, { readonly value: unknown; readonly folder: string }>;

const INPUTS = ["files", "include", "exclude"];
const PATH_OPTIONS = ["baseUrl", "declarationDir", "outDir", "rootDir", "rootDirs", "tsBuildInfoFile", "typeRoots"];

function inherit(file: string, extendedBy: readonly string[]): { json: Json; settings: Settings; bases: string[] } {
  if (extendedBy.includes(file)) throw new UserError(`${file} extends itself: ${[...extendedBy, file].join(" → ")}.`);
  const json = readJson(file);
  const direct = stringsIn(json.extends).map((base) => findBase(base, file));
  const inherited = direct.map((base) => inherit(base, [...extendedBy, file]));
  const settings: Settings = new Map(inherited.flatMap((base) => [...base.settings]));
  const inputs = Object.entries(json).filter(([name, value]) => INPUTS.includes(name) && Array.isArray(value));
  const options = Object.entries(fieldsOf(json.compilerOptions)).filter(([name]) => !INPUTS.includes(name));
  for (const [name, value] of [...options, ...inputs]) settings.set(name, { value, folder: path.dirname(file) });
  return { json, settings, bases: [...direct, ...inherited.flatMap(({ bases }) => bases)] };
}

/** Reads a tsconfig without the compiler, which drops the legacy options that we need to see. */
export function readTsconfig(file: string): Tsconfig {
  return onDisk(`tsconfig ${file}`, () => flattened(file));
}

function flattened(file: string): Tsconfig {
  const { json, settings, bases } = inherit(file, []);
  const folder = path.dirname(file);
  const absolute = (value: unknown, from: string): unknown => {
    if (Array.isArray(value)) return value.map((one) => absolute(one, from));
    return typeof value === "string" ? normalize(from, value.replace("${configDir}", folder)) : value;
  };
  const entries = [...settings]
    .filter(([, { value }]) => value !== null)
    .map(([name, { value, folder: from }]): [string, unknown] => [
      name,
      INPUTS.includes(name) || PATH_OPTIONS.includes(name) ? absolute(value, from) : value,
    ]);
  const inputs = Object.fromEntries(entries.filter(([name]) => INPUTS.includes(name)));
  const options = Object.fromEntries(entries.filter(([name]) => !INPUTS.includes(name)));
  if (options.paths !== undefined) {
    const from = typeof options.baseUrl === "string" ? options.baseUrl : (settings.get("paths")?.folder ?? folder);
    const aliases = Object.entries(fieldsOf(options.paths));
    options.paths = Object.fromEntries(
      aliases.map(([pattern, places]) => [pattern, absolute(stringsIn(places), from)]),
    );
  }
  const references = (Array.isArray(json.references) ? json.references : [])
    .flatMap((reference) => stringsIn(fieldsOf(reference).path))
    .map((target) => normalize(folder, target, target.endsWith(".json") ? "" : "tsconfig.json"));
  return { file, json, options, inputs, references, bases };
}

function findBase(name: string, from: string): string {
  const folder = path.dirname(from);
  const places = /^\.\.?[\\/]/.test(name) || path.isAbsolute(name) ? [normalize(folder, name)] : inPackages(name, from);
  const found = places.flatMap((place) => [place, `${place}.json`, `${place}/tsconfig.json`]).find(isFile);
  // A preset in a workspace is reached through a link, and its own paths start from where it really is.
  if (found) return found.includes("/node_modules/") ? realPath(found) : found;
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
