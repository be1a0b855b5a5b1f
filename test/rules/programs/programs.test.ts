import { describe, expect, test } from "vitest";
import { expectDeclines } from "../../support/cases.ts";
import { MAIN, rewritten } from "../../support/fixing.ts";

describe("context-to-reader", () => {
  test("linked functions become Readers, and every other caller runs one", async () => {
    const { text } = await rewritten("context-to-reader", {
      "src/shop.ts": `
        export interface Shop { currency: string; rate: number }
        const symbol = (
          { currency }: Shop,
        ): string => (currency === "EUR" ? "€" : "$");
        export function tax(net: number, shop: Shop): number {
          if (net < 0) throw new RangeError("negative");
          return net * shop.rate;
        }
        export const tag = (shop: Shop, net: number) => symbol(shop) + (net + tax(net, shop));
        export function receipt(shop: Shop, prices: number[], footer = ""): string[] {
          // a callback cannot yield
          const lines = prices.map((net) => tag(shop, net));
          try {
            lines.push(tag(shop, -1));
          } catch {
            lines.push(tag({ ...shop, rate: 0 }, 1));
          }
          return [...lines, footer];
        }`,
      [MAIN]: `
        import { receipt, tag, type Shop } from "./shop";
        const shop: Shop = { currency: "EUR", rate: 0.5 };
        export const probe = () => [receipt(shop, [2, 4], "bye"), tag(/* here */ shop, 1).length, [shop].map(tag)];`,
    });
    expect(text).toMatchSnapshot();
  });

  test("is declined where a program would behave differently", () => {
    expectDeclines(
      "context-to-reader",
      `
      interface Env { n: number }
      function leaf(env: Env) { return env.n; } //! None of the functions
      export function swaps(env: Env) { env = { n: 1 }; return leaf(env); } //! new value
      export function counts(env: Env, left: number) { left--; return leaf(env) + left; } //! second run
      export function defaults(env: Env, n = env.n) { return leaf(env) + n; } //! computed from
      export async function waits(env: Env) { return leaf(env); }
      export const alone = (env: Env) => env.n;`,
    );
  });
});

describe("state-passing", () => {
  test("threaded variables go, and an earlier state can still be used again", async () => {
    const { text } = await rewritten(
      "state-passing",
      `
      type Tree = { label: string } | { left: Tree; right: Tree };
      const fresh = (counter: number): [number, number] => [counter, counter + 1];
      function relabel(tree: Tree, counter: number): [Tree, number] {
        if ("label" in tree) {
          const [id, next] = fresh(counter); // one for each leaf
          return [{ label: tree.label + id }, next];
        }
        const [left, afterLeft] = relabel(tree.left, counter);
        const [right, afterRight] = relabel(tree.right, afterLeft);
        return [{ left, right }, afterRight];
      }
      function peek(counter: number): [number[], number] {
        const [a, later] = fresh(counter);
        const [b] = fresh(counter);
        return a > 5 ? [[a], counter] : [[a, b, later], later];
      }
      function many(length: number, counter: number): [number[], number] {
        const ids: number[] = [];
        let id = 0;
        while (ids.length < length) {
          [id, counter] = fresh(counter);
          ids.push(id);
        }
        return [ids, counter];
      }
      export function probe() {
        const [tree, next] = relabel({ left: { label: "a" }, right: { label: "b" } }, 0);
        const whole = peek(1);
        const parts = many(3, 5);
        return [tree, next, whole, peek(9)[1], parts[0], parts[1]];
      }`,
    );
    expect(text).toMatchSnapshot();
  });

  test("records, and functions that give only the next state", async () => {
    const { text } = await rewritten(
      "state-passing",
      `
      interface Cart { items: string[]; total: number }
      function add(cart: Cart, item: string): Cart {
        return { items: [...cart.items, item], total: cart.total + item.length };
      }
      const addTwo = (cart: Cart, a: string, b: string): Cart => add(add(cart, a), b);
      function addAll(cart: Cart, items: string[]): Cart {
        if (items.length === 0) return cart;
        let current = cart;
        for (const item of items) current = add(current, item);
        return current;
      }
      function pay(cart: Cart): { due: number; cart: Cart } {
        return { due: cart.total, cart: { items: [], total: 0 } };
      }
      function buy(item: string, cart: Cart): { due: number; cart: Cart } {
        const filled = add(cart, item);
        const paid = pay(filled);
        return { due: paid.due + filled.items.length, cart: paid.cart };
      }
      function reduce(cart: Cart, action: "one" | "two" | "none"): Cart {
        switch (action) {
          case "two": {
            const once = add(cart, "a");
            return once.total > 5 ? once : add(once, "b");
          }
          case "one":
            return add(cart, "a");
          default:
            return cart;
        }
      }
      function retries(cart: Cart, items: string[]): Cart {
        for (const item of items) {
          cart = add(cart, item);
          try {
            cart = add(cart, "again");
          } catch {}
        }
        return cart;
      }
      const empty: Cart = { items: [], total: 0 };
      export function probe() {
        const { due, cart: after } = buy("tea", addTwo(empty, "a", "b"));
        const reduced = [reduce(empty, "one"), reduce(empty, "two"), reduce(empty, "none"), retries(empty, ["a", "b"])];
        return [due, after, reduced, addAll(empty, ["x", "yz"]), addAll(empty, []), ["p", "q"].reduce(add, empty)];
      }`,
    );
    expect(text).toMatchSnapshot();
  });

  test("is declined where the order could show, and silent on plain functions", () => {
    expectDeclines(
      "state-passing",
      `
      export function pops(stack: number[]): [number | undefined, number[]] { return [stack.pop(), stack.slice()]; } //! one may affect
      export function tries(seed: number): [number, number] { try { return [1, seed + 1]; } catch { return [0, seed]; } } //! try
      function roll(seed: number): [number, number] { return [seed % 6, seed + 1]; } //! as a whole
      export const rolls = (on: boolean) => on && roll(1);
      export const shout = (text: string): string => text + "!";
      export const later = (date: Date): Date => new Date(date.getTime() + 1);
      export const split = (key: string) => ({ head: key.slice(0, 1), tail: key.slice(1) });
      export const divide = (a: number, b: number): [number, number] => [a / b, a % b];`,
    );
  });
});

describe("value-with-log", () => {
  test("the log stays exactly as it was, in whatever order it was put together", async () => {
    const { text } = await rewritten(
      "value-with-log",
      `
      interface Logged { result: number; messages: string[] }
      const double = (n: number): Logged => ({ result: n * 2, messages: [\`doubled \${n}\`] });
      function inOrder(n: number): Logged {
        const first = double(n);
        const { result, messages } = double(first.result);
        return { result, messages: first.messages.concat(messages, "done") };
      }
      function reversed(n: number): Logged {
        const a = double(n);
        const b = double(n + 1);
        return { result: a.result + b.result, messages: ["start", ...b.messages, ...a.messages] };
      }
      function collects(all: number[]): { value: number; log: string[] } {
        // one log for all
        const log = ["start"];
        let value = 0;
        for (const n of all) {
          if (n < 0) return { value, log: [...log, "stopped"] };
          const { result, messages } = double(n);
          log.push(...messages, "next");
          value += result;
        }
        return { value, log };
      }
      function drops(n: number): [number, string[]] {
        const { result, messages } = double(n);
        if (result > 4) return [0, []];
        return [result, messages];
      }
      const either = (n: number): Logged => (n > 0 ? double(n) : { result: 0, messages: [] });
      export function probe() {
        const a = inOrder(1);
        const b = reversed(1);
        const [value, log] = drops(1);
        return [a, b, collects([1, 2]), collects([1, -1, 2]), value, log, drops(3)[1], either(1).messages, either(0).result];
      }`,
    );
    expect(text).toMatchSnapshot();
  });

  test("is declined where the value adds to the log, and silent on other pairs", () => {
    expectDeclines(
      "value-with-log",
      `
      export function adds(lines: string[]): [number, string[]] { return [lines.push("x"), lines]; } //! one may affect
      export const page = (items: string[]) => ({ total: items.length, items });
      export const sizes = (n: number): [number, number[]] => [n, [n]];`,
    );
  });
});
