// Generated programs print the same traced as untraced: results, the order of their work, and unhandled rejections.
import { spawnSync } from "node:child_process";
import { buildSync } from "esbuild";
import * as fc from "fast-check";
import { expect, test } from "vitest";
import type { Setup } from "../support/targets.ts";
import { tracedWith } from "../support/tracing.ts";

const seed = Number(process.env.FP_LANTERN_SEED ?? 1);
const PROGRAMS = 60;

/** In a form, `P` stands for a smaller program, and `N` for a number. */
interface Grammar {
  readonly imports: string;
  readonly leaves: readonly string[];
  readonly forms: readonly string[];
  /** Statements that start `P`. */
  readonly starts: readonly string[];
}

const effect = (recover: string, fork: string, pause: string): Grammar => ({
  imports: 'import { Effect, Exit, Fiber, Ref } from "effect";',
  leaves: [
    "Effect.succeed(N)",
    "Effect.fail(N)",
    "Effect.sync(() => say(N))",
    "Effect.sync(() => boom(N))",
    "Effect.promise(() => ticks(N))",
    "Effect.interrupt",
  ],
  forms: [
    "P.pipe(Effect.map((x) => say(x)), Effect.flatMap(() => P))",
    `P.pipe(Effect.${recover}((e) => (say(e), P)))`,
    "Effect.mapError(P, (e) => say(e))",
    "Effect.all([P, P], { concurrency: 2 })",
    "Effect.race(P, P)",
    "Effect.ensuring(P, Effect.sync(() => say(N)))",
    `Effect.gen(function* () { const a = yield* P; yield* ${pause}; say(a); return yield* P; })`,
    `Effect.gen(function* () { const fiber = yield* Effect.${fork}(P); yield* ${pause}; say(N); return yield* Fiber.join(fiber); })`,
    "Effect.gen(function* () { const n = yield* Ref.make(0); for (let i = 0; i < 700; i++) yield* Ref.update(n, (x) => x + 1); say(N); return yield* P; })",
    "Effect.tryPromise({ try: (signal) => ticks(say(signal ? N : 0)), catch: (e) => e })",
  ],
  starts: [
    "Effect.runPromiseExit(P).then((exit) => say(Exit.isSuccess(exit) ? exit.value : 'failed'));",
    "Effect.runPromise(P);",
  ],
});

const GRAMMARS: [Setup, Grammar][] = [
  [
    "fp-ts",
    {
      imports:
        'import { either as E, taskEither as TE, readerTaskEither as RTE } from "fp-ts";\nimport { flow, pipe } from "fp-ts/function";',
      leaves: [
        "TE.right(N)",
        "TE.left(N)",
        "TE.tryCatch(() => ticks(N), String)",
        "TE.fromTask(() => Promise.reject(N))",
        "TE.fromTask(async () => { await 0; boom(N); })",
        "handWritten(N)",
        "TE.fromEither(pipe(E.right(N), E.map(say)))",
      ],
      forms: [
        "pipe(P, TE.map(say), TE.flatMap(() => P))",
        "pipe(P, TE.orElseW((e) => (say(e), P)))",
        "pipe(P, TE.map(() => boom(N)))",
        "TE.sequenceArray<unknown, unknown>([P, P])",
        'pipe(TE.Do, TE.bindW("a", () => P), TE.apSW("b", P))',
        "pipe(RTE.fromTaskEither(P), RTE.flatMap(() => RTE.asks(say)))(N)",
        "flow((n: number) => TE.right(n), TE.flatMap(() => P))(N)",
        "TE.tryCatch(() => Promise.race([P(), P()]), String)",
        "TE.fromIO(() => void P())",
      ],
      starts: [
        "P().then(say, say);",
        "P();",
        "{ const late = P(); ticks(N).then(() => late.catch(say)); }",
        "{ const late = P(); setImmediate(() => late.catch(say)); }",
      ],
    },
  ],
  [
    "neverthrow",
    {
      imports: 'import { err, errAsync, ok, okAsync, ResultAsync, safeTry } from "neverthrow";',
      leaves: [
        "okAsync(N)",
        "errAsync(N)",
        "ResultAsync.fromPromise(ticks(N), String)",
        "ResultAsync.fromSafePromise(Promise.reject(N))",
        "ok(N).map(say).asyncMap(async (x) => x)",
      ],
      forms: [
        "P.map(say).andThen(() => P)",
        "P.orElse((e) => (say(e), P))",
        "P.map(() => boom(N))",
        "P.andThen(() => err(N)).mapErr(say)",
        "ResultAsync.combine([P, P])",
        "safeTry(async function* () { say(yield* P); return ok(yield* P); })",
        "ResultAsync.fromPromise(Promise.race([P, P]), String)",
      ],
      starts: [
        "P.then(say, say);",
        "P;",
        "P.match(say, say);",
        "(async () => { try { say(await P); } catch (e) { say(e); } })();",
      ],
    },
  ],
  ["effect", effect("catch", "forkChild", "Effect.yieldNow")],
  ["effect 3", effect("catchAll", "fork", "Effect.yieldNow()")],
  [
    "redux",
    {
      imports: `import { combineReducers, createReducer, legacy_createStore } from "@reduxjs/toolkit";
        type Action = { type: string };
        const store = (reducer: (state: any, action: Action) => any) => legacy_createStore(reducer);`,
      leaves: [
        '((state = N, action: Action) => (action.type === "a" ? say(state + 1) : state))',
        '(function (state = [N], { type }: Action) { if (type === "c") boom(N); if (type === "b") return [...state, N]; return state; })',
        'createReducer({ n: N }, (on) => void on.addCase("b", (state) => { state.n += say(N); }))',
      ],
      forms: ["combineReducers({ x: P, y: P })"],
      starts: [
        '{ const s = store(P); for (const type of "abcab") { try { s.dispatch({ type }); } catch (e) { say(e); } } say(s.getState()); }',
      ],
    },
  ],
];

function programsOf({ leaves, forms, starts }: Grammar): string[] {
  const filled = (templates: readonly string[], inner: fc.Arbitrary<string>) =>
    fc
      .tuple(fc.constantFrom(...templates), fc.infiniteStream(inner), fc.infiniteStream(fc.nat(5)))
      .map(([template, parts, numbers]) =>
        template.replace(/\b[PN]\b/g, (hole) => String((hole === "P" ? parts : numbers).next().value)),
      );
  const program = (depth: number): fc.Arbitrary<string> =>
    depth === 0
      ? filled(leaves, fc.constant(""))
      : fc.oneof(program(0), { arbitrary: filled(forms, program(depth - 1)), weight: 3 });
  // Two at once, so that their order shows.
  const pair = fc.tuple(filled(starts, program(3)), filled(starts, program(2))).map((both) => both.join("\n"));
  return fc.sample(pair, { seed, numRuns: PROGRAMS });
}

const FRAME = `
declare const process: any, setImmediate: (work: () => void) => void;
let heard: string[] = [];
const shown = (x: any) => (x instanceof Error ? "error" : JSON.stringify(x, (key, one) => (/^(fiberId|annotations)$/.test(key) ? undefined : one)));
const say = <A,>(x: A): A => (heard.push(shown(x)), x);
const boom = (n: number): never => { throw n; };
const ticks = async (n: number) => { for (let i = 0; i < n; i++) await 0; return n; };
const handWritten = (n: number): import("fp-ts/TaskEither").TaskEither<never, number> => async () => ({ _tag: "Right", right: await ticks(n) });
process.on("unhandledRejection", (reason: unknown) => heard.push("unhandled " + shown(reason)));
process.on("rejectionHandled", () => heard.push("handled late"));
async function round(work: () => void) {
  work();
  for (let turn = 0; turn < 40; turn++) await new Promise<void>(setImmediate);
  process.stdout.write(heard.splice(0).join(" ") + "\\n");
}
`;

test.for(GRAMMARS)("%s", ([setup, grammar]) => {
  const rounds = programsOf(grammar).map((text) => `await round(() => {\n${text}\n});`);
  const { at, output, steps, status } = tracedWith(
    setup,
    [grammar.imports, FRAME, ...rounds].join("\n"),
    {},
    "--quiet",
  );
  buildSync({
    entryPoints: [at("src/a.ts")],
    outfile: at("plain.mjs"),
    bundle: true,
    format: "esm",
    platform: "node",
    logLevel: "silent",
  });
  const plain = spawnSync(process.execPath, [at("plain.mjs")], { encoding: "utf8" });
  expect([plain.stderr, status]).toEqual(["", 0]);
  const lines = (text: string) =>
    text
      .split("\n")
      .map((line) => line.trim())
      .filter(Boolean);
  expect(lines(output)).toEqual(lines(plain.stdout));
  expect(Number.parseInt(steps[0].replace(",", ""), 10)).toBeGreaterThan(PROGRAMS * 2);
  if (setup !== "redux") expect(plain.stdout).toContain("unhandled");
});
