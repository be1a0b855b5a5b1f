import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { editor, inEditor } from "../support/editor.ts";
import { tsconfig, writeFiles } from "../support/project.ts";
import { COPY, LENS_UPDATE, MISMATCH } from "../support/samples.ts";
import { provide } from "../support/tools.ts";

const TYPE_ERROR = 'export const count: number = "one";\n';
const patiently = { timeout: 30_000 };

// What a save does is set by language, so that one editor serves both settings. `on-save` is a package of its own.
inEditor(
  (folder) => {
    writeFiles(folder, {
      "tsconfig.json": tsconfig(),
      "src/mail.ts": MISMATCH + COPY,
      "src/a.ts": COPY,
      "src/b.ts": COPY,
      "on-save/package.json": "{}",
      "on-save/tsconfig.json": tsconfig({ jsx: "preserve" }),
      "on-save/.prettierrc": '{ "printWidth": 50 }',
      "on-save/src/draft.tsx": MISMATCH + COPY + TYPE_ERROR,
    });
    provide("prettier-3", path.join(folder, "on-save"));
  },
  {
    settings: {
      "[typescript]": { "editor.codeActionsOnSave": { "source.fixAll": "explicit" } },
      "[typescriptreact]": {
        "editor.codeActionsOnSave": { "source.fixAll": "explicit", "source.fixAll.fpLantern": "explicit" },
      },
    },
  },
);

async function editAndSave(file: string, text: string) {
  await editor.page.keyboard.press("ControlOrMeta+End");
  await editor.page.keyboard.type(text);
  await editor.page.keyboard.press("ControlOrMeta+S");
  await expect.poll(() => editor.read(file), patiently).toContain(text);
}

/** The id of the one that was installed beside this editor's folder. */
function languageServer() {
  const isOurs = (pid: string) => {
    try {
      const [, script, command] = fs.readFileSync(`/proc/${pid}/cmdline`, "utf8").split("\0");
      return script.startsWith(`${path.dirname(editor.folder)}/`) && command === "lsp";
    } catch {
      return false;
    }
  };
  return Number(fs.readdirSync("/proc").find(isOurs));
}

test("only the warning is a problem, and its link opens the rule's entry", async () => {
  await editor.open("mail.ts");
  await editor.code.locator(".squiggly-warning").waitFor({ timeout: 60_000 });
  await editor.command("View: Focus Problems");
  const problems = editor.page.locator(".markers-panel .marker-message-line");
  await expect
    .poll(() => problems.allInnerTexts(), patiently)
    .toEqual([expect.stringContaining("Did you mean `s.inbox`?")]);
  await editor.screenshot("warning-dark");
  await editor.page.locator(".markers-panel .monaco-link", { hasText: "mismatched-copy" }).click();
  await editor.code.locator(".tab.active", { hasText: "rules.md" }).waitFor();
  await expect.poll(editor.text, patiently).toContain("## mismatched-copy");
});

test("with source.fixAll set as well, a save writes the fix, formatted, and a runtime that is whole", async () => {
  await editor.open("draft.tsx");
  // VS Code drops a save during which an extension registers its code actions, so both must have started.
  for (const mark of [".squiggly-warning", ".squiggly-error"])
    await editor.code.locator(mark).first().waitFor({ timeout: 60_000 });
  await editAndSave("on-save/src/draft.tsx", "// saved");
  expect(editor.read("on-save/src/draft.tsx")).toMatch(/Lens\.focus\(s\)\n +\.at\("user", "name"\)/);
  const copies = fs.readdirSync(`${editor.folder}/on-save/src/fp`);
  expect(copies).toContain("lens.ts");
  for (const name of copies)
    await expect.poll(() => editor.read(`on-save/src/fp/${name}`), patiently).toContain("export ");
  await editor.screenshot("fix-on-save");
});

test.skipIf(process.platform !== "linux")(
  "with source.fixAll alone, a save rewrites nothing, and does not wait for a busy server",
  async () => {
    await editor.open("mail.ts");
    await editor.code.locator(".squiggly-warning").waitFor();
    const server = languageServer();
    process.kill(server, "SIGSTOP");
    try {
      await editAndSave("src/mail.ts", "// saved");
    } finally {
      process.kill(server, "SIGCONT");
    }
    expect(editor.read("src/mail.ts")).not.toContain(LENS_UPDATE);
  },
);

test("Fix All in This File applies at once, and Fix All in the Workspace after a preview", async () => {
  await editor.page.emulateMedia({ colorScheme: "light" });
  await editor.open("mail.ts");
  await editor.command("FP Lantern: Fix All in This File");
  await expect.poll(editor.text, patiently).toContain(LENS_UPDATE);
  expect(await editor.text()).toContain("...s.archive");

  await editor.command("FP Lantern: Fix All in the Workspace");
  const apply = editor.page.locator(".bulk-edit-panel .monaco-button", { hasText: "Apply" });
  await apply.waitFor();
  expect(editor.read("src/a.ts")).toBe(COPY);
  await editor.screenshot("fix-all-light");
  await apply.click();
  await editor.page.locator(".notification-list-item", { hasText: "Fixed 2 sites in 2 files" }).waitFor();
  await editor.command("File: Save All Files");
  await expect
    .poll(() => ["a", "b"].map((name) => editor.read(`src/${name}.ts`).includes(LENS_UPDATE)), patiently)
    .toEqual([true, true]);
});

test("the language status names the tsconfig and the target", async () => {
  await editor.open("mail.ts");
  await editor.page.locator("#status\\.languageStatus").click();
  const row = editor.page.locator(".hover-language-status", { hasText: "FP Lantern: bundled runtime" });
  await expect.poll(() => row.innerText(), patiently).toContain("tsconfig.json");
  await editor.screenshot("status-light");
});
