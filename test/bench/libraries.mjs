// Tracing other libraries, through the CLI: how its cost grows, and a test file beside its untraced run.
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

for (const file of fs.readdirSync(folder).filter((name) => name.endsWith(".test.ts"))) {
  const [plain, traced] = await medians([
    () => measured(folder, path.join(installed, "node_modules/vitest/vitest.mjs"), ["run", file]),
    () => lantern(folder, "trace", file, "--quiet"),
  ]);
  assert.ok(traced.status === plain.status && /^\d+ steps/.test(traced.output), traced.output);
  compare(`${file}, traced and untraced`, traced.time, plain.time, 2);
}

const PROGRAMS = {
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
for (const [library, program] of Object.entries(PROGRAMS)) {
  const tracing = (steps) => async () => {
    fs.writeFileSync(path.join(folder, "steps.ts"), program(steps));
    const run = await lantern(folder, "trace", "steps.ts", "--quiet", "--timeout", "600");
    assert.ok(run.status === 0 && Number.parseInt(run.output.replaceAll(",", ""), 10) >= steps, run.output);
    return run;
  };
  const [small, large] = await medians([tracing(1e5), tracing(1e6)]);
  const [time, memory] = [large.time / small.time, large.memory / small.memory];
  const figures = `${(large.time / 1000).toFixed(1)} s and ${large.memory.toFixed(0)} MB, ${time.toFixed(1)}× and ${memory.toFixed(1)}× those of 1e5`;
  report(`${library}, 1e6 steps`, figures, "at most 12×", time <= 12 && memory <= 12);
}
