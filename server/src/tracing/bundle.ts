import { isBuiltin } from "node:module";
import path from "node:path";
import { pathToFileURL } from "node:url";
import type { BuildFailure, Plugin } from "esbuild";
import { readText } from "../compiler/disk-text.ts";
import { nativeBinary } from "../compiler/installation.ts";
import { readManifest } from "../compiler/manifest.ts";
import { findUp, normalize } from "../compiler/paths.ts";
import { isRuntimeText } from "../compiler/runtime-mark.ts";
import { UserError } from "../compiler/user-error.ts";
import type { Workspace } from "../compiler/workspace.ts";
import type { Site } from "./format.ts";
import { instrument } from "./instrument.ts";

export interface Bundle {
  readonly file: string;
  readonly sites: readonly Site[];
}

type Format = "esm" | "cjs";

/** Builds the project's own code, instrumented and with unsaved text, into `folder`. Dependencies stay where they are. */
export async function bundle(entry: string, folder: string, workspace: Workspace): Promise<Bundle> {
  const type = readManifest(findUp(path.dirname(entry), "package.json")).type;
  const isModule = /\.m[jt]s$/.test(entry) || (type === "module" && !/\.c[jt]s$/.test(entry));
  try {
    return await build(entry, folder, workspace, isModule ? "esm" : "cjs");
  } catch (error) {
    // Projects that a bundler builds often leave `type` out, and use what only modules have.
    if (isModule || !(error instanceof UserError) || !error.message.includes("Top-level await")) throw error;
    return build(entry, folder, workspace, "esm");
  }
}

/** esbuild reads the variable as it loads. It must not stay set: the traced program may have an esbuild of its own. */
async function loadEsbuild(): Promise<typeof import("esbuild")> {
  process.env.ESBUILD_BINARY_PATH = nativeBinary("esbuild");
  try {
    return (await import("esbuild")).default;
  } finally {
    delete process.env.ESBUILD_BINARY_PATH;
  }
}

async function build(entry: string, folder: string, workspace: Workspace, format: Format): Promise<Bundle> {
  const sites: Site[] = [];
  const file = path.join(folder, format === "esm" ? "program.mjs" : "program.cjs");
  const [imported, own] = [
    `import { createRequire as __fpRequire } from "node:module";`,
    JSON.stringify(path.resolve(entry)),
  ];
  const requireShim = format === "esm" ? `${imported} const require = __fpRequire(${own});` : "";
  try {
    await (
      await loadEsbuild()
    ).build({
      entryPoints: [entry],
      outfile: file,
      absWorkingDir: path.resolve(entry, ".."),
      bundle: true,
      format,
      platform: "node",
      target: `node${process.versions.node}`,
      conditions: [],
      keepNames: true,
      sourcemap: "inline",
      logLevel: "silent",
      banner: { js: `${requireShim} process.argv[1] = ${own};` },
      plugins: [instrumenting(workspace, sites), leavingDependencies(format)],
    });
  } catch (error) {
    const [first] = (error as Partial<BuildFailure>).errors ?? [];
    if (!first) throw error;
    throw new UserError(first.location ? `${first.location.file}:${first.location.line}: ${first.text}` : first.text);
  }
  return { file, sites };
}

function instrumenting(workspace: Workspace, sites: Site[]): Plugin {
  return {
    name: "instrument",
    setup(builder) {
      builder.onLoad({ filter: /\.[cm]?[jt]sx?$/ }, (loaded) => {
        const file = normalize(loaded.path);
        const text = workspace.unsavedText(file) ?? readText(file);
        const contents = isRuntimeText(text)
          ? text
          : workspace.use(() => workspace.parse(file, text, (parsed) => instrument(parsed, sites)));
        return { contents, loader: file.endsWith(".tsx") ? "tsx" : file.endsWith("ts") ? "ts" : "jsx" };
      });
    },
  };
}

/** Installed packages may hold native code or read their own files, so Node loads them from where they are. */
function leavingDependencies(format: Format): Plugin {
  return {
    name: "leave dependencies",
    setup(builder) {
      builder.onResolve({ filter: /^[^./]/ }, async ({ path: name, kind, importer, resolveDir, pluginData }) => {
        if (pluginData === "resolving" || kind === "entry-point" || isBuiltin(name)) return undefined;
        const loadedAs = format === "cjs" && kind === "import-statement" ? "require-call" : kind;
        const found = await builder.resolve(name, { kind: loadedAs, importer, resolveDir, pluginData: "resolving" });
        if (!/[\\/]node_modules[\\/].*\.([cm]?js|node)$/.test(found.path)) return undefined;
        return { path: loadedAs.startsWith("require") ? found.path : pathToFileURL(found.path).href, external: true };
      });
    },
  };
}
