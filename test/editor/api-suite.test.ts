import fs from "node:fs";
import path from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { pack } from "../../scripts/vsix.mjs";
import { openEditor } from "../support/editor.ts";
import { project, writeFiles } from "../support/project.ts";

test("the suite written against the vscode API passes in code-server", { timeout: 240_000 }, async () => {
  const loader = project({}, {}).at("loader.vsix");
  pack(path.join(import.meta.dirname, "api-suite"), ["--out", loader]);
  const editor = await openEditor(
    (folder) => {
      fs.cpSync(path.join(import.meta.dirname, "workspace"), folder, { recursive: true });
      writeFiles(folder, { "run-api-suite": "" });
    },
    { extensions: [loader] },
  );
  onTestFinished(editor.close);
  await expect.poll(() => editor.read("api-suite.txt"), { timeout: 150_000 }).toBeTruthy();
  expect(editor.read("api-suite.txt")).toBe("5 passed");
});
