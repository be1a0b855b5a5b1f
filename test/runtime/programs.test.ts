import { expect, test } from "vitest";
import {
  Either,
  IO,
  LazyList,
  Option,
  Reader,
  ReaderWriterState,
  State,
  Task,
  TaskOption,
  TaskState,
  Validation,
  Writer,
} from "../../runtime/src/index.ts";

test("an error reaches the catch and finally of the block around it, in the block's own environment", () => {
  const failing = Reader.ask<number>()
    .map(() => JSON.parse("{"))
    .local((n: number) => n + 1);
  const program = ReaderWriterState.gen(function* () {
    try {
      yield* failing;
    } catch {
      yield* State.put(yield* Reader.ask<number>());
    } finally {
      yield* Writer.tell("closed");
    }
  });
  expect(program.run(5, 0)).toStrictEqual({ value: undefined, state: 5, log: ["closed"] });
  expect(() => failing.run(1)).toThrow(SyntaxError);
});

test("deep programs do not overflow the stack", () => {
  const depth = 200_000;
  const step = State.modify<number>((n) => n + 1);
  const recursive = (n) => (n === 0 ? State.of(0) : step.flatMap(() => recursive(n - 1)));
  const nested = (n) =>
    State.gen(function* () {
      if (n > 0) yield* step.flatMap(() => nested(n - 1));
    });
  const leftNested = Array.from({ length: depth }).reduce((program: any) => program.flatMap(() => step), State.of(0));
  expect([recursive(depth), nested(depth), leftNested].map((program) => program.run(0).state)).toEqual([
    depth,
    depth,
    depth,
  ]);
});

test("a flatMap that gives no program is named as the fault", () => {
  expect(() =>
    State.of(1)
      .flatMap((() => 2) as any)
      .run(0),
  ).toThrow("Expected a program from flatMap or yield*, but got number.");
});

test("a program can be run twice, and its effects wait for each run", async () => {
  let count = 0;
  const tick = IO.from(() => ++count);
  const io = IO.gen(function* () {
    return [yield* tick, yield* tick];
  });
  const task = Task.gen(function* () {
    return yield* Task.fromIO(io);
  });
  const folded = State.fold(
    () => [1, 2].values(),
    "",
    (text, n) => State.of(text + n),
  );
  expect(count).toBe(0);
  expect([io.run(), (await task.run()).getOrThrow(), (await task.run()).getOrThrow()]).toEqual([
    [1, 2],
    [3, 4],
    [5, 6],
  ]);
  expect([folded.run(0).value, folded.run(0).value]).toEqual(["12", "12"]);
});

test("a failure runs finally but not catch, and an exception is not a failure", async () => {
  const seen = [];
  const guarded = (step) =>
    Task.gen(function* () {
      try {
        return yield* step;
      } catch (error) {
        seen.push("catch");
        throw error;
      } finally {
        seen.push(yield* Task.fromAsync(async () => "finally"));
      }
    }).recover((error) => Task.of(`recovered from ${error}`));
  expect(await guarded(Task.fail("a")).run()).toEqual(Either.right("recovered from a"));
  await expect(guarded(Task.fromAsync(() => Promise.reject(new Error("b")))).run()).rejects.toThrow("b");
  expect(seen).toEqual(["finally", "catch", "finally"]);
});

test("fromPromise makes a failure of a rejection and of a throw", async () => {
  const failures = [() => Promise.reject("late"), () => JSON.parse("{")].map((start) =>
    Task.fromPromise(start, (reason) => typeof reason)
      .mapError((kind) => `${kind}!`)
      .run(),
  );
  expect(await Promise.all(failures)).toEqual([Either.left("string!"), Either.left("object!")]);
});

test("validations start together, and their errors keep the order of the list", async () => {
  let release;
  const slow = Task.fromAsync(() => new Promise((resolve) => (release = resolve))).flatMap(() => Task.fail("slow"));
  const fast = Task.fromIO(IO.from(() => release())).flatMap(() => Task.fail("fast"));
  expect(await Task.validateAll([slow, Task.of(1), fast]).run()).toEqual(Either.left(["slow", "fast"]));
  expect(
    await Task.validateEach([["a", "b"], [], ["c"]], async (errors) => Validation.fromErrors(errors)).run(),
  ).toEqual(Either.left(["a", "b", "c"]));
});

test("TaskState recovers with the state from before the work that failed", async () => {
  const failing = TaskState.from(State.put(9)).ensure(
    () => false,
    () => "no",
  );
  const program = TaskState.from(State.put(1)).flatMap(() => failing.recover((error) => TaskState.of(error)));
  expect(await program.run(0)).toEqual(Either.right({ value: "no", state: 1 }));
});

test("TaskOption filters and falls back", async () => {
  const odd = TaskOption.of(2).filter((n) => n % 2 === 1);
  expect([await odd.run(), await odd.orElse(() => TaskOption.of("other")).run()]).toEqual([
    Option.none(),
    Option.some("other"),
  ]);
});

test("long async programs and long lazy lists do not overflow the stack", async () => {
  const down = (n) =>
    n === 0
      ? Task.fail("bottom")
      : Task.fromAsync(async () => n - 1)
          .flatMap(down)
          .map(String);
  expect(await down(100_000).run()).toEqual(Either.left("bottom"));
  expect(
    LazyList.iterate(0, (n) => n + 1)
      .filter((n) => n >= 100_000)
      .drop(100_000)
      .head(),
  ).toEqual(Option.some(200_000));
});
