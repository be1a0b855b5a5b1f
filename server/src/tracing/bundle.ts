import { isBuiltin } from "node:module";
import path from "node:path";
import { pathToFileURL } from "node:url";
import type { BuildFailure, Loader, Message, Plugin } from "esbuild";
import * as ts from "typescript/ast";
import { JsxEmit, ModuleKind, type CompilerOptions } from "typescript/sync";
import { peekText } from "../project/disk-text.ts";
import { nativeBinary } from "../project/installation.ts";
import { readManifest } from "../project/manifest.ts";
import { findUp, isFile, normalize, realPath } from "../project/paths.ts";
import { UserError } from "../project/user-error.ts";
import type { Workspace } from "../project/workspace.ts";
import { assets } from "./assets.ts";
import type { Instrumenter } from "./instrument/index.ts";
import { HOOKS, type SourceSite } from "./recorder/contract.ts";

/** A run to add at the end of the entry file. Its inputs are expressions, and may use that file's names. */
export interface AddedRun {
  readonly site: SourceSite;
  /** The constant or function that gives the program. */
  readonly name: string;
  /** Absent for a constant. */
  readonly args: readonly Input[] | undefined;
  readonly inputs: readonly Input[];
}

export interface Input {
  readonly label: string;
  readonly text: string;
}

export interface EntryPoint {
  readonly file: string;
  readonly run?: AddedRun | undefined;
  /** For a test file: a pattern for the names of the tests to run. */
  readonly test?: string | undefined;
}

export interface Building {
  readonly workspace: Workspace;
  readonly instrumenter: Instrumenter;
  readonly folder: string;
  readonly nodeVersion: string;
}

type Format = "esm" | "cjs";

/** Builds the project's own code, instrumented and with unsaved text, into one file. Dependencies stay where they are. */
export async function bundle(entry: EntryPoint, building: Building): Promise<string> {
  const type = readManifest(findUp(path.dirname(entry.file), "package.json")).type;
  const isModule = /\.m[jt]s$/.test(entry.file) || (type === "module" && !/\.c[jt]s$/.test(entry.file));
  for (const input of [...(entry.run?.args ?? []), ...(entry.run?.inputs ?? [])]) await checkSyntax(input);
  try {
    return await build(entry, building, isModule ? "esm" : "cjs");
  } catch (error) {
    // Projects that a bundler builds often leave `type` out, and use what only modules have.
    if (isModule || !(error instanceof UserError) || !error.message.includes("Top-level await")) throw error;
    return build(entry, building, "esm");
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

async function checkSyntax({ label, text }: Input): Promise<void> {
  if (text.trim() === "") throw new UserError(`The ${label} is empty. Give an expression, such as 0 or { items: [] }.`);
  const error = await syntaxErrorIn(`(${text}\n)`, "ts");
  if (error) throw new UserError(`The ${label} is not an expression: ${error.text}.`);
}

const firstError = (failure: unknown): Message | undefined => (failure as Partial<BuildFailure>).errors?.[0];

async function syntaxErrorIn(text: string, loader: Loader): Promise<Message | undefined> {
  return (await loadEsbuild()).transform(text, { loader }).then(() => undefined, firstError);
}

function loaderOf(file: string): Loader {
  return file.endsWith(".tsx") ? "tsx" : file.endsWith("ts") ? "ts" : "jsx";
}

function textOfRun({ site, name, args, inputs }: AddedRun, sites: SourceSite[]): string {
  const list = (all: readonly Input[]): string => all.map(({ text }) => `(${text}\n)`).join(", ");
  const index = sites.push(site) - 1;
  return `\n;${name}${args ? `(${list(args)})` : ""}.run(...${HOOKS}.running(${index}, [${list(inputs)}]));`;
}

async function build({ file: entry, run }: EntryPoint, building: Building, format: Format): Promise<string> {
  const { workspace, folder, nodeVersion } = building;
  const { tsconfig, options } = settingsOf(entry, workspace);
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
      target: `node${nodeVersion}`,
      tsconfig,
      conditions: [...(options.customConditions ?? [])],
      keepNames: true,
      sourcemap: "inline",
      // A crash then quotes the file, and not its instrumented text.
      sourcesContent: false,
      logLevel: "silent",
      banner: { js: `${requireShim} process.argv[1] = ${own};` },
      plugins: [instrumenting({ file: entry, run }, building, options), leavingDependencies(format), assets],
    });
  } catch (error) {
    const first = firstError(error);
    if (!first) throw error;
    if (!first.location) throw new UserError(first.text);
    // A syntax error is reported as it is in the user's text, and not as it came out among the hooks.
    const { file: name } = first.location;
    const plain = await syntaxErrorIn(workspace.text(normalize(entry, "..", name)) ?? "", loaderOf(name));
    throw new UserError(`${name}:${(plain?.location ?? first.location).line}: ${(plain ?? first).text}`);
  }
  return file;
}

/** esbuild takes the nearest tsconfig.json for each file. That one may only refer to the one that holds the file. */
function settingsOf(entry: string, workspace: Workspace): { tsconfig: string | undefined; options: CompilerOptions } {
  const nearest = findUp(path.dirname(entry), "tsconfig.json");
  // Loading the project takes time, and most have nothing that esbuild would miss.
  const mayDiffer = /"(references|extends|customConditions|emitDecoratorMetadata)"/.test(
    (nearest && peekText(nearest)) ?? "",
  );
  return workspace.use(() => {
    const [source] = mayDiffer && !workspace.faultOf(entry) ? workspace.sources([entry]) : [];
    const tsconfig = source?.tsconfig !== nearest && isFile(source?.tsconfig ?? "") ? source?.tsconfig : undefined;
    return { tsconfig, options: source?.project.program.getCompilerOptions() ?? {} };
  });
}

/** For a file that is loaded by a name which only the running program knows. */
export async function compiled(file: string, { instrumenter, nodeVersion }: Building): Promise<string> {
  const options = { loader: loaderOf(file), format: "cjs", target: `node${nodeVersion}`, sourcefile: file } as const;
  return (await (await loadEsbuild()).transform(instrumenter.textOf(file), { ...options, sourcemap: "inline" })).code;
}

/** esbuild cannot write `emitDecoratorMetadata`. As CommonJS, an import that turns out to be only a type does no harm. */
function withMetadata(
  file: string,
  text: string,
  { useDefineForClassFields, target }: CompilerOptions,
  workspace: Workspace,
): string {
  const compilerOptions = {
    module: ModuleKind.CommonJS,
    target: ts.ScriptTarget.ES2022,
    jsx: JsxEmit.Preserve,
    experimentalDecorators: true,
    emitDecoratorMetadata: true,
    inlineSourceMap: true,
    useDefineForClassFields: useDefineForClassFields ?? (target ?? ts.ScriptTarget.ES2022) >= ts.ScriptTarget.ES2022,
  } as const;
  return workspace.compiler.api.transpileModule(text, { fileName: file, compilerOptions }).outputText;
}

function instrumenting(entry: EntryPoint, { workspace, instrumenter }: Building, options: CompilerOptions): Plugin {
  // esbuild follows links, and the editor may know a file by a name that goes through one.
  const known = [...workspace.unsavedTexts().map(([file]) => file), entry.file];
  const names = new Map(known.map((file) => [realPath(file), file]));
  return {
    name: "instrument",
    setup(builder) {
      builder.onLoad({ filter: /\.[cm]?[jt]sx?$/ }, (loaded) => {
        const file = names.get(normalize(loaded.path)) ?? normalize(loaded.path);
        const isEntry = file === entry.file;
        const added = isEntry && entry.run ? textOfRun(entry.run, instrumenter.sites) : "";
        const text = instrumenter.textOf(file) + added;
        if (options.emitDecoratorMetadata && /^\s*@\w/m.test(text) && /\.[cm]?tsx?$/.test(file))
          return { contents: withMetadata(file, text, options, workspace), loader: "jsx" };
        return { contents: text, loader: loaderOf(file) };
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
