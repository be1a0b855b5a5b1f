// Installs what the editor tests drive: a browser, Neovim and code-server.
import { installBrowser } from "./browser.mjs";
import { installCodeServer } from "./code-server.mjs";
import { installFromDebian, onPath } from "./shell.mjs";

installBrowser();
if (!onPath("nvim")) installFromDebian("neovim", "Elsewhere, install Neovim 0.7 or later.");
installCodeServer();
