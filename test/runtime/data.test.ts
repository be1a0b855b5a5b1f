import * as fc from "fast-check";
import { describe, expect, test } from "vitest";
import { Lens, Option, Validation } from "../../runtime/src/index.ts";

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
