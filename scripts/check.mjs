// Builds the CLI, on a fresh clone too, and runs `fp-lantern check` with the arguments that follow `--`.
import { spawnSync } from "node:child_process";
import path from "node:path";
import { installDependencies, root, run } from "./shell.mjs";

// Only the findings go to standard output, so that `--json` can be piped.
/** @type {import("node:child_process").SpawnSyncOptions} */
const aside = { stdio: ["ignore", process.stderr, "inherit"] };
installDependencies(aside);
run(process.execPath, ["esbuild.mjs"], aside);
const { status } = spawnSync(process.execPath, [path.join(root, "dist/cli.mjs"), "check", ...process.argv.slice(2)], {
  // npm starts a script in the package's folder, and paths are meant from where it was typed.
  cwd: process.env.INIT_CWD,
  stdio: "inherit",
});
process.exitCode = status ?? 2;
