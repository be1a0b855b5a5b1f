// Compiled, never run: types.test.ts holds it to each compiler. `is` accepts only exactly the type that it is given.
// prettier would drop the comma from `<T,>`, which .mts and .cts files need.
import {
  Applicative,
  compose,
  curry,
  Either,
  flow,
  IO,
  Lens,
  Memo,
  Monad,
  Monoid,
  NonEmptyList,
  Option,
  Param,
  partial,
  PartialFunction,
  pipe,
  Prism,
  Reader,
  ReaderWriterState,
  State,
  Task,
  TaskOption,
  TaskState,
  Validation,
  Writer,
} from "../../runtime/src/index.js";
import type { Kind, Optional, Traversal, ValidationNel } from "../../runtime/src/index.js";

type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
const is =
  <Expected,>() =>
  <Actual,>(_value: Actual, ..._proof: Same<Actual, Expected> extends true ? [] : [never]) => {};
interface Account {
  user: { address: { city: string } };
  visits: number;
}
declare const account: Account;

is<Account>()(Lens.focus(account).at("user", "address", "city").set("Oslo"));
is<Lens<Account, string>>()(Lens.of<Account>().at("user").andThen(Lens.of<Account["user"]>().at("address", "city")));
is<number>()(
  Option.fromNullable("a" as string | null)
    .map((text) => text.length)
    .getOrElse(() => 0),
);
is<ValidationNel<string, [number, never]>>()(Validation.all([Validation.success(1), Validation.failureNel("bad")]));
is<number[]>()(Validation.traverse(["a"], (text) => Validation.success(text.length)).getOrThrow());
is<{ value: number; state: number }>()(
  State.gen(function* () {
    yield* State.modify<number>((n) => n + 1);
    yield* State.of("free");
    return yield* State.get<number>();
  }).run(0),
);
is<State<number, void>>()(
  State.of("a")
    .flatMap(() => State.get<number>())
    .flatMap(() => State.modify((n) => n + 1)),
);
is<number>()(
  Reader.ask<Account>()
    .map((a) => a.visits)
    .run(account),
);
is<{ value: number; log: string[] }>()(
  Writer.tell("hello")
    .flatMap(() => Writer.of(1))
    .run(),
);
is<ReaderWriterState<Account, string, number, void>>()(
  ReaderWriterState.gen(function* () {
    yield* State.put((yield* Reader.ask<Account>()).visits);
    yield* Writer.tell("counted");
  }),
);

// An empty or failing constructor takes nothing away from the result.
declare const flag: boolean;
is<number>()(Option.none().getOrElse(() => 1));
is<Option<number>>()(Option.some(1).flatMap((n) => (n > 0 ? Option.some(n) : Option.none())));
is<Option<number>>()(Option.none().orElse(() => Option.some(1)));
is<Either<string, number>>()(Either.right(1).flatMap((n) => (n > 0 ? Either.right(n) : Either.left("bad"))));
is<number>()((flag ? Either.right(1) : Either.left("bad")).map((n) => n + 1).getOrElse((error) => error.length));
is<number>()(
  (flag ? Validation.success(1) : Validation.failureNel("bad")).map((n) => n + 1).getOrElse(([error]) => error.length),
);
is<Task<string, number>>()(Task.of(1).flatMap((n) => (n > 0 ? Task.of(n) : Task.fail("bad"))));
is<Task<never, number>>()(Task.fail("bad").recover((error) => Task.of(error.length)));
is<TaskOption<number>>()(TaskOption.of(1).flatMap((n) => (n > 0 ? TaskOption.of(n) : TaskOption.none())));
is<ValidationNel<never, number[]>>()(Validation.traverse([1], (n) => Validation.success(n)));

is<Option<number>>()(
  Option.gen(function* () {
    return (yield* Option.some("a")).length + (yield* Option.some(1));
  }),
);
is<Either<string | Error, number>>()(
  Either.gen(function* () {
    if (flag) yield* Either.left("bad");
    return yield* Either.attempt(
      () => 1,
      () => new Error(),
    );
  }),
);
is<Task<string, number>>()(
  Task.gen(function* () {
    if (flag) yield* Task.fail("bad");
    return yield* IO.of(1);
  }),
);
is<TaskState<number, string, void>>()(
  TaskState.gen(function* () {
    yield* State.put(yield* Task.fromPromise(async () => 1, String));
  }),
);
is<TaskState<number, never, number>>()(TaskState.from(State.get<number>()).flatMap((n) => TaskState.from(Task.of(n))));
is<Task<NonEmptyList<string | Error>, [number, string]>>()(
  Task.validateAll([
    Task.fromPromise(async () => 1, String),
    Task.fromPromise(
      async () => "",
      () => new Error(),
    ),
  ]),
);
is<Reader<Account & { port: number }, [number, number]>>()(
  Reader.all([Reader.from((a: Account) => a.visits), Reader.from((c: { port: number }) => c.port)]),
);
is<Param<{ name: string; age: Option<number> }>>()(
  Param.all({ name: Param.string("name"), age: Param.optional(Param.int("age")) }),
);
is<string>()(Writer.tell("a").runWith(Monoid.string).log);
is<Option<string>>()(Option.liftN((n: number, text: string) => text.repeat(n))(Option.some(1), Option.some("a")));

interface Cart {
  lines: { price: number; note?: string }[];
  coupons: Record<string, number>;
}
const lines = Lens.of<Cart>().at("lines");
const text = Prism.when((value: string | number): value is string => typeof value === "string");
is<Optional<Cart, number>>()(lines.index(0).at("price"));
is<Optional<Cart, number>>()(Lens.of<Cart>().at("coupons").key("spring"));
is<Traversal<Cart, string>>()(
  lines
    .each()
    .filter(({ price }) => price > 0)
    .at("note")
    .orDefault(""),
);
is<Traversal<Cart, number>>()(lines.andThen(Lens.of<Cart["lines"]>().each()).at("price"));
is<Optional<{ id: string | number }, string>>()(Lens.of<{ id: string | number }>().at("id").andThen(text));
is<Prism<string | number, bigint>>()(
  text.andThen(
    Prism.from(
      Option.liftThrowing((digits: string) => BigInt(digits)),
      (n) => n.toString(),
    ),
  ),
);

interface Box<A> {
  readonly inside: A;
}
interface BoxKind extends Kind {
  readonly type: Box<this["value"]>;
}
const boxes = Monad.from<BoxKind>({ of: (inside) => ({ inside }), flatMap: (box, f) => f(box.inside) });
is<Box<number[]>>()(boxes.traverse(["a"], (word) => ({ inside: word.length })));
is<Option<number[]>>()(Monad.option.sequence([Option.some(1), Option.none()]));
is<State<number, number>>()(Monad.state<number>().iterateUntil(State.get<number>(), (n) => n > 0));
is<ValidationNel<string, string>>()(
  Applicative.validation<string>().map2(Validation.success(1), Validation.success("a"), (n, word) => word.repeat(n)),
);
is<[number, string]>()(Monoid.tuple(Monoid.sum, Monoid.string).empty);

const add = curry((a: number, b: string, c: boolean) => [a, b, c].length);
is<number[]>()([add(1, "", true), add(1)("")(true), add(1, "")(true), add(1)("", true)]);
const once = partial((a: number, b: string) => b.repeat(a), 1);
is<(b: string) => string>()(once);
is<string>()(
  pipe(
    1,
    (n) => [n],
    (all) => all.join(),
  ),
);
const tail = <T,>(items: T[]): T[] => items.slice(1);
const reverse = <T,>(items: T[]): T[] => items.map((_item, index) => items[items.length - 1 - index] as T);
is<string[]>()(flow(reverse, tail)(["a"]));
is<string[]>()(compose(tail, reverse)(["a"]));
const one = compose((n: number) => String(n), () => 1);
is<() => string>()(one);
const total = PartialFunction.from((n: number) => n > 0, (n) => n.toFixed()).orElse((n) => n < 0);
is<(input: number) => string | boolean>()(total);
const fib = Memo.map((n: number, self: (n: number) => bigint) => (n < 2 ? BigInt(n) : self(n - 1) + self(n - 2)));
is<(key: number) => bigint>()(fib);

// @ts-expect-error
add(1)(2);
// @ts-expect-error
curry((a: number, b = 1) => a + b);
// @ts-expect-error
lines.index(0).get({ lines: [], coupons: {} });
// @ts-expect-error
lines.each().getOption({ lines: [], coupons: {} });
// @ts-expect-error
NonEmptyList.head([]);
// @ts-expect-error
Option.gen(function* () {
  yield* Either.right(1);
});
// @ts-expect-error
IO.gen(function* () {
  yield* Task.of(1);
});
// @ts-expect-error
Option.liftN((n: number) => n)(Option.some("a"));
// @ts-expect-error
Writer.tell(1).runWith(Monoid.string);
// @ts-expect-error
State.get<number>().run("a");
// @ts-expect-error
is<string>()(1);
// @ts-expect-error
Lens.focus(account).at("user", "adress");
// @ts-expect-error
Lens.focus(account).at("visits").set("many");
// @ts-expect-error
Reader.ask<Account>().run({});
// @ts-expect-error
State.gen(function* () {
  yield* Writer.tell("wrong kind");
});
// @ts-expect-error
Validation.failure("not a list").getOrThrow();
