import { Reader, ReaderWriterState, State, Validation, Writer } from "@fp-lantern/runtime";

type Bank = { fee: number; apiToken: string };
type Account = { balance: number; history: number[] };

const book = (amount: number) =>
  State.modify<Account>(({ balance, history }) => ({
    balance: balance + amount,
    history: [...history, amount],
  }));

const checkFunds = (balance: number, amount: number) =>
  amount <= balance ? Validation.success(amount) : Validation.failureNel("not enough money");

const fee = Reader.from((bank: Bank) => bank.fee);

const withdraw = (amount: number) =>
  ReaderWriterState.gen(function* () {
    const { balance } = yield* State.get<Account>();
    if (checkFunds(balance, amount).isFailure()) return;
    yield* book(-amount);
    // The bug: the fee is taken after the check.
    yield* book(-(yield* fee));
    yield* Writer.tell(`withdrew ${amount}`);
  });

const month = ReaderWriterState.gen(function* () {
  yield* book(100);
  yield* withdraw(30);
  yield* withdraw(500);
  yield* withdraw(67);
  return yield* fee.local((bank: Bank) => ({ ...bank, fee: 0 }));
});

month.run({ fee: 2, apiToken: "not-for-the-trace" }, { balance: 0, history: [] });
