import { afterAll, afterEach, beforeAll, expect, test } from "vitest";
import { openEditor } from "../support/editor.ts";
import { tsconfig, writeFiles } from "../support/project.ts";
import { COPY, LENS_UPDATE, MISMATCH } from "../support/samples.ts";

const patiently = { timeout: 30_000 };
let editor: Awaited<ReturnType<typeof openEditor>>;

beforeAll(async () => {
  const files = { "tsconfig.json": tsconfig(), "src/mail.ts": MISMATCH + COPY, "src/a.ts": COPY, "src/b.ts": COPY };
  editor = await openEditor((folder) => writeFiles(folder, files));
});
afterEach(async ({ task }) => void (task.result?.state === "fail" && (await editor.screenshot(`failed ${task.name}`))));
afterAll(() => editor.close());

test("only the warning is a problem, and its link opens the rule's entry", async () => {
  await editor.open("mail.ts");
  await editor.code.locator(".squiggly-warning").waitFor({ timeout: 60_000 });
  await editor.command("View: Focus Problems");
  const problems = editor.page.locator(".markers-panel .marker-message-line");
  await expect
    .poll(() => problems.allInnerTexts(), patiently)
    .toEqual([expect.stringContaining("Did you mean s.inbox?")]);
  await editor.screenshot("warning-dark");
  await editor.page.locator(".markers-panel .monaco-link", { hasText: "mismatched-copy" }).click();
  await editor.code.locator(".tab.active", { hasText: "rules.md" }).waitFor();
  await expect.poll(editor.text, patiently).toContain("## mismatched-copy");
});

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
