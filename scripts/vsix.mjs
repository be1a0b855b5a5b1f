import fs from "node:fs";
import path from "node:path";
import { cachedInstall, readJson, root, runTool } from "./shell.mjs";

export const THIS_PLATFORM = `${process.platform}-${process.arch}`;
export const PLATFORMS = ["linux", "darwin", "win32"].flatMap((system) => [`${system}-x64`, `${system}-arm64`]);
const { name, version, dependencies } = readJson(path.join(root, "package.json"));

/**
 * @param {string} platform
 * @returns {string}
 */
const vsixFor = (platform) => path.join(root, "release", `${name}-${platform}-${version}.vsix`);
export const vsixPath = vsixFor(THIS_PLATFORM);

/**
 * Packages the built extension for one platform, with that platform's two native tools where the server looks for them.
 * @param {string} [platform]
 * @returns {void}
 */
export function packageVsix(platform = THIS_PLATFORM) {
  const tools = {
    [`@typescript/typescript-${platform}`]: dependencies.typescript,
    [`@esbuild/${platform}`]: dependencies.esbuild,
  };
  // npm installs another platform's package only by force.
  const wanted = [...Object.entries(tools).map((tool) => tool.join("@")), "--force"];
  const home = platform === THIS_PLATFORM ? root : cachedInstall(`native/${platform}`, wanted);
  const native = path.join(root, "native");
  fs.rmSync(native, { recursive: true, force: true });
  try {
    for (const tool of Object.keys(tools))
      fs.cpSync(path.join(home, "node_modules", tool), path.join(native, tool), { recursive: true, dereference: true });
    fs.mkdirSync(path.dirname(vsixPath), { recursive: true });
    pack(root, ["--target", platform, "--out", vsixFor(platform)]);
  } finally {
    fs.rmSync(native, { recursive: true, force: true });
  }
}

/**
 * @param {string} folder
 * @param {string[]} args
 * @returns {void}
 */
export function pack(folder, args) {
  const flags = ["--no-dependencies", "--allow-missing-repository", "--no-rewrite-relative-links", "--skip-license"];
  runTool("@vscode/vsce", ["package", ...flags, ...args], { cwd: folder, stdio: ["ignore", "ignore", "inherit"] });
}
