import fs from "node:fs";
import path from "node:path";
import { onDisk } from "./still-disk.ts";

/** The one spelling of a path inside the server: absolute, with forward slashes, as the compiler reports it. */
export function normalize(...parts: string[]): string {
  return normalizeOn(path, ...parts);
}

/** VS Code sends a drive letter in lower case, and Windows gives it in upper case. */
export function normalizeOn(platform: path.PlatformPath, ...parts: string[]): string {
  return platform
    .resolve(...parts)
    .replaceAll(platform.sep, "/")
    .replace(/^[a-z](?=:)/, (drive) => drive.toUpperCase());
}

export function relative(from: string, to: string): string {
  return path.relative(from, to).replaceAll(path.sep, "/");
}

export function contains(folder: string, file: string): boolean {
  const inside = relative(folder, file);
  return inside !== ".." && !inside.startsWith("../") && !path.isAbsolute(inside);
}

/** The folder and those above it, nearest first. */
export function ancestors(folder: string): string[] {
  const parent = path.dirname(folder);
  return parent === folder ? [folder] : [folder, ...ancestors(parent)];
}

export function findUp(folder: string, name: string): string | undefined {
  return onDisk(`${name} from ${folder}`, () => {
    const [file, parent] = [normalize(folder, name), path.dirname(folder)];
    return fs.existsSync(file) ? file : parent === folder ? undefined : findUp(parent, name);
  });
}

export function isFile(file: string): boolean {
  return onDisk(`is ${file}`, () => fs.existsSync(file) && fs.statSync(file).isFile());
}

/** With every symbolic link followed, as far as the path exists. */
export function realPath(file: string): string {
  return onDisk(`real ${file}`, () => {
    const parent = path.dirname(file);
    if (fs.existsSync(file)) return normalize(fs.realpathSync.native(file));
    return parent === file ? file : normalize(realPath(parent), path.basename(file));
  });
}

/**
 * The path by which the compiler knows a file. It follows links on the way to the file's project, as an import of that
 * package does. A link inside the project stays, since the tsconfig lists the file under that name.
 */
export function projectPath(file: string): string {
  const folder = path.dirname(normalize(file));
  const [mark] = ["tsconfig.json", "package.json"]
    .flatMap((name) => findUp(folder, name) ?? [])
    .toSorted((a, b) => b.length - a.length);
  const home = mark ? path.dirname(mark) : folder;
  const isInside = contains(realPath(home), realPath(folder)) || mark?.endsWith("tsconfig.json");
  return isInside ? normalize(realPath(home), relative(home, file)) : normalize(realPath(folder), path.basename(file));
}

/** TypeScript that a person wrote, as far as its path tells. */
export function isOwnSource(file: string): boolean {
  return /\.[cm]?tsx?$/.test(file) && !/\.d\.([^./]+\.)?[cm]?ts$/.test(file) && !file.includes("/node_modules/");
}

export function isTestFile(file: string): boolean {
  return /[.-](test|spec)\.[cm]?[jt]sx?$|\/__tests__\//.test(file);
}
