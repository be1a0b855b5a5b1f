import fs from "node:fs";
import { fail, onPath, run } from "./shell.mjs";

const MAC_CHROME = "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome";

/** @returns {string | undefined} */
export function findBrowser() {
  const onThePath = ["chromium", "chromium-browser", "google-chrome", "google-chrome-stable"].map(onPath).find(Boolean);
  return process.env.FP_LANTERN_BROWSER ?? onThePath ?? (fs.existsSync(MAC_CHROME) ? MAC_CHROME : undefined);
}

/** @returns {void} */
export function installBrowser() {
  if (findBrowser()) return;
  if (process.getuid?.() !== 0 || !onPath("apt-get")) {
    fail(
      "The editor tests need Chromium or Chrome, and there is none on PATH.\n" +
        "On Debian, run: sudo apt-get install chromium\n" +
        "Elsewhere, install Google Chrome, or set FP_LANTERN_BROWSER to the browser's executable.",
    );
  }
  const env = { ...process.env, DEBIAN_FRONTEND: "noninteractive" };
  run("apt-get", ["update", "-qq"], { env });
  run("apt-get", ["install", "-y", "-qq", "chromium"], { env });
}
