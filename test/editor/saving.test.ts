import fs from "node:fs";
import { afterAll, afterEach, beforeAll, describe, expect, test } from "vitest";
import { openEditor } from "../support/editor.ts";
import { tsconfig, writeFiles } from "../support/project.ts";
import { COPY, LENS_UPDATE, MISMATCH } from "../support/samples.ts";
import { provide } from "../support/tools.ts";

const patiently = { timeout: 30_000 };
let editor: Awaited<ReturnType<typeof openEditor>>;

function withOnSave(actions: object, more = {}) {
  const prepare = (folder: string) => {
    writeFiles(folder, { "tsconfig.json": tsconfig(), "src/mail.ts": MISMATCH + COPY, ...more });
    provide("prettier-3", folder);
  };
  beforeAll(
    async () => void (editor = await openEditor(prepare, { settings: { "editor.codeActionsOnSave": actions } })),
  );
  afterEach(
    async ({ task }) => void (task.result?.state === "fail" && (await editor.screenshot(`failed ${task.name}`))),
  );
  afterAll(() => editor.close());
}

async function editAndSave(text: string) {
  await editor.open("mail.ts");
  await editor.code.locator(".squiggly-warning").waitFor({ timeout: 60_000 });
  await editor.page.keyboard.press("ControlOrMeta+End");
  await editor.page.keyboard.type(text);
  await editor.page.keyboard.press("ControlOrMeta+S");
  await expect.poll(() => editor.read("src/mail.ts"), patiently).toContain(text);
}

describe("with source.fixAll set as well", () => {
  withOnSave(
    { "source.fixAll": "explicit", "source.fixAll.fpLantern": "explicit" },
    { ".prettierrc": '{ "printWidth": 50 }' },
  );

  test("a save writes the fix, formatted, and a runtime that is whole", async () => {
    await editAndSave("// saved");
    expect(editor.read("src/mail.ts")).toMatch(/Lens\.focus\(s\)\n +\.at\("user", "name"\)/);
    const copies = fs.readdirSync(`${editor.folder}/src/fp`);
    expect(copies).toContain("lens.ts");
    for (const name of copies) await expect.poll(() => editor.read(`src/fp/${name}`), patiently).toContain("export ");
    await editor.screenshot("fix-on-save");
  });
});

describe("with source.fixAll alone", () => {
  withOnSave({ "source.fixAll": "explicit" });

  test("a save rewrites nothing", async () => {
    await editAndSave("// saved");
    expect(editor.read("src/mail.ts")).not.toContain(LENS_UPDATE);
  });
});
