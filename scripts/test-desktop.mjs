// Runs the suite that is written against the `vscode` API in desktop VS Code, which it downloads.
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { build, cache, fail, root } from "./shell.mjs";

build();
const { runTests } = await import("@vscode/test-electron");
const home = fs.mkdtempSync(path.join(os.tmpdir(), "fp-lantern-"));
process.once("exit", () => fs.rmSync(home, { recursive: true, force: true }));
const workspace = path.join(home, "workspace");
fs.cpSync(path.join(root, "test/editor/workspace"), workspace, { recursive: true });
try {
  await runTests({
    cachePath: path.join(cache, "vscode"),
    // An installed VS Code, for a machine that cannot download one.
    vscodeExecutablePath: process.env.FP_LANTERN_VSCODE,
    extensionDevelopmentPath: root,
    extensionTestsPath: path.join(root, "test/editor/api-suite/suite.cjs"),
    launchArgs: [
      workspace,
      "--disable-extensions",
      "--disable-workspace-trust",
      "--user-data-dir",
      path.join(home, "data"),
    ],
  });
} catch (error) {
  fail(`The desktop suite did not pass: ${error instanceof Error ? error.message : String(error)}`);
}
