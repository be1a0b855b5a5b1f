import fs from "node:fs";
import path from "node:path";
import { readJson, root, runTool } from "./shell.mjs";

const target = `${process.platform}-${process.arch}`;
const { name, version } = readJson(path.join(root, "package.json"));

export const vsixPath = path.join(root, "release", `${name}-${target}-${version}.vsix`);

/**
 * Packages the built extension for this platform, with the two native tools where the server looks for them.
 * @returns {void}
 */
export function packageVsix() {
  const native = path.join(root, "native");
  fs.rmSync(native, { recursive: true, force: true });
  try {
    for (const tool of [`@typescript/typescript-${target}`, `@esbuild/${target}`]) {
      fs.cpSync(path.join(root, "node_modules", tool), path.join(native, tool), { recursive: true, dereference: true });
    }
    fs.mkdirSync(path.dirname(vsixPath), { recursive: true });
    pack(root, ["--target", target, "--out", vsixPath]);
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
