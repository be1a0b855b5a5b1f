import * as fc from "fast-check";
import { expect, test } from "vitest";
import { Reader, State, Writer } from "../../runtime/src/index.ts";
import { Secrets } from "../../server/src/tracing/secrets.ts";
import { DEFAULT_SECRET_KEYS } from "../../server/src/tracing/settings.ts";
import { recorded } from "../support/tracing.ts";

const telling = (...values: unknown[]) =>
  Writer.gen(function* () {
    for (const value of values) yield* Writer.tell(value);
  }).run();

const updating = (first: unknown, count: number, update: (state: any, n: number) => unknown) =>
  State.gen(function* () {
    for (let n = 0; n < count; n++) yield* State.modify((state) => update(state, n));
  }).run(first);

const stepsOf = ({ rows }) => rows().flatMap(({ kind, text }) => (kind === "step" ? [text] : []));

test("each kind of value is shown as what it is, and none of its code runs", async () => {
  const ran = [];
  const trap = () => void ran.push("ran");
  const withGetter = (target: object, key: PropertyKey) =>
    Object.defineProperty(target, key, { get: trap, enumerable: true });
  class Box {
    size = 1n;
  }
  withGetter(Box.prototype, "lid");
  withGetter(Box.prototype, Symbol.toStringTag);
  class Bag extends Map {
    override entries = trap as any;
  }
  const loop: any = withGetter({}, "trap");
  loop.self = loop;
  const proxy = new Proxy({}, new Proxy({}, { get: trap }));
  const detached = new ArrayBuffer(1);
  structuredClone(detached, { transfer: [detached] });
  const cases = [
    [loop, "{ trap: (getter), self: (circular) }"],
    [new Box(), "Box { size: 1n }"],
    [Object.assign(new Box(), { constructor: Box }), "Box { size: 1n, … }"],
    [
      new Map<unknown, unknown>([
        ["1", new Set([NaN])],
        [1, undefined],
        [{ k: 1 }, null],
      ]),
      'Map { "1" => Set [NaN], 1 => undefined, entry 2 => { key: { k: 1 }, value: null } }',
    ],
    [new Bag([[1, 2]]), "Bag { 1 => 2 }"],
    [[new Date(0), new Date(NaN)], "[Date 1970-01-01T00:00:00.000Z, Invalid Date]"],
    [
      [withGetter(new Float32Array([0.5]), "length"), new ArrayBuffer(1), detached],
      "[Float32Array [0.5], ArrayBuffer [0], (unreadable)]",
    ],
    [new RangeError("r", { cause: 1 }), 'RangeError { message: "r", cause: 1 }'],
    [[proxy, Object.create(proxy), new Proxy(trap, new Proxy({}, { get: trap }))], "[Proxy, {}, function]"],
    [[Symbol("s"), -0, -Infinity, Math.abs, "undefined"], '[Symbol(s), -0, -Infinity, function abs, "undefined"]'],
    [withGetter(Object.assign([], { 1: true }), 2), "[(empty), true, (getter)]"],
    [
      [withGetter(/a/gu, "flags"), new URL("file:///a"), Promise.resolve(), new WeakMap()],
      "[/a/gu, URL file:///a, Promise, WeakMap]",
    ],
    [
      Object.assign(JSON.parse('{ "__proto__": 1 }'), { [Symbol("k")]: 2, toJSON: trap }),
      "{ __proto__: 1, toJSON: function trap, Symbol(k): 2 }",
    ],
    [State.get(), "State program"],
  ];
  expect(stepsOf(await recorded(() => telling(...cases.map(([value]) => value))))).toEqual(
    cases.map(([, shown]) => shown),
  );
  expect(ran).toEqual([]);
});

test("a state that is mutated in place shows as it was at each step", async () => {
  const { outline, details, trace } = await recorded(() =>
    State.gen(function* () {
      const state = yield* State.get<any>();
      yield* State.modify((same: any) => (same.list.push(1), same));
      state.list.push(2);
      yield* State.of(0);
      state.list.length = 0;
    }).run({ list: [] }),
  );
  expect(outline().slice(1)).toEqual([
    "  get { list: [] }",
    "  modify +list[0]: 1",
    "  of 0; state +list[1]: 2",
    "  result undefined; state −list[0]: 1, −list[1]: 2",
  ]);
  expect([details(2).remarks, details(3).remarks, trace.notices]).toEqual([
    [],
    [expect.stringContaining("mutated in place")],
    [],
  ]);
});

function decoded(values, id) {
  const value = values.get(id);
  if (!value.items) return value.kind === "string" ? value.text : JSON.parse(value.text);
  const items = value.items.map((item) => decoded(values, item));
  return value.keys ? Object.fromEntries(value.keys.map((key, index) => [key, items[index]])) : items;
}

test("after any edits, by copy or in place, every state and history reads back as it was", async () => {
  const leaf = fc.oneof(
    fc.nat(5),
    fc.constantFrom("a", "b", null, true),
    fc.record({ n: fc.nat(3) }),
    fc.array(fc.nat(2)),
  );
  const edit = fc.record({
    field: fc.constantFrom("list", "table"),
    how: fc.constantFrom("set", "insert", "remove", "rotate", "reverse", "nest", "share"),
    at: fc.nat(),
    value: leaf,
    inPlace: fc.boolean(),
  });
  const apply = (state, { field, how, at, value, inPlace }, n) => {
    const entries: any[] = Object.entries(state[field]);
    const index = at % (entries.length || 1);
    const fresh = structuredClone(value);
    if (how === "insert" || entries.length === 0) entries.splice(index, 0, [`new${n}`, fresh]);
    else if (how === "set") entries[index][1] = fresh;
    else if (how === "remove") entries.splice(index, 1 + (at % 3));
    else if (how === "rotate") entries.push(entries.shift());
    else if (how === "reverse") entries.reverse();
    else if (how === "share") entries[index][1] = entries[0][1];
    else entries[index][1] = { inner: entries[index][1] };
    const next = field === "list" ? entries.map(([, item]) => item) : Object.fromEntries(entries);
    if (!inPlace) return { ...state, [field]: next };
    if (field === "list") state.list.length = 0;
    else for (const key of Object.keys(state.table)) delete state.table[key];
    Object.assign(state[field], next);
    return state;
  };
  let patched = 0;
  await fc.assert(
    fc.asyncProperty(
      fc.array(leaf, { maxLength: 50, size: "max" }),
      fc.array(edit, { maxLength: 60, size: "max" }),
      async (items, edits) => {
        const first = structuredClone({
          list: items,
          table: Object.fromEntries(items.map((item, n) => [`key${n}`, item])),
        });
        const [start, expected] = [JSON.stringify(first), []];
        const { trace, text, details } = await recorded(() =>
          updating(first, edits.length, (state, n) => {
            const next = apply(state, edits[n], n);
            expected.push(JSON.stringify(next));
            return next;
          }),
        );
        patched += Number(text.includes('"edits"'));
        // Backwards, so that no version is found from the one just read.
        const states = edits.map((_, n) => JSON.stringify(decoded(trace.values, trace.rows.after[edits.length - n])));
        expect([states.toReversed(), trace.notices]).toEqual([expected, []]);
        for (const [field, key] of [
          ["list", "7"],
          ["table", "key7"],
        ]) {
          const seen = [start, ...expected].map((state) => JSON.stringify(JSON.parse(state)[field][key]));
          const changes = seen.filter((now, n) => n > 0 && now !== seen[n - 1]).length;
          expect(details(0, [[field, key]]).pins[0].changes).toBe(changes);
        }
      },
    ),
    { seed: 1, numRuns: 200 },
  );
  expect(patched).toBeGreaterThan(50);
});

const RECORDS = Array.from({ length: 2000 }, (_, id) => ({ id, name: `User ${id}` }));

test.for([
  ["one record of a list", RECORDS, (list, n) => list.with(n * 7, { ...list[n * 7], name: `Renamed ${n}` })],
  ["a queue", RECORDS, (list, n) => [...list.slice(1), { id: -n }]],
  ["the front of a list", RECORDS, (list, n) => [{ id: -n }, ...list]],
  [
    "one key of a wide object",
    Object.fromEntries(RECORDS.map((one) => [one.name, one])),
    (all, n) => ({ ...all, [`User ${n}`]: n }),
  ],
  ["one key of a Map", new Map(RECORDS.map((one) => [one.id, one])), (all, n) => new Map(all).set(n, n)],
  ["a typed array", new Int32Array(2000), (all, n) => all.with(n, n + 1)],
  ["a linked list", null, (next, n) => ({ n, next })],
] as const)("an update to %s stores only what changed", async ([, first, update]) => {
  const [before, after] = [
    await recorded(() => updating(first, 50, update)),
    await recorded(() => updating(first, 250, update)),
  ];
  expect((after.text.length - before.text.length) / 200).toBeLessThan(300);
});

test("a mutation beyond what is read again is announced, and found by the end", async () => {
  const mutate = (state, n) => (n === 0 && (state.big[90] = -1), state.small.n++, state);
  const first = () => ({ big: Array.from({ length: 100 }, (_, n) => n), small: { n: 0 } });
  const limited = await recorded(() => updating(first(), 2, mutate), { maxRereadParts: 50 });
  expect([limited.outline().slice(1), limited.trace.notices]).toEqual([
    ["  modify small.n: 0 → 1", "  modify small.n: 1 → 2", "  result undefined; state big[90]: 90 → -1"],
    [expect.stringContaining("maxRereadParts")],
  ]);
  expect(stepsOf(await recorded(() => updating(first(), 2, mutate)))[0]).toBe("big[90]: 90 → -1, small.n: 0 → 1");
});

test.for([
  [{ maxValueParts: 2 }, [1, 2, 3], "[1, 2, …]", "maxValueParts"],
  [{ maxTextLength: 3 }, "abcdef", '"abc"… (3 more characters)', "maxTextLength"],
  [{}, Array.from({ length: 5000 }).reduce((inner) => [inner], 0), expect.stringMatching(/^\[{9}/), "100 levels deep"],
] as const)("a value past the limit %j is cut, with a notice", async ([settings, value, shown, notice]) => {
  const trace = await recorded(() => telling(value), settings);
  expect([stepsOf(trace), trace.trace.notices]).toEqual([[shown], [expect.stringContaining(notice)]]);
});

test("recording stops at the limit on the file's size, and the result is kept", async () => {
  const { trace, text, details } = await recorded(() => updating(0, 50_000, (n) => n + 1), { maxFileMegabytes: 1 });
  expect([text.length < 1_001_000, trace.notices, details(0).state.text]).toEqual([
    true,
    [expect.stringContaining("1 MB")],
    "50000",
  ]);
});

test("objects that all refer to each other are each read once", async () => {
  const nodes = Array.from({ length: 40 }, () => ({ others: [] }));
  for (const node of nodes) node.others.push(...nodes);
  expect((await recorded(() => telling(nodes))).trace.values.held.length).toBeLessThan(200);
});

test("a secret is masked under its key, and wherever else its text is", async () => {
  const env = {
    url: "db://host/first-secret",
    DB_PASSWORD: "first-secret",
    headers: [["Authorization", "Bearer second-secret"]],
    jar: new Map([["x-api-key", "third-secret"]]),
    credentials: { user: { pass: "fourth-secret" } },
    tokens: ["kept"],
  };
  const later = ["second-secret", { "third-secret": 1 }, new Error("fourth-secret"), `${"x".repeat(95)}first-secret`];
  const { text } = await recorded(() => Reader.from(() => later).run(env), { maxTextLength: 100 });
  expect(text).not.toMatch(/first|second|third|fourth/);
  expect(text).toContain('"kept"');
  expect((await recorded(() => telling(env), { secretKeys: ["tok*"] })).text).toMatch(/^(?![^]*kept)[^]*first-secret/);
});

test.for([
  ['run({ password: "a \\" b", user: "ida" })', 'run({ password: "(masked)", user: "ida" })'],
  ["const apiKey: string = 'abc';", "const apiKey: string = '(masked)';"],
  ['{"access_token":"abc"}', '{"access_token":"(masked)"}'],
  ["/login?token=abc&page=2", "/login?token=(masked)&page=2"],
  ["postgres://ida:abc@db:5432/shop", "postgres://ida:(masked)@db:5432/shop"],
  ['password: "cut off', 'password: "(masked)"'],
  [
    '(token) => token === "+" ? { password: given } : tokens',
    '(token) => token === "+" ? { password: given } : tokens',
  ],
])("in text, %s is written as %s", ([text, masked]) => {
  expect(new Secrets(DEFAULT_SECRET_KEYS).masked(text)).toBe(masked);
});
