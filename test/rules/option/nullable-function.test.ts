import { describe, expect, test } from "vitest";
import { companioned, declined, rewritten, rewrittenTogether } from "../../support/fixing.ts";
import { tsconfig } from "../../support/project.ts";
import { LIBRARIES } from "../../support/targets.ts";

const COLOURS = `
  export function hexOf(name: string): string | undefined {
    return name === "red" ? "#f00" : undefined;
  }`;

const cases = Object.entries({
  "callers through an alias, a barrel, a namespace and destructuring": {
    "src/colours.ts": COLOURS,
    "src/barrel.ts": `export { hexOf as hex } from "./colours";`,
    "src/main.ts": `
          import { hex } from "./barrel";
          import * as colours from "./colours";
          const { hexOf: lookUp } = colours;
          export const probe = () => [hex("red"), colours.hexOf("x") ?? "none", colours["hexOf"]("x"), lookUp("red"), hex.call(null, "x")];`,
  },
  "callers outside the tsconfig, in TypeScript and in JavaScript": {
    "src/main.ts": `${COLOURS}\n  export const probe = () => [hexOf("red")];`,
    "src/barrel.ts": `export { hexOf as hex } from "./main";`,
    "test/colours.test.ts": `import { hex } from "../src/barrel";\nexport const red = hex("red");`,
    "scripts/list.mjs": `import { hexOf } from "../src/main.ts";\nexport const all = [hexOf("red")];`,
  },
  "idioms only where they are exact": `
        interface Row { id: number; note?: string }
        function rowAt(index: number): Row | null {
          if (index < 0) return null;
          return { id: index };
        }
        export async function probe() {
          let text: string | undefined = "x";
          const answers: unknown[] = [-1, 0].map((i) => [
            rowAt(i) ?? { id: 9 },
            rowAt(i)?.id ?? -1,
            rowAt(i)?.note ?? "no note",
            rowAt(i) === null,
            rowAt(i) === undefined,
            null != rowAt(i),
            !rowAt(i),
          !!rowAt(i),
            rowAt(i) ? "yes" : "no",
            rowAt(i) && "yes",
          ]);
          rowAt(1);
          return [answers, rowAt(-1) ?? (await Promise.resolve(text))];
        }`,
  "chains and choices": `
        interface User { name: string; boss?: User; tags: string[] }
        function findUser(id: number): User | undefined {
          return id > 0 ? { name: "Io", tags: ["a"] } : undefined;
        }
        function greet(id: number): string {
          const user = findUser(id);
          if (!user) return "nobody";
          return \`hello \${user.name}\`;
        }
        function card(id: number) {
          const user = findUser(id);
          const shown = user === undefined ? { name: "" } : { name: user.name.trim() };
          return shown;
        }
        function twice(id: number) {
          const user = findUser(id);
          return user ? user.name : String(user);
        }
        export const probe = () =>
          [0, 1].map((id) => [
            greet(id),
            card(id),
            twice(id),
            findUser(id)?.tags.join(),
            findUser(id)?.boss?.name ?? "none",
            findUser(id)?.tags[findUser(id) ? 0 : 1],
          ]);`,
  "a callback of the user's own function, and of Array.from": `
        function toInt(text: string): number | undefined {
          return /^\\d+$/.test(text) ? Number(text) : undefined;
        }
        const both = <R,>(pair: [string, string], parse: (text: string) => R) => [parse(pair[0]), pair.map(parse)];
        export const probe = () => [both(["1", "x"], toInt), Array.from(new Set(["2", ""]), toInt)];`,
  "a falsy payload": `
        const countOf = (text: string) => (text === "?" ? undefined : text.length);
        export const probe = () => [countOf("") ? 1 : 2, countOf("") ?? 5, countOf("") || 5, !countOf("")];`,
  "a fallback that needs its narrowing": `
        function sizeOf(text: string): number | undefined {
          if (text) return text.length;
        }
        function pick(options: { size?: number }): number {
          return options.size === undefined ? 0 : (sizeOf("") ?? options.size);
        }
        export const probe = () => [pick({ size: 3 })];`,
  "an index that lies about being present": `
        const names = ["a"];
        function nameAt(index: number): string | undefined {
          return names[index];
        }
        function nameOrNull(index: number): string | null {
          if (index < 0) return null;
          return names[index];
        }
        export const probe = () => [nameAt(4) ?? "none", nameOrNull(4), nameOrNull(4) ?? "none", nameOrNull(-1)];`,
  "recursion, a bare return and calls inside the arguments": `
        interface Tree { id: number; next?: Tree }
        function lastOf(tree: Tree | undefined): Tree | undefined {
          if (!tree) return;
          if (tree.next) return lastOf(tree.next);
          return tree;
        }
        export const probe = () => [lastOf(lastOf({ id: 1, next: { id: 2 } })), lastOf(lastOf(undefined) ?? undefined) ?? lastOf({ id: 3 })];`,
  "lifted functions that return one another, in either order": `
        function first(): number | null {
          return inner("a");
        }
        const table = new Map([["a", 1]]);
        function inner(key: string): number | null {
          return table.get(key) ?? null;
        }
        function outer(key: string): number | null {
          return inner(key.trim());
        }
        export const probe = () => [outer(" a"), outer("b"), first()];`,
  "async, awaited or not, without semicolons": `
        const stored = (key: string) => Promise.resolve(new Map([['a', 1]]).get(key))
        async function fetchCount(key: string): Promise<number | undefined> {
          if (key === '') return Promise.resolve(undefined)
          return stored(key)
        }
        export async function probe() {
          await fetchCount('a')
          const all = await Promise.all(['a', 'b'].map(fetchCount))
          return [all, await fetchCount('b') ?? 0, await fetchCount(''), await Promise.all([fetchCount('a')])]
        }`,
  "methods, a getter and an optional receiver": `
        class Deck {
          cards: string[] = [];
          get top(): string | undefined {
            return this.cards.at(-1);
          }
          #bottom = () => this.cards.at(0);
          both(): [string, string] | null {
            return this.top === undefined ? null : [this.top ?? "", this.#bottom() ?? ""];
          }
        }
        const look = (deck?: Deck) => [deck?.top, deck?.both(), deck?.both() ?? "empty"];
        export const probe = () => [look(), look(new Deck()), look(Object.assign(new Deck(), { cards: ["k"] }))];`,
  "a callback that sees the index": `
        function digit(text: string, radix?: number): number | undefined {
          const value = parseInt(text, radix);
          return Number.isNaN(value) ? undefined : value;
        }
        export const probe = () => ["1", "2", "11"].map(digit);`,
  "a taken name, an aliased type and a switch": `
        type Option = { label: string };
        type Maybe<T> = T | undefined;
        function optionFor(key: "a" | "b" | "c"): Maybe<Option> {
          switch (key) {
            case "a":
              return { label: "A" }; // the usual one
            case "b":
              break;
          }
        }
        export const probe = () => [optionFor("a"), optionFor("b"), optionFor("c")];`,
  "null or undefined, where no caller can tell": `
        function field(json: string): string | undefined {
          return JSON.parse(json).field;
        }
        export function probe() {
          const found = field('{"field":null}');
          return [found ? found.length : 0, field("{}") ?? "none"];
        }`,
  "a project without strictNullChecks": {
    "tsconfig.json": tsconfig({ strict: false }),
    "src/main.ts": `
          function half(n: number) {
            if (n % 2) return null;
            return n / 2;
          }
          export const probe = () => [half(1), half(0)];`,
  },
});

describe("rewrites", () => {
  test.for(cases)("%s", async ([, input]) => {
    expect((await rewritten("nullable-function", input)).text).toMatchSnapshot();
  });

  test.for(LIBRARIES)("all of them for %s", async (library) => {
    for (const { name, text, fallbacks } of await rewrittenTogether("nullable-function", cases, library))
      expect([text, ...fallbacks].join("\n")).toMatchSnapshot(name);
  });
});

describe("keeps the signature", () => {
  const METHOD = "get(): string | undefined { return [''].at(1); }";
  test.for([
    [
      "function f<T>(xs: T[]): T | undefined { return xs[0]; }\nexport const x = f([null]) === null;",
      "both `null` and `undefined`",
    ],
    [
      "function f(s: string): string | undefined { return JSON.parse(s); }\nexport const x = f('null');",
      "both `null` and `undefined`",
    ],
    ["export function loader(on: boolean) { return on ? 1 : null; }", "frameworks call"],
    ["export default function find(on: boolean) { return on ? 1 : null; }", "default export"],
    ["export const f: () => number | undefined = () => [1].at(1);", "annotation"],
    ["type F = (rows: any[]) => number | undefined;\nexport const f: F = (rows) => [1].at(rows.length);", "annotation"],
    ["export let f = () => [1].at(1);", "another function"],
    ["const f = () => [1].at(1);\nexport const table = { f };", "passed as a value"],
    [
      "const f = () => [1].at(1);\nconst seen = new Set<unknown>();\nconst keep = (g: unknown) => seen.add(g);\nexport const kept = keep(f);",
      "passed as a value",
    ],
    ["const f = () => [1].at(1);\nexport type R = ReturnType<typeof f>;", "derived from its signature"],
    [
      "export async function f(p: Promise<1 | undefined>) { try { return p; } catch { return undefined; } }",
      "inside `try`",
    ],
    [`export const o = { ${METHOD} };`, "object literal"],
    [`interface I { get(): unknown }\nexport class C implements I { ${METHOD} }`, "implements"],
    [
      `export class C { ${METHOD} }\nexport class D extends C { get(): undefined { return undefined; } }`,
      "same member",
    ],
    [`class C { ${METHOD} }\nexport const source: { get(): unknown } = new C();`, "used as another type"],
    [
      `class C { ${METHOD} }\nconst c: { get?(): unknown } = new C();\nexport const x = c.get?.();`,
      "used as another type",
    ],
    [`class C { ${METHOD} }\nexport const x = (new C() as any).get();`, "type `any`"],
    ["export class C { toJSON() { return [1].at(1); } }", "calls a member of this name"],
  ])("%s", ([source, reason]) => {
    expect(companioned("nullable-function", source)).toContain(reason);
  });

  test.for([
    [
      {
        "package.json": '{ "name": "p", "exports": "./dist/esm/index.js" }',
        "src/index.ts": 'export * from "./main";',
      },
      "entry point",
    ],
    [{ "src/App.vue": '<script>import { hexOf } from "./main"</script>' }, "cannot read"],
    [{ "src/other.ts": 'import { hexOf } from "~/main";\nhexOf("");' }, "does not resolve"],
    [{ "src/other.ts": 'import * as all from "./main";\nexport const tools = Object.values(all);' }, "used as a whole"],
    [{ "test/a.ts": 'import "../src/main";\nvi.mock("../src/main", () => ({ hexOf: () => "#000" }));' }, "mock"],
    [
      { "src/api.ts": '// @generated\nimport { hexOf } from "./main";\nexport const red = String(hexOf("red"));' },
      "generated file",
    ],
    [{ "lib/a.cjs": 'const main = load("main");\nmain.hexOf("");' }, "type `any`"],
  ])("a caller that cannot be updated: %j", ([files, reason]) => {
    expect(companioned("nullable-function", { "src/main.ts": COLOURS, ...files })).toContain(reason);
  });

  test.for([
    ["export function Badge(p: { on: boolean }) { return p.on ? 'on' : null; }", "component"],
    [
      "export function f(a: 1): 1;\nexport function f(a: 2): null;\nexport function f(a: number) { return a > 1 ? null : 1; }",
      "overloads",
    ],
    [`export const f = (on: boolean) => ({ get() { return on ? 1 : null; } });`, "no place to declare"],
    [
      `export class C { ${METHOD.replace("get", "toJSON")} }\nexport const c: C = { toJSON: () => "" };`,
      "would not type-check",
    ],
  ])("and declines %s", ([source, reason]) => {
    expect(declined("nullable-function", source)).toContain(reason);
  });

  test("companions of every kind give an Option of the same result", async () => {
    const { text, exports } = await rewritten("nullable-function", {
      "package.json": '{ "name": "p", "type": "module", "main": "dist/main.js" }',
      "tsconfig.json": tsconfig({ noImplicitOverride: true }),
      "src/main.ts": `
        export class Shelf<T extends object> {
          protected rows: T[] = [];
          public at(index: number, { back = false }: { back?: boolean } = {}): T | undefined {
            return this.rows.at(back ? -index : index);
          }
          get top() {
            return this.rows.at(-1);
          }
          static async parse<R extends object>(...parts: string[]): Promise<R | null> {
            return JSON.parse(parts.join("")) as R | null;
          }
        }
        export class Full extends Shelf<Date> {
          public override at(index: number): Date | undefined {
            return index < 9 ? new Date(index) : undefined;
          }
        }
        type Finder = (text: string) => number | undefined;
        export const digitAt: Finder = (text) => (/\\d/.test(text) ? text.search(/\\d/) : undefined); // by place
        export const api = { first: (all: string[]) => all.at(0) };
        export const probe = () => [new Full().at(1), digitAt("1"), Object.keys(api)];`,
    });
    expect(text).toMatchSnapshot();
    const { Full, Shelf, digitAtOption, firstOption } = exports;
    const options = [
      new Full().atOption(1),
      new Full().topOption,
      await Shelf.parseOption("[", "]"),
      digitAtOption("1"),
      firstOption([]),
    ];
    expect(options.map((option) => option.getOrElse(() => "none"))).toEqual([new Date(1), "none", [], 0, "none"]);
  });

  test.for([
    "export function log(lines: string[], line: string) { if (!line) return; lines.push(line); }",
    "export const size = (text: string) => text.length;",
    "export const parse = (text: string) => JSON.parse(text);",
    "export function run(f: () => void, skip: boolean) { if (skip) return; return f(); }",
  ])("nothing to find in %s", (source) => {
    expect(declined("nullable-function", source)).toBe("");
  });
});
