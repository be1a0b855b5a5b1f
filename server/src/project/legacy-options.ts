import path from "node:path";
import { fieldsOf } from "./manifest.ts";
import { typescriptVersion } from "./toolchain.ts";
import type { Tsconfig } from "./tsconfig.ts";

/** Options that TypeScript 7 rejects and that have no bearing on types. */
const REMOVED = [
  "charset",
  "downlevelIteration",
  "importsNotUsedAsValues",
  "keyofStringsOnly",
  "noImplicitUseStrict",
  "noStrictGenericChecks",
  "out",
  "outFile",
  "preserveValueImports",
  "suppressExcessPropertyErrors",
  "suppressImplicitAnyIndexErrors",
];
const ALWAYS_ON = ["alwaysStrict", "allowSyntheticDefaultImports", "esModuleInterop"];
const OLD_MODULES = ["none", "amd", "umd", "system"];
const OLD_RESOLUTIONS = ["node", "node10", "classic"];
const OLD_TARGETS = ["es3", "es5"];

/**
 * The text that TypeScript 7 is shown in place of a tsconfig, so that it sees the program that the project's own
 * compiler sees. It extends nothing, since a base file may itself be shown in translation.
 */
export function translateTsconfig(config: Tsconfig): string {
  const has = (name: string): boolean => Object.hasOwn(config.options, name);
  const word = (name: string): string => textOf(config.options[name]).toLowerCase();
  const legacy =
    has("baseUrl") ||
    REMOVED.some(has) ||
    OLD_MODULES.includes(word("module")) ||
    OLD_RESOLUTIONS.includes(word("moduleResolution")) ||
    OLD_TARGETS.includes(word("target"));
  const before6 = Number.parseInt(typescriptVersion(path.dirname(config.file)) ?? (legacy ? "5" : "7"), 10) < 6;

  // Only errors that an edit adds matter, and an edit never touches a declaration file.
  const options: Record<string, unknown> = { ...config.options, skipLibCheck: true, noCheck: false };
  for (const name of [...REMOVED, ...ALWAYS_ON]) delete options[name];
  if (has("baseUrl")) Object.assign(options, { baseUrl: undefined, paths: aliasesOf(config) });
  if (OLD_MODULES.includes(word("module"))) options.module = "preserve";

  const nodeModules = word("module").startsWith("node");
  if (OLD_RESOLUTIONS.includes(word("moduleResolution")) || (before6 && !has("moduleResolution") && !nodeModules)) {
    // Old resolution ignores `exports`, so such projects import files that a package does not list there.
    const ignored = word("module") !== "preserve" || has("moduleResolution");
    if (nodeModules) delete options.moduleResolution;
    else Object.assign(options, { moduleResolution: "bundler", resolvePackageJsonExports: !ignored });
  }
  if (OLD_TARGETS.includes(word("target")) || (before6 && !has("target") && !nodeModules)) {
    options.target = "es2015";
    if (!has("lib") && !has("noLib")) options.lib = ["es5", "dom", "scripthost"];
  }
  if (before6) {
    const defaults = { strict: false, types: ["*"], noUncheckedSideEffectImports: false, libReplacement: true };
    for (const [name, value] of Object.entries(defaults)) if (!has(name)) options[name] = value;
  }
  return JSON.stringify({ ...config.json, extends: undefined, ...config.inputs, compilerOptions: options });
}

function textOf(value: unknown): string {
  return typeof value === "string" ? value : "";
}

/** Its `paths`, and the one that its `baseUrl` amounts to. */
export function aliasesOf({ options: { paths, baseUrl } }: Tsconfig): Record<string, string[]> {
  const aliases = fieldsOf(paths) as Record<string, string[]>;
  // Once a pattern has matched, `baseUrl` is not tried.
  return typeof baseUrl === "string" ? { "*": [`${baseUrl}/*`], ...aliases } : aliases;
}
