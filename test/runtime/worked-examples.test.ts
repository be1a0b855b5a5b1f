// Programs from the Scalaz literature, with their known results.
import { expect, test, vi } from "vitest";
import { slope } from "../../examples/src/toolkit/derivative.ts";
import { beta, place, small, ten } from "../../examples/src/toolkit/random.ts";
import { accepted, fields, introductions, names, refused } from "../../examples/src/toolkit/readers.ts";
import { countAndSum, fibonacci, stock } from "../../examples/src/toolkit/states.ts";
import { both, bothBad, fallenBack, greet, readNumber } from "../../examples/src/toolkit/tasks.ts";
import { withEntries, withText } from "../../examples/src/toolkit/writers.ts";
import {
  Applicative,
  compose,
  curry,
  Either,
  flow,
  Foldable,
  IO,
  lazy,
  LazyList,
  Lens,
  MatchError,
  Memo,
  Monad,
  Monoid,
  NonEmptyList,
  Option,
  Order,
  partial,
  PartialFunction,
  pipe,
  Reader,
  Rng,
  Semigroup,
  Task,
  tupled,
  untupled,
  ZipList,
} from "../../runtime/src/index.ts";

test("Reader, Kleisli composition and local", () => {
  expect(introductions).toEqual(["First, I am Fred", "Second, I am Freddy", "Third, I am Fred"]);
  expect(
    Reader.from((n: number) => n + 1)
      .compose(Reader.from((text: string) => text.length))
      .run("ab"),
  ).toBe(3);
  expect(names).toEqual(["FRED", "Fred"]);
});

test("Reader with ValidationNel", () => {
  expect(accepted.getOrThrow()).toEqual({ first: "Ida", last: "Berg", age: 5 });
  expect(refused.toErrors().map(({ message }) => message)).toEqual(["last is missing", "age is not an integer"]);
  const apart = Reader.all([fields.first, fields.last, fields.age]).run({ first: "Ida", age: "20 Months" });
  expect(apart.map((one) => one.toErrors().length)).toEqual([0, 1, 1]);
});

test("Either with async, EitherT and ensure", async () => {
  expect([await bothBad, await both(1, 6).run()]).toEqual([
    Either.left(["not positive", "too small"]),
    Either.right([1, 7]),
  ]);
  expect(await fallenBack).toEqual(Either.left("the fallback failed"));
  const inputs = [Either.right(1), Either.right(2), Either.right(-5), Either.left("other error")];
  const ensured = await Promise.all(
    inputs.map((input) =>
      Task.fromEither(input)
        .ensure(
          (n) => n > 0,
          () => "not positive",
        )
        .run(),
    ),
  );
  expect(ensured.map((result) => result.getOrElse((error) => error))).toEqual([1, 2, "not positive", "other error"]);
});

test("OptionT", async () => {
  const second = vi.fn(async () => "Hello");
  expect(await greet(async () => Option.none(), second).run()).toEqual(Option.none());
  expect(second).not.toHaveBeenCalled();
  expect(await greet(async () => Option.some("Ida"), second).run()).toEqual(Option.some("Hello, Ida"));
});

test("StateT over IO", async () => {
  const readLine = vi.fn(() => "42");
  const program = readNumber(IO.from(readLine));
  expect(readLine).not.toHaveBeenCalled();
  expect((await program.run(0)).getOrThrow().state).toBe(42);
});

test("Writer", () => {
  expect(withEntries).toStrictEqual({ value: "bb:20:bb", log: ["made 10; ", "doubled; ", "formatted"] });
  expect(withText.log).toBe("made 10; doubled; formatted");
});

test("State", () => {
  expect(stock).toStrictEqual({ value: { third: 5, seen: 15 }, state: 8990 });
});

test("Lens", () => {
  const account = { person: { first: "Ida", last: "Berg" }, plan: {} };
  const person = Lens.of<typeof account>().at("person");
  const last = Lens.from(
    (one: typeof account.person) => one.last,
    (one, name) => ({ ...one, last: name }),
  );
  for (const lens of [person.andThen(last), last.compose(person)]) {
    const shouted = lens.modify(lens.set(account, "Dahl"), (name) => name.toUpperCase());
    expect([lens.get(account), shouted]).toEqual(["Berg", { person: { first: "Ida", last: "DAHL" }, plan: {} }]);
    expect(shouted.plan).toBe(account.plan);
  }
});

test("NonEmptyList", () => {
  const six = NonEmptyList.append(NonEmptyList.cons(1, [2, 3]), NonEmptyList.of(4, 5, 6));
  expect([six, NonEmptyList.head(six), NonEmptyList.tail(NonEmptyList.of(1)), NonEmptyList.map([1], String)]).toEqual([
    [1, 2, 3, 4, 5, 6],
    1,
    [],
    ["1"],
  ]);
  expect([NonEmptyList.fromArray([]), NonEmptyList.fromArray([1])]).toEqual([Option.none(), Option.some([1])]);
});

test("all maximums, through a semigroup and directly", () => {
  const byNumber = Order.by(([, n]: [string, number]) => n);
  const ways = (pairs) => [
    Foldable.reduce(
      pairs.map((pair) => NonEmptyList.of(pair)),
      Semigroup.maximums(byNumber),
    ),
    Foldable.maximums(pairs, byNumber),
  ];
  const pairs = [
    ["a", 1],
    ["c", 3],
    ["c", 3],
  ];
  for (const found of ways(pairs)) expect(found.toNull().map((pair) => pairs.indexOf(pair))).toEqual([1, 2]);
  expect(ways([])).toEqual([Option.none(), Option.none()]);
});

test("ZipList", () => {
  const applied = Applicative.zipList.ap(
    ZipList.from([(n) => n + 2, (n) => n + 2, (n) => n + 1]),
    ZipList.from([1, 2, 3]),
  );
  expect(applied.items.toArray()).toEqual([3, 4, 4]);
});

test("Rng", () => {
  const draw = (rng, seed = 7) => rng.run(Rng.seed(seed)).value;
  expect(draw(Rng.fill(200, place)).every(({ size, index }) => index >= 0 && index < size)).toBe(true);
  expect(draw(small)).toBeLessThan(0.1);
  expect(new Set(draw(Rng.fill(100, Rng.pick(["a", "b", "c"]))))).toEqual(new Set("abc"));
  expect([ten.length, draw(Rng.fill(10, beta), 42)]).toEqual([10, ten]);
  const samples = draw(Rng.fill(50_000, beta));
  const meanOf = (f) => Foldable.foldMap(samples, Monoid.sum, f) / samples.length;
  expect(meanOf((x) => x)).toBeCloseTo(0.5, 2);
  expect(meanOf((x) => (x - 0.5) ** 2)).toBeCloseTo(0.125, 2);
});

test("a fold in State", () => {
  expect(countAndSum(200_000).run(0)).toEqual({ value: 200_000, state: 19_999_900_000 });
});

test("Fibonacci, memoized three ways", () => {
  const step = vi.fn((n, self) => (n < 2 ? BigInt(n) : self(n - 1) + self(n - 2)));
  const add = vi.fn((a, b) => a + b);
  const list = LazyList.cons(0n, () => LazyList.cons(1n, () => list.zipWith(list.drop(1), add)));
  const pure = fibonacci(99).run(Memo.emptyTable());
  for (const value of [Memo.map(step)(99), list.drop(99).head().toNull(), pure.value])
    expect(value).toBe(218922995834555169026n);
  expect([step.mock.calls.length, add.mock.calls.length + 2, pure.state.size]).toEqual([100, 100, 100]);
  expect(fibonacci(20_000).run(Memo.emptyTable()).state.size).toBe(20_001);
});

test("PartialFunction", () => {
  const f = PartialFunction.from(
    (n: number) => n === 1 || n === 3,
    (n) => n,
  );
  const g = PartialFunction.from(
    (n: number) => n === 2 || n === 3,
    (n) => (n === 3 ? 4 : n),
  );
  expect([f.orElse(g).apply(3), f.lift()(2), g.lift()(2)]).toEqual([3, Option.none(), Option.some(2)]);
  expect([2, 4].map((n) => f.orElse(g).isDefinedAt(n))).toEqual([true, false]);
  expect([g.andThen(String).collect([1, 2, 3]), [1, 9].map(f.orElse(() => 0))]).toEqual([
    ["2", "4"],
    [1, 0],
  ]);
  expect(() => f.apply(2)).toThrow(new MatchError(2));
});

test("composition", () => {
  const [tail, reverse] = [(items) => items.slice(1), (items) => items.toReversed()];
  for (const result of [
    compose(tail, reverse)([1, 2, 3, 4]),
    flow(reverse, tail)([1, 2, 3, 4]),
    pipe([1, 2, 3, 4], reverse, tail),
    compose(tail, reverse, () => [1, 2, 3, 4])(),
  ]) {
    expect(result).toEqual([3, 2, 1]);
  }
});

test("currying", () => {
  const plain = (a: number, b: number) => a + b;
  const add = curry(plain);
  expect([add(1, 2), add(1)(2), partial(plain, 1)(2), tupled(plain)([1, 2]), untupled(tupled(plain))(1, 2)]).toEqual([
    3, 3, 3, 3, 3,
  ]);
});

test("a derivative of any arity", () => {
  expect(slope).toBeCloseTo(12, 5);
});

test("laziness", () => {
  const effects = [];
  const around = (n, inner) => lazy(() => (effects.push(n), inner()));
  const nested = around(
    1,
    around(
      2,
      around(3, () => "done"),
    ),
  );
  expect(effects).toEqual([]);
  expect([nested(), nested(), effects]).toEqual(["done", "done", [1, 2, 3]]);
});

test("type classes serve a monad of the user's, even one that is not stack-safe", () => {
  const counter = Monad.from<any>({
    of: (value) => (count) => [value, count],
    flatMap: (step, f) => (count) => {
      const [value, next] = step(count);
      return f(value)(next);
    },
  });
  const tick = (count) => [count, count + 1];
  expect([
    counter.sequence([tick, tick])(0),
    counter.traverse(["a"], (text) => counter.map(tick, (n) => text + n))(0),
  ]).toEqual([
    [[0, 1], 2],
    [["a0"], 1],
  ]);
  expect([counter.replicate(100_000, tick)(0)[0].at(-1), counter.iterateUntil(tick, (n) => n === 100_000)(0)]).toEqual([
    99_999,
    [100_000, 100_001],
  ]);
  expect(
    Monoid.tuple(Monoid.sum, Monoid.string).combineAll([
      [1, "a"],
      [2, "b"],
    ]),
  ).toEqual([3, "ab"]);
});
