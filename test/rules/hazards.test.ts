// Code whose types say less than it does. Each fix must keep its behaviour, or decline.
import { describe, expect, test } from "vitest";
import { ALIASING, ALIASING_HELPERS } from "../support/aliasing.ts";
import { expectDeclines } from "../support/cases.ts";
import { declined, rewritten } from "../support/fixing.ts";
import { errorsOf, LIBRARIES } from "../support/targets.ts";

const TARGETS = ["bundled", ...LIBRARIES] as const;
const OUTCOME = "const outcome = (f: () => unknown) => { try { return f(); } catch (e) { return String(e); } };";

describe("Option.some", () => {
  const lifted = (cases: string[]) =>
    rewritten(
      "nullable-function",
      `const rows: string[] = [];
      const table: Record<string, string> = {};
      class Row { field = rows[0]; get getter() { return rows[0]; } call?: () => string = () => rows[0]; }
      const passed = (): string => rows[0];
      ${cases.map((body, n) => `function f${n}(on: boolean, given: string): string | undefined { if (!on) return undefined; ${body} }`).join("\n      ")}
      export const probe = () => [${cases.map((_, n) => `f${n}(true, rows[0]) ?? "absent"`).join(", ")}];`,
    );

  test("is not given what only a type calls present", async () => {
    const { text, exports } = await lifted([
      "const { key } = table; return key;",
      "const [first] = rows; return first;",
      "return new Row().field;",
      "return new Row().getter;",
      "return new Row().call?.();",
      "return passed();",
      "return given;",
      "return rows.reduce((_, row) => row, given);",
    ]);
    expect(text).not.toContain("Option.some");
    expect(new Set(exports.probe())).toEqual(new Set(["absent"]));
  });

  test("is given what the code shows to be present", async () => {
    const bodies = [
      "return `${given}`;",
      'return given ?? "";',
      "return rows.join();",
      "if (!given) return undefined; return given;",
    ];
    expect((await lifted(bodies)).text.match(/Option\.some/g)).toHaveLength(bodies.length);
  });
});

test.for([
  ["recursion", "for (const next of node.next) check(next, depth + 1);"],
  ["recursion by way of another function", "node.next.forEach((next) => descend(next, depth));"],
  [
    "a while loop",
    "let at = node;\n while (at.next.length > 0) at = at.next[0];\n if (!at.name) throw new Error('no last name');",
  ],
  ["a loop up to a given number", "for (let n = 0; n < depth; n++) void node.name.at(n);"],
])("after a failure, a validator does not go on into %s", async ([, rest]) => {
  const { exports } = await rewritten(
    "fail-fast-validation",
    `type Node = { name: string; next: Node[] };
    const descend = (node: Node, depth: number): void => { check(node, depth + 1); };
    export function check(node: Node, depth: number): void {
      if (depth > 3) throw new Error("too deep");
      if (!node.name) throw new Error("no name");
      ${rest}
    }
    ${OUTCOME}
    export const ring: Node = { name: "", next: [] };
    ring.next.push(ring, ring);
    export const probe = () => outcome(() => check(ring, Infinity));`,
  );
  const errors = errorsOf((exports.checkNel ?? exports.check)(exports.ring, Infinity));
  expect(errors.map(({ message }) => message)).toEqual(["too deep", "no name"]);
});

test("uncurrying does not evaluate an argument again, or later", () => {
  expectDeclines(
    "uncurry-function",
    `const into = (seen: string[]) => (word: string) => seen.push(word); //! compute them again
    export const counts = ["a", "b"].map(into([]));
    const by = ({ key }: { key: string }) => (row: Record<string, number>) => row[key]; //! would then do so later
    export const reader = (order: { key: string }) => by(order);`,
  );
});

test("memoizing does not trust readonly", () => {
  expectDeclines(
    "memoize-function",
    `export function sum(all: readonly number[]): number { return all.reduce((a, b) => a + b, 0); } //! even if it is readonly
    export function area(box: { readonly side: number }): number { return [box.side].map((n) => n * n)[0]; } //! even if it is readonly`,
  );
});

test("a guard with ?. still stops what is missing", async () => {
  const { exports } = await rewritten(
    "non-empty-parameter",
    `function head(rows: string[]) { if (!rows?.length) return "none"; return rows[0]; }
    export const probe = () => [head(JSON.parse("{}").rows), head([]), head(["a"])];`,
  );
  expect(exports.probe()).toEqual(["none", "none", "a"]);
});

test("a function that calls a hook gets no companion", () => {
  const source = `declare function useState(n: number): [number];
    export default function badge(on: boolean) { const [n] = useState(1); return on ? n : null; }`;
  expect(declined("nullable-function", source)).toContain("hook");
});

test.for(["// eslint-disable-next-line no-magic-numbers", "// biome-ignore lint/style: agreed", "// @ts-ignore"])(
  "%s stays above its code",
  async (comment) => {
    const { text } = await rewritten(
      "nested-copy",
      `const set = (s: { a: { n: number; m: number } }) => ({
        ...s,
        a: {
          ...s.a,
          ${comment}
          n: 42,
          m: 1,
        },
      });
      export const probe = () => set({ a: { n: 1, m: 2 } });`,
    );
    expect(text.split("\n").at(text.split("\n").findIndex((line) => line.includes(comment)) + 1)).toContain("n: 42");
  },
);

describe.for(TARGETS)("for %s", (target) => {
  test("a lens copies JSON that does not match its type, and keys from outside, as a spread does", async () => {
    const { exports } = await rewritten(
      "nested-copy",
      `type S = { user: { name: string; age: number }; flags: Record<string, { on: boolean }> };
      const named = (s: S): S => ({ ...s, user: { ...s.user, name: "n" } });
      const flagged = (s: S, key: string): S => ({ ...s, flags: { ...s.flags, [key]: { on: true } } });
      ${OUTCOME}
      const inputs = ['{}', '{"user":null}', '{"user":[],"flags":[]}', '{"user":{"name":"n"},"flags":{}}'].map((json): S => JSON.parse(json));
      export const probe = () => inputs.map((s) => [
        outcome(() => [named(s), named(s).user === s.user]),
        ["__proto__", "constructor", "a"].map((key) => outcome(() => [Object.keys(flagged(s, key).flags), "on" in flagged(s, key).flags])),
      ]);`,
      target,
    );
    expect(exports.probe()[0][0]).toEqual([{ user: { name: "n" } }, false]);
  });

  test("a validator gives its first error on JSON that does not match its type", async () => {
    const { exports } = await rewritten(
      "fail-fast-validation",
      `function check(user: { name: string; tags: string[] }): void {
        if (typeof user.name !== "string") throw new Error("no name");
        if (user.tags.length > 1) throw new Error("many tags");
        if (user.name.trim() === "") throw new Error("blank");
      }
      ${OUTCOME}
      export const probe = () => ["{}", '{"name":""}', '{"name":"","tags":[]}'].map((json) => outcome(() => { check(JSON.parse(json)); }));`,
      target,
    );
    expect(exports.probe()).toEqual(["Error: no name", expect.stringContaining("TypeError"), "Error: blank"]);
  });
});

test("a check that reaches shared state through an alias does not run on rejected input", async () => {
  const names = Object.keys(ALIASING);
  const validators = names.map(
    (name) => `function check_${name}(text: string, age: number): void {
      if (text === "") throw new Error("no name");
      if (age < 18) throw new Error("too young");
      if (${name}(text)) throw new Error("refused");
    }`,
  );
  const { exports } = await rewritten(
    "fail-fast-validation",
    [
      "const effects: unknown[] = [];",
      "const note = (value: unknown): unknown => effects.push(value);",
      OUTCOME,
      ALIASING_HELPERS,
      ...validators,
      `export const probe = () => ({ ${names.map((name) => `${name}: (outcome(() => check_${name}("a", 10)), effects.splice(0).length)`).join(", ")} });`,
    ].join("\n"),
  );
  expect(exports.probe()).toEqual(Object.fromEntries(names.map((name) => [name, 0])));
});

test.for([
  ["falls off its end", 'switch (kind as "count") { case "count": return 0; }'],
  ["looks up an index", "return [0][kind.length];"],
  ["assigns a lookup later", "let found = 0; found = [0][kind.length]; return found;"],
])("a caller still gets undefined, and not null, from a function that %s", async ([, body]) => {
  const { exports } = await rewritten(
    "nullable-function",
    `const blank = (kind: string): number | null => { if (kind === "") return null; ${body} };
    const filler = (kind: string): number | null => blank(kind);
    export const probe = () => JSON.stringify({ field: filler("file") });`,
  );
  expect(exports.probe()).toBe("{}");
});

test("a table that is declared as an abstract class is plain data", async () => {
  const { text } = await rewritten(
    "nested-copy",
    `declare abstract class Table<T> { [id: string]: T | undefined }
    const put = (s: { rows: Table<number> }, id: string): typeof s => ({ ...s, rows: { ...s.rows, [id]: 1 } });
    export const probe = () => put({ rows: {} }, "a");`,
  );
  expect(text).toContain("Lens.focus(s)");
});

test("what a class component renders gets no Option and no companion", () => {
  const reasons = declined(
    "nullable-function",
    `declare class Component { open: boolean }
    declare function createElement(tag: string): { type: string; props: object; key: string | null };
    export class Label extends Component { render() { return this.open ? "open" : null; } }
    export const row = (open: boolean) => (open ? createElement("div") : null);`,
  );
  expect(reasons).toMatch(
    /`render` cannot be added: only the framework calls it[^]*`row` returns an element to render/,
  );
});
