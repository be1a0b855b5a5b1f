// The strings by which other files may name a module.
import { isBuiltin } from "node:module";
import path from "node:path";
import { aliasesOf } from "../../project/legacy-options.ts";
import { fieldsOf, readManifest, stringsIn } from "../../project/manifest.ts";
import { findUp, isFile, isOwnSource, normalize, realPath } from "../../project/paths.ts";
import { readTsconfig } from "../../project/tsconfig.ts";
import { UserError } from "../../project/user-error.ts";
import type { Source } from "../../project/workspace.ts";
import { isCode, repositoryOf } from "../repository.ts";

/** A path or a specifier without what an import may leave out. */
export function stemOf(name: string): string {
  return name
    .replace(/\?.*|\/$/, "")
    .replace(/(\.d)?\.[cm]?[jt]sx?$/, "")
    .replace(/\/index$/, "");
}

export function moduleName(file: string): string {
  return path.posix.basename(stemOf(file));
}

/** `uncertain`: the string may lead to the module or to a copy of it, where the compiler does not follow. */
export type Link = "certain" | "uncertain" | undefined;

/** How a file that an import leads to stands to the module. */
export function linkTo(module: string, resolved: string): Link {
  if (resolved === module) return "certain";
  const real = realPath(resolved);
  if (real === realPath(module)) return "uncertain";
  return !isOwnSource(real) && isBuiltFrom(real, module) ? "uncertain" : undefined;
}

function isBuiltFrom(file: string, module: string): boolean {
  const [one, other] = [file, module].map((name) => findUp(path.dirname(name), "package.json"));
  return !file.includes("/node_modules/") && one === other && moduleName(file) === moduleName(module);
}

export function linkOf(specifier: string, from: Source, module: string): Link {
  const resolved = from.workspace.resolve(specifier, from);
  if (resolved) return linkTo(module, resolved);
  const folder = path.dirname(from.file.fileName);
  if (specifier.startsWith(".")) {
    const place = realPath(normalize(folder, specifier));
    const isSame = stemOf(place) === stemOf(module);
    return isSame || (/\/(dist|build|lib|out)\//.test(specifier) && isBuiltFrom(place, module))
      ? "uncertain"
      : undefined;
  }
  const installed = findUp(folder, `node_modules/${/^(@[^/]+\/)?[^/]+/.exec(specifier)?.[0]}/package.json`);
  const isForeign = isBuiltin(specifier) || (installed !== undefined && realPath(installed).includes("/node_modules/"));
  return isForeign ? undefined : "uncertain";
}

/** For each file, where it holds a string that could name the module. It goes by text, so that few trees are fetched. */
export function stringsNaming(module: string, home: Source): Map<string, number[]> {
  const { workspace } = home;
  const repository = repositoryOf(home);
  const found = new Map<string, number[]>();
  const search = (files: readonly string[], pattern: RegExp): void => {
    for (const file of files) {
      for (const { 2: specifier = "", index } of (workspace.text(file) ?? "").matchAll(pattern)) {
        const place = specifier.startsWith(".") && stemOf(normalize(path.dirname(file), specifier));
        const mayBeIt = !place || place === stemOf(module) || !hasSource(place);
        if (mayBeIt) found.set(file, [...(found.get(file) ?? []), index]);
      }
    }
  };
  for (const name of [moduleName(module), ...(exactAliases(home).get(stemOf(module)) ?? [])]) {
    const ending = `${name.replace(/[^\w]/g, "\\$&")}(?:/index)?(?:\\.\\w+)?/?(?:\\?\\w+)?`;
    search(repository.mentioning(name), new RegExp(`(["'\`])((?:[^"'\`\\s]*[/#~@])?${ending})\\1`, "g"));
  }
  if (/\/index\.\w+$/.test(module)) {
    const inside = `${path.dirname(module)}/`;
    const ofFolder = /(?<=(?:from|import|\()\s*)(["'])(\.\.?(?:\/\.\.)*(?:\/|\/index(?:\.\w+)?)?)\1/g;
    search(
      repository.files.filter((file) => file.startsWith(inside) && isCode(file)),
      ofFolder,
    );
  }
  return found;
}

function hasSource(stem: string): boolean {
  const candidates = [".ts", ".tsx", "/index.ts", "/index.tsx"].map((ending) => stem + ending);
  // A link may lead to the module.
  return candidates.some((file) => isFile(file) && realPath(file) === file && stemOf(file) === stem);
}

/** For each module, the aliases that stand for just that one, as `"@config": ["src/settings.ts"]` does. */
function exactAliases(home: Source): Map<string, string[]> {
  return home.workspace.once("exact aliases", () => {
    const aliases = new Map<string, string[]>();
    for (const file of repositoryOf(home).files.filter((name) => /\/([jt]sconfig[^/]*|package)\.json$/.test(name))) {
      for (const [alias, places] of Object.entries(aliasesIn(file)).filter(([name]) => !name.includes("*"))) {
        for (const stem of stringsIn(places).map((place) => stemOf(normalize(path.dirname(file), place))))
          aliases.set(stem, [...new Set([...(aliases.get(stem) ?? []), alias])]);
      }
    }
    return aliases;
  });
}

function aliasesIn(file: string): object {
  try {
    return file.endsWith("/package.json") ? fieldsOf(readManifest(file).imports) : aliasesOf(readTsconfig(file));
  } catch (error) {
    if (error instanceof UserError) return {};
    throw error;
  }
}
