import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { code, installRuntime, project, root, type Files } from "../support/project.ts";
import { opened } from "../support/tracing.ts";

function withRecorder(files: Files) {
  const made = project(files);
  installRuntime(made.folder);
  for (const part of ["package.json", "dist/record.cjs", "dist/record.d.cts"])
    fs.cpSync(path.join(root, part), made.at(`node_modules/fp-lantern/${part}`));
  const inherited = Object.entries(process.env).filter(([name]) => !name.startsWith("VITEST"));
  const node = (args: string[], env = {}) =>
    spawnSync(process.execPath, args, {
      cwd: made.folder,
      encoding: "utf8",
      env: { ...Object.fromEntries(inherited), ...env },
    });
  return { ...made, node };
}

test("one import records a test run, with the lines of the TypeScript source", async () => {
  const { node, read, typeErrors } = withRecorder({
    "src/cart.ts": code(`
      import { State } from "@fp-lantern/runtime";

      interface Cart {
        total: number;
      }

      export const add = (price: number) =>
        State.gen(function* () {
          const { total } = yield* State.get<Cart>();

          yield* State.put({ total: total + price });
        });`),
    "src/cart.test.ts": code(`
      import "fp-lantern/record";
      import { add } from "./cart";
      declare const test: (name: string, body: () => void) => void;

      test("adds", () => {
        add(2).run({ total: 1 });
      });`),
  });
  expect(typeErrors()).toBe("");
  expect(node([path.join(root, "node_modules/vitest/vitest.mjs"), "run", "--globals"]).status).toBe(0);
  const { rows, trace } = await opened(read("traces/cart.test.fptrace"));
  expect(rows().map(({ depth, name, place, text }) => [depth, name, place, text].join(" "))).toEqual([
    "0 State cart.test.ts:6 state total: 1 → 3",
    "1 add cart.test.ts:6 state total: 1 → 3",
    "2 get cart.ts:9 { total: 1 }",
    "2 put cart.ts:11 total: 1 → 3",
    "1 result cart.test.ts:6 undefined",
  ]);
  expect([trace.ending.outcome, trace.notices]).toEqual(["finished", []]);
});

const SCRIPT =
  'const { State } = require("@fp-lantern/runtime");\nconsole.log(State.put({ pin: 1234 }).map(() => 7).run(0).value);';

test("a flag records a script, with limits from the environment, and overwrites no trace", async () => {
  const { node, read } = withRecorder({ "a.cjs": SCRIPT, "out/a.fptrace": "earlier" });
  const env = { FP_LANTERN_TRACES: "out", FP_LANTERN_MAX_STEPS: "1", FP_LANTERN_SECRET_KEYS: "pin" };
  const { stdout, stderr } = node(["--import", "fp-lantern/record", "a.cjs"], env);
  expect([stdout, stderr, read("out/a.fptrace")]).toEqual(["7\n", expect.stringContaining("a-2.fptrace"), "earlier"]);
  const { outline, trace } = await opened(read("out/a-2.fptrace"));
  expect([outline(), trace.notices]).toEqual([
    ["State → 7", "  put 0 → { pin: (masked) }", "  result 7"],
    [expect.stringContaining("maxSteps")],
  ]);
});

test("a folder that cannot be written is reported, and the program runs on", () => {
  const { node } = withRecorder({ "a.cjs": SCRIPT, traces: "a file" });
  expect(node(["--require", "fp-lantern/record", "a.cjs"])).toMatchObject({
    status: 0,
    stdout: "7\n",
    stderr: expect.stringContaining("nothing is recorded"),
  });
});
