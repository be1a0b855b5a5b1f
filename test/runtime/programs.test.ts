import { expect, test } from "vitest";
import { Reader, ReaderWriterState, State, Writer } from "../../runtime/src/index.ts";

test("State threads its state, and a program can be run twice", () => {
  const take = (n) => State.modify<number>((size) => size - n).map(() => n);
  const program = State.gen(function* () {
    yield* State.modify<number>((size) => size + 20);
    yield* take(5);
    yield* take(5);
    const third = yield* take(5);
    const seen = yield* State.get<number>();
    yield* State.put(9000);
    yield* take(10);
    return [third, seen];
  });
  const outcome = { value: [5, 15], state: 8990 };
  expect([program.run(10), program.run(10)]).toStrictEqual([outcome, outcome]);
});

test("local changes the environment for one part only", () => {
  const introduce = (place) => Reader.ask<string>().map((name) => `${place}, I am ${name}`);
  const program = Reader.gen(function* () {
    return [
      yield* introduce("First"),
      yield* introduce("Second").local((name) => `${name}dy`),
      yield* introduce("Third"),
    ];
  });
  expect(program.run("Fred")).toEqual(["First, I am Fred", "Second, I am Freddy", "Third, I am Fred"]);
});

test("Writer logs in order", () => {
  const logged = (entry, value) => Writer.tell(entry).flatMap(() => Writer.of(value));
  const program = logged("made", 10)
    .flatMap((n) => logged("doubled", n * 2))
    .flatMap((n) => logged("formatted", `bb:${n}:bb`));
  expect(program.run()).toStrictEqual({ value: "bb:20:bb", log: ["made", "doubled", "formatted"] });
});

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
  ).toThrow("Expected a Reader, State or Writer from flatMap or yield*, but got number.");
});
