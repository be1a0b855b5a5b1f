import fs from "node:fs";
import path from "node:path";
import { readJson, root } from "./shell.mjs";

/**
 * Writes the licence of every package that the bundles draw on. `typescript` and `esbuild` are among them, and their
 * licences cover the two native binaries as well.
 * @param {string[]} inputs the bundled files, from the project's root
 * @returns {void}
 */
export function writeNotices(inputs) {
  const folders = new Set(inputs.flatMap((file) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(file)?.[0] ?? []));
  const sections = [...folders].toSorted().map((name) => {
    const folder = path.join(root, name);
    const manifest = readJson(path.join(folder, "package.json"));
    const files = fs.readdirSync(folder).filter((file) => /^(licen[cs]e|notice|thirdpartynotices)/i.test(file));
    if (files.length === 0) throw new Error(`${manifest.name} is bundled, but has no licence file to pass on.`);
    const texts = files.map((file) => fs.readFileSync(path.join(folder, file), "utf8").trim());
    return [`${manifest.name} ${manifest.version} (${manifest.license})`, ...texts].join("\n\n");
  });
  const text = ["FP Lantern bundles the following software.", ...new Set(sections)].join(`\n\n${"=".repeat(80)}\n\n`);
  fs.writeFileSync(path.join(root, "dist", "THIRD-PARTY-NOTICES.txt"), `${text}\n`);
}
