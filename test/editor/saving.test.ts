import fs from "node:fs";
import path from "node:path";
import { afterAll, afterEach, beforeAll, describe, expect, test } from "vitest";
import { openEditor } from "../support/editor.ts";
import { tsconfig, writeFiles } from "../support/project.ts";
import { COPY, LENS_UPDATE, MISMATCH } from "../support/samples.ts";
import { provide } from "../support/tools.ts";

const TYPE_ERROR = 'export const count: number = "one";\n';
const patiently = { timeout: 30_000 };
let editor: Awaited<ReturnType<typeof openEditor>>;

function withOnSave(actions: object, more = {}) {
  const prepare = (folder: string) => {
    writeFiles(folder, { "tsconfig.json": tsconfig(), "src/mail.ts": MISMATCH + COPY + TYPE_ERROR, ...more });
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

/** VS Code drops a save during which an extension registers its code actions, so both must have started. */
async function open() {
  await editor.open("mail.ts");
  for (const mark of [".squiggly-warning", ".squiggly-error"])
    await editor.code.locator(mark).first().waitFor({ timeout: 60_000 });
}

async function editAndSave(text: string) {
  await editor.page.keyboard.press("ControlOrMeta+End");
  await editor.page.keyboard.type(text);
  await editor.page.keyboard.press("ControlOrMeta+S");
  await expect.poll(() => editor.read("src/mail.ts"), patiently).toContain(text);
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

describe("with source.fixAll set as well", () => {
  withOnSave(
    { "source.fixAll": "explicit", "source.fixAll.fpLantern": "explicit" },
    { ".prettierrc": '{ "printWidth": 50 }' },
  );

  test("a save writes the fix, formatted, and a runtime that is whole", async () => {
    await open();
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

  test.skipIf(process.platform !== "linux")(
    "a save rewrites nothing, and does not wait for a busy server",
    async () => {
      await open();
      const server = languageServer();
      process.kill(server, "SIGSTOP");
      try {
        await editAndSave("// saved");
      } finally {
        process.kill(server, "SIGCONT");
      }
      expect(editor.read("src/mail.ts")).not.toContain(LENS_UPDATE);
    },
  );
});
