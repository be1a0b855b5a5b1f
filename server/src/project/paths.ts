import fs from "node:fs";
import path from "node:path";

/** The one spelling of a path inside the server: absolute, with forward slashes, as the compiler reports it. */
export function normalize(...parts: string[]): string {
  return spelled(path, ...parts);
}

/** VS Code sends a drive letter in lower case, and Windows gives it in upper case. */
export function spelled(platform: path.PlatformPath, ...parts: string[]): string {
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
  return ancestors(folder)
    .map((above) => normalize(above, name))
    .find((file) => fs.existsSync(file));
}

export function isFile(file: string): boolean {
  return fs.existsSync(file) && fs.statSync(file).isFile();
}

/** TypeScript that a person wrote, as far as its path tells. */
export function isOwnSource(file: string): boolean {
  return /\.[cm]?tsx?$/.test(file) && !/\.d\.([^./]+\.)?[cm]?ts$/.test(file) && !file.includes("/node_modules/");
}

/** Folders that hold dependencies or build output. */
export const SKIPPED_FOLDERS: readonly string[] = ["**/node_modules/**", "**/dist/**", "**/coverage/**"];
