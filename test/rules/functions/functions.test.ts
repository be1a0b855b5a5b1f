import { describe, expect, test } from "vitest";
import { Memo } from "../../../runtime/src/index.ts";
import { expectDeclines, repaired } from "../../support/cases.ts";
import { MAIN, rewritten } from "../../support/fixing.ts";

const STEPS = `
      const order: string[] = [];
      const noted = (name: string) => (n: number): number => (order.push(name), n + 1);
      const a = noted("a"), b = noted("b");
      function double(n: number) { return n * 2; }
      function scale(n: number, by = 10) { return n * by; }
      class Meter { unit = "m"; show(n: number) { return n + this.unit; } }
      const meter = new Meter();`;

describe("composition", () => {
  test("nested calls become a pipe that keeps `this`, defaults and the order", async () => {
    const { text } = await rewritten(
      "calls-to-pipe",
      `${STEPS}
      function pad(n: number): string;
      function pad(n: string): number;
      function pad(n: unknown): unknown { return "0" + String(n); }
      const first = <T>(items: T[]) => items[0];
      const sized = ({ size }: { size: 1 | 2 }) => size;
      export const probe = async () => [
        a(b(double(1))),
        meter.show(scale(double(2))),
        String(scale(double(Math.abs(-3)), 2)),
        String(pad(double(4))),
        double(first([5])),
        a(double(sized({ size: 1 }))),
        a(double(await Promise.resolve(6))),
        a(
          // doubled first
          double(7), // then counted
        ),
        order,
      ];`,
    );
    expect(text).toMatchSnapshot();
  });

  test("calls that a pipe would reorder or clutter are left", () => {
    expectDeclines(
      "calls-to-pipe",
      `${STEPS}
      let current = double;
      const swap = (n: number) => ((current = scale), n);
      export const changed = current(swap(1)); //! one may affect the other
      export const methods = meter.unit.concat(meter.show(1)); //! Too many stages would have to be arrow functions
      export const late = async () => a(scale(double(1), await Promise.resolve(2))); //! awaits
      export const skipped = (f?: typeof double) => f?.(double(1));
      declare function useMemo(n: number): number;
      export const hook = () => useMemo(double(1));
      order.push(String(1));`,
    );
  });

  test("a pipe becomes nested calls", async () => {
    const { text } = await rewritten(
      "pipe-to-calls",
      `
      import { pipe } from "@fp-lantern/runtime";${STEPS}
      export const probe = () => [
        pipe(1, a, b, scale),
        pipe(1 + 2, (n) => n * 3, (n) => meter.show(n)),
        pipe(2, double, (size) => ({ size })).size,
        pipe(3, (n) => n + 1) * 2,
        pipe(
          4,
          // twice
          double,
          (n) => n.toFixed(1), // as text
        ),
        order,
      ];`,
    );
    expect(text).toMatchSnapshot();
  });

  test("a pipe whose stages cannot be written in place is left", () => {
    expectDeclines(
      "pipe-to-calls",
      `
      import { pipe } from "@fp-lantern/runtime";${STEPS}
      export const twice = pipe(1, a, (n) => n * n); //! exactly once
      export const sometimes = (on: boolean) => pipe(1, a, (n) => on && n); //! exactly once
      export const later = pipe(1, a, (n) => () => n); //! exactly once
      export const early = pipe(1, a, (n) => b(0) + n); //! one may affect the other
      export const unbound = () => pipe(1, meter.show); //! would get a \`this\`
      export const own = { pipe: (x: number, y: number) => x + y }.pipe(1, 2);`,
    );
  });

  test("a flow sees no more arguments than its lambda passed, and reads no function too early", async () => {
    const { text } = await rewritten(
      "lambda-to-flow",
      `${STEPS}
      const add = (x: number, y: number) => x + y;
      const plain = (n: number): number => a(b(n));
      const pair = (x: number, y: number) => { return double(add(x, y)); };
      const shown = (n: number) => meter.show(double(n));
      const early = (n: number) => double(below(n));
      const below = (n: number) => n - 1;
      export const probe = () => [
        plain(1), pair(1, 2), shown(3), early(4), order,
        ["7", "8", "9"].map((text) => double(parseInt(text))),
        [1, 2, 3].map((n) => String(scale(n))),
      ];`,
    );
    expect(text).toMatchSnapshot();
  });

  test("a lambda that does more than compose is left", () => {
    expectDeclines(
      "lambda-to-flow",
      `${STEPS}
      export const wide = (n: number): unknown => a(b(n)); //! return type
      export const arrows = (n: number) => meter.show(scale(n)); //! Most stages would have to be arrow functions
      declare function route(handler: (x: number, y: number) => number): void;
      route((x, y) => a(Math.max(x, y))); //! count its callback's parameters
      export const again = (n: number) => scale(double(n), n);
      export const later = async (n: number) => a(b(n));`,
    );
  });
});

describe("currying", () => {
  test("functions, arrows and methods are curried with their callers", async () => {
    const { text } = await rewritten("curry-function", {
      "src/prices.ts": `
        export const early = add(1, 2);
        export function add(a: number, b: number): number {
          return a + b;
        }
        export async function label<T, U extends T>(item: T, /* also */ other: U, unit = "", ...rest: string[]) {
          const text = \`\${item}
        \${other}\`;
          return text + unit + rest.join();
        }
        export const gcd = (a: number, b: number): number => (b === 0 ? a : gcd(b, a % b));
        export class Till {
          private rate = 2;
          private charge(count: number, price: number) {
            // rounded down
            return Math.floor(count * price * this.rate);
          }
          total = () => this.charge(3, 1.5);
        }`,
      [MAIN]: `
        import { add as plus, early, gcd, label, Till } from "./prices";
        export const probe = async () => [
          early,
          plus(plus(1, 2), /* three */ 3),
          [1, 2, 3].reduce(plus, 0),
          await label(
            "a", // the item
            "a",
            "kg",
            "x",
          ),
          gcd(12, 18),
          new Till().total(),
        ];`,
    });
    expect(text).toMatchSnapshot();
  });

  test("a function whose callers cannot follow is left", () => {
    expectDeclines(
      "curry-function",
      `
      function spread(a: number, b: number) { return a + b; } //! spreads
      spread(...([1, 2] as const));
      function kept(a: number, b: number) { return a + b; } //! passed as a value
      export const table = { kept };
      function applied(a: number, b: number) { return a + b; } //! \`call\` or \`apply\`
      applied.call(undefined, 1, 2);
      export function counts(a: number, b: number) { return arguments.length + a + b; } //! arguments
      export function bumps(a: number, b: number) { return (a += b); } //! new value
      export function useSum(a: number, b: number) { return a + b; } //! hook
      export function single(a: number, b = 1) { return a + b; }`,
    );
  });

  test("curried functions take all their arguments, and partial callers get an arrow", async () => {
    const { text } = await rewritten(
      "uncurry-function",
      `
      import { curry } from "@fp-lantern/runtime";
      const add = (a: number) => (b: number) => (c: number) => a + b + c;
      export function greet(greeting: string): (name: string) => string {
        // the inner one does the work
        return (name) => \`\${greeting}, \${name}\`;
      }
      const load =
        <T>(fallback: T) =>
        async (key: string, strict = false) => {
          return strict ? key : fallback;
        };
      const volume = curry((w: number, h: number, d: number) => w * h * d);
      const hello = greet("Hello");
      export const probe = async () => [
        add(1)(add(1)(1)(1))(3),
        hello("Ida"),
        ["Bo", "Cy"].map(greet("Hi")),
        await load(0)("k", true),
        [volume(1)(2)(3), volume(1, 2)(3), volume(1, 2, 3), [4, 5].map(volume(1, 2))],
      ];`,
    );
    expect(text).toMatchSnapshot();
  });

  test("a curried function is left if a caller shares work or state between calls", () => {
    expectDeclines(
      "uncurry-function",
      `
      const add = (a: number) => (b: number) => a + b; //! compute them again
      export const jitter = add(Math.random());
      export const counter = (total: number) => (step: number) => (total += step); //! new value
      export const same = (x: number) => (x: string) => x; //! same name
      const each = (a: number) => (b: number) => a * b; //! callback
      export const all = [1].map(each);
      export const works = (a: number) => { const twice = a * 2; return (b: number) => twice + b; };`,
    );
  });
});

describe("memoize-function", () => {
  test("results stay the same, and recursive calls hit the cache", async () => {
    const { text, exports } = await rewritten(
      "memoize-function",
      `
      const COINS = [1, 5, 10];
      /** The nth number. */
      export function fib(n: number): bigint {
        return n < 2 ? BigInt(n) : fib(n - 1) + fib(n - 2);
      }
      export const paths = (rows: number, columns = rows): number =>
        rows === 0 || columns === 0 ? 1 : paths(rows - 1, columns) + paths(rows, columns - 1);
      export const fewest = function go(amount: number): number {
        const options: number[] = [];
        for (const coin of COINS) if (coin <= amount) options.push(1 + go(amount - coin));
        return amount === 0 ? 0 : Math.min(...options);
      };
      export const ratio = (n: number): number => Number(fib(n + 1)) / Number(fib(n));
      export const probe = () => [ratio(9), fib(15), [3, 4].map(fib), paths(4), fewest(17)];`,
    );
    expect(text).toMatchSnapshot();
    // None of these would end without the cache.
    const results = [exports.fib(99), exports.paths(25), exports.fewest(503)];
    expect(results).toEqual([218922995834555169026n, 126410606437752, 53]);
  });

  test("a function is left if a remembered result could be wrong", () => {
    expectDeclines(
      "memoize-function",
      `
      let calls = 0;
      const seen: number[] = [];
      const rates = new Map([["a", 1]]);
      rates.set("b", 2);
      declare function outside(n: number): number;
      export const counts = (n: number) => Math.abs(n + calls++); //! side effect
      export const records = (n: number) => seen.push(n); //! side effect
      export const indirect = (n: number) => counts(n); //! side effect
      export const reads = (n: number) => Math.abs(n + calls); //! can change
      export const looks = (key: string) => rates.get(key); //! can change
      export const timed = (n: number) => Date.now() + n; //! Date.now
      export const today = (n: number) => new Date().getDay() + n; //! Date
      export const lucky = (n: number) => Math.random() * n; //! Math.random
      export const hidden = (n: number) => outside(n); //! cannot be seen
      export const sum = (items: number[]) => Math.max(...items); //! is an object
      export const total = (prices: readonly number[]) => Math.max(...prices); //! even if it is readonly
      const lent: readonly number[] = seen;
      export const count = (n: number) => Math.abs(n + lent.length); //! can change
      export const generic = <T>(item: T) => String(item); //! is an object
      export const fresh = (text: string) => text.split(""); //! share one result
      export const early = hoisted(1);
      function hoisted(n: number) { return Math.abs(n); } //! before it is defined`,
    );
  });

  test("Memo.byArguments tells lists of arguments apart, and remembers no exception", () => {
    const computed: unknown[][] = [];
    const count = Memo.byArguments((...args: unknown[]) => {
      if (computed.push(args) === 1) throw new Error("first");
      return undefined;
    });
    const key = {};
    expect(() => count(1)).toThrow("first");
    const lists = [[1], [], [undefined], [1, 2], ["1", 2], [key, 1], [{}, 1], [NaN]];
    for (const args of [...lists, ...lists]) count(...args);
    expect(computed).toEqual([[1], ...lists]);
  });
});

describe("only-implementation", () => {
  test("writes the one body that fits", () => {
    const { text, errorsBefore, after } = repaired(
      "only-implementation",
      `
      export function apply2<A, B, C>(a: A, b: B, f: (a: A, b: B) => C): C {}
      export const compose = <A, B, C>(g: (b: B) => C, f: (a: A) => B): ((a: A) => C) => {};
      export function swap<A, B>(pair: readonly [A, B]): { first: B; second: A } {
        // to do
      }
      export const constant: <A, B>(a: A) => (b: B) => A = (kept) => {};`,
    );
    expect(errorsBefore).toContain("must return a value");
    expect(text).toMatchSnapshot();
    const results = [
      after.apply2(2, 3, Math.pow),
      after.compose(String, Math.abs)(-1),
      after.swap([1, 2]),
      after.constant(1)(2),
    ];
    expect(results).toEqual([8, "1", { first: 2, second: 1 }, 1]);
  });

  test("says nothing if there are several, none, or it cannot tell", () => {
    expectDeclines(
      "only-implementation",
      `
      export function either<A>(a: A, b: A): A {}
      export function iterate<A>(a: A, f: (a: A) => A): A {}
      export function conjure<A, B>(a: A): B {}
      export function list<A>(a: A): A[] {}
      export function bounded<A extends number>(a: A): A {}
      export function optional<A>(a?: A): A {}
      export function nested<A, B>(f: (g: (a: A) => A) => B, a: A): B {}
      export function inner<A>(a: A): (b: A) => A {}
      export function loops<A, B>(a: A, f: (a: A) => B, g: (b: B) => A): B {}`,
    );
  });
});

describe("non-empty-parameter", () => {
  test("the guard moves to the callers that need it, or stays in front of a companion", async () => {
    const { text } = await rewritten("non-empty-parameter", {
      "src/stats.ts": `
        export function average(scores: readonly number[]): number {
          if (scores.length === 0) return 0;
          return scores.reduce((sum, score) => sum + score) / scores.length;
        }
        export function last<T>(items: Array<T>): T {
          if (!items.length) throw new Error("empty");
          return items[items.length - 1];
        }
        export function largest(label: string, sizes: number[]): string {
          // callers rely on this error
          if (sizes.length < 1) {
            throw new RangeError(\`no \${label}\`);
          }

          return label + Math.max(...sizes);
        }
        export const sum = (terms?: number[]): number => {
          if (!terms?.length) return 0;
          return terms[0] + sum(terms.slice(1));
        };`,
      [MAIN]: `
        import { average, largest, last, sum } from "./stats";
        const attempt = (work: () => unknown) => { try { return work(); } catch (error) { return String(error); } };
        export const probe = () => [
          average([1, 2]),
          last(["a", "b"]),
          sum(),
          ...[[], [3, 4]].map((all: number[]) => [1 + average(all), attempt(() => largest("size", all)), sum(all)]),
        ];`,
    });
    expect(text).toMatchSnapshot();
  });

  test("a function that changes its array, or has no such guard, is left", () => {
    expectDeclines(
      "non-empty-parameter",
      `
      export function sorts(items: number[]) { if (items.length === 0) return 0; return items.sort()[0]; } //! readonly
      declare function takes(items: number[]): number;
      export function lends(items: number[]) { if (items.length === 0) return 0; return takes(items); } //! type-check
      export function goesOn(items: number[]) { if (items.length === 0) takes(items); return 1; }
      export function text(name: string) { if (name.length === 0) return 0; return 1; }`,
    );
  });
});
