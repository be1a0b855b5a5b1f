import fs from "node:fs";
import { installFromDebian, onPath } from "./shell.mjs";

const MAC_CHROME = "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome";

/** @returns {string | undefined} */
export function findBrowser() {
  const onThePath = ["chromium", "chromium-browser", "google-chrome", "google-chrome-stable"].map(onPath).find(Boolean);
  return process.env.FP_LANTERN_BROWSER ?? onThePath ?? (fs.existsSync(MAC_CHROME) ? MAC_CHROME : undefined);
}

/** @returns {void} */
export function installBrowser() {
  if (findBrowser()) return;
  installFromDebian(
    "chromium",
    "Elsewhere, install Google Chrome, or set FP_LANTERN_BROWSER to the browser's executable.",
  );
}
