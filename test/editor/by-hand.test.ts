import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { describe, expect, test, vi } from "vitest";
import { nativeBinary } from "../../server/src/project/installation.ts";
import { editor, inEditor } from "../support/editor.ts";
import { installRuntime, root, tsconfig, writeFiles } from "../support/project.ts";

const example = (name: string) => fs.readFileSync(path.join(root, "examples/src", name), "utf8");
const examples = (...names: string[]) => ({
  "tsconfig.json": tsconfig(),
  ...Object.fromEntries(names.map((name) => [`src/${name}`, example(name)])),
});
const patiently = { timeout: 30_000 };

/** Clicks the text and presses the keys, until the menu offers the action. The server may still be starting. */
async function menuAt(text: string, title: string, keys = "ControlOrMeta+.") {
  const row = editor.page.locator(".action-widget .monaco-list-row", { hasText: title });
  await vi.waitFor(
    async () => {
      await editor.page.keyboard.press("Escape");
      const { x, y } = await editor.pointAt(text);
      await editor.page.mouse.click(x, y);
      await editor.page.keyboard.press(keys);
      await row.waitFor({ timeout: 4000 });
    },
    { timeout: 60_000 },
  );
  return row;
}

async function applyFix(text: string, title: string) {
  const row = await menuAt(text, title);
  await editor.screenshot(title);
  for (let moves = 0; moves < 20 && !(await row.getAttribute("class")).includes("focused"); moves++)
    await editor.page.keyboard.press("ArrowDown");
  await editor.page.keyboard.press("Enter");
}

describe("a project without the runtime", () => {
  inEditor((folder) => writeFiles(folder, examples("nested-copies.ts", "users.ts", "greeting.ts", "signup.ts")));

  test("Lift into Option updates another file, and one undo takes it all back", async () => {
    await editor.open("users.ts");
    await applyFix("findUser", "Lift into Option");
    await expect.poll(editor.text, patiently).toContain("findUser(id: number): Option<User>");
    await expect.poll(() => editor.read("src/greeting.ts"), patiently).toContain("findUser(id).isSome()");
    await expect.poll(() => editor.read("src/fp/option.ts"), patiently).toContain("export const Option");

    // VS Code is still saving and closing the other files, with no sign of when it is done. No hand is that quick.
    await editor.page.waitForTimeout(3000);
    await editor.page.keyboard.press("ControlOrMeta+Z");

    await expect.poll(editor.text, patiently).toBe(example("users.ts"));
    await expect.poll(() => editor.read("src/fp/option.ts"), patiently).toBeUndefined();
    await editor.open("greeting.ts");
    await expect.poll(editor.text, patiently).toBe(example("greeting.ts"));
    expect(await editor.page.locator(".notification-list-item", { hasText: "FP Lantern" }).count()).toBe(0);
  });

  test("Convert to lens update brings the runtime along", async () => {
    await editor.open("nested-copies.ts");
    await applyFix("...account,", "Convert to lens update");
    await expect
      .poll(editor.text, patiently)
      .toContain('return Lens.focus(account).at("user", "address", "city").set(city);');
    await expect.poll(() => editor.read("src/fp/lens.ts"), patiently).toContain("export const Lens");
  });

  test("a site that cannot be rewritten shows its reason", async () => {
    const reason = editor.page.locator(".notification-list-item", { hasText: "would lose that default" });
    // VS Code drops a chosen command if new markers make it list the actions again at that moment.
    await vi.waitFor(
      async () => {
        await applyFix("...settings,", 'Why not "Convert to lens update"');
        await reason.waitFor({ timeout: 10_000 });
      },
      { timeout: 60_000 },
    );
    expect(await editor.text()).toContain("{ times: 3, ...settings.retry }");
  });

  test("Wrap into ValidationNel keeps its caller throwing, and the project compiles", async () => {
    await editor.open("signup.ts");
    await applyFix("validateSignup", "Wrap into ValidationNel");
    await expect
      .poll(editor.text, patiently)
      .toMatch(/ValidationNel<Error, void>[^]*validateSignup\(form\)\.getOrThrow\(\)/);
    await editor.screenshot("validation");
    await editor.command("File: Save All Files");
    await expect.poll(() => editor.read("src/users.ts"), patiently).toBe(example("users.ts"));
    await expect
      .poll(() => spawnSync(nativeBinary("tsc"), ["-p", editor.folder], { encoding: "utf8" }).status, patiently)
      .toBe(0);
  });
});

const withRuntime = (folder: string) => {
  writeFiles(folder, examples("checkout.ts", "nested-copies.ts"));
  installRuntime(folder);
  fs.copyFileSync(path.join(root, "test/fixtures/version-1.fptrace"), path.join(folder, "saved.fptrace"));
};
const clickTrace = () => editor.code.locator(".codelens-decoration a", { hasText: "Trace" }).first().click();

async function hoverOver(text: string, expected: string) {
  const hover = editor.page.locator(".monaco-hover", { hasText: expected });
  await vi.waitFor(
    async () => {
      const { x, y } = await editor.pointAt(text);
      await editor.page.mouse.move(x, 5);
      await editor.page.mouse.move(x, y, { steps: 3 });
      await hover.waitFor({ timeout: 4000 });
    },
    { timeout: 60_000 },
  );
  return hover.innerText();
}

describe("an untrusted workspace", () => {
  inEditor(withRuntime, {
    trusted: false,
    settings: { "security.workspace.trust.enabled": true, "security.workspace.trust.startupPrompt": "never" },
  });

  test("hovers work, and Trace runs nothing", async () => {
    await editor.open("checkout.ts");
    expect(await hoverOver("checkout", "Needs an environment")).toContain("Shop");
    await editor.page.keyboard.press("Escape");
    await clickTrace();
    await editor.page.locator(".notification-list-item", { hasText: "must be trusted" }).waitFor();
    expect(await editor.page.locator("iframe.webview").count()).toBe(0);
  });

  test("a saved trace opens", async () => {
    await editor.open("saved.fptrace");
    await editor.panel.getByText("1 run, 8 steps").waitFor();
  });
});
