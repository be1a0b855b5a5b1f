import * as fc from "fast-check";
import { describe, expect, test } from "vitest";
import {
  Applicative,
  Either,
  IO,
  LazyList,
  Monad,
  Monoid,
  Option,
  Order,
  Reader,
  ReaderWriterState,
  Semigroup,
  State,
  Task,
  TaskOption,
  TaskState,
  Validation,
  Writer,
  ZipList,
} from "../../runtime/src/index.ts";

const seeded = { seed: 1, numRuns: 50 };
const numbers = fc.integer({ min: -50, max: 50 });
const functions = fc.func(numbers);
const effects: number[] = [];
const note = (n) => IO.from(() => (effects.push(n), n));
const noted = async (run) => ((effects.length = 0), [await run(), [...effects]]);
const bump = (n) => State.from((s: number) => ({ value: s + n, state: s * 2 + n }));

/** For each instance: a value with an effect that depends on a number, and how to observe one. */
const instances: Record<string, [any, (n: number) => any, (value: any) => unknown]> = {
  Option: [Monad.option, (n) => (n % 4 ? Option.some(n) : Option.none()), (o) => o.toJSON()],
  Either: [Monad.either(), (n) => (n % 4 ? Either.right(n) : Either.left(n)), (e) => e.toJSON()],
  Reader: [Monad.reader(), (n) => Reader.from((r: number) => r * n), (r) => r.run(3)],
  State: [Monad.state(), bump, (s) => s.run(3)],
  Writer: [Monad.writer(), (n) => Writer.tell(n).map(() => n), (w) => w.run()],
  ReaderWriterState: [
    Monad.readerWriterState(),
    (n) =>
      ReaderWriterState.gen(function* () {
        yield* Writer.tell(n);
        return yield* bump(n + (yield* Reader.ask<number>()));
      }),
    (p) => p.run(2, 3),
  ],
  IO: [Monad.io, note, (io) => noted(() => io.run())],
  Task: [
    Monad.task(),
    (n) =>
      Task.fromIO(note(n)).ensure(
        () => n % 4 !== 0,
        () => n,
      ),
    (t) => noted(() => t.run()),
  ],
  TaskOption: [
    Monad.taskOption,
    (n) => TaskOption.fromAsync(async () => note(n).run()).filter(() => n % 4 !== 0),
    (t) => noted(() => t.run()),
  ],
  TaskState: [
    Monad.taskState(),
    (n) =>
      TaskState.from(bump(n)).ensure(
        () => n % 4 !== 0,
        () => n,
      ),
    (t) => t.run(3),
  ],
  LazyList: [Monad.lazyList, (n) => LazyList.range(n, n + (Math.abs(n) % 4)), (l) => l.toArray()],
  ValidationNel: [
    Applicative.validation(),
    (n) => (n % 2 ? Validation.success(n) : Validation.failureNel(n)),
    (v) => v.toJSON(),
  ],
  ZipList: [
    Applicative.zipList,
    (n) => ZipList.from(LazyList.range(n, n + (Math.abs(n) % 5))),
    (z) => z.items.take(6).toArray(),
  ],
};

describe.for(Object.entries(instances))("%s", ([, [F, make, observe]]) => {
  const values = numbers.map(make);
  const wrappedFunctions = fc.tuple(values, functions).map(([fa, f]) => F.map(fa, (a) => (b) => f(a, b)));
  const steps = functions.map((f) => (a) => make(f(a)));
  const holds = (arbitraries, sides) =>
    fc.assert(
      fc.asyncProperty(fc.tuple(...arbitraries), async (args) => {
        const [left, right] = sides(...args);
        expect(await observe(left)).toEqual(await observe(right));
      }),
      seeded,
    );

  test("is a functor", async () => {
    await holds([values], (fa) => [F.map(fa, (a) => a), fa]);
    await holds([values, functions, functions], (fa, f, g) => [F.map(F.map(fa, f), g), F.map(fa, (a) => g(f(a)))]);
  });

  test("is an applicative, whose map2 and map3 agree with ap", async () => {
    await holds([values], (fa) => [
      F.ap(
        F.of((a) => a),
        fa,
      ),
      fa,
    ]);
    await holds([numbers, functions], (a, f) => [F.ap(F.of(f), F.of(a)), F.of(f(a))]);
    await holds([wrappedFunctions, numbers], (ff, a) => [
      F.ap(ff, F.of(a)),
      F.ap(
        F.of((f) => f(a)),
        ff,
      ),
    ]);
    await holds([wrappedFunctions, wrappedFunctions, values], (fg, ff, fa) => [
      F.ap(
        F.ap(
          F.map(fg, (g) => (f) => (a) => g(f(a))),
          ff,
        ),
        fa,
      ),
      F.ap(fg, F.ap(ff, fa)),
    ]);
    await holds([values, values], (fa, fb) => [
      F.map2(fa, fb, Array.of),
      F.ap(
        F.ap(
          F.of((a) => (b) => [a, b]),
          fa,
        ),
        fb,
      ),
    ]);
    await holds([values, values, values], (fa, fb, fd) => [
      F.map3(fa, fb, fd, Array.of),
      F.ap(
        F.ap(
          F.ap(
            F.of((a) => (b) => (d) => [a, b, d]),
            fa,
          ),
          fb,
        ),
        fd,
      ),
    ]);
    await holds([values, values, values], (fa, fb, fd) => [F.sequence([fa, fb, fd]), F.map3(fa, fb, fd, Array.of)]);
  });

  if (!F.flatMap) return;
  test("is a monad", async () => {
    await holds([numbers, steps], (a, f) => [F.flatMap(F.of(a), f), f(a)]);
    await holds([values], (fa) => [F.flatMap(fa, F.of), fa]);
    await holds([values, steps, steps], (fa, f, g) => [
      F.flatMap(F.flatMap(fa, f), g),
      F.flatMap(fa, (a) => F.flatMap(f(a), g)),
    ]);
    await holds([values, functions], (fa, f) => [fa.map(f), F.map(fa, f)]);
  });
});

test.for(Object.entries({ Option, Either, Reader, State, Writer, ReaderWriterState, IO, Task, TaskOption, TaskState }))(
  "%s.gen is the flatMap chain that it stands for",
  async ([name, type]) => {
    const [F, make, observe] = instances[name];
    await fc.assert(
      fc.asyncProperty(numbers, async (n) => {
        const block = (type as any).gen(function* () {
          return [yield* make(yield* make(n))];
        });
        expect(await observe(block)).toEqual(await observe(F.flatMap(make(n), make).map((b) => [b])));
      }),
      seeded,
    );
  },
);

const pairs = fc.tuple(fc.nat(2), fc.string());
const byNumber = Order.by(([n]: [number, string]) => n);
test.for<[string, any, fc.Arbitrary<unknown>]>([
  ["sum", Monoid.sum, numbers],
  ["product", Monoid.product, numbers],
  ["string", Monoid.string, fc.string()],
  ["array", Monoid.array(), fc.array(fc.array(numbers))],
  ["tuple", Monoid.tuple(Monoid.sum, Monoid.string), pairs],
  ["option of max", Monoid.option(Semigroup.max(byNumber)), fc.option(pairs).map(Option.fromNullable)],
  ["option of min", Monoid.option(Semigroup.min(byNumber)), fc.option(pairs).map(Option.fromNullable)],
  [
    "option of maximums",
    Monoid.option(Semigroup.maximums(byNumber)),
    fc.option(fc.tuple(pairs)).map(Option.fromNullable),
  ],
])("%s is a monoid", ([, { empty, combine, combineAll }, values]) => {
  fc.assert(
    fc.property(values, values, values, (a, b, c) => {
      expect([combine(empty, a), combine(a, empty)]).toEqual([a, a]);
      expect([combine(a, combine(b, c)), combineAll([a, b, c])]).toEqual([
        combine(combine(a, b), c),
        combine(combine(a, b), c),
      ]);
    }),
    seeded,
  );
});
