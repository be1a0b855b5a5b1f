import { Context, Data, Effect, Ref } from "effect";
import { expect, test } from "vitest";

class Fees extends Context.Service<Fees, { readonly flat: number }>()("Fees") {}
class Overdrawn extends Data.TaggedError("Overdrawn")<{ readonly by: number }> {}

const pay = (balance: Ref.Ref<number>, sum: number) =>
  Effect.gen(function* () {
    const { flat } = yield* Fees;
    const left = yield* Ref.updateAndGet(balance, (old) => old - sum - flat);
    if (left < 0) return yield* new Overdrawn({ by: -left });
    yield* Effect.logDebug(`paid ${sum}`);
  });

test("a second payment overdraws the wallet", async () => {
  const shopping = Effect.gen(function* () {
    const balance = yield* Ref.make(100);
    yield* pay(balance, 60);
    yield* pay(balance, 40);
  }).pipe(
    Effect.map(() => "paid"),
    Effect.catchTag("Overdrawn", ({ by }) => Effect.succeed(`short by ${by}`)),
    Effect.provideService(Fees, { flat: 1 }),
  );
  expect(await Effect.runPromise(shopping)).toBe("short by 2");
});
