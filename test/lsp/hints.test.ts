import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { connect } from "../support/lsp.ts";
import { installRuntime, root } from "../support/project.ts";

const example = (name: string) => fs.readFileSync(path.join(root, "examples", name), "utf8");
const EXPLAINED = example("src/explained.ts");

async function open(text: string, settings = {}) {
  const editor = await connect({ "src/a.ts": text }, { settings });
  installRuntime(editor.folder);
  await editor.type("src/a.ts");
  return editor;
}

test("inlay hints are off until they are asked for", async () => {
  const labelsWith = async (settings: object) => {
    const editor = await open(EXPLAINED, settings);
    const range = { start: { line: 0, character: 0 }, end: { line: 99, character: 0 } };
    const params = { textDocument: { uri: editor.uriOf("src/a.ts") }, range };
    const hints = await editor.connection.sendRequest<any[]>("textDocument/inlayHint", params);
    return hints.map(({ label }) => label);
  };
  expect(await labelsWith({})).toEqual([]);
  expect(await labelsWith({ inlayHints: { stageTypes: true } })).toEqual(["→ string[]", "→ number", "→ boolean"]);
});

test("a finding's hover says why, with before and after, unless its rule is off", async () => {
  const text = example("mistakes/dropped.ts");
  const hover = await (await open(text)).hover("src/a.ts", 'tell("saved")');
  expect(hover).toMatch(/^\*\*Why it matters\*\*: A program is only a description/);
  expect(hover).toContain(
    'Before:\n\n```ts\nWriter.tell("saved");\n```\n\nAfter:\n\n```ts\nyield* Writer.tell("saved");\n```',
  );
  const silenced = await open(text, { rules: { "dropped-program": "off" } });
  expect(await silenced.hover("src/a.ts", 'tell("saved")')).toMatch(/^\*\*tell\*\*: Logs one entry\./);
});

test("a warning has words at every moment while the user types elsewhere", async () => {
  const text = example("mistakes/dropped.ts");
  const editor = await open(text);
  const messages = () => editor.hints("src/a.ts")?.map(({ range, message }) => `${range.start.line} ${message}`);
  await expect.poll(() => messages()?.length, { timeout: 30_000 }).toBe(2);
  await editor.type("src/a.ts", `\n${text}`);
  await expect.poll(() => messages()[0], { timeout: 30_000 }).toMatch(/^5 /);
  expect(messages()).toEqual([
    expect.stringContaining("`Writer.tell` never runs"),
    expect.stringContaining("needs `yield*`"),
  ]);
});

test("after a trace, a hover has the values last seen at its line, until that is edited", async () => {
  const editor = await open(EXPLAINED);
  expect(await editor.hover("src/a.ts", "last + 1")).toBeUndefined();
  await editor.connection.sendRequest("fpLantern/trace", { uri: editor.uriOf("src/a.ts") });
  expect(await editor.hover("src/a.ts", "last + 1")).toMatch(/^\*\*Last seen at this line\*\*: `put` `.*7.*8.*`$/);
  await editor.type("src/a.ts", EXPLAINED.replace("last + 1", "last + 2"));
  expect(await editor.hover("src/a.ts", "last + 2")).toBeUndefined();
});
