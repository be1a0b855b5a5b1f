import fs from "node:fs";
import { expect, test } from "vitest";
import { connect } from "../support/lsp.ts";
import { code, installRuntime } from "../support/project.ts";
import { EVERYTHING } from "../support/tracing.ts";

const MAIN = code(`
  import { Reader, State } from "@fp-lantern/runtime";
  import { step } from "./step";
  type Config = { mode: "fast" | "slow"; debug: boolean; names: Set<string>; port?: number };
  export function greet(name: string) {
    const local = Reader.ask<Config>();
    return local.map(({ mode }) => mode + name);
  }
  const plain = 1;
  State.put(plain).run(0);
  step.run(1);`);

async function open(settings = {}) {
  const step = 'import { State } from "@fp-lantern/runtime";\nexport const step = State.modify<number>((n) => n + 1);';
  const editor = await connect({ "src/a.ts": MAIN, "src/step.ts": step }, { settings });
  installRuntime(editor.folder);
  await editor.type("src/a.ts");
  const [uri, trace] = [editor.uriOf("src/a.ts"), editor.uriOf("a.fptrace")];
  const send = (method: string, params = {}) =>
    editor.connection.sendRequest<any>(`fpLantern/${method}`, { uri, trace, ...params });
  const texts = async () =>
    (await send("askTrace", { query: { kind: "rows", listing: EVERYTHING, from: 0, count: 99 } })).rows.map(
      ({ text }) => text,
    );
  return { ...editor, send, texts };
}

test("a trace uses the unsaved text of every file, and opens at the run that was clicked", async () => {
  const editor = await open();
  await editor.type("src/step.ts", editor.read("src/step.ts").replace("n + 1", "n + 76"));
  await editor.send("trace");
  const { first, runs } = await editor.send("askTrace", { query: { kind: "summary", at: { line: 10, column: 6 } } });
  expect([runs, (await editor.texts())[first]]).toEqual([2, "state 1 → 77"]);

  await editor.send("closeTrace");
  await editor.send("exportTrace", { to: editor.uriOf("copy.fptrace"), format: "fptrace" });
  expect([(await editor.texts())[first], editor.read("copy.fptrace")]).toEqual([
    "state 1 → 77",
    editor.read("a.fptrace"),
  ]);
});

test("the program at the cursor is the one named there, or else the one around it", async () => {
  const editor = await open();
  const at = (text: string) => editor.send("programAt", { offset: MAIN.indexOf(text) });
  for (const text of ["export function", "local.map"]) {
    const { name, needs } = await at(text);
    expect([name, ...needs.map(({ label, example }) => `${label}: ${example}`)]).toEqual([
      "greet",
      'argument name: ""',
      'environment: { mode: "fast", debug: false, names: new Set() }',
    ]);
  }
  expect(await at("step.run")).toMatchObject({ name: "step", needs: [{ label: "initial state", type: "number" }] });
  await expect(at("plain =")).rejects.toThrow("There is no program at the cursor");

  const place = await editor.send("trace", { run: { name: "greet", answers: ['"er"', '{ mode: "fast" }'] } });
  const { first } = await editor.send("askTrace", { query: { kind: "summary", at: place } });
  expect((await editor.texts())[first]).toBe('→ "faster"');
});

test("the settings reach the recorder", async () => {
  const editor = await open({ trace: { maxSteps: 1 } });
  await editor.send("trace");
  expect(await editor.send("askTrace", { query: { kind: "summary" } })).toMatchObject({
    steps: 1,
    notices: [expect.stringContaining("maxSteps")],
  });
});

test("unsaved text counts in a folder that is opened through a link", async () => {
  const editor = await open();
  fs.symlinkSync(editor.at("src"), editor.at("link"), "junction");
  await editor.type("link/step.ts", editor.read("src/step.ts").replace("n + 1", "n + 76"));
  await editor.type("link/a.ts");
  await editor.send("trace", { uri: editor.uriOf("link/a.ts") });
  expect(await editor.texts()).toContain("state 1 → 77");
});
