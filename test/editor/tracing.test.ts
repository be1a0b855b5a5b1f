import fs from "node:fs";
import path from "node:path";
import { describe, expect, test, vi } from "vitest";
import { editor, inEditor } from "../support/editor.ts";
import { installRuntime, root, tsconfig, writeFiles } from "../support/project.ts";
import { copyLibraryExamples } from "../support/targets.ts";

const MARKUP = "<img src=x id=planted>";
const ENDLESS = `import { Writer } from "@fp-lantern/runtime";
const markup = "${MARKUP}";
const named = { "${MARKUP}": () => Writer.tell({ [markup]: markup }) };
const count = Writer.gen(function* () {
  yield* named["${MARKUP}"]();
  console.log(markup);
  for (let n = 1; n <= 120_000; n++) yield* Writer.tell(n);
  for (;;);
});
count.run();
`;

const MISUSE = `import type { Option } from "fp-ts/Option";
export const role = (admin: Option<string>) => (admin ? "admin" : "guest");
`;

inEditor(
  (folder) => {
    fs.cpSync(path.join(root, "examples/src"), path.join(folder, "src"), { recursive: true });
    copyLibraryExamples(path.join(folder, "libraries"));
    writeFiles(folder, {
      "tsconfig.json": tsconfig(),
      [`src/${MARKUP}.ts`]: ENDLESS,
      "libraries/role.ts": MISUSE,
      "saved.fptrace": fs.readFileSync(path.join(root, "test/fixtures/version-1.fptrace")),
      "newer.fptrace": '{"format":"fptrace","version":99}\n',
    });
    installRuntime(folder);
  },
  {
    settings: {
      "window.autoDetectHighContrast": true,
      "editor.stickyScroll.enabled": false,
      "files.simpleDialog.enable": true,
    },
  },
);

describe("a project with libraries and tests", async () => void (await import("./tracing-tests.ts")));

const soon = <T>(look: () => T | Promise<T>) => expect.poll(look, { timeout: 30_000 });
const flat = (text: string) => text.replace(/\s+/g, " ").trim();
const press = async (...keys: string[]) => {
  for (const key of keys) await editor.page.keyboard.press(key);
};
const button = (name: string) => editor.panel.getByRole("button", { name, exact: true });
const row = (text: string) => editor.panel.getByRole("treeitem").filter({ hasText: text }).first();
const names = () => editor.panel.locator(".row .name").allTextContents();
const selected = async () =>
  (await editor.panel.locator('.row[aria-selected="true"]').locator(".name, .text").allTextContents()).join(" ");
const field = async (name: string) =>
  flat(
    (
      await editor.panel
        .getByRole("region", { name, exact: true })
        .locator(".content, .text, .scope > .link")
        .allTextContents()
    ).join(" | "),
  );
const activeLine = () => editor.code.locator(".active-line-number").innerText();
const inlineValues = () =>
  editor.code
    .locator('.view-line [class*="TextEditorDecorationType"]')
    .evaluateAll((spans) =>
      spans.map((span) => getComputedStyle(span, "::after").content).filter((text) => text !== "none"),
    );

async function traceFile(name: string, status: string | RegExp) {
  await editor.open(name);
  await editor.command("FP Lantern: Trace This File");
  await editor.panel.locator("h1", { hasText: name }).waitFor();
  await editor.panel.getByText(status).waitFor();
}

async function clickIn(text: string) {
  const { x, y } = await editor.pointAt(text);
  await editor.page.mouse.click(x, y);
}

test("Trace shows a tree of the user's functions, and the editor follows the selection", async () => {
  await editor.open("checkout.ts");
  await press("ControlOrMeta+B");
  await editor.code.locator(".codelens-decoration a", { hasText: "Trace" }).click({ timeout: 90_000 });
  await soon(names).toEqual(
    'checkout.run add("tea") ask modify tell add("scone") ask modify tell ask get result'.split(" "),
  );
  const levels = await editor.panel
    .getByRole("treeitem")
    .evaluateAll((rows) => rows.map((one) => one.ariaLevel).join(""));
  expect(levels).toBe("123332333222");

  await editor.panel.getByRole("treeitem").nth(7).click();
  await soon(activeLine).toBe("9");
  await soon(() => field("State")).toBe('Object | items: Array(2) | 0: "tea" | 1: "scone" | total: 3 → 8');
  expect(await editor.panel.locator(".line.added .content").allTextContents()).toEqual(['1: "scone"']);
  expect(await field("Environment")).toContain("taxRate: 0.25");
  await soon(inlineValues).toContainEqual(expect.stringContaining("total: 3 → 8"));

  await button("prices: { tea: 3, scone: 5 }").click();
  await soon(() => field("Environment")).toContain("prices: Object | tea: 3 | scone: 5");
  await editor.panel.getByRole("tree").press("ArrowDown");
  await soon(activeLine).toBe("13");
  await soon(() => field("Log")).toBe('1: "added tea" | 2: "added scone"');
  expect(await editor.panel.locator(".line.added .content").allTextContents()).toEqual(['2: "added scone"']);
});

test("the keyboard steps forward, back, over and out, and folds", async () => {
  await row("checkout.run").click();
  const moves = [
    ["F11", 'add("tea") state'],
    ["F10", 'add("scone") state'],
    ["F11", "ask { prices"],
    ["F11", 'modify +items[1]: "scone"'],
    ["Shift+F10", "ask { prices"],
    ["ArrowLeft", 'add("scone") state'],
    ["ArrowUp", 'tell "added tea"'],
    ["Shift+F11", 'add("scone") state'],
    ["End", "result 10"],
  ];
  for (const [key, text] of moves) {
    await press(key);
    await soon(selected).toContain(text);
  }
  await button("Fold all calls").click();
  await soon(names).toEqual('checkout.run add("tea") add("scone") ask get result'.split(" "));
  await row('add("scone")').click();
  await press("F11");
  await soon(names).toEqual('checkout.run add("tea") add("scone") ask modify tell ask get result'.split(" "));
  await button("Unfold all calls").click();
});

test("an edit clears the inline values, and with the toggle on a save traces again", async () => {
  await row("scone: 5").click();
  await soon(inlineValues).not.toEqual([]);
  await button("Re-trace on save").click();
  await soon(() => button("Re-trace on save").getAttribute("aria-pressed")).toBe("true");
  await clickIn('yield* add("scone")');
  await press("End");
  await editor.page.keyboard.insertText('\nyield* add("tea");');
  await soon(inlineValues).toEqual([]);
  await row("result").click();
  await editor.panel.getByText("This line has changed since it was traced.").waitFor();
  await clickIn("const checkout");
  await press("ControlOrMeta+S");
  await editor.panel.getByText("1 run, 11 steps").waitFor();
  expect(await editor.panel.locator(".notices").innerText()).toBe("");
  await button("Re-trace on save").click();
});

test("the program at the cursor is traced with what the user gives it, which is remembered", async () => {
  const input = editor.page.locator(".quick-input-box input");
  const answer = async (title: string, offered: string, text = offered) => {
    await editor.page.locator(".quick-input-title", { hasText: title }).waitFor();
    await soon(() => input.inputValue()).toBe(offered);
    await input.fill(text);
    await press("Enter");
  };
  await clickIn("items: [...cart");
  await editor.command("FP Lantern: Trace the Program at the Cursor");
  await answer("argument item", '""', '"scone"');
  await answer("environment", "{ prices: {}, taxRate: 0 }", "shop");
  await answer("initial state", "{ items: [], total: 0 }", "{ items: [], total: 100 }");
  await soon(selected).toContain("add.run state");
  await soon(() => field("State")).toContain("total: 100 → 105");

  await clickIn("items: [...cart");
  await editor.command("FP Lantern: Trace the Program at the Cursor");
  await answer("argument item", '"scone"', '"tea"');
  await answer("environment", "shop");
  await answer("initial state", "{ items: [], total: 100 }");
  await soon(() => field("State")).toContain("total: 100 → 103");
});

test("a pinned path has a history and a plot, and leads to the line that made it wrong", async () => {
  await traceFile("bank.ts", /1 run, \d+ steps/);
  await button("Pin balance").click();
  await editor.panel.getByRole("img", { name: "balance, from -1 to 100" }).waitFor();
  for (const change of ["0 → 100", "100 → 70", "70 → 68", "68 → 1", "1 → -1"]) {
    await press("]");
    await soon(selected).toContain(`balance: ${change}`);
  }
  expect(await editor.panel.locator("[aria-current=true]").innerText()).toContain("bank.ts:23");
  expect(await field("Pinned")).toBe("balance: -1 | 100 | 70 | 68 | 1 | -1");
  expect(await editor.panel.getByRole("navigation").getByRole("button").allTextContents()).toEqual([
    "month.run",
    "withdraw(67)",
    "book(-(yield* fee))",
  ]);
  expect(await field("Environment")).toContain("apiToken: (masked)");
  await soon(activeLine).toBe("7");
  await editor.screenshot("trace-dark");
  await button("Previous change of balance").click();
  await soon(selected).toContain("balance: 68 → 1");
});

test("it follows the theme, and fits a narrow column and a wide one", async () => {
  const { page, panel } = editor;
  await page.emulateMedia({ colorScheme: "light" });
  await panel.locator("body.vscode-light").waitFor();
  await editor.screenshot("trace-light");
  await page.emulateMedia({ colorScheme: "dark", forcedColors: "active" });
  await panel.locator("body.vscode-high-contrast").waitFor();
  await editor.screenshot("trace-high-contrast");
  await page.emulateMedia({ forcedColors: "none" });
  await page.setViewportSize({ width: 680, height: 860 });
  await soon(() => panel.locator("body").evaluate(() => innerWidth)).toBeLessThan(340);
  await panel.locator("body.vscode-dark").waitFor();
  await editor.screenshot("trace-narrow");
  const outside = await panel
    .locator("button, input, select, .row .place, .content")
    .evaluateAll((parts) =>
      parts.filter((part) => part.getBoundingClientRect().right > innerWidth).map((part) => part.outerHTML),
    );
  expect(outside).toEqual([]);
  await page.setViewportSize({ width: 2000, height: 900 });
  const rightOfTree = async () =>
    (await panel.locator(".details").boundingBox()).x > (await panel.getByRole("tree").boundingBox()).x;
  await soon(rightOfTree).toBe(true);
  await editor.screenshot("trace-wide");
  await page.setViewportSize({ width: 1600, height: 900 });
});

test("search, the filters and the scrubber find steps, and a local shows its scope", async () => {
  const { panel } = editor;
  await panel.getByRole("combobox").selectOption("Failures");
  await soon(names).toEqual(["month.run", "withdraw(500)", "invalid"]);
  expect(await row("invalid").innerText()).toContain('Validation failed with 1 error: ["not enough money"]');
  await panel.getByRole("combobox").selectOption("All steps");

  await panel.getByRole("textbox").fill("withdrew 6");
  await press("Enter");
  await soon(selected).toBe('tell "withdrew 67"');
  await button("Show only matches").click();
  await soon(names).toEqual(["month.run", "withdraw(67)", "tell"]);
  await panel.getByRole("textbox").press("Escape");

  const scrubber = panel.getByRole("slider");
  await scrubber.click({ position: { x: (await scrubber.boundingBox()).width - 1, y: 10 } });
  await soon(selected).toBe("map 0");
  await soon(() => field("Environment")).toMatch(/^local bank.ts:32 .*fee: 2 → 0.* given to the run \| \{ fee: 2/);
  await press("ArrowLeft", "ArrowLeft");
  await soon(selected).toContain("local");
});

test("the selection and the pins survive being hidden, and a reload", async () => {
  const { page } = editor;
  await row("local").click();
  await editor.pick("ControlOrMeta+P", "users.ts", "users.ts");
  await soon(() => page.locator("iframe.webview:visible").count()).toBe(0);
  await page.locator(".tab", { hasText: "Trace: bank.ts" }).click();
  await soon(selected).toContain("local");
  await Promise.all([page.waitForEvent("load", { timeout: 90_000 }), editor.command("Developer: Reload Window")]);
  await expect.poll(() => selected().catch(String), { timeout: 90_000 }).toContain("local");
  expect(await field("Pinned")).toContain("balance: -1");
});

test("a trace is exported for Perfetto", async () => {
  await button("Export").click();
  await editor.page.locator(".quick-input-list .monaco-list-row", { hasText: "Chrome trace events" }).click();
  await soon(() => editor.page.locator(".quick-input-box input").inputValue()).toMatch(/shop\/bank\.json$/);
  await vi.waitFor(
    async () => {
      if (!editor.read("bank.json")) await press("Enter");
      expect(JSON.parse(editor.read("bank.json")).traceEvents).toContainEqual(
        expect.objectContaining({ name: "withdraw(67)", ph: "X" }),
      );
    },
    { timeout: 30_000, interval: 1000 },
  );
});

test("nested and interleaved runs are marked, and a file with no run says what to do", async () => {
  await traceFile("tasks.ts", "6 runs");
  await soon(() => editor.panel.locator(".row.run .tag").allTextContents()).toEqual(
    expect.arrayContaining(["nested", "interleaved"]),
  );
  await editor.screenshot("trace-async");
  await traceFile("users.ts", "Nothing that has steps was run");
  await editor.screenshot("trace-empty");
});

test("a syntax error, a throw and a limit are each explained, from unsaved text", async () => {
  const { page, panel } = editor;
  const append = async (text: string) => {
    await editor.code.locator(".editor-instance").click({ position: { x: 300, y: 400 } });
    await press("ControlOrMeta+End");
    await page.keyboard.insertText(text);
    await button("Trace again").click();
  };
  await append('import { State } from "@fp-lantern/runtime"; const long = "x".repeat(20_000); const broken =');
  await panel
    .getByRole("alert")
    .filter({ hasText: /users\.ts:\d+: Unexpected end of file/ })
    .waitFor();
  await append(' State.put(long).map(() => { throw new Error("no luck"); }).run("");');
  await panel.getByRole("alert").filter({ hasText: "The program threw Error: no luck" }).waitFor();
  await panel.getByText("(limit: maxTextLength)").waitFor();
  await soon(async () => (await names()).slice(1)).toEqual(["put", "throw", "result"]);
  await editor.screenshot("trace-threw");
});

test("Stop ends an endless program and keeps its steps, whose values and names are text", async () => {
  const { panel } = editor;
  await traceFile(`${MARKUP}.ts`, "Running… 120,001 steps");
  await button("Stop").click();
  await panel.getByText("The program was stopped.").waitFor();
  await row("tell").click();
  await soon(() => field("Log")).toContain(MARKUP);
  await panel.getByText("Program output").click();
  expect(await panel.locator("pre").innerText()).toContain(MARKUP);
  expect(await row("tell").locator(".file").textContent()).toBe(`${MARKUP}.ts`);
  expect((await names())[1]).toContain(MARKUP);
  await soon(inlineValues).toContainEqual(expect.stringContaining(MARKUP));
  expect([await panel.locator("img").count(), await editor.page.locator("#planted").count()]).toEqual([0, 0]);
  const ran = await panel.locator("body").evaluate((body) => {
    body.append(Object.assign(document.createElement("script"), { textContent: "window.ran = true" }));
    return "ran" in window;
  });
  expect(ran).toBe(false);

  await panel.getByRole("tree").press("End");
  await soon(selected).toBe("result did not finish");
  await press("ArrowUp");
  await soon(selected).toBe("tell 120000");
  expect(await panel.getByRole("treeitem").count()).toBeLessThan(100);
  await editor.screenshot("trace-stopped");
  await panel.getByRole("tree").evaluate((tree) => void (tree.scrollTop = (tree.scrollHeight - tree.clientHeight) / 2));
  await row("tell60000").waitFor();
});

test("a saved trace from another machine opens and finds its source, and a newer one says so", async () => {
  await editor.page.locator(".tab.active", { hasText: "Trace:" }).click({ button: "middle" });
  await editor.open("newer.fptrace");
  await editor.panel.getByRole("alert").filter({ hasText: "has format version 99. Update FP Lantern" }).waitFor();
  await editor.pick("ControlOrMeta+P", "saved.fptrace", "saved.fptrace");
  await editor.panel.getByText("1 run, 8 steps").waitFor();
  await row("modify").click();
  await soon(() =>
    editor.page.locator(".editor-group-container").last().locator(".active-line-number").innerText(),
  ).toBe("9");
  await press("F11");
  await soon(selected).toBe('tell "added tea"');
});
