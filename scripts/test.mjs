// Installs what is missing, then runs every check and every test.
import { installBrowser } from "./browser.mjs";
import { installCodeServer } from "./code-server.mjs";
import { installDependencies, installFromDebian, onPath, run, runTool } from "./shell.mjs";

installDependencies();
installBrowser();
if (!onPath("nvim")) installFromDebian("neovim", "Elsewhere, install Neovim 0.7 or later.");
installCodeServer();
for (const script of ["format:check", "lint", "typecheck", "package"]) run("npm", ["run", script]);
runTool("vitest", ["run", ...process.argv.slice(2)]);
