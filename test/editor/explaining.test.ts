import fs from "node:fs";
import path from "node:path";
import { expect, test, vi } from "vitest";
import { editor, inEditor } from "../support/editor.ts";
import { code, installRuntime, root, tsconfig, writeFiles } from "../support/project.ts";
import { dependOn } from "../support/targets.ts";

const PORTS = code(`
  import { err, ok, type Result } from "neverthrow";

  function checkPort(port: number): Result<number, string> {
    if (port % 1 !== 0) return err("It is no whole number.");
    if (port < 1024) return err("It is reserved.");
    return ok(port);
  }

  export function countPorts(from: number, to: number): Result<number, string> {
    const low = checkPort(from);
    if (low.isErr()) return err(low.error);
    const high = checkPort(to);
    if (high.isErr()) return err(high.error);
    return ok(high.value - low.value + 1);
  }`);

const example = (name: string) => fs.readFileSync(path.join(root, "examples", name));

inEditor(
  (folder) => {
    writeFiles(folder, {
      "package.json": "{}",
      "tsconfig.json": tsconfig(),
      "src/ports.ts": PORTS,
      "src/explained.ts": example("src/explained.ts"),
      "src/hovers.ts": example("src/hovers.ts"),
      "src/dropped.ts": example("mistakes/dropped.ts"),
    });
    installRuntime(folder);
    dependOn("neverthrow", folder);
  },
  {
    settings: { "fpLantern.inlayHints.stageTypes": true, "editor.stickyScroll.enabled": false },
    viewport: { width: 1600, height: 900 },
  },
);

const patiently = { timeout: 60_000 };

/** Puts the cursor in the active editor, and presses keys there until something shows. */
async function at(text: string, keys: string[], selector: string, shown: string) {
  const { page } = editor;
  const found = page.locator(selector, { hasText: shown }).first();
  const look = async () => {
    await page.keyboard.press("Escape");
    await page.keyboard.press("ControlOrMeta+F");
    await page.locator(".editor-group-container.active .find-part textarea").first().fill(text, { timeout: 5000 });
    for (const key of ["Escape", "ArrowLeft", "ArrowRight", ...keys]) await page.keyboard.press(key);
    await found.waitFor({ timeout: 5000 });
  };
  await vi.waitFor(look, patiently);
  return found;
}

const hover = (text: string, shown: string) =>
  at(text, ["ControlOrMeta+K", "ControlOrMeta+I"], ".monaco-hover:visible", shown);

async function fix(text: string, title: string) {
  const row = await at(text, ["ControlOrMeta+."], ".action-widget .monaco-list-row", title);
  for (let moves = 0; moves < 20 && !(await row.getAttribute("class")).includes("focused"); moves++)
    await editor.page.keyboard.press("ArrowDown");
  await editor.page.keyboard.press("Enter");
}

async function useTheme(colorScheme: "light" | "dark") {
  await editor.page.emulateMedia({ colorScheme });
  await editor.page.locator(`.monaco-workbench.${colorScheme === "light" ? "vs" : "vs-dark"}`).waitFor();
}

async function inBothThemes(name: string) {
  for (const colorScheme of ["light", "dark"] as const) {
    await useTheme(colorScheme);
    await editor.screenshot(`${name} ${colorScheme}`);
  }
}

test("hovers and inlay hints show beside TypeScript's own", async () => {
  await editor.open("explained.ts");
  await expect.poll(editor.text, patiently).toContain("→ string[]");
  const lens = await hover("city =", "Path: account.user.address.city");
  expect(await lens.innerText()).toContain("stands for");
  await inBothThemes("hover on a lens");
  await editor.open("dropped.ts");
  await hover('Writer.tell("saved")', "Why it matters");
  await inBothThemes("hover on a finding");
});

test("a hover gives the value's own types", async () => {
  await editor.open("hovers.ts");
  const shown = await hover("nextId", "passes a state");
  expect(await shown.innerText()).toMatch(/Needs and changes a state of number\s+Gives string/);
  await editor.screenshot("hover");
});

test("neverthrow code is explained and fixed in its own words", async () => {
  await editor.open("ports.ts");
  await hover("low.isErr", "only pass a failure on");
  await editor.screenshot("hover on a ladder");
  await fix("low.isErr", "Convert early returns to safeTry");
  await expect.poll(editor.text, patiently).toContain("const low = yield* checkPort(from);");
  await fix("checkPort(port", "Report every error");
  await expect.poll(editor.text, patiently).toContain('errors.push("It is reserved.");');
  await editor.screenshot("fixes in neverthrow");
  await editor.page.keyboard.press("ControlOrMeta+S");
  await expect
    .poll(() => fs.readFileSync(path.join(editor.folder, "src/ports.ts"), "utf8"), patiently)
    .toContain("safeTry");
});

test("the walkthrough leads through a fix, a hover and a trace", async () => {
  const { page } = editor;
  await editor.command("View: Close All Editors");
  await useTheme("light");
  await editor.command("Welcome: Open Walkthrough");
  await page.locator(".quick-input-list .monaco-list-row", { hasText: "Get started with FP Lantern" }).click();
  const steps = page.locator(".getting-started-step .step-title");
  await expect.poll(() => steps.allInnerTexts(), patiently).toEqual(["Take a fix", "Read a hover", "Trace a program"]);
  await editor.panel.getByText("One undo takes it all back").waitFor();
  await editor.screenshot("walkthrough light");
  await useTheme("dark");

  await page.locator(".getting-started-step.expanded").getByText("Open the Sample").click();
  const sample = page.locator(".editor-group-container", { has: page.locator(".tab", { hasText: "tour.ts" }) });
  await sample.locator(".view-line", { hasText: "newOrder" }).first().waitFor();
  await fix("...account,", "Convert to lens update");
  await sample.locator(".view-line", { hasText: "Lens.focus(account)" }).waitFor();
  await hover('at("user"', "The update stands for");
  await fix("newOrder(counter", "Convert to State");
  await sample.locator(".view-line", { hasText: "State.gen" }).first().waitFor();
  await page.keyboard.press("ControlOrMeta+End");
  await sample.locator(".codelens-decoration a:visible", { hasText: "Trace" }).last().click();
  await editor.panel.getByText("invoice-2").first().waitFor(patiently);
  await editor.screenshot("walkthrough trace");
  await sample.locator('.tab[data-resource-name="tour.ts"]').click();
  await hover("counter + 1", "Last seen at this line");
  await inBothThemes("hover after a trace");
  expect(fs.readdirSync(path.join(editor.folder, "src")).toSorted()).toEqual([
    "dropped.ts",
    "explained.ts",
    "hovers.ts",
    "ports.ts",
  ]);
});
