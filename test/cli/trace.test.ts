import { execFileSync, spawn } from "node:child_process";
import fs from "node:fs";
import { buildSync } from "esbuild";
import { expect, test } from "vitest";
import { cliPath, code, isRunning, project, root, tsconfig } from "../support/project.ts";
import { IMPORT, opened, traced } from "../support/tracing.ts";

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
          2    ask     src/a.ts:3  gives { port: 80 }
          3    map     src/a.ts:4  gives 80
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

test.for([
  [
    'throw new TypeError("no luck")',
    [],
    /threw TypeError \{ message: "no luck" \}[^]*a\.ts:2[^]*The program threw TypeError: no luck/,
  ],
  ["process.exit(3)", [], /called process.exit, with exit code 3/],
  ['process.kill(process.pid, "SIGKILL")', [], /did not finish[^]*ended with (signal SIGKILL|exit code 1)/],
  ["for (;;);", ["--timeout", "5"], /did not finish[^]*still running after 5 s/],
])("after %s the steps so far are kept", ([ending, flags, said]) => {
  const { stdout, status } = traced(`State.put(1).map(() => { ${ending} }).run(0);`, {}, ...flags);
  expect([status, stdout]).toEqual([1, expect.stringMatching(said)]);
  expect(stdout).toContain("state 0 → 1");
});

test.for([
  ["State.put(1).map(() => process.exit(0)).run(0);", "called process.exit before a run had finished"],
  ["void Task.fromAsync(() => new Promise(() => {})).run();", "a promise that never settled"],
])("after %s the unfinished run is explained", ([program, said]) => {
  expect(traced(`import { Task } from "@fp-lantern/runtime";\n${program}`).stdout).toMatch(
    new RegExp(`did not finish[^]*${said}`),
  );
});

test.for([
  ["const = 1;", /a\.ts:2: Expected identifier/],
  ["const a = f(g(1);", /a\.ts:2: Expected "\)" but found ";"/],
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
    /Run 1: TaskState at src\/a.ts:7[^]*state 0 → 1\n {2}result[^]*Run 2.*interleaved[^]*after 3 other steps[^]*state 0 → 2\n.*fail +src\/a.ts:5 +"too big"\n {2}failed with "too big"/,
  );
});

test.skipIf(process.platform !== "linux")(
  "stopping ends a child that has left the program's process group",
  async () => {
    const made = project({
      "src/a.ts": code(`
      import { spawn } from "node:child_process";
      import fs from "node:fs";
      fs.writeFileSync("pid", String(spawn("sleep", ["100"], { detached: true, stdio: "ignore" }).pid));
      for (;;);`),
    });
    const cli = spawn(process.execPath, [cliPath, "trace", "src/a.ts", "--timeout", "100"], { cwd: made.folder });
    const output = cli.stdout.toArray();
    await expect.poll(() => made.has("pid") && made.read("pid"), { timeout: 60_000 }).toBeTruthy();
    expect(isRunning(Number(made.read("pid")))).toBe(true);
    cli.kill("SIGINT");
    expect((await output).join("")).toContain("The program was stopped.");
    await expect.poll(() => isRunning(Number(made.read("pid"))), { timeout: 10_000 }).toBe(false);
  },
);

test("the tree follows the user's functions, however they are written", async () => {
  const { read } = traced(`
    const add = (n: number) => State.modify<number>((sum) => sum + n);
    const curried = (a: number) => (b: number) => add(a + b);
    class Till { ring() { return add(1).map(() => "rung"); } }
    function* plain(n: number) { yield* add(n); return "back"; }
    function* walk(n: number): Generator<number> { if (n > 0) yield* walk(n - 1); yield n; }
    const loop = (n: number): State<number, string> => (n === 0 ? State.of("end") : State.put(n).flatMap(() => loop(n - 1)));
    const peek = State.get<number>();
    const pass = <T>(program: T) => program;
    State.gen(function* () {
      yield* curried(1)(2);
      yield* new Till().ring();
      yield* plain(10);
      for (const n of walk(1)) yield* State.put(n);
      yield* loop(2);
      yield* State.of(5).flatMap(add);
      yield* pass(peek).map(() => Writer.tell("inside").run().log.length);
    }).run(0);`);
  expect((await opened(read("a.fptrace"))).outline().join("\n") + "\n").toBe(
    code(`
      State state 0 → 6
        curried state 0 → 3
          add(a + b) state 0 → 3
            modify 0 → 3
        new Till().ring() → "rung"
          add(1) state 3 → 4
            modify 3 → 4
          map "rung"
        plain(10) → "back"
          add(n) state 4 → 14
            modify 4 → 14
        put 14 → 0
        put 0 → 1
        loop(2) state 1 → 2
          put 1 → 2
        loop(n - 1) state 2 → 1
          put 2 → 1
        loop(n - 1) → "end"
          of "end"
        of 5
        add state 1 → 6
          modify 1 → 6
        get 6
        Writer.tell("inside").run
          tell "inside"
          result undefined
        map 1
        result undefined`),
  );
});

test("a step that the runtime built has the line that called the runtime", () => {
  const { stdout } = traced(`
    import { Rng } from "@fp-lantern/runtime";
    const dice = Rng.fill(2, Rng.int(1, 7));
    dice.run(Rng.seed(1));`);
  expect(new Set(stdout.match(/^ +\d+ +\w+ +\S+/gm).map((line) => line.split(" ").at(-1)))).toEqual(
    new Set(["src/a.ts:3"]),
  );
});

test("failures and exceptions inside a run have rows, at their own lines", async () => {
  const { read, status } = traced(`
    import { Either, Validation } from "@fp-lantern/runtime";
    const risky = () => State.modify(() => {
      throw new RangeError("far");
    });
    State.gen(function* () {
      const checked = Validation.all([Validation.failureNel("a"), Validation.failureNel("b")]).map(String);
      const parsed = Either.left("bad").map(String);
      try { yield* risky(); } catch { yield* State.put(1); }
    }).run(0);
    Either.left("outside any run").isLeft();`);
  const failures = (await opened(read("a.fptrace"))).rows({ only: "failures" }).filter(({ isFailure }) => isFailure);
  expect([status, ...failures.map(({ name, place, text }) => `${name} ${place} ${text}`)]).toEqual([
    0,
    'invalid a.ts:7 Validation failed with 1 error: ["a"]',
    'invalid a.ts:7 Validation failed with 1 error: ["b"]',
    'invalid a.ts:7 Validation failed with 2 errors: ["a", "b"]',
    'left a.ts:8 Either failed: "bad"',
    'risky() a.ts:9 threw RangeError { message: "far" }',
    'throw a.ts:4 RangeError { message: "far" }',
  ]);
});

test("secrets reach neither the trace, the export nor the terminal", () => {
  const { stdout, read } = traced(
    `
    const connect = (options: object) => Reader.ask<any>().map((env) => "db://" + env.dbPassword + env.pin);
    const env = { dbPassword: ["open", "sesame"].join(""), pin: "plain" };
    connect({ apiKey: "literal-key" }).run(env);
    console.log(env.dbPassword, { authorization: "never-in-a-value" });
    throw new Error("cannot log in with " + env.dbPassword);`,
    {},
    "--chrome",
    "a.json",
  );
  expect(stdout).toMatch(/"db:\/\/\(masked\)plain"[^]*The program threw Error: cannot log in with \(masked\)/);
  expect(stdout + read("a.fptrace") + read("a.json")).not.toMatch(/opensesame|literal-key|never-in-a-value/);
});

test("output cannot corrupt the trace, or drive the terminal", () => {
  const { stdout, status } = traced(`
    import fs from "node:fs";
    State.modify(() => {
      for (const descriptor of [1, 2, 3]) fs.writeSync(descriptor, '{"type":"end","outcome":"failed"}\\n\\x1b[2J\\x07{"type');
      return 1;
    }).run(0);`);
  expect([status, stdout]).toEqual([0, expect.stringMatching(/state 0 → 1[^]*Output\n {2}\{"type":"end"/)]);
  expect(stdout).not.toMatch(/[^\P{Cc}\n]/u);
});

test("a program gives the same result traced as untraced", () => {
  const program = `
    import { Worker } from "node:worker_threads";
    const seen: unknown[] = [];
    const note = <T>(value: T) => (seen.push(value), value);
    const trap = new Proxy({}, new Proxy({}, { get: (_, name) => void seen.push("trap " + String(name)) }));
    const give = () => trap;
    class Base { run(...all: number[]) { return all.length; } }
    class Sub extends (() => Base)() { #own = note(1); override run() { return super.run(this.#own, 2); } }
    const tag = () => (parts: TemplateStringsArray) => parts[0];
    const frozen = () => Object.freeze(State.put(1));
    function* echo() { try { return yield* [note("a"), note("b")]; } finally { note("closed"); } }
    const program = State.gen(function* () {
      yield* frozen();
      yield* State.put<any>({ trap: give(), get lazy() { return note("getter"); }, toJSON: () => note("json") });
      try { yield* State.modify(() => { throw(note("thrown")); }); } catch (error) { note(error); }
      for (const one of echo()) { note(one); break; }
      return(new Sub().run(), note(typeof(tag)()\`x\`));
    });
    const { value } = program.run(0);
    const work = () => [1].map(String).length;
    new Worker(\`console.log(\${JSON.stringify(JSON.stringify([value, seen, Reflect.ownKeys(program), give.name]))}, (\${work})())\`, { eval: true });`;
  const { stdout, at, folder } = traced(program);
  buildSync({ entryPoints: [at("src/a.ts")], outfile: at("plain.mjs"), format: "esm" });
  const plain = execFileSync(process.execPath, ["plain.mjs"], { cwd: folder, encoding: "utf8" });
  expect(plain).toContain('["string",["thrown","thrown","a","b","a","closed",1,"string"]');
  expect(stdout.split("Output\n  ")[1]).toBe(plain);
});

test("a copy of the runtime that reports only steps is traced as a flat list", () => {
  const { cli, at, read } = project({
    "src/a.ts": 'import { State } from "./fp/index.js";\nconst set = () => State.put(2);\nset().run(1);',
  });
  fs.cpSync(`${root}/runtime/src`, at("src/fp"), { recursive: true });
  const older = read("src/fp/interpreter.ts").replace(
    /(this\.)?tracer\?\.(enter|leave|pause|resume)\?\./g,
    "undefined?.",
  );
  fs.writeFileSync(at("src/fp/interpreter.ts"), older);
  expect(cli("trace", "src/a.ts").stdout).toMatch(/state 1\n +1 +put +src\/a.ts:2 +state 1 → 2\n +result/);
});

test("a recorder that runs out of stack says so, and leaves the program its own error", () => {
  const { stdout, status } = traced(
    "const down = (): number => State.of(0).map(down).run(0).value;\ntry { down(); } catch (error) { console.log(String(error)); }",
    {},
    "--quiet",
  );
  expect([status, stdout]).toEqual([
    0,
    expect.stringMatching(/RangeError: Maximum call[^]*Recording stopped early: .*\n$/),
  ]);
});

test("--program runs one program of a file, and says what it needs", () => {
  const { cli, stderr } = traced(
    "const start = 40;\nexport const add = (n: number, unit = 1) => State.modify<{ sum: number }>(({ sum }) => ({ sum: sum + n * unit }));",
    {},
    "--program",
    "add",
    "--arg",
    "2",
  );
  expect(stderr).toContain("add needs its initial state, of type { sum: number; }: --state '{ sum: 0 }'");
  const run = (...flags: string[]) => cli("trace", "src/a.ts", "--program", ...flags);
  expect(run("add", "--arg", "2", "--state", "{ sum: start }").stdout).toContain("final state { sum: 42 }");
  expect(run("add", "--arg", "2", "--state", "{ sum: ").stderr).toContain("The initial state is not an expression");
  expect(run("start").stderr).toContain("start is not a Reader");
});

test("--chrome writes slices that nest, with a track for each async run", () => {
  const { read } = traced(
    `
    import { Task } from "@fp-lantern/runtime";
    const bump = () => State.modify<number>((n) => n + Reader.ask<number>().run(1));
    bump().flatMap(bump).run(0);
    await Promise.all([1, 2].map((n) => Task.fromAsync(async () => n).map(String).run()));`,
    {},
    "--chrome",
    "a.json",
  );
  const { traceEvents } = JSON.parse(read("a.json"));
  const slices = traceEvents.filter(({ ph }) => ph === "X");
  const tracks = [...new Set(slices.map(({ tid }) => tid))].map((track) => slices.filter(({ tid }) => tid === track));
  expect(tracks.map((track) => track.length)).toEqual([9, 3, 3]);
  const overlapping = tracks.flatMap((track) =>
    track.filter((a) => track.some((b) => a.ts < b.ts && b.ts < a.ts + a.dur && a.ts + a.dur < b.ts + b.dur)),
  );
  expect([overlapping, slices.filter(({ dur }) => !(dur >= 0))]).toEqual([[], []]);
  expect(traceEvents.filter(({ ph }) => ph === "C").map(({ args }) => args.state)).toEqual([1, 2]);
});
