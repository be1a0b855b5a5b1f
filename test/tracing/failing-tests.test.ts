// A test file's trace says why each test failed. One run serves most of these.
import { beforeEach, expect, test } from "vitest";
import { installRuntime } from "../support/project.ts";
import { opened, vitestProject } from "../support/tracing.ts";

const SHOP = `
  export const fee = (city: string) => city.length * 100;
  const withFees = (order: any) => ({ ...order, fees: { shipping: fee(order.city) } });
  const withNote = (order: any) => ({ ...order, note: "thanks", isGift: isEmpty(order.city) });
  export const finish = (order: any) => withNote(withFees(order));
  function isEmpty(text: string) { return text === ""; }
  export class Till {
    async load(text: string) {
      await new Promise((done) => setTimeout(done, text.length));
      return this.parse(text);
    }
    parse(text: string) {
      const trimmed = text.trim();
      const parsed = JSON.parse(trimmed);
      return parsed;
    }
  }
  export const pay = (sum: number) => async (dispatch: (n: number) => number) => {
    try { await Promise.reject(sum); } catch { return dispatch(fee("x") + sum); }
  };
  const decode = (text: string) => [...text].reverse().join("");
  export function signIn(text: string) { const password = decode(text); return password.length; }
  export const login = (user: string, apiKey: string) => user + ":" + apiKey;
  export function isOpen(hour: number) { if (isEmpty("x")) return true; return false; }
  export const start = (step: number) => ({ count: step - 1 });
  export const countOf = (counter: { count: number }) => counter.count;`;

const TESTS = `
  import { beforeEach, describe, expect, test, vi } from "vitest";
  import { countOf, fee, finish, isOpen, login, pay, signIn, start, Till } from "./shop";
  const mocked = vi.hoisted(() => ({ rate: () => 1 }));
  vi.mock("./rates", () => mocked);
  fee("at the top");
  test("passes", async () => expect(await pay(77)((n) => n)).toBe(177));
  describe("orders", () => {
    beforeEach(() => void fee("in a hook"));
    test("field", () => expect(finish({ city: "oslo" })).toMatchObject({ fees: { shipping: 4 }, note: expect.any(String) }));
  });
  test("flag", () => expect(finish({ city: "oslo" }).isGift).toBe(true));
  test("untouched", () => expect(finish({ city: "oslo" })).toMatchObject({ city: "OSLO" }));
  test("literal", () => expect(isOpen(9)).toBe(true));
  test("throws", async () => { await new Till().load("{"); });
  test("awaited", () => expect(new Till().load("[4, 5]")).resolves.toEqual([4, 6]));
  test("unexplained", () => { expect(() => new Till().parse("{")).toThrow(); expect(2 + 2).toBe(5); });
  test("predicate", () => { const order = finish({ city: "oslo" }); expect(Array.isArray(order)).toBe(true); });
  test("selector", () => expect(countOf(start(2))).toBe(2));
  test("often", () => { for (let n = 0; n < 250; n++) fee("n" + n); });
  test("secrets", () => { signIn("owt-retnuh"); expect(login("ann", ["sk", "live", "1".repeat(60)].join("-"))).toBe(""); });
  test("spies", () => {
    const spies = [vi.spyOn(JSON, "stringify"), vi.spyOn(Object, "keys"), vi.spyOn(Math, "round"), vi.spyOn(Array, "isArray")];
    finish({ city: "spied" });
    const counts = spies.map((spy) => spy.mock.calls.length);
    vi.restoreAllMocks();
    expect(counts).toEqual([0, 0, 0, 0]);
  });
  test.concurrent("slow", async () => { await new Till().load("111111111111111"); fee("slow"); });
  test.concurrent("quick", async () => { await new Till().load("2"); fee("quick"); });`;

const FILES = { "shop.ts": SHOP, "shop.test.ts": TESTS, "rates.ts": "export {};" };
let printed: string, all: string, file: string;
let panel: Awaited<ReturnType<typeof opened>>;

beforeEach(async () => {
  if (panel) return;
  const { cli, read } = vitestProject(FILES);
  printed = cli("trace", "shop.test.ts", "--out", "a.fptrace").stdout;
  all = cli("trace", "a.fptrace", "--all").stdout;
  panel = await opened((file = read("a.fptrace")));
}, 60_000);

const blockOf = (name: string, text = printed) =>
  text
    .split("\n\n")
    .find((block) => new RegExp(`^Test \\w+: ${name}\\n`).test(`${block}\n`))
    ?.replace(/ +/g, " ") ?? "";

test("only failed tests are printed, unless all are asked for", () => {
  expect(printed).toContain("10 of 15 tests failed. --all prints those that passed too.");
  expect(printed).not.toMatch(/Test passed|at the top|"in a hook"\) →/);
  expect(all).toMatch(/Test failed[^]*"in a hook"\) →[^]*Test passed: spies[^]*Setup\n.*at the top/);
});

test("a failed test has its calls, its assertion, and the step that gave the wrong field", () => {
  expect(blockOf("orders > field")).toMatchSnapshot();
});

test.for([
  ["flag", "isGift: false (expected true) came from shop.ts:5"],
  ["untouched", 'city: "oslo" (expected "OSLO") passed unchanged through finish at shop.ts:4\n No step explains'],
  ["literal", "false (expected true) came from shop.ts:23"],
  ["predicate", "false (expected true) came from shop.ts:3"],
  ["selector", "1 (expected 2) came from shop.ts:24"],
  ["throws", "Failure began at shop.ts:13"],
  ["awaited", "[1]: 5 (expected 6) came from shop.ts:14"],
  ["unexplained", "actual 4\n No step explains this failure."],
])("%s: %s", ([name, line]) => expect(blockOf(name)).toContain(line));

test("async calls, thunks and concurrent tests keep their own steps", () => {
  const rows = panel.outline({ search: "shop.ts", isFiltered: true }).join("\n");
  expect(rows).toContain('passes\n  pay (sum: 77, dispatch: function) → 177\n    fee (city: "x") → 100');
  expect(rows).toContain(
    'quick\n  Till.load (text: "2") → 2\n    Till.parse (text: "2") → 2\n  fee (city: "quick") → 500',
  );
  expect(blockOf("slow", all)).toMatch(/Till.parse .*1111[^]*city: "slow"/);
});

test("calls past the limit are counted", () => {
  expect(blockOf("often", all)).toMatch(/100 fee .*"n99".*\n 101 fee ×150 .*maxCalls\)$/);
});

test("arguments, variables and assertion messages are masked", () => {
  expect(blockOf("secrets")).toContain('(user: "ann", apiKey: (masked)) → "ann:(masked)"');
  expect(file).not.toMatch(/hunter-two|sk-live-1/);
});

test("the panel opens at the first assertion, and leads from any value to its step", () => {
  const tops = panel.rows().filter(({ depth }) => depth === 0);
  expect(tops.map(({ verdict, isOpen }) => `${verdict} ${isOpen}`)).toEqual([
    ...Array(10).fill("failed true"),
    ...Array(5).fill("passed false"),
    "undefined false",
  ]);
  const { failure, moves } = panel.details(panel.ask("summary").first);
  expect(failure.differences).toMatchObject([{ text: "fees.shipping: 400 (expected 4)" }]);
  expect(panel.details(moves.origin).view).toMatchObject({ name: "fee", place: "shop.ts:1" });

  const { row } = panel.rows().find(({ name }) => name === "withNote");
  const fees = panel.details(row).value.part.entries.find(({ key }) => key === "fees");
  expect(panel.ask("origin", { row, sought: { id: fees.id } }).text).toBe("came from shop.ts:2");
});

test("--no-calls leaves the tests and their assertions", () => {
  const { stdout } = vitestProject(FILES).cli("trace", "shop.test.ts", "--no-calls", "--test", "literal");
  expect(blockOf("literal", stdout)).toMatch(/^Test failed: literal\n assertion shop.test.ts:13 /);
});

test("a function that only builds a State program has one row, where the program runs", () => {
  const { cli, folder } = vitestProject({
    "bank.ts": `
      import { State } from "@fp-lantern/runtime";
      export const deposit = (sum: number) => State.modify((old: { total: number }) => ({ total: old.total + sum * 2 }));`,
    "bank.test.ts": `
      import { expect, test } from "vitest";
      import { deposit } from "./bank";
      test("adds", () => expect(deposit(21).run({ total: 0 }).state).toEqual({ total: 21 }));`,
  });
  installRuntime(folder);
  const block = blockOf("adds", cli("trace", "bank.test.ts").stdout);
  expect(block.match(/deposit/g)).toHaveLength(1);
  expect(block).toContain("total: 42 (expected 21) came from bank.ts:2");
});

test("a step that builds the expected value is no origin of the actual one", () => {
  const { cli } = vitestProject({
    "src/tags.ts": `
      const own = (text: string) => ({ key: text.toUpperCase() });
      export const both = (one: string, other: string) => [own(other), own(one)];
      export const tag = (text: string) => ({ key: text.toUpperCase() });`,
    "src/tags.test.ts": `
      import { expect, test } from "vitest";
      import { both, tag } from "./tags";
      test("order", () => {
        const tags = both("a", "b");
        expect(tags).toEqual([tag("a"), tag("b")]);
      });`,
  });
  expect(cli("trace", "src/tags.test.ts").stdout).toContain('[0].key: "B" (expected "A") came from src/tags.ts:2');
});
