import { LazyList, Memo, State } from "@fp-lantern/runtime";

const take = (count: number) => State.from((size: number) => ({ value: count, state: size - count }));

export const stock = State.gen(function* () {
  yield* State.modify<number>((size) => size + 20);
  yield* take(5);
  yield* take(5);
  const third = yield* take(5);
  const seen = yield* State.get<number>();
  yield* State.put(9000);
  yield* take(10);
  return { third, seen };
}).run(10);

/** Counts the items as its result, and sums them in its state. */
export const countAndSum = (size: number) =>
  State.fold(
    () => LazyList.range(0, size),
    0,
    (count, item) => State.modify<number>((sum) => sum + item).map(() => count + 1),
  );

countAndSum(5).run(0);

export const fibonacci = Memo.inState<number, bigint>((n, self) =>
  n < 2 ? State.of(BigInt(n)) : self(n - 1).flatMap((a) => self(n - 2).map((b) => a + b)),
);

fibonacci(5).run(Memo.emptyTable());
