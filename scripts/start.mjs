// Opens examples/ with the extension loaded: in desktop VS Code if there is one, else in code-server.
import { randomBytes } from "node:crypto";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { startCodeServer } from "./code-server.mjs";
import { build, onPath, root, run } from "./shell.mjs";
import { packageVsix, vsixPath } from "./vsix.mjs";

const examples = path.join(root, "examples");
build();

const desktop = onPath("code");
if (desktop) {
  run(desktop, ["--new-window", `--extensionDevelopmentPath=${root}`, examples]);
} else {
  packageVsix();
  const home = fs.mkdtempSync(path.join(os.tmpdir(), "fp-lantern-"));
  const password = randomBytes(12).toString("hex");
  // Tracing needs a trusted folder, so the editor asks at once.
  const settings = { "security.workspace.trust.startupPrompt": "always" };
  const server = await startCodeServer({ home, extensions: [vsixPath], password, settings });
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.once(signal, server.stop);
  console.log(`\nAddress:  ${server.url}/?folder=${encodeURI(examples)}\nPassword: ${password}\n\nCtrl+C stops it.`);
  await server.closed;
  fs.rmSync(home, { recursive: true, force: true, maxRetries: 5 });
}
