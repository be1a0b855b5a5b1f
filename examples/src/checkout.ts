import { Reader, ReaderWriterState, State, Writer } from "@fp-lantern/runtime";

type Shop = { prices: Record<string, number>; taxRate: number };
type Cart = { items: string[]; total: number };

const add = (item: string) =>
  ReaderWriterState.gen(function* () {
    const { prices } = yield* Reader.ask<Shop>();
    yield* State.modify<Cart>((cart) => ({
      items: [...cart.items, item],
      total: cart.total + prices[item],
    }));
    yield* Writer.tell(`added ${item}`);
  });

const checkout = ReaderWriterState.gen(function* () {
  yield* add("tea");
  yield* add("scone");
  const { taxRate } = yield* Reader.ask<Shop>();
  const { total } = yield* State.get<Cart>();
  return total * (1 + taxRate);
});

const shop: Shop = { prices: { tea: 3, scone: 5 }, taxRate: 0.25 };

checkout.run(shop, { items: [], total: 0 });
