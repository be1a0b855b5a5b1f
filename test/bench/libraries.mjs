// Tracing tests and other libraries, through the CLI: how its cost grows, and a test file beside its untraced run.
import assert from "node:assert/strict";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { cachedInstall, root } from "../../scripts/shell.mjs";
import { lantern, measured, medians } from "./commands.mjs";
import { compare, report } from "./race.mjs";

const examples = path.join(root, "examples/libraries");
const { dependencies } = JSON.parse(fs.readFileSync(path.join(examples, "package.json"), "utf8"));
const packages = Object.entries(dependencies).map((entry) => entry.join("@"));
const installed = cachedInstall("bench-libraries", [...packages, "vitest@4.1.12"]);
const folder = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "fp-lantern-bench-")));
process.once("exit", () => fs.rmSync(folder, { recursive: true, force: true }));
fs.cpSync(examples, folder, { recursive: true, filter: (name) => !name.endsWith("node_modules") });
fs.symlinkSync(path.join(installed, "node_modules"), path.join(folder, "node_modules"), "junction");
const vitest = path.join(installed, "node_modules/vitest/vitest.mjs");

for (const file of fs.readdirSync(folder).filter((name) => name.endsWith(".test.ts"))) {
  const [plain, traced] = await medians([
    () => measured(folder, vitest, ["run", file]),
    () => lantern(folder, "trace", file, "--quiet"),
  ]);
  assert.ok(traced.status === plain.status && /^\d+ steps/.test(traced.output), traced.output);
  compare(`${file}, traced and untraced`, traced.time, plain.time, 2);
}

// Zod ships its source with its tests, which makes it a real project of plain functions.
const zodModules = path.join(cachedInstall("bench-zod", ["zod@4.1.12", "vitest@4.1.12"]), "node_modules");
const zod = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "fp-lantern-bench-")));
process.once("exit", () => fs.rmSync(zod, { recursive: true, force: true }));
fs.cpSync(path.join(zodModules, "zod/src"), path.join(zod, "src"), { recursive: true });
fs.symlinkSync(zodModules, path.join(zod, "node_modules"), "junction");
const alias = { "zod/v4/core": `${zod}/src/v4/core/index.ts`, "zod/v4": `${zod}/src/v4/index.ts` };
fs.writeFileSync(path.join(zod, "package.json"), '{ "type": "module", "scripts": { "test": "vitest run" } }');
fs.writeFileSync(path.join(zod, "vitest.config.js"), `export default ${JSON.stringify({ test: { alias } })};`);
for (const [work, name, limit] of [
  ["One of Zod's tests", "catchall overrides strict", 2],
  ["A file of Zod's tests", undefined, 3],
]) {
  const file = "src/v4/classic/tests/object.test.ts";
  const [plain, traced] = await medians([
    () => measured(zod, path.join(zodModules, "vitest/vitest.mjs"), ["run", file, ...(name ? ["-t", name] : [])]),
    () => lantern(zod, "trace", file, "--quiet", ...(name ? ["--test", name] : [])),
  ]);
  assert.ok(plain.status === 0 && traced.status === 0 && /^[\d,]{3,} steps/.test(traced.output), traced.output);
  compare(`${work}, with calls and untraced`, traced.time, plain.time, limit);
}

const PROGRAMS = {
  "A test's calls": (steps) => `
    export const add = (sum: { total: number }, n: number) => ({ total: sum.total + n });
    export const addUp = () => Array.from({ length: ${steps} }, (_, n) => n).reduce((sum, n) => add(sum, n), { total: 0 });`,
  "fp-ts": (steps) => `
    import { pipe } from "fp-ts/function";
    import * as RTE from "fp-ts/ReaderTaskEither";
    const round = (n: number) => pipe(RTE.ask<{ step: number }>(), RTE.map(({ step }) => n * step));
    await RTE.traverseSeqArray(round)(Array.from({ length: ${steps / 2} }, (_, n) => n))({ step: 2 })();`,
  Effect: (steps) => `
    import { Effect, Ref } from "effect";
    await Effect.runPromise(Effect.gen(function* () {
      const count = yield* Ref.make(0);
      for (let n = 0; n < ${steps}; n++) yield* Ref.update(count, (old) => old + 1);
    }));`,
  neverthrow: (steps) => `
    import { ok, okAsync } from "neverthrow";
    for (let n = 0; n < ${steps / 4}; n++) await okAsync(n).map((x) => x + 1).andThen((x) => ok(x * 2)).map(String);`,
  "A reducer": (steps) => `
    const counter = (state: { count: number }, action: { type: string }) => ({ count: state.count + action.type.length });
    for (let n = 0, state = { count: 0 }; n < ${steps}; n++) state = counter(state, { type: "add" });`,
};
fs.writeFileSync(
  path.join(folder, "steps.test.ts"),
  'import { test } from "vitest";\nimport { addUp } from "./steps";\ntest("adds", () => void addUp(), 600_000);\n',
);
for (const [library, program] of Object.entries(PROGRAMS)) {
  const tracing = (steps) => async () => {
    fs.writeFileSync(path.join(folder, "steps.ts"), program(steps));
    const entry = library === "A test's calls" ? ["steps.test.ts", "--max-calls", String(steps)] : ["steps.ts"];
    const run = await lantern(folder, "trace", ...entry, "--quiet", "--timeout", "600");
    assert.ok(run.status === 0 && Number.parseInt(run.output.replaceAll(",", ""), 10) >= steps, run.output);
    return run;
  };
  const [small, large] = await medians([tracing(1e5), tracing(1e6)]);
  const [time, memory] = [large.time / small.time, large.memory / small.memory];
  const figures = `${(large.time / 1000).toFixed(1)} s and ${large.memory.toFixed(0)} MB, ${time.toFixed(1)}× and ${memory.toFixed(1)}× those of 1e5`;
  report(`${library}, 1e6 steps`, figures, "at most 12×", time <= 12 && memory <= 12);
}
