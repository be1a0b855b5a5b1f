// Builds, and runs the tests that need neither VS Code nor the packages. Arguments go to Vitest.
import { installNeovim } from "./neovim.mjs";
import { build, runTool } from "./shell.mjs";

installNeovim();
build();
runTool("vitest", ["run", "--project", "fast", ...process.argv.slice(2)]);
