import fs from "node:fs";
import path from "node:path";
import { chromium } from "playwright-core";
import { afterAll, afterEach, beforeAll, expect, vi } from "vitest";
import { findBrowser } from "../../scripts/browser.mjs";
import { startCodeServer } from "../../scripts/code-server.mjs";
import { vsixPath } from "../../scripts/vsix.mjs";
import { root, scratchFolder } from "./project.ts";

/** The editor that `inEditor` has opened for the running tests. */
export let editor: Awaited<ReturnType<typeof openEditor>>;

/** Opens one editor for a file or a `describe`. A start takes about 20 s, so tests share one wherever they can. */
export function inEditor(...args: Parameters<typeof openEditor>) {
  beforeAll(async () => void (editor = await openEditor(...args)));
  afterEach(
    async ({ task }) => void (task.result?.state === "fail" && (await editor.screenshot(`failed ${task.name}`))),
  );
  afterAll(() => editor.close());
}

async function openBrowser(viewport: { width: number; height: number }) {
  const browser = await chromium.launch({
    executablePath: findBrowser(),
    args: ["--disable-background-networking", "--disable-component-update", "--disable-quic", "--disable-sync"],
  });
  return { browser, page: await browser.newPage({ viewport, colorScheme: "dark" }) };
}

/** The packaged VSIX in a real VS Code, driven as a person would. */
export async function openEditor(
  prepare: (folder: string) => void,
  { trusted = true, extensions = [], settings = {}, viewport = { width: 1280, height: 720 } } = {},
) {
  const home = scratchFolder();
  const folder = path.join(home, "shop");
  prepare(folder);
  // The browser starts while the extension is installed.
  const opening = openBrowser(viewport);
  const starting = startCodeServer({
    home,
    extensions: [vsixPath, ...extensions],
    flags: trusted ? ["--disable-workspace-trust"] : [],
    settings: {
      "files.autoSave": "off",
      "editor.minimap.enabled": false,
      "window.autoDetectColorScheme": true,
      // TypeScript's second server and Git only slow the start.
      "typescript.tsserver.useSyntaxServer": "never",
      "git.enabled": false,
      ...settings,
    },
  });
  const [{ browser, page }, server] = await Promise.all([opening, starting]);
  page.setDefaultTimeout(30_000);
  const failedRequests: string[] = [];
  page.on("console", (message) => /Request \S+ failed/.test(message.text()) && failedRequests.push(message.text()));
  await page.goto(`${server.url}/?folder=${encodeURIComponent(folder)}`);
  await page.locator(".explorer-folders-view .monaco-list-row").first().waitFor({ timeout: 90_000 });

  const code = page.locator(".editor-group-container").first();
  /** A list is made as it opens, so one that opened before the editor was ready is opened again. */
  const pick = async (keys: string, text: string, row: string) => {
    const input = page.locator(".quick-input-box input");
    const choose = async () => {
      if (await input.isVisible()) await input.press("Escape");
      await page.keyboard.press(keys);
      await input.fill(keys === "F1" ? `>${text}` : text, { timeout: 10_000 });
      await page.locator(".quick-input-list .monaco-list-row.focused", { hasText: row }).waitFor({ timeout: 10_000 });
    };
    await vi.waitFor(choose, { timeout: 60_000 });
    await page.keyboard.press("Enter");
  };
  return {
    page,
    folder,
    code,
    panel: page.locator("iframe.webview:visible").last().contentFrame().frameLocator("#active-frame"),
    read: (name: string) =>
      fs.existsSync(path.join(folder, name)) ? fs.readFileSync(path.join(folder, name), "utf8") : undefined,
    /** The text on screen. The editor keeps its lines in no particular order. */
    text: () =>
      code.locator(".view-line").evaluateAll((lines) =>
        lines
          .toSorted((a, b) => a.offsetTop - b.offsetTop)
          .map((line) => line.textContent.replaceAll("\u00a0", " "))
          .join("\n"),
      ),
    pick,
    command: (title: string) => pick("F1", title, title),
    async open(name: string) {
      await code.click({ position: { x: 300, y: 300 } });
      await pick("ControlOrMeta+P", name, name);
      await code.locator(".tab.active", { hasText: name }).waitFor();
    },
    /** The point on screen at which some text first stands. */
    async pointAt(text: string) {
      await code.locator(".view-line", { hasText: text }).first().waitFor();
      return code
        .locator(".view-lines")
        .first()
        .evaluate(
          (lines, wanted) => {
            const line = [...lines.children]
              .toSorted((a, b) => a.offsetTop - b.offsetTop)
              .find((one) => one.textContent.includes(wanted));
            const { x, y, width, height } = line.firstElementChild.getBoundingClientRect();
            return {
              x: x + (width * (line.textContent.indexOf(wanted) + 1.2)) / line.textContent.length,
              y: y + height / 2,
            };
          },
          text.replaceAll(" ", "\u00a0"),
        );
    },
    screenshot: (name: string) => page.screenshot({ path: path.join(root, "test-results", `${name}.png`) }),
    async close() {
      await browser.close();
      await server.stop();
      fs.rmSync(home, { recursive: true, force: true, maxRetries: 5 });
      expect(failedRequests).toEqual([]);
    },
  };
}
