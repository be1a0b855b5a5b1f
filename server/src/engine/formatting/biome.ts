// Biome passes its standard output through a terminal filter, which turns "✔" into "√" even inside a string. So it is
// given a file to rewrite, in a temporary folder that mirrors the way from the project's settings down to that file.
import fs from "node:fs";
import { createRequire } from "node:module";
import os from "node:os";
import path from "node:path";
import { ancestors, isFile } from "../../project/paths.ts";
import { BIOME_SETTINGS } from "./formatters.ts";
import { outputOf, type Order } from "./order.ts";

/** What may hold settings: `.editorconfig`, `.gitignore`, and the JSON that `extends` names. */
const SETTINGS = /^\.|\.jsonc?$/;

export function biome({ home, file, text }: Order): string {
  const folders = ancestors(path.dirname(file));
  const isRoot = (folder: string): boolean =>
    fs.existsSync(`${folder}/.git`) || BIOME_SETTINGS.some((name) => isFile(`${folder}/${name}`));
  const root = folders.findLast(isRoot) ?? path.dirname(file);
  const mirror = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "fp-lantern-")));
  const mirrored = (real: string): string => path.join(mirror, path.relative(root, real));
  const links: string[] = [];
  try {
    fs.mkdirSync(path.dirname(mirrored(file)), { recursive: true });
    fs.writeFileSync(mirrored(file), text);
    // A new copy of the runtime has no folder yet.
    for (const folder of folders.slice(0, folders.indexOf(root) + 1).filter((one) => fs.existsSync(one))) {
      for (const real of fs.readdirSync(folder).map((name) => path.join(folder, name))) {
        const kind = fs.existsSync(mirrored(real)) ? undefined : fs.statSync(real, { throwIfNoEntry: false });
        if (kind?.isFile() && SETTINGS.test(path.basename(real))) fs.copyFileSync(real, mirrored(real));
        if (!kind?.isDirectory()) continue;
        fs.symlinkSync(real, mirrored(real), "junction");
        links.push(mirrored(real));
      }
    }
    const cwd = mirrored(process.cwd());
    const args = ["format", "--write", "--no-errors-on-unmatched", path.relative(cwd, mirrored(file))];
    outputOf(binaryOf(home), args, { cwd });
    return fs.readFileSync(mirrored(file), "utf8");
  } finally {
    for (const link of links) fs.unlinkSync(link);
    fs.rmSync(mirror, { recursive: true });
  }
}

/** Its launcher would start Node again for every file. */
function binaryOf(home: string): string {
  const { resolve } = createRequire(`${fs.realpathSync(home)}/package.json`);
  const isMusl = process.platform === "linux" && fs.existsSync("/etc/alpine-release");
  const name = `@biomejs/cli-${process.platform}-${process.arch}${isMusl ? "-musl" : ""}`;
  return resolve(`${name}/biome${process.platform === "win32" ? ".exe" : ""}`);
}
