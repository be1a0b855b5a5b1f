import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { fileURLToPath } from "node:url";
import { findUp } from "./paths.ts";
import { UserError } from "./user-error.ts";

const manifest = findUp(path.dirname(fileURLToPath(import.meta.url)), "package.json");
if (!manifest) throw new UserError("FP Lantern's own package.json is missing. Install it again.");

/** Where FP Lantern itself is: a checkout, an npm package or an unpacked VSIX. */
export const installRoot: string = path.dirname(manifest);
export const version: string = (JSON.parse(fs.readFileSync(manifest, "utf8")) as { version: string }).version;

const platform = `${process.platform}-${process.arch}`;
const windows = process.platform === "win32";

/** For each native tool: the npm package that brings it, and its path from there. */
const NATIVE = {
  tsc: `@typescript/typescript-${platform}/lib/tsc${windows ? ".exe" : ""}`,
  esbuild: `@esbuild/${platform}/${windows ? "esbuild.exe" : "bin/esbuild"}`,
};

/** The VSIX carries the binaries under `native/`; the npm package gets them from its dependencies. */
export function nativeBinary(tool: keyof typeof NATIVE): string {
  const shipped = path.join(installRoot, "native", NATIVE[tool]);
  if (fs.existsSync(shipped)) {
    // A VSIX that was packed on Windows, or unpacked by some tools, has lost the run bit.
    if (!windows && !(fs.statSync(shipped).mode & 0o100)) fs.chmodSync(shipped, 0o755);
    return shipped;
  }
  const [scope, name, ...inside] = NATIVE[tool].split("/");
  try {
    const own = createRequire(path.join(installRoot, "package.json"));
    const host = createRequire(own.resolve(`${tool === "tsc" ? "typescript" : "esbuild"}/package.json`));
    return path.join(path.dirname(host.resolve(`${scope}/${name}/package.json`)), ...inside);
  } catch {
    throw new UserError(`This copy of FP Lantern has no ${tool} for ${platform}. Install the build for this platform.`);
  }
}
