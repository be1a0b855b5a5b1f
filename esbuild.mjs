// Builds the extension, the CLI with the server, the formatter's process, the recorder, the panel and the runtime package.
import fs from "node:fs";
import path from "node:path";
import * as esbuild from "esbuild";
import { writeNotices } from "./scripts/notices.mjs";
import { root, runTool } from "./scripts/shell.mjs";

/** @type {esbuild.BuildOptions} */
const common = { absWorkingDir: root, bundle: true, metafile: true, sourcemap: true, logLevel: "warning" };
/** @type {esbuild.BuildOptions} */
const node = { ...common, platform: "node", target: "node20", mainFields: ["module", "main"] };
/** @type {esbuild.BuildOptions} */
const recorder = { ...node, inject: ["server/src/tracing/recorder/own-globals.ts"] };

// The compiler's API only runs as ESM, and the CommonJS packages bundled beside it expect these three names.
const cliBanner = `#!/usr/bin/env node
import { createRequire as __createRequire } from "node:module";
const require = __createRequire(import.meta.url), __filename = import.meta.filename, __dirname = import.meta.dirname;`;

for (const folder of ["dist", "runtime/dist"]) fs.rmSync(path.join(root, folder), { recursive: true, force: true });

const results = await Promise.all([
  esbuild.build({
    ...node,
    entryPoints: ["client/src/extension.ts"],
    outfile: "dist/extension.cjs",
    external: ["vscode"],
  }),
  esbuild.build({
    ...node,
    entryPoints: ["server/src/cli/main.ts"],
    outfile: "dist/cli.mjs",
    format: "esm",
    banner: { js: cliBanner },
    loader: { ".md": "text" },
    // Node reads all of it at every start. Names stay, for the stack traces in the log.
    minifyWhitespace: true,
    lineLimit: 200,
  }),
  esbuild.build({ ...node, entryPoints: ["server/src/engine/formatting/main.ts"], outfile: "dist/formatter.cjs" }),
  esbuild.build({ ...recorder, entryPoints: ["server/src/tracing/recorder/main.ts"], outfile: "dist/recorder.cjs" }),
  esbuild.build({ ...recorder, entryPoints: ["server/src/tracing/recorder/attach.ts"], outfile: "dist/record.cjs" }),
  esbuild.build({
    ...common,
    entryPoints: ["media/panel/main.tsx"],
    outdir: "dist/panel",
    minify: true,
    loader: { ".ttf": "dataurl" },
  }),
]);
fs.chmodSync(path.join(root, "dist/cli.mjs"), 0o755);
fs.writeFileSync(path.join(root, "dist/record.d.cts"), "export {};\n");
writeNotices(results.flatMap(({ metafile }) => Object.keys(metafile?.inputs ?? {})));

runTool("typescript", ["-p", "runtime"]);
runTool("typescript", [
  "-p",
  "runtime",
  "--outDir",
  "runtime/dist/cjs",
  "--module",
  "commonjs",
  "--moduleResolution",
  "bundler",
]);
fs.writeFileSync(path.join(root, "runtime/dist/cjs/package.json"), '{ "type": "commonjs" }\n');
