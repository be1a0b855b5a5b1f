import fs from "node:fs";
import { expect, test } from "vitest";
import { code, installRuntime, isRunning, project, root, tsconfig } from "../support/project.ts";

const IMPORT = 'import { Reader, State, Writer } from "@fp-lantern/runtime";\n';

function traced(program: string, files = {}, ...flags: string[]) {
  const made = project({ "src/a.ts": IMPORT + code(program), ...files });
  installRuntime(made.folder);
  return { ...made, ...made.cli("trace", "src/a.ts", "--out", "a.fptrace", ...flags) };
}

test("prints each step with its line, and the saved trace prints the same", () => {
  const { stdout, status, cli } = traced(
    `
    import { bump } from "@/counter";
    const port = Reader.ask<{ port: number }>()
      .map(({ port }) => port)
      .local((port: number) => ({ port }));
    console.log(bump.flatMap(() => State.get<number>()).run(port.run(80)).value);
    Writer.tell("done").run();`,
    {
      "tsconfig.json": tsconfig({ paths: { "@/*": ["./src/*"] } }),
      "src/counter.ts": `${IMPORT}\nexport const bump = State.modify<number>((n) => n + 1);`,
    },
  );
  expect([status, stdout]).toEqual([
    0,
    code(`
      Run 1: Reader at src/a.ts:6
        environment 80
          1  local   src/a.ts:5  environment { port: 80 }
          2  ask     src/a.ts:3  gives { port: 80 }
          3  map     src/a.ts:4  gives 80
        result 80

      Run 2: State at src/a.ts:6
        state 80
          1  modify  src/counter.ts:3  state 80 → 81
          2  get     src/a.ts:6  gives 81
        result 81
        final state 81

      Run 3: Writer at src/a.ts:7
          1  tell    src/a.ts:7  logs "done"
        result undefined

      Output
        81`),
  ]);
  expect(cli("trace", "a.fptrace").stdout).toBe(stdout);
});

test("a copied runtime traces like an installed one", () => {
  const { cli, at } = project({ "src/a.ts": 'import { State } from "./fp/index.js";\nState.put(2).run(1);' });
  fs.cpSync(`${root}/runtime/src`, at("src/fp"), { recursive: true });
  expect(cli("trace", "src/a.ts").stdout).toContain("1  put     src/a.ts:2  state 1 → 2");
});

test.for([
  ["module", "await Promise.resolve(new URL('data.txt', import.meta.url))"],
  ["commonjs", "__dirname + '/data.txt'"],
  ["commonjs", "await Promise.resolve(import.meta.dirname + '/data.txt')"],
])("the program means what it meant, as %s with %s", ([type, file]) => {
  const { stdout } = traced(
    `
    import fs from "node:fs";
    import legacy from "legacy";
    const missing = undefined as Map<1, { x: 1 }> | undefined;
    const task = { n: 1, run(...more: number[]) { return this.n + more.length; } };
    console.log(fs.readFileSync(${file}, "utf8"), legacy, missing?.get(1)!.x, task.run(1, ...[2],), task.run());`,
    {
      "package.json": JSON.stringify({ type }),
      "src/data.txt": "beside",
      "node_modules/legacy/index.js": "module.exports = require('path').basename(__dirname);",
    },
  );
  expect(stdout).toContain("beside legacy undefined 3 1");
});

test("values are shown as they were at their step, and none of their code runs", () => {
  const { stdout, read } = traced(`
    class Box { get lid(): never { throw new Error("ran"); } size = 1n; }
    const loop: any = { get trap() { throw new Error("ran"); } };
    loop.self = loop;
    const list = [1];
    const values = [loop, new Box(), new Map([["k", new Set([NaN])]]), new Date(0), new Uint8Array(1), new RangeError("r"), new Proxy({}, { ownKeys() { throw 1; } }), [Symbol("s"), -0, Math.abs], list];
    Writer.gen(function* () { for (const value of values) yield* Writer.tell(value); list.push(2); }).run();
    Reader.ask<{ dbPassword: string }>().map((env) => "db://" + env.dbPassword).run({ dbPassword: ["open", "sesame"].join("") });`);
  expect([...stdout.matchAll(/(?:logs|gives) (.*)/g)].map(([, shown]) => shown)).toEqual([
    "{ trap: (getter), self: (circular) }",
    "Box { size: 1n }",
    "Map { k: Set [NaN] }",
    "Date 1970-01-01T00:00:00.000Z",
    "Uint8Array [0]",
    'RangeError { message: "r" }',
    "Proxy",
    "[Symbol(s), -0, function abs]",
    "[1]",
    "{ dbPassword: (masked) }",
    '"db://(masked)"',
  ]);
  expect(read("a.fptrace")).not.toContain("opensesame");
});

test.for([
  [
    'throw new TypeError("no luck")',
    [],
    /threw TypeError \{ message: "no luck" \}[^]*a\.ts:2[^]*The program threw TypeError: no luck/,
  ],
  ["process.exit(3)", [], /ended with exit code 3/],
  ["for (;;);", ["--timeout", "3"], /did not finish[^]*still running after 3 s/],
])("after %s the steps so far are kept", ([ending, flags, said]) => {
  const { stdout, status } = traced(`State.put(1).map(() => { ${ending} }).run(0);`, {}, ...flags);
  expect([status, stdout]).toEqual([1, expect.stringMatching(said)]);
  expect(stdout).toContain("state 0 → 1");
});

test.for([
  ["const = 1;", /a\.ts:2: Expected identifier/],
  ['import "./missing";', /a\.ts:2: Could not resolve ".\/missing"/],
])("%s cannot be built, and the message says where", ([program, said]) => {
  expect(traced(program)).toMatchObject({ status: 2, stderr: expect.stringMatching(said) });
});

test("past the step limit the program runs on", () => {
  const { stdout } = traced(
    "Writer.gen(function* () { for (let n = 0; n < 9; n++) yield* Writer.tell(n); return 'end'; }).run();",
    {},
    "--max-steps",
    "2",
  );
  expect(stdout).toMatch(/logs 1\n {2}result "end"\n\nOnly the first 2 steps/);
});

test.skipIf(process.platform !== "linux")("a process that the program started ends with it", async () => {
  const { stdout } = traced(`
    import { spawn } from "node:child_process";
    console.log("pid", spawn("sleep", ["60"], { stdio: "inherit" }).pid);
    process.exit(0);`);
  await expect.poll(() => isRunning(Number(/pid (\d+)/.exec(stdout)[1])), { timeout: 10_000 }).toBe(false);
});

test("async runs that interleave keep their own steps, and a failure is no crash", () => {
  const { stdout, status } = traced(`
    import { Task, TaskState } from "@fp-lantern/runtime";
    const load = (n: number) => TaskState.gen(function* () {
      yield* State.put(yield* Task.fromPromise(async () => n, String));
      if (n > 1) yield* Task.fail("too big");
    });
    await Promise.all([load(1).run(0), load(2).run(0)]);`);
  expect(status).toBe(0);
  expect(stdout).toMatch(
    /Run 1: TaskState at src\/a.ts:7[^]*state 0 → 1\n {2}result[^]*Run 2[^]*state 0 → 2\n.*fail +src\/a.ts:5 +gives "too big"\n {2}failed with "too big"/,
  );
});
