import path from "node:path";
import { fieldsOf, readManifest, stringsIn } from "./manifest.ts";
import { findUp, normalize } from "./paths.ts";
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
 * An empty file that each project is given, in memory. The compiler crashes on opening a file that is in no project, if
 * a tsconfig above it has no input, as a solution-style one has not.
 */
export const PLACEHOLDER = "fp-lantern-placeholder.d.ts";

/**
 * The text that TypeScript 7 is shown in place of a tsconfig, so that it sees the program that the project's own
 * compiler sees. `null` unsets an option that a base file set.
 */
export function translateTsconfig(config: Tsconfig): string {
  const has = (name: string): boolean => config.options.has(name);
  const word = (name: string): string => textOf(config.options.get(name)?.value).toLowerCase();
  const legacy =
    has("baseUrl") ||
    REMOVED.some(has) ||
    OLD_MODULES.includes(word("module")) ||
    OLD_RESOLUTIONS.includes(word("moduleResolution")) ||
    OLD_TARGETS.includes(word("target"));
  const before6 = (majorVersion(path.dirname(config.file)) ?? (legacy ? 5 : 7)) < 6;

  // Only errors that an edit adds matter, and an edit never touches a declaration file.
  const options: Record<string, unknown> = { skipLibCheck: true, noCheck: false };
  for (const name of [...REMOVED, ...ALWAYS_ON].filter(has)) options[name] = null;
  if (has("baseUrl")) Object.assign(options, { baseUrl: null, paths: pathsFromBaseUrl(config) });
  if (OLD_MODULES.includes(word("module"))) options.module = "preserve";

  const nodeModules = word("module").startsWith("node");
  if (OLD_RESOLUTIONS.includes(word("moduleResolution")) || (before6 && !has("moduleResolution") && !nodeModules)) {
    // Old resolution ignores `exports`, so such projects import files that a package does not list there.
    const ignored = word("module") !== "preserve" || has("moduleResolution");
    if (nodeModules) options.moduleResolution = null;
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
  const list = ["files", "include"].find((name) => Array.isArray(config.json[name]));
  const inputs = list === undefined ? {} : { [list]: [...(config.json[list] as unknown[]), PLACEHOLDER] };
  return JSON.stringify({
    ...config.json,
    ...inputs,
    compilerOptions: { ...fieldsOf(config.json.compilerOptions), ...options },
  });
}

function textOf(value: unknown): string {
  return typeof value === "string" ? value : "";
}

function pathsFromBaseUrl(config: Tsconfig): Record<string, string[]> {
  const expand = (value: string): string => value.replace("${configDir}", path.dirname(config.file));
  const baseUrl = config.options.get("baseUrl");
  const base = normalize(baseUrl?.folder ?? "", expand(textOf(baseUrl?.value)));
  const paths = Object.fromEntries(
    Object.entries(fieldsOf(config.options.get("paths")?.value)).map(([pattern, targets]) => [
      pattern,
      stringsIn(targets).map((target) => normalize(base, expand(target))),
    ]),
  );
  return { ...paths, "*": [...(paths["*"] ?? []), `${base}/*`] };
}

/** The project's own TypeScript: the installed one, else the one that it asks for. */
function majorVersion(folder: string): number | undefined {
  const manifest = readManifest(findUp(folder, "package.json"));
  const declared = fieldsOf(manifest.devDependencies).typescript ?? fieldsOf(manifest.dependencies).typescript;
  const installed = readManifest(findUp(folder, "node_modules/typescript/package.json")).version;
  // Installing FP Lantern from npm hoists TypeScript 7 into a project that has none, which says nothing about it.
  const version = declared === undefined && textOf(installed).startsWith("7") ? undefined : (installed ?? declared);
  const major = /\d+/.exec(textOf(version));
  return major ? Number(major[0]) : undefined;
}
