import path from "node:path";
import { fieldsOf, readManifest } from "./manifest.ts";
import { findUp } from "./paths.ts";

/** The version of a package that a file would get from `node_modules`. */
export function installedVersion(name: string, file: string): string | undefined {
  const { version } = readManifest(findUp(path.dirname(file), `node_modules/${name}/package.json`));
  return typeof version === "string" ? version : undefined;
}

/** The packages that the nearest package.json asks for. */
export function dependenciesOf(file: string): string[] {
  const manifest = readManifest(findUp(path.dirname(file), "package.json"));
  return ["dependencies", "peerDependencies", "devDependencies"].flatMap((kind) =>
    Object.keys(fieldsOf(manifest[kind])),
  );
}

/** Whether Node would load the file as an ES module. */
export function isNativeModule(file: string): boolean {
  if (/\.[cm][jt]s$/.test(file)) return /\.m[jt]s$/.test(file);
  return readManifest(findUp(path.dirname(file), "package.json")).type === "module";
}
