// Part of tracing.test.ts, whose editor it shares. It works on the copy of examples/libraries.
import { afterAll, beforeAll, expect, test, vi } from "vitest";
import { editor } from "../support/editor.ts";

beforeAll(() => editor.page.setViewportSize({ width: 1700, height: 900 }));
afterAll(async () => {
  await editor.page.keyboard.press("Escape");
  await editor.command("View: Close All Editors");
  await editor.page.locator(".tab").first().waitFor({ state: "detached" });
  await editor.page.emulateMedia({ colorScheme: "dark" });
  await editor.page.setViewportSize({ width: 1600, height: 900 });
});

const soon = <T>(look: () => T | Promise<T>) => expect.poll(look, { timeout: 30_000 });
const row = (text: string) => editor.panel.getByRole("treeitem").filter({ hasText: text }).first();

/** A lens is drawn again as the server's answers come in, and a click on one that is going does nothing. */
async function traceFirstTest(name: string) {
  await editor.open(name);
  const click = async () => {
    await editor.code.locator(".codelens-decoration a", { hasText: "Trace" }).first().click({ timeout: 10_000 });
    await editor.panel.locator("h1", { hasText: name }).waitFor({ timeout: 10_000 });
  };
  await vi.waitFor(click, { timeout: 90_000 });
  await editor.panel.getByText(/ (passed|failed), \d+ steps?/).waitFor({ timeout: 60_000 });
}

test("an Option that is used as a condition is underlined, and says what will happen", async () => {
  await editor.open("role.ts");
  await editor.code.locator(".squiggly-warning").waitFor({ timeout: 60_000 });
  const { x, y } = await editor.pointAt("admin ?");
  await editor.page.mouse.move(x, y);
  await editor.page.getByText("is an Option, which is truthy even when it is None").first().waitFor();
  await editor.screenshot("warning");
});

test("Trace above a failing fp-ts test leads from the failure to the line where it began", async () => {
  await traceFirstTest("booking.test.ts");
  await editor.panel.getByText('The test "books the last two seats" failed.').waitFor();
  await row("skipped").waitFor();
  await editor.panel.getByRole("button", { name: "Failure began at booking.ts:11" }).click();
  await editor.panel.getByText("The failure began here.").waitFor();
  await soon(() => editor.code.locator(".tab.active").textContent()).toContain("booking.ts");
  await soon(() => editor.code.locator(".active-line-number").innerText()).toBe("11");
  await editor.screenshot("trace fp-ts");

  await row("mapLeft").click();
  await soon(() => editor.code.locator(".active-line-number").innerText()).toBe("19");
  await editor.page.emulateMedia({ colorScheme: "light" });
  await editor.panel.locator("body.vscode-light").waitFor();
  await editor.screenshot("trace fp-ts light");
  await editor.page.keyboard.press("b");
  await soon(() => editor.code.locator(".active-line-number").innerText()).toBe("11");
});

test("Trace above a failing test of plain functions leads from the wrong field to its line", async () => {
  await traceFirstTest("order.test.ts");
  const actual = editor.panel.getByRole("region", { name: "Actual" });
  await actual.waitFor();
  await editor.screenshot("trace assertion");
  await actual.getByRole("button", { name: "Go to where fees.shipping came from" }).click();
  await soon(() => editor.code.locator(".tab.active").textContent()).toContain("order.ts");
  await soon(() => editor.code.locator(".active-line-number").innerText()).toBe("11");
  await soon(() => editor.panel.getByRole("region", { name: "Arguments" }).innerText()).toContain("oslo");

  await row("assertion").click();
  await editor.panel.getByRole("button", { name: "came from order.ts:11" }).waitFor();
  await editor.page.keyboard.press("o");
  await soon(() => editor.panel.getByRole("treeitem", { selected: true }).innerText()).toContain("shippingTo");
});

test.for([
  ["wallet.test.ts", "Effect", "handles the failure", "balance"],
  ["port.test.ts", "neverthrow", "skipped", "out of range"],
  ["cart.test.ts", "reducer", "cart/halve", "total"],
])("%s is traced: %s", async ([name, library, step, shown]) => {
  await traceFirstTest(name);
  await row(step).click();
  await soon(() => editor.panel.getByRole("region", { name: "Selected step" }).innerText()).toContain(shown);
  await editor.screenshot(`trace ${library}`);
});
