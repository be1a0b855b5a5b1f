import { inspect } from "node:util";
import * as fc from "fast-check";
import { describe, expect, test } from "vitest";
import {
  Applicative,
  curry,
  Either,
  Foldable,
  lazy,
  LazyList,
  Lens,
  Memo,
  Monad,
  Option,
  Optional,
  Order,
  Param,
  Prism,
  Rng,
  State,
  Traversal,
  Validation,
} from "../../runtime/src/index.ts";

const seeded = { seed: 1 };

describe("Option", () => {
  test("only null and undefined are absent", () => {
    expect([0, "", false, NaN, null, undefined].map((value) => Option.fromNullable(value).isSome())).toEqual([
      true,
      true,
      true,
      true,
      false,
      false,
    ]);
  });
  test("a None skips every step, and a Some skips the fallback", () => {
    const never = () => expect.unreachable();
    expect(
      Option.none()
        .map(never)
        .flatMap(never)
        .filter(never)
        .getOrElse(() => 7),
    ).toBe(7);
    expect(
      Option.of(2)
        .map((n) => n * 2)
        .flatMap((n) => Option.some(n + 1))
        .getOrElse(never),
    ).toBe(5);
  });
  test("filters, folds and unwraps", () => {
    const odd = Option.some(2).filter((n) => n % 2 === 1);
    expect([odd.isNone(), odd.toNull(), odd.toUndefined(), odd.fold(() => "none", String)]).toEqual([
      true,
      null,
      undefined,
      "none",
    ]);
  });
});

describe("Validation", () => {
  const positive = (n) => (n > 0 ? Validation.success(n) : Validation.failureNel(`${n} is not positive`));
  test("all and traverse keep every error in order", () => {
    expect(Validation.all([positive(0), positive(1), positive(-1)]).toErrors()).toEqual([
      "0 is not positive",
      "-1 is not positive",
    ]);
    expect(Validation.traverse([1, 2], positive).getOrThrow()).toEqual([1, 2]);
    expect(Validation.traverse(Array(300_000).fill(0), positive).toErrors()).toHaveLength(300_000);
  });
  test("flatMap stops at the first failure", () => {
    expect(
      positive(0)
        .flatMap(() => positive(-1))
        .toErrors(),
    ).toEqual(["0 is not positive"]);
  });
  test("getOrThrow throws the first error itself", () => {
    const first = { code: 1 };
    expect(() => Validation.fromErrors([first, { code: 2 }]).getOrThrow()).toThrow(
      expect.toSatisfy((thrown) => thrown === first),
    );
  });
  test("mapAsync starts at once, and skips a failure", async () => {
    const started = [];
    const results = [1, 0].map((n) => positive(n).mapAsync(async (value) => started.push(value)));
    expect(started).toEqual([1]);
    expect((await Promise.all(results)).map((result) => result.isSuccess())).toEqual([true, false]);
  });
  test("accumulate drops a crash after an error, and only then", () => {
    const checks = (failsFirst) => (fail) => {
      if (failsFirst) fail("first");
      throw new TypeError("crash");
    };
    expect(Validation.accumulate(checks(true)).toErrors()).toEqual(["first"]);
    expect(() => Validation.accumulate(checks(false))).toThrow("crash");
  });
  test("accumulate takes in other validators, and stops where it is told to", () => {
    const checked = Validation.accumulate((fail) => {
      fail.stopIfFailed();
      fail.ifInvalid(Validation.fromErrors([new Error("a"), new Error("b")]));
      fail.ifThrows(() => Validation.failureNel(new Error("c")).getOrThrow());
      fail.stopIfFailed();
      fail(new Error("d"));
    });
    expect(checked.toErrors().map(({ message }) => message)).toEqual(["a", "b", "c"]);
  });
});

describe("Lens", () => {
  const accounts = fc.record(
    { user: fc.record({ name: fc.string(), tags: fc.array(fc.string(), { minLength: 1 }) }), other: fc.object() },
    { noNullPrototype: true },
  );
  test.for([
    ["a path", Lens.of<any>().at("user", "name")],
    ["an index", Lens.of<any>().at("user").andThen(Lens.of<any>().at("tags", 0))],
    [
      "a getter and a setter",
      Lens.from(
        (a: any) => a.user.name,
        (a, name) => ({ ...a, user: { ...a.user, name } }),
      ),
    ],
  ])("the lens laws hold for %s", ([, lens]) => {
    fc.assert(
      fc.property(accounts, fc.string(), fc.string(), (account, a, b) => {
        expect(lens.get(lens.set(account, a))).toBe(a);
        expect(lens.set(account, lens.get(account))).toEqual(account);
        expect(lens.set(lens.set(account, a), b)).toEqual(lens.modify(account, () => b));
        expect(lens.set(account, a).other).toBe(account.other);
      }),
      seeded,
    );
  });
  test("an unchanged value is still copied, and an array stays an array", () => {
    const whole = { list: [{ n: 1 }] };
    const copy = Lens.focus(whole).at("list", 0, "n").set(1);
    expect(copy).toStrictEqual(whole);
    expect(copy.list[0]).not.toBe(whole.list[0]);
  });
  test("a __proto__ key is an own field", () => {
    for (const copy of [
      Lens.focus({} as any)
        .at("__proto__", "x")
        .set(1),
      Lens.of<any>().at("__proto__", "x").set({}, 1),
    ]) {
      expect([Object.keys(copy), Object.getPrototypeOf(copy), ({} as any).x]).toEqual([
        ["__proto__"],
        Object.prototype,
        undefined,
      ]);
    }
  });
  test("a focus can be used again, and a finished chain leaves its result alone", () => {
    const focus = Lens.focus({ a: { x: 0, y: 0 } }).at("a");
    expect([focus.at("x").set(1), focus.at("y").set(2)]).toEqual([{ a: { x: 1, y: 0 } }, { a: { x: 0, y: 2 } }]);
    const chain = Lens.chain({ a: { x: 0 }, b: 0 })
      .at("a", "x")
      .set(1)
      .merge({ b: 1 });
    const first = chain.done();
    expect([
      chain
        .at("a", "x")
        .modify((x) => x + 1)
        .done(),
      first,
    ]).toEqual([
      { a: { x: 2 }, b: 1 },
      { a: { x: 1 }, b: 1 },
    ]);
  });
});

describe("optics that may miss, or hit many", () => {
  const shop = {
    carts: [{ prices: [1, 20] }, { prices: [30] }],
    coupons: { spring: 5 } as Record<string, number>,
    note: undefined,
  };
  const root = Lens.of<any>();
  test("a miss reads as None and changes nothing", () => {
    for (const optic of [
      root.at("carts").index(2).at("prices"),
      root.at("carts").index(-1),
      root.at("coupons").key("toString"),
      root.at("note").key("text"),
    ]) {
      expect([optic.getOption(shop), optic.set(shop, 0)]).toEqual([Option.none(), shop]);
    }
  });
  test("key, index, filter and default steps compose", () => {
    const dear = root
      .at("carts")
      .each()
      .at("prices")
      .each()
      .filter((price) => price > 10);
    expect([dear.getAll(shop), dear.modify(shop, (price) => price / 10).carts]).toEqual([
      [20, 30],
      [{ prices: [1, 2] }, { prices: [3] }],
    ]);
    expect(
      root
        .at("coupons")
        .key("spring")
        .modify(shop, (n) => n + 1).coupons,
    ).toEqual({ spring: 6 });
    expect(root.at("note").orDefault({ text: "", size: 1 }).at("text").set(shop, "hi").note).toEqual({
      text: "hi",
      size: 1,
    });
  });
  test("prisms build the whole again, also when composed", () => {
    const parsed = Prism.from((text: string) => Option.some(Number(text)).filter((n) => String(n) === text), String);
    const half = parsed.andThen(
      Prism.from(
        (n: number) => Option.some(n / 2).filter(Number.isInteger),
        (n) => n * 2,
      ),
    );
    fc.assert(
      fc.property(fc.integer(), (n) => void expect(half.getOption(half.reverseGet(n))).toEqual(Option.some(n))),
      seeded,
    );
    expect(["4", "3", "x"].map((text) => half.modify(text, (n) => n + 1))).toEqual(["6", "3", "x"]);
    expect(Prism.when((value: unknown): value is string => typeof value === "string").getAll(1)).toEqual([]);
  });
  test("your own Optional and Traversal", () => {
    const initial = Optional.from(
      (text: string) => Option.fromNullable(text[0]),
      (text, first) => first + text.slice(1),
    );
    const members = Traversal.from(
      (set: Set<string>) => [...set],
      (set, f) => new Set([...set].map(f)),
    );
    expect(members.andThen(initial).set(new Set(["ab", ""]), "X")).toEqual(new Set(["Xb", ""]));
  });
});

describe("plain values", () => {
  test.for<[any, any, string]>([
    [Option, Option.some([1]), "Some { value: [ 1 ] }"],
    [Option, Option.none(), "None {}"],
    [Either, Either.left("bad"), "Left { error: 'bad' }"],
    [Either, Either.right(0), "Right { value: 0 }"],
    [Validation, Validation.failureNel("bad"), "Failure { error: [ 'bad' ] }"],
    [Validation, Validation.success(null), "Success { value: null }"],
  ])("print by name and survive JSON: %#", ([type, value, printed]) => {
    expect(inspect(value)).toBe(printed);
    expect(type.fromJSON(JSON.parse(JSON.stringify(value)))).toStrictEqual(value);
    for (const junk of [null, 1, { tag: "Other" }]) expect(() => type.fromJSON(junk)).toThrow(/has the tag/);
  });
  test("a test tells them apart by their contents, although they are iterable", () => {
    expect(Option.some(1)).not.toEqual(Option.some(2));
    expect(Option.some(undefined)).not.toEqual(Option.none());
    expect(Either.left(1)).not.toEqual(Either.right(1));
  });
  test("convert to one another, and to and from promises and exceptions", async () => {
    const missing = Either.fromOption(Option.none(), () => "gone");
    expect([missing.toValidationNel(), missing.toOption(), Either.fromValidation(missing.toValidationNel())]).toEqual([
      Validation.failureNel("gone"),
      Option.none(),
      Either.left(["gone"]),
    ]);
    expect(Validation.fromOption(Option.some(1), () => "gone").toOption()).toEqual(Option.some(1));
    expect(await Either.fromPromise(missing.toPromise(), (reason) => `${reason}!`)).toEqual(Either.left("gone!"));
    expect(Either.attempt(() => missing.getOrThrow(), String)).toEqual(missing);
  });
  test("a generator block stops at the first miss, after its finally", () => {
    const seen = [];
    const result = Either.gen(function* () {
      try {
        seen.push(yield* Either.right(1));
        seen.push(yield* Either.left("stop"));
      } finally {
        seen.push(yield* Either.right("closed"));
      }
    });
    expect([result, seen]).toEqual([Either.left("stop"), [1, "closed"]]);
  });
  test("functions are lifted", () => {
    const [one, none] = [Option.some(1), Option.none()];
    expect([
      Option.lift((key: string) => ({ a: 0 })[key])("a"),
      Option.lift(() => null)(),
      Option.liftThrowing(decodeURIComponent)("%"),
    ]).toEqual([Option.some(0), none, none]);
    expect([
      Option.liftN(Math.max)(one, Option.some(3), one),
      Option.liftN(Math.max)(one, none),
      Option.liftN((x: null) => x)(Option.some(null)),
    ]).toEqual([Option.some(3), none, Option.some(null)]);
  });
});

describe("the rest of the toolkit", () => {
  test.for(["", " 1", "1.5", "0x10", "1e3", "9007199254740993"])("%j is no integer", (n) => {
    expect(Param.int("n").run({ n }).toErrors()).toEqual([
      { name: "n", problem: "invalid", message: "n is not an integer" },
    ]);
  });
  test("params come from records and maps, and only from their own keys", () => {
    const query = Param.all({
      on: Param.boolean("on"),
      ratio: Param.number("ratio"),
      page: Param.optional(Param.int("constructor")),
    });
    for (const params of [{ on: "TRUE", ratio: "-.5e1", get: "x" }, new URLSearchParams("on=true&ratio=-5")]) {
      expect(query.run(params).getOrThrow()).toEqual({ on: true, ratio: -5, page: Option.none() });
    }
    expect(
      query
        .run(new Map([["constructor", "x"]]))
        .toErrors()
        .map(({ problem }) => problem),
    ).toEqual(["missing", "missing", "invalid"]);
  });
  test("orders combine, and NaN has a place", () => {
    const order = Order.combine<[number, string]>(
      Order.reverse(Order.by(([n]) => n)),
      Order.by(([, text]) => text),
    );
    expect(
      [
        [1, "b"],
        [NaN, ""],
        [2, ""],
        [1, "a"],
      ].toSorted(order),
    ).toEqual([
      [2, ""],
      [1, "a"],
      [1, "b"],
      [NaN, ""],
    ]);
    expect(
      Foldable.maximum(
        ["a", "bb", "cc"],
        Order.by((text) => text.length),
      ),
    ).toEqual(Option.some("bb"));
  });
  test("a bounded memo drops what was used longest ago, and undefined is a result", () => {
    const computed = [];
    const bounded = Memo.bounded(2, (key: string) => void computed.push(key));
    [..."abacab"].forEach(bounded);
    const weak = Memo.weak(() => ({}));
    expect([computed.join(""), weak(computed) === weak(computed), weak([]) === weak([])]).toEqual([
      "abcb",
      true,
      false,
    ]);
    expect(() => Memo.bounded(0, String)).toThrow(RangeError);
  });
  test("an older memo table never sees what was added later", () => {
    const base = Memo.emptyTable<string, number>().add("a", 1);
    const [left, right] = [base.add("b", 2), base.add("c", 3).add("b", 4)];
    expect([base, left, right].map((table) => [..."abc"].map((key) => table.get(key).toNull()))).toEqual([
      [1, null, null],
      [1, 2, null],
      [1, 4, 3],
    ]);
  });
  test("a lazy value that threw is tried again, and a list computes only what is asked", () => {
    let tries = 0;
    const flaky = lazy(() => (++tries === 1 ? JSON.parse("{") : tries));
    expect(flaky).toThrow(SyntaxError);
    const seen = [];
    const list = LazyList.unfold(0, (n) => (seen.push(n), Option.some([n, n + 1] as const)))
      .takeWhile((n) => n < 9)
      .take(2);
    expect([flaky(), flaky(), list.toArray(), list.toArray(), seen]).toEqual([2, 2, [0, 1], [0, 1], [0, 1]]);
  });
  test("a curried function ignores the index that map adds", () => {
    const listed = Object.defineProperty((...args: number[]) => args, "length", { value: 2 });
    expect([1, 2].map(curry(listed as (a: number, b: number) => number[])(0))).toEqual([
      [0, 1],
      [0, 2],
    ]);
  });
  test("Rng refuses an empty range, and close seeds differ", () => {
    expect(() => Rng.int(3, 3)).toThrow("from 3 up to 3");
    expect(() => Rng.seed(0.5)).toThrow(RangeError);
    expect(new Set([0, 1, -1, 2 ** 32].map((n) => Rng.float().run(Rng.seed(n)).value)).size).toBe(4);
  });
  test("traverse skips the items after a miss for a monad, and none for an applicative", () => {
    const seen = [];
    Monad.option.traverse([1, 2, 3, 4], (n) => (seen.push(n), Option.some(n).filter(() => n < 2)));
    expect([
      seen,
      Applicative.validation()
        .traverse([1, 2, 3], (n) => Validation.failureNel(n))
        .toErrors(),
    ]).toEqual([
      [1, 2],
      [1, 2, 3],
    ]);
    const none = Monad.state().replicate(0, State.of(1));
    expect(none.run(0).value).not.toBe(none.run(0).value);
  });
});

describe("what fixes write", () => {
  test("a thrown assertion is recorded, but a check that trips over bad input is not", () => {
    const errorsOf = (last: () => void) =>
      Validation.run((fail) => {
        fail.recordThrows();
        fail(new Error("first"));
        last();
      })
        .toErrors()
        .map(String);
    expect(errorsOf(() => JSON.parse("{")).map((text) => text.split(":")[0])).toEqual(["Error", "SyntaxError"]);
    expect(errorsOf(() => JSON.parse("null").field)).toEqual(["Error: first"]);
  });

  test("an async body's own exception is no failure", async () => {
    await expect(Validation.runAsync(() => Promise.reject(new Error("down")))).rejects.toThrow("down");
  });

  test("a map of field errors comes back whole, in order", () => {
    const fields = JSON.parse('{ "b": "", "__proto__": "odd", "a": "bad" }');
    expect(Object.entries(Validation.fromFields(fields).toFields())).toEqual(Object.entries(fields));
    expect(Validation.fromFields({ a: undefined }).isSuccess()).toBe(true);
  });
});
