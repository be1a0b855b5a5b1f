// Leaves the VSIX for this platform and both npm tarballs in release/.
import fs from "node:fs";
import path from "node:path";
import { build, root, run } from "./shell.mjs";
import { packageVsix } from "./vsix.mjs";

const release = path.join(root, "release");
build();
fs.rmSync(release, { recursive: true, force: true });
packageVsix();
for (const folder of [root, path.join(root, "runtime")]) {
  run("npm", ["pack", "--ignore-scripts", "--loglevel=error", "--pack-destination", release], {
    cwd: folder,
    stdio: ["ignore", "ignore", "inherit"],
  });
}
for (const file of fs.readdirSync(release)) console.log(`release/${file}`);
