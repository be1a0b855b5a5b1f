import { describe, expect, test } from "vitest";
import { expectDeclines, repaired } from "../../support/cases.ts";
import { MAIN, rewritten } from "../../support/fixing.ts";

const imports = (names: string) => `
      import { ${names} } from "@fp-lantern/runtime";`;
const HALF = `
      const half = (n: number): Option<number> => (n % 2 ? Option.none() : Option.some(n / 2));`;

describe("chains and generator blocks", () => {
  test("a chain becomes a block that gives the same, at each run", async () => {
    const { text } = await rewritten(
      "chain-to-generator",
      `${imports("Either, Option, State, Task")}${HALF}
      const flat = (n: number) => half(n).flatMap(half).flatMap((n) => half(n)).map((n) => ({ n }));
      const nested = (n: number) =>
        half(n).flatMap((a) =>
          // and again
          half(a).flatMap((b) => {
            const sum = a + b; // both
            if (sum > 10) return Option.none<number>();
            if (sum === 3) return Option.some(-1);
            return half(b).map((c) => sum + c);
          }),
        );
      let start = 1;
      const counted = () => State.put(start++).flatMap(() => State.get<number>()).flatMap((n) => State.of(n * 2));
      class Account {
        limit = 5;
        check(amount: Either<string, number>) {
          return amount.flatMap((n) => (n > this.limit ? Either.left("over") : Either.right(n)));
        }
      }
      const late = async () => (await Promise.resolve(half(8))).flatMap((n) => half(n));
      const task = Task.of(1).flatMap(({ toFixed }) => Task.fail(toFixed.name)).map(() => start++);
      export const probe = async () => {
        const program = counted();
        const runs = [start, program.run(0), program.run(0)];
        return [[8, 4].map(flat), [8, 4, 32, 2].map(nested), runs, new Account().check(Either.right(9)), await late(), await task.run()];
      };`,
    );
    expect(text).toMatchSnapshot();
  });

  test("a type that was imported only as a type needs no alias", async () => {
    const { text } = await rewritten("chain-to-generator", {
      "src/sum.ts": `
        import type { Either, Option } from "@fp-lantern/runtime";
        export const sum = (a: Option<number>, b: Either<string, number>) => a.flatMap((x) => b.toOption().map((y) => x + y));`,
      [MAIN]: `
        import { Either, Option } from "@fp-lantern/runtime";
        import { sum } from "./sum";
        export const probe = () => sum(Option.some(1), Either.right(2));`,
    });
    expect(text).toContain('import { type Either, Option } from "@fp-lantern/runtime";');
  });

  test("a chain with no block to become is left", () => {
    expectDeclines(
      "chain-to-generator",
      `${imports("State, Validation")}
      export const checked = Validation.success(1).flatMap((n) => Validation.success(n)); //! no generator block
      let start = 0;
      export const listed = [State.put(start++).flatMap(() => State.get<number>())]; //! no place
      export const array = [1].flatMap((n) => [n]);`,
    );
  });

  test("a block becomes a chain that runs nothing earlier", async () => {
    const { text } = await rewritten(
      "generator-to-chain",
      `${imports("IO, Option, State, Writer")}${HALF}
      const events: string[] = [];
      const quarter = (n: number) =>
        Option.gen(function* () {
          // once
          const a = yield* half(n);
          if (a > 10) return -1;
          const b = yield* half(a); // twice
          return a + b + (yield* half(8)) * (yield* half(4));
        });
      const tick = State.gen(function* () {
        yield* State.modify<number>((n) => n + 1);
        yield* State.put((yield* State.get<number>()) * 2);
        return yield* State.get<number>();
      });
      const logs = Writer.gen(function* () {
        yield* Writer.tell("a");
        yield* Writer.tell("b");
      });
      const noisy = IO.gen(function* () {
        events.push("started");
        const size = yield* IO.from(() => events.length);
        return { size };
      });
      const countDown = (n: number): State<number, void> =>
        State.gen(function* () {
          const left = yield* State.get<number>();
          if (left === n) return;
          yield* State.put(left - 1);
          return yield* countDown(n);
        });
      const ahead = State.gen(function* () {
        return (yield* below) + 1;
      });
      const below = State.get<number>();
      export const probe = () => [[4, 2, 40].map(quarter), tick.run(1), logs.run(), [...events], noisy.run(), noisy.run(), countDown(2).run(9), ahead.run(1)];`,
    );
    expect(text).toMatchSnapshot();
  });

  test("a block that a chain cannot express is left", () => {
    expectDeclines(
      "generator-to-chain",
      `${imports("IO, Option, Task")}${HALF}
      export const loop = Option.gen(function* () { for (const n of [1]) yield* half(n); }); //! loop or a branch
      export const maybe = (on: boolean) => Option.gen(function* () { return on && (yield* half(1)); }); //! loop or a branch
      export const caught = IO.gen(function* () { try { yield* IO.of(1); } finally { half(1); } }); //! try
      export const mixed = Task.gen(function* () { yield* IO.of(1); }); //! an IO
      const seen: number[] = [];
      export const order = IO.gen(function* () { return seen.length + (yield* IO.from(() => seen.push(1))); }); //! evaluated after the
      export const ahead = Option.gen(function* () { const get = () => n; const n = yield* half(2); return get(); }); //! above its declaration`,
    );
  });
});

describe("nested-map", () => {
  test("drops a layer, and the call that only flattened it", () => {
    const { text, before, after } = repaired(
      "nested-map",
      `${imports("Option, State")}${HALF}
      export const nested = half(4).map(half);
      export const joined = half(4).map((n) => half(n)).flatMap((inner) => inner);
      export const opened = half(2).map(half).getOrElse(() => Option.none());
      export const program = State.get<number>().map((n) => State.put(n + 1));
      export const words = ["a b", "c"].map((line) => line.split(" ")).flat();
      export const plain = half(4).map((n) => [n]);`,
    );
    expect(text).toMatchSnapshot();
    const same = ({ joined, opened, words, plain }) => JSON.stringify([joined, opened, words, plain]);
    expect(same(after)).toBe(same(before));
    expect([before.nested.toNull().toNull(), after.nested.toNull()]).toEqual([1, 1]);
    expect([before.program.run(1).state, after.program.run(1).state]).toEqual([1, 2]);
  });

  test("is declined where both layers are used", () => {
    expectDeclines(
      "nested-map",
      `${imports("Either, Option")}${HALF}
      export const both = half(4).map(half).map((inner) => inner.isSome()); //! type-check
      export const other = half(4).map((n) => Either.right(n));`,
    );
  });
});

describe("map-then-sequence", () => {
  test("becomes a traverse with the same result", async () => {
    const { text } = await rewritten(
      "map-then-sequence",
      `${imports("Monad, Option, Validation, Writer")}${HALF}
      const halves = (all: number[]) => Monad.option.sequence(all.map(half));
      function check(all: number[]) {
        const checks = all.map((n, index) => (n > 0 ? Validation.success(n) : Validation.failureNel(index)));
        return Validation.all(checks).toErrors();
      }
      export function probe() {
        const names = ["a", "b"];
        const logged = Monad.writer<string>().sequence(names.map((name) => Writer.tell(name)));
        names[1] = "changed";
        return [halves([2, 4]), halves([2, 3]), check([0, 1, -1]), logged.run()];
      }`,
    );
    expect(text).toMatchSnapshot();
  });

  test("a function that traverse would call differently is left", () => {
    expectDeclines(
      "map-then-sequence",
      `${imports("Monad, Option, Writer")}${HALF}
      let calls = 0;
      export const fewer = Monad.option.sequence([1, 2].map((n) => half(n + calls++))); //! less often
      export const later = Monad.writer<number>().sequence([1].map(() => Writer.tell(calls))); //! later
      export const whole = Monad.option.sequence([1].map((n, _, all) => half(n + all.length))); //! whole array
      export const promised = Promise.all([1].map(half));`,
    );
  });
});

describe("mixed-monads", () => {
  test("names the two types, and the lifted code runs", async () => {
    const { text, errorsBefore, after, messages } = repaired(
      "mixed-monads",
      `${imports("Either, Option, Reader, State, Task, TaskOption, Writer")}${HALF}
      const positive = (n: number): Either<string, number> => (n > 0 ? Either.right(n) : Either.left("negative"));
      export const task = (n: number) =>
        Task.gen(function* () {
          const a = yield* positive(n);
          const b = yield* half(a);
          return b + (yield* Promise.resolve(10));
        });
      export const either = (n: number) => positive(n).flatMap(half);
      export const option = (n: number) => half(n).flatMap((a) => (a > 5 ? half(a) : positive(a)));
      export const outward = (n: number) => half(n).flatMap((a) => Task.of(a));
      export const kept = (n: number): Either<string, number> => half(n).flatMap(positive);
      export const awaited = (n: number) => TaskOption.of(n).flatMap(async (a) => half(a));
      export const stack = State.gen(function* () {
        yield* State.put(yield* Reader.ask<number>());
        yield* Writer.tell("set");
      });`,
    );
    expect(errorsBefore).not.toBe("");
    expect(text).toMatchSnapshot();
    expect(messages[0]).toBe(
      "`positive(n)` is an Either, but the block around it is a Task, so `yield*` cannot unwrap it.",
    );
    expect(messages[1]).toContain("is on an Either, but its callback returns an Option");
    const outcome = (either) => either.fold(String, Number);
    const tasks = await Promise.all(
      [after.task(4), after.task(3), after.task(0), after.outward(6)].map((one) => one.run()),
    );
    expect(tasks.map(outcome)).toEqual([12, "no value from half(a)", "negative", 3]);
    expect([after.either(4), after.kept(-2)].map(outcome)).toEqual([2, "negative"]);
    expect([after.option(4).toNull(), after.option(-4).toNull()]).toEqual([2, null]);
    expect((await after.awaited(4).run()).toNull()).toBe(2);
    expect(after.stack.run(7, 0)).toEqual({ value: undefined, state: 7, log: ["set"] });
  });

  test("is silent on what mixes well, and says when nothing holds both", () => {
    expectDeclines(
      "mixed-monads",
      `${imports("IO, LazyList, Option, Reader, State, Task, TaskState")}${HALF}
      export const io = Task.gen(function* () { return yield* IO.of(half(1)); });
      export const stack = TaskState.gen(function* () { yield* State.put(yield* io); });
      export const array = [1].flatMap((n) => [half(n)]);
      export const lazy = LazyList.of(1).flatMap((n) => LazyList.of(n));
      export function* own() { yield* half(1); }
      export const none = Reader.gen(function* () { return yield* half(1); }); //! No type here holds both a Reader and an Option`,
    );
  });
});

describe("dropped-program and bare-yield", () => {
  test("a dropped program runs after the fix", async () => {
    const { text, before, after } = repaired(
      "dropped-program",
      `${imports("IO, State, Task, Writer")}
      export const seen: string[] = [];
      const say = (text: string) => IO.from(() => seen.push(text));
      export const block = (names: string[]) =>
        Writer.gen(function* () {
          Writer.tell("start");
          names.forEach((name) => Writer.tell(name));
          names.length > 0 && Writer.tell("some");
          names.forEach((name, place) => {
            Writer.tell(name + place);
          });
          yield* Writer.tell("end");
        }).map((value) => {
          Writer.tell("mapped");
          return value;
        });
      export function next(): State<number, number> {
        State.modify<number>((n) => n + 1);
        return State.get<number>();
      }
      export function reset() {
        State.put(0);
      }
      export async function main() {
        say("io");
        await Task.fromIO(say("task"));
      }`,
    );
    expect(text).toMatchSnapshot();
    const results = async ({ block, next, reset, main, seen }) => {
      await main();
      return [block(["a"]).run().log, next().run(1).value, reset()?.run(5).state, seen];
    };
    expect(await results(before)).toEqual([["end"], 1, undefined, []]);
    expect(await results(after)).toEqual([["start", "a", "some", "a0", "end", "mapped"], 2, 0, ["io", "task"]]);
  });

  test("a program that is kept, run or dropped on purpose is no fault", () => {
    expectDeclines(
      "dropped-program",
      `${imports("IO, Option, State")}
      const queue: IO<number>[] = [];
      function register(io: IO<number>) { queue.push(io); return io; }
      let held = IO.of(1);
      register(IO.of(1));
      queue.pop();
      held = IO.of(2);
      held.run();
      void IO.of(3);
      Option.some(1).map(String);
      export const inner = IO.gen(function* () { return yield* IO.of(IO.of(1)); });
      State.put(1); //! Make the State a step`,
    );
  });

  test("yield gets its star, in the runtime's blocks only", () => {
    const { text, errorsBefore, before, after } = repaired(
      "bare-yield",
      `${imports("Option, TaskOption")}${HALF}
      export const quarter = () => Option.gen(function* () {
        const a = yield half(8);
        return yield half(a);
      });
      export const lifted = TaskOption.gen(function* () { return yield half(2); });
      export function* own() { yield half(1); }`,
    );
    expect(errorsBefore).not.toBe("");
    expect(text).toMatchSnapshot();
    expect(before.quarter).toThrow(TypeError);
    expect(after.quarter().toNull()).toBe(2);
  });
});

describe("chained-validations", () => {
  const CHECKS = `${imports("Either, Validation, type ValidationNel")}
      interface Form { name: string; age: number; email?: string }
      const need = <A>(ok: boolean, value: A, error: string): ValidationNel<string, A> =>
        ok ? Validation.success(value) : Validation.failureNel(error);
      const checkName = (name: string) => need(name !== "", name, "name");
      const checkAge = (form: Form) => need(form.age >= 0, form.age, "age");
      const checkEmail = ({ email }: Form) => need(email !== undefined, email, "email");`;

  test("every error is seen, and valid input gives what it gave", () => {
    const { text, before, after, messages } = repaired(
      "chained-validations",
      `${CHECKS}
      export const nested = (form: Form) =>
        checkName(form.name).flatMap((name) =>
          // in years
          checkAge(form).flatMap((age) => checkEmail(form).map((email) => ({ name, age, email }))),
        );
      export const flat = (form: Form) => checkName(form.name).flatMap(() => checkAge(form)).flatMap(() => checkEmail(form));
      export const partly = (form: Form) =>
        checkName(form.name).flatMap((name) => checkAge(form).flatMap((age) => need(name.length < age, age, "young")));`,
    );
    expect(text).toMatchSnapshot();
    expect(messages.map((message) => /\d/.exec(message)[0])).toEqual(["3", "3", "2"]);
    const run = ({ nested, flat, partly }, form) =>
      [nested, flat, partly].map((check) => check(form).fold(String, (value) => value));
    const valid = { name: "Ida", age: 5, email: "i@example.com" };
    expect(run(after, valid)).toEqual(run(before, valid));
    expect(run(before, { name: "", age: -1 })).toEqual(["name", "name", "name"]);
    expect(run(after, { name: "", age: -1 })).toEqual(["name,age,email", "name,age,email", "name,age"]);
  });

  test("checks that need one another are no fault", () => {
    expectDeclines(
      "chained-validations",
      `${CHECKS}
      const saved: Form[] = [];
      const save = (form: Form) => need(saved.push(form) < 9, form, "full");
      export const uses = (form: Form) => checkAge(form).flatMap((age) => need(age < 200, age, "old"));
      export const same = (form: Form) => checkEmail(form).flatMap(() => need(form.email!.includes("@"), 1, "at"));
      export const acts = (form: Form, other: Form) => checkAge(form).flatMap(() => save(other));
      export const ends = (form: Form) => checkAge(form).flatMap(() => Validation.success(1));
      export const either = (a: Either<string, 1>, b: Either<string, 2>) => a.flatMap(() => b);`,
    );
  });
});
