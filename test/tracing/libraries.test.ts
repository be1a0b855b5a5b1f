// What a trace shows of each library. The snapshots are the printed traces.
import { describe, expect, test } from "vitest";
import { opened, tracedWith } from "../support/tracing.ts";

const began = (steps: string[]) =>
  steps.flatMap((line) => /^Failure began at :(\d+)$/.exec(line)?.[1] ?? []).map(Number);

describe("fp-ts", () => {
  test("a failure leads back to its line, past what it skipped and what took it", async () => {
    const { steps, read } = tracedWith(
      "fp-ts",
      `
      import { either as E, option as O, taskEither as TE } from "fp-ts";
      import { flow, pipe } from "fp-ts/function";
      const parse = (text: string) => (text ? E.right(Number(text)) : E.left("empty"));
      const total = (text: string) => pipe(
        TE.Do,
        TE.bind("count", () => TE.fromEither(parse(text))),
        TE.map(({ count }) => count * 2),
        TE.mapLeft((why) => new Error(why)),
      );
      await total("")();
      await pipe(total(""), TE.getOrElseW(() => async () => 0))();
      const first = flow(
        (all: number[]) => O.fromNullable(all[0]),
        O.filter((n) => n > 5),
        O.map(String),
      );
      first([1]);
      await TE.tryCatch(async () => {
        throw new Error("down");
      }, (error) => error)();
      function again() { const result = parse(""); return E.isLeft(result) ? E.left(result.left) : result; }
      pipe(again(), E.map(String));`,
    );
    expect(began(steps)).toEqual([3, 14, 19, 3, 3]);
    expect(steps).toMatchSnapshot();

    const { rows, details } = await opened(read("a.fptrace"));
    const handler = rows().find(({ tags }) => tags.includes("handles the failure"));
    const { moves, causePlace } = details(handler.row);
    expect([causePlace, details(moves.cause).remarks]).toEqual(["a.ts:3", ["The failure began here."]]);
    expect(
      rows()
        .filter(({ tags }) => tags.includes("skipped"))
        .map(({ place }) => place),
    ).toContain("a.ts:7");
  });

  test("state, environment and log have their lanes, and runs that take turns stay apart", async () => {
    const { steps, read } = tracedWith(
      "fp-ts",
      `
      import { array as A, readerTaskEither as RTE, stateReaderTaskEither as SRTE, task as T, writer as W } from "fp-ts";
      import { pipe } from "fp-ts/function";
      const add = (n: number) => pipe(
        SRTE.asks<{ sum: number }, { step: number }, number>(({ step }) => step * n),
        SRTE.chainFirst(() => SRTE.fromTask(T.of(0))),
        SRTE.chain((by) => SRTE.modify(({ sum }) => ({ sum: sum + by }))),
      );
      await Promise.all([add(1)({ sum: 0 })({ step: 5 })(), add(2)({ sum: 100 })({ step: 5 })()]);
      await pipe(RTE.asks((n: number) => n + 1), RTE.local((text: string) => text.length))("four")();
      const { chain } = W.getMonad(A.getMonoid<string>());
      chain(W.tell(["a"]), () => W.tell(["b", "c"]))();`,
    );
    expect(steps).toMatchSnapshot();
    const { rows, details } = await opened(read("a.fptrace"));
    expect(
      rows({ only: "changes" })
        .filter(({ kind }) => kind === "step")
        .map(({ text }) => text),
    ).toEqual(["sum: 0 → 5", "sum: 100 → 110"]);
    expect(details(rows().at(-1).row).log.length).toBe(2);
  });

  test("a chain as deep as it can be untraced still runs", () => {
    const { status, output } = tracedWith(
      "fp-ts",
      `
      import { state as S } from "fp-ts";
      import { pipe } from "fp-ts/function";
      let count = S.of<number, number>(0);
      for (let round = 0; round < 8000; round++) count = pipe(count, S.map((n) => n + 1));
      console.log(count(0)[0]);`,
      {},
      "--quiet",
    );
    expect([status, output]).toEqual([0, "8000\n"]);
  });
});

test("neverthrow: chains, safeTry, and a handler", () => {
  const { steps } = tracedWith(
    "neverthrow",
    `
    import { err, ok, ResultAsync, safeTry, type Result } from "neverthrow";
    const half = (n: number): Result<number, string> => (n % 2 ? err("odd") : ok(n / 2));
    half(6)
      .andThen(half)
      .map(String)
      .unwrapOr("none");
    await safeTry(async function* () {
      const a = yield* half(2);
      const b = yield* ResultAsync.fromPromise(Promise.reject(new Error("down")), () => "offline");
      return ok([a, b]);
    });
    await ok(4).asyncMap(async (n) => n + 1).andThen(half).mapErr((why) => why.length);`,
  );
  expect(began(steps)).toEqual([9, 2]);
  expect(steps).toMatchSnapshot();
});

describe.for([
  ["effect", 'Context.Service<Rates, { factor: number }>()("Rates")', "catch", "forkChild"],
  ["effect 3", 'Context.Tag("Rates")<Rates, { factor: number }>()', "catchAll", "fork"],
] as const)("%s", ([setup, service, recover, fork]) => {
  test("services, Refs, logs, fibers, and three ways to fail", async () => {
    const { steps, read } = tracedWith(
      setup,
      `
      import { Context, Effect, Fiber, Ref } from "effect";
      class Rates extends ${service} {}
      const check = (n: number) => (n > 9 ? Effect.fail("too much") : Effect.succeed(n));
      const charge = Effect.gen(function* () {
        const { factor } = yield* Rates;
        const sum = yield* Ref.make(2);
        yield* Ref.update(sum, (n) => n * factor);
        yield* Effect.logDebug("charged");
        const kept = yield* Ref.get(sum).pipe(
          Effect.flatMap(check),
          Effect.map((n) => n + 1),
          Effect.${recover}(() => Effect.succeed(0)),
        );
        const waiting = yield* Effect.${fork}(Effect.gen(function* () {
          yield* Effect.never;
        }));
        yield* Effect.promise(() => new Promise((done) => setImmediate(done)));
        yield* Fiber.interrupt(waiting);
        yield* Effect.sync(() => {
          throw new RangeError(\`kept \${kept}\`);
        });
      });
      await Effect.runPromiseExit(Effect.provideService(charge, Rates, { factor: 10 }));
      await Effect.runPromiseExit(Effect.gen(function* () {
        yield* Effect.all([check(1), check(10)], { concurrency: 2 }).pipe(Effect.withSpan("both"));
      }));`,
    );
    expect(began(steps)).toEqual([20, 3]);
    expect(steps).toMatchSnapshot();

    const { rows, details } = await opened(read("a.fptrace"));
    const all = rows().map(({ row }) => details(row, [["sum"]]));
    const { environments, log, pins } = all.find(({ view }) => view.name === "die");
    expect([environments[0].part.text, log.length, pins[0].text]).toEqual(["{ Rates: { factor: 10 } }", 1, "20"]);
    expect(all.filter(({ view }) => view.kind === "run").map(({ view }) => view.text)).toEqual([
      expect.stringMatching(/^threw RangeError/),
      "was interrupted",
      'failed with "too much"',
    ]);
  });
});

test("a version that is not known is named, and still traced", () => {
  const { stdout } = tracedWith("bundled", 'import { ok } from "neverthrow";\nok(1).map((n) => n + 41);', {
    "node_modules/neverthrow/package.json": '{ "version": "99.0.0", "main": "index.js", "types": "index.d.ts" }',
    "node_modules/neverthrow/index.d.ts":
      "export class Ok<T, E> { map<U>(f: (value: T) => U): Ok<U, E> }\nexport function ok<T>(value: T): Ok<T, never>;",
    "node_modules/neverthrow/index.js":
      "class Ok { constructor(value) { this.value = value } isErr() {} map(f) { return new Ok(f(this.value)) } }\nexports.ok = (value) => new Ok(value);",
  });
  expect(stdout).toMatch(/gives 42[^]*Tracing knows neverthrow 6, 7, 8, and this is 99\.0\.0/);
});

test("reducers: combined, from Redux Toolkit, handed to a store, and called directly", () => {
  const { steps, output } = tracedWith(
    "redux",
    `
    import { combineReducers, configureStore, createSlice, legacy_createStore } from "@reduxjs/toolkit";
    function count(state = 0, action: { type: string }) {
      if (action.type === "boom") throw new Error("no");
      return action.type === "cart/add" ? state + 1 : state;
    }
    const cart = createSlice({
      name: "cart",
      initialState: { items: [] as string[] },
      reducers: {
        add(state, action: { type: string; payload: string }) {
          state.items.push(action.payload);
        },
      },
      selectors: { size: (state) => state.items.length } });
    const store = configureStore({ reducer: combineReducers({ count, cart: cart.reducer }) });
    store.dispatch(cart.actions.add("tea"));
    store.dispatch({ type: "other" }); cart.selectors.size(store.getState());
    const step = (n = 1, { by = 0 }: { type: string; by?: number }) => n + by;
    legacy_createStore(step).dispatch({ type: "action", by: 2 });
    const createStore = (make: (set: number) => number) => make(1);
    createStore((set) => set + 1);
    try { count(7, { type: "boom" }); } catch {}
    console.log(JSON.stringify([store.getState(), cart.getInitialState()]));`,
  );
  expect(output).toBe('[{"count":1,"cart":{"items":["tea"]}},{"items":[]}]\n');
  expect(steps).toMatchSnapshot();
});

test.for(["react 18", "react 19"] as const)("%s in strict mode gives one run, with each action once", (setup) => {
  const { steps } = tracedWith(
    setup,
    `
    import { Window } from "happy-dom";
    import React from "react";
    const window = new Window();
    Object.assign(globalThis, { window, document: window.document, IS_REACT_ACT_ENVIRONMENT: true });
    Object.defineProperty(globalThis, "navigator", { value: window.navigator });
    const { createRoot } = await import("react-dom/client");
    const add = (sum, by) => ({ count: sum.count + by.amount });
    let send;
    const App = () => ((send = React.useReducer(add, { count: 0 })[1]), null);
    const root = createRoot(window.document.createElement("div"));
    await React.act(() => root.render(React.createElement(React.StrictMode, null, React.createElement(App))));
    for (const batch of [[1, 10], [100], [1000]])
      await React.act(() => batch.forEach((amount) => send({ type: "add", amount })));
    await window.happyDOM.close();`,
  );
  expect(steps.filter((line) => line.startsWith("Run"))).toHaveLength(1);
  expect(steps.flatMap((line) => /→ (\d+)$/.exec(line)?.[1] ?? [])).toEqual(["1", "11", "111", "1111"]);
});

test("fp-ts: a task keeps its identity, plain stages are steps, and an error that is passed on keeps its origin", () => {
  const { steps, output } = tracedWith(
    "fp-ts",
    `
    import { option as O, readonlyArray as RA, task as T, taskEither as TE } from "fp-ts";
    import { pipe } from "fp-ts/function";
    const own: T.Task<number> = async () => 1;
    const keep = (task: T.Task<number>) => task;
    const pick = () => pipe(O.some(own), O.getOrElse(() => own));
    console.log(keep(own) === own, pick() === pick());
    pipe([7, 8, 9], RA.filter((n) => n !== 8), RA.size);
    const load = TE.tryCatch(() => Promise.reject(new Error("full")), (error) => error as Error);
    await pipe(load, TE.orElse((error) => TE.left(error)))();`,
  );
  expect(output).toBe("true true\n");
  expect(steps).toContain("filter :7 gives [7, 9]");
  expect(began(steps)).toEqual([8]);
});

test.for([
  ["effect", "catch", "decodeUnknownEffect"],
  ["effect 3", "catchAll", "decodeUnknown"],
] as const)("%s: its values, its secrets, and the line of a throw", ([setup, recover, decode]) => {
  const { steps, read } = tracedWith(
    setup,
    `
    import { Chunk, Config, Effect, Exit, HashMap, HashSet, Option, Redacted, Schema, Stream } from "effect";
    process.env.DB_PASSWORD = ["hunter", "two"].join("-");
    const parse = Schema.${decode}(Schema.Struct({ shoeSize: Schema.Number }));
    await Effect.runPromiseExit(Effect.gen(function* () {
      yield* Effect.succeed([Option.some(1), Option.none(), Chunk.make(1, 2), HashSet.make("a"), HashMap.make(["b", 2])]);
      yield* Effect.succeed(Exit.fail("no"));
      yield* Stream.runDrain(Stream.make(2, 3));
      const text = yield* Effect.succeed(["sk", "live", "123"].join("-"));
      yield* Effect.succeed(Redacted.make(text)).pipe(Effect.map(Redacted.value));
      yield* Config.${setup === "effect" ? "String" : "string"}("DB_PASSWORD");

      JSON.parse("{");
    }));
    await Effect.runPromiseExit(Effect.gen(function* () { yield* parse({ shoeSize: "large" }); }));
    await Effect.runPromise(Effect.fail("early").pipe(Effect.${recover}(() => Effect.succeed(0))));`,
  );
  expect(steps[1]).toBe(
    'succeed :5 gives [Some { value: 1 }, None, Chunk [1, 2], HashSet ["a"], HashMap { "b" => 2 }]',
  );
  expect(steps[2]).toMatch(/gives Failure { cause: .*Fail { error: "no" }/);
  expect(began(steps)).toEqual([12, 3]);
  expect(steps.join("\n")).toMatch(
    /failed with \w+Error { message: .*shoeSize[^]*fail :15 "early"\ncatch\w* :15 handles/,
  );
  expect(steps.filter((line) => line.includes("handles"))).toHaveLength(1);
  expect(steps).toContain(`${setup === "effect" ? "String" : "string"} :10 gives (masked)`);
  expect(read("a.fptrace")).not.toMatch(/hunter-two|sk-live-123/);
});

test("a reducer's taker is known by its declaration, through a module that passes it on", () => {
  const { steps } = tracedWith(
    "redux",
    `
    import { createStore, legacy_createStore } from "./stores";
    const add = (sum = 0, { by = 0 }: any) => sum + by;
    legacy_createStore(add).dispatch({ type: "add", by: 2 });
    createStore((set) => set + 1);`,
    {
      "src/stores.ts": `export { legacy_createStore } from "redux";
        export const createStore = (make: (set: number) => number) => make(1);`,
    },
  );
  expect(steps.filter((line) => line.startsWith("Run"))).toEqual(["Run 1: Reducer at :3"]);
  expect(steps.join("\n")).toContain("state 0 → 2");
});

test("the stages of Effect's pipe are steps until one gives an effect", () => {
  const { steps, output } = tracedWith(
    "effect",
    `
    import { Array, Effect, pipe } from "effect";
    const total = pipe(
      [7, 8, 9],
      Array.filter((n) => n % 2 === 1),
      Effect.succeed,
      Effect.map((all) => all.length),
    );
    console.log(Effect.runSync(total));`,
  );
  expect(steps.slice(0, 3)).toEqual(["Run 1: pipe at :2", "filter :4 gives [7, 9]", "result [7, 9]"]);
  expect(output).toBe("2\n");
});
