import path from "node:path";
import { fieldsOf, readManifest } from "./manifest.ts";
import { ancestors, findUp, normalize } from "./paths.ts";
import { onDisk } from "./still-disk.ts";
import { readTsconfig } from "./tsconfig.ts";

/** The range that a package.json at or above the folder asks for. A workspace often keeps its tools at its root. */
export function declaredVersion(name: string, folder: string): string | undefined {
  return onDisk(`${name} declared above ${folder}`, () =>
    ancestors(folder)
      .map((above) => readManifest(normalize(above, "package.json")))
      .flatMap(({ devDependencies, dependencies }) => [devDependencies, dependencies])
      .map((listed) => fieldsOf(listed)[name])
      .find((range) => typeof range === "string"),
  );
}

/** The project's own TypeScript, as in "4.1": the installed one, else the one that it asks for. */
export function typescriptVersion(folder: string): string | undefined {
  const declared = declaredVersion("typescript", folder);
  const installed = readManifest(findUp(folder, "node_modules/typescript/package.json")).version;
  // Installing FP Lantern from npm hoists TypeScript 7 into a project that has none, which says nothing about it.
  const isOwn = typeof installed === "string" && (declared !== undefined || !installed.startsWith("7"));
  const [, major, minor] = /(\d+)(?:\.(\d+))?/.exec((isOwn ? installed : declared) ?? "") ?? [];
  return major && `${major}.${minor ?? 0}`;
}

/** What the project's own compiler can take. Ours takes more, so a type check does not show it. */
export interface Toolchain {
  /** `undefined` if the project names none. */
  readonly version: string | undefined;
  /** Set if its target has no generators, and iterates over arrays only. */
  readonly targetWithoutIteration: string | undefined;
}

export function toolchainOf(file: string, tsconfig: string | undefined): Toolchain {
  const folder = path.dirname(tsconfig ?? file);
  return onDisk(`toolchain of ${tsconfig ?? folder}`, () => {
    const version = typescriptVersion(folder);
    if (!tsconfig) return { version, targetWithoutIteration: undefined };
    const { target, module, downlevelIteration } = readTsconfig(tsconfig).options;
    const isOldDefault = isOlderThan(version, "6.0") && !/^node/i.test(String(module));
    const name = typeof target === "string" ? target.toUpperCase() : isOldDefault ? "ES5" : "";
    return { version, targetWithoutIteration: /^ES[35]$/.test(name) && !downlevelIteration ? name : undefined };
  });
}

export function isOlderThan(version: string | undefined, other: string): boolean {
  return version !== undefined && rankOf(version) < rankOf(other);
}

function rankOf(version: string): number {
  const [major = 0, minor = 0] = version.split(".").map(Number);
  return major * 100 + minor;
}
