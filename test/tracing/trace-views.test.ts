import fs from "node:fs";
import { expect, test } from "vitest";
import { locateSource } from "../../client/src/trace/locate.ts";
import { Reader, State } from "../../runtime/src/index.ts";
import { linesText } from "../../server/src/tracing/format.ts";
import { DEFAULT_LIMITS, DEFAULT_SECRET_KEYS } from "../../server/src/tracing/settings.ts";
import { lastSeenAt } from "../../server/src/tracing/views/inline.ts";
import { project, root } from "../support/project.ts";
import { EVERYTHING, opened, recorded } from "../support/tracing.ts";

const bank = () => opened(fs.readFileSync(`${root}/test/fixtures/version-1-tree.fptrace`));
const putting = (first: unknown, ...states: unknown[]) =>
  recorded(() =>
    State.gen(function* () {
      for (const state of states) yield* State.put(state);
    }).run(first),
  );

test.for([
  [[1, 2, 3, 4], [1, 9, 2, 3, 4], "+[1]: 9"],
  [[1, 2, 3, 4], [2, 3, 4, 5], "−[0]: 1, +[3]: 5"],
  [[0, 0, 0], [0, 1, 0], "[1]: 0 → 1"],
  [[1, 2, 3], [1, 3], "−[1]: 2"],
  [{ a: 1, b: 2, c: 3 }, { c: 3, d: 4, a: 1 }, "+d: 4, −b: 2"],
  [{ "a b": [{ c: 1 }] }, { "a b": [{ c: "1" }] }, '["a b"][0].c: 1 → "1"'],
  [new Map([["k", 1]]), new Map([["k", 2]]), '["k"]: 1 → 2'],
  [{ a: [] }, { a: {} }, "a: [] → {}"],
  [{ a: NaN }, { a: NaN }, "no change"],
])("from %j to %j is %s", async ([before, after, text]) => {
  expect((await putting(before, after)).rows()[1].text).toBe(text);
});

test("a change to a wide value reads as it would in a narrow one", async () => {
  const list = Array.from({ length: 40 }, (_, n) => n);
  const { k2: moved, ...rest } = Object.fromEntries(list.map((n) => [`k${n}`, n]));
  const { outline } = await putting(
    list,
    list.toSpliced(30, 1).with(20, -1).toSpliced(10, 0, -2),
    { k2: moved, ...rest },
    { ...rest, k2: -1 },
    { ...rest, k2: -1, k9: -9 },
  );
  expect([1, 3, 4].map((row) => outline()[row].trim())).toEqual([
    "put +[10]: -2, [21]: 20 → -1, −[30]: 30",
    "put k2: 2 → -1",
    "put k9: 9 → -9",
  ]);
});

test("of a long list, the change is sent and the rest is fetched on demand", async () => {
  const list = Array.from({ length: 1000 }, (_, n) => n);
  const { details, ask } = await putting(list, list.with(700, -1));
  const { id, against, entries } = details(1).state;
  expect(entries).toMatchObject([
    { from: 0, to: 700 },
    { key: "700", was: "700", text: "-1" },
    { from: 701, to: 1000 },
  ]);
  const more = ask("entries", { id, against, from: 701, to: 1000 });
  expect([more.length, more[0].text, more.at(-1)]).toEqual([51, "701", { from: 751, to: 1000, changes: 0 }]);
});

test("a pin's history skips the steps that left it alone, and its plot keeps a spike", async () => {
  const states = Array.from({ length: 2400 }, (_, n) => ({ n, box: n < 5 ? {} : { level: n === 1234 ? 99 : 1 } }));
  const { details, ask } = await putting({ n: -1, box: {} }, ...states);
  const pins = [["box", "level"], ["box"]];
  expect(details(1000, pins).pins[0]).toMatchObject({
    name: "box.level",
    text: "1",
    changes: 3,
    previous: 6,
    next: 1235,
  });
  expect(details(6, pins).pins[0].history.map(({ text }) => text)).toEqual(["(absent)", "1", "99", "1"]);
  const { plots, lanes } = ask("timeline", { run: 0, pins });
  expect([plots[0][0], plots[0][124], plots[0][125], plots[1], lanes.state.length]).toEqual([
    null,
    [1, 99, 1],
    [1, 1, 1],
    null,
    240,
  ]);
});

test("nested locals are listed innermost first, and end where they should", async () => {
  const inner = Reader.ask().local((n: number) => n + 1);
  const { details, outline } = await recorded(() =>
    Reader.all([Reader.all([inner, Reader.ask()]).local((n: number) => n * 10), Reader.ask()]).run(1),
  );
  expect(outline().slice(1, -1)).toEqual(["  local 10", "    local 11", "      ask 11", "    ask 10", "  ask 1"]);
  const scopes = [3, 4, 5].map((row) => details(row).environments.map(({ part }) => part.text));
  expect(scopes).toEqual([["11", "10", "1"], ["10", "1"], ["1"]]);
});

test("two locals in a row with one environment each have it", async () => {
  const scoped = Reader.ask().local(() => "inner");
  const { rows, details } = await recorded(() => Reader.all([scoped, scoped]).run("outer"));
  expect(rows().map(({ row }) => details(row).environments[0].part.text)).toEqual(
    ["outer", "inner", "inner", "inner", "inner", "outer"].map((text) => `"${text}"`),
  );
});

test("a search finds names, places, values and what a step changed, but not all that the state holds", async () => {
  const { rows } = await bank();
  const found = (search: string, only = "all") =>
    rows({ search, only }).flatMap(({ isMatch, name, number }) => (isMatch ? [number ?? name] : []));
  expect(found("WITHDRAW(5")).toEqual(["withdraw(500)"]);
  expect(found("bank.ts:2", "all")).toEqual([]);
  expect(found("bank.ts:24")).toEqual([7, 15]);
  expect(found("-67")).toEqual([11]);
  expect(found("history[1]")).toEqual([3]);
  expect(found("not enough", "failures")).toEqual([9]);
});

test("the timeline tells reading from changing, and the log marks a call's entries", async () => {
  const { ask, details, rows } = await bank();
  const { lanes, failures } = ask("timeline", { run: 0, pins: [] });
  expect([lanes.reader, lanes.state, lanes.writer, failures].map((lane) => lane.join(""))).toEqual([
    "000100000001000210",
    "212002010120020000",
    "000000200000002000",
    "000000002000000000",
  ]);
  const { row } = rows().find(({ name }) => name === "withdraw(67)");
  expect(details(row).log).toMatchObject({ length: 2, marked: 1 });
});

test("the values last seen at a line", async () => {
  const { trace } = await bank();
  expect(lastSeenAt(trace, "/shop/src/bank.ts", 24)).toMatchObject({ name: "tell", text: '"withdrew 67"', count: 2 });
  expect([lastSeenAt(trace, "/shop/src/bank.ts", 3), lastSeenAt(trace, "/other.ts", 24)]).toEqual([
    undefined,
    undefined,
  ]);
});

test("calls a hundred thousand deep need no stack, and answers stay small", async () => {
  const head = linesText({ format: "fptrace", version: 1, entry: "" }, { type: "run", kind: "State" });
  const { details, ask } = await opened(head + linesText({ type: "enter", run: 0, name: "down" }).repeat(100_000));
  const answers = [
    details(100_000),
    ask("rows", { listing: EVERYTHING, from: 99_990, count: 10 }),
    ask("inline", { row: 100_000 }),
  ];
  expect([answers[0].view.depth, JSON.stringify(answers).length < 5000]).toEqual([100_000, true]);
});

test("a saved trace leads only to source code in the opened folders", () => {
  const { at } = project({ "shop/src/a.ts": "", "shop/.env": "", "outside.ts": "" });
  const locate = (named: string, isOwn = false) => locateSource(named, [at("shop")], isOwn);
  expect([at("shop/src/a.ts"), "/ci/build/src/a.ts", "C:\\shop\\src\\a.ts"].map((named) => locate(named))).toEqual(
    Array(3).fill(at("shop/src/a.ts")),
  );
  const refused = [
    at("outside.ts"),
    "../outside.ts",
    `${at("shop")}/../outside.ts`,
    at("shop/.env"),
    "command:workbench.action.quit",
  ];
  expect(refused.filter((named) => locate(named))).toEqual([]);
  expect(locate(at("outside.ts"), true)).toBe(at("outside.ts"));
});

test("the editor's settings and the manual state the defaults that the recorder has", () => {
  const { properties } = JSON.parse(fs.readFileSync(`${root}/package.json`, "utf8")).contributes.configuration;
  const manual = fs.readFileSync(`${root}/docs/tracing.md`, "utf8");
  for (const [name, value] of Object.entries({ ...DEFAULT_LIMITS, secretKeys: DEFAULT_SECRET_KEYS }))
    expect(properties[`fpLantern.trace.${name}`].default).toEqual(value);
  for (const [name, value] of Object.entries(DEFAULT_LIMITS))
    expect(manual).toMatch(new RegExp(`\`${name}\` +\\| +${value.toLocaleString("en-US")} `));
  for (const key of DEFAULT_SECRET_KEYS) expect(manual).toContain(`\`${key}\``);
});
