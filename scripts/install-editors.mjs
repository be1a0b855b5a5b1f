// Installs what the editor tests drive: a browser, Neovim and code-server.
import { installBrowser } from "./browser.mjs";
import { installCodeServer } from "./code-server.mjs";
import { installNeovim } from "./neovim.mjs";

installBrowser();
installNeovim();
installCodeServer();
