import { installFromDebian, onPath } from "./shell.mjs";

/** @returns {void} */
export function installNeovim() {
  if (!onPath("nvim")) installFromDebian("neovim", "Elsewhere, install Neovim 0.7 or later.");
}
