// Leaves the VSIX for this platform, or with --all for each, and both npm tarballs in release/.
import fs from "node:fs";
import path from "node:path";
import { parseArgs } from "node:util";
import { build, root, run } from "./shell.mjs";
import { packageVsix, PLATFORMS, THIS_PLATFORM } from "./vsix.mjs";

const { values } = parseArgs({ options: { all: { type: "boolean" } } });
const release = path.join(root, "release");
build();
fs.rmSync(release, { recursive: true, force: true });
for (const platform of values.all ? PLATFORMS : [THIS_PLATFORM]) packageVsix(platform);
for (const folder of [root, path.join(root, "runtime")]) {
  run("npm", ["pack", "--ignore-scripts", "--loglevel=error", "--pack-destination", release], {
    cwd: folder,
    stdio: ["ignore", "ignore", "inherit"],
  });
}
for (const file of fs.readdirSync(release)) console.log(`release/${file}`);
