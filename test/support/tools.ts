import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { cachedInstall, root } from "../../scripts/shell.mjs";

/** The compilers and formatters that a user's project may have, each under a name of its own. */
const TOOLS = {
  "typescript-4.1": "typescript@4.1.6",
  "typescript-4.3": "typescript@4.3.5",
  "typescript-5": "typescript@5.9.3",
  "prettier-2": "prettier@2.6.2",
  biome: "@biomejs/biome@2.5.6",
  "biome-1": "@biomejs/biome@1.9.4",
  oxfmt: "oxfmt@0.83.0",
  "vite-plus": "vite-plus@0.3.3",
};
export type Tool = keyof typeof TOOLS | "prettier-3";

export function homeOf(tool: Tool) {
  if (tool === "prettier-3") return path.join(root, "node_modules/prettier");
  const packages = Object.entries(TOOLS).map(([alias, entry]) => `${alias}@npm:${entry}`);
  return path.join(cachedInstall("tools", [...packages, "--legacy-peer-deps"]), "node_modules", tool);
}

/** Gives the project the tool under its real name, and returns a way to run it there. */
export function provide(tool: Tool, folder: string) {
  const { name, bin } = JSON.parse(fs.readFileSync(path.join(homeOf(tool), "package.json"), "utf8"));
  const place = path.join(folder, "node_modules", name);
  fs.mkdirSync(path.dirname(place), { recursive: true });
  fs.symlinkSync(homeOf(tool), place, "junction");
  const script = path.join(place, typeof bin === "string" ? bin : (bin.vp ?? Object.values(bin)[0]));
  return (...args: string[]) => {
    const { status, stdout, stderr } = spawnSync(process.execPath, [script, ...args], {
      cwd: folder,
      encoding: "utf8",
    });
    return { status, output: stdout + stderr };
  };
}
