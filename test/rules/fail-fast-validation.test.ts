import { describe, expect, test } from "vitest";
import { declined, rewritten } from "../support/fixing.ts";
import { tsconfig } from "../support/project.ts";

const ATTEMPT = `
  export async function attempt(work: () => unknown) {
    try {
      return await work();
    } catch (error) {
      return error instanceof Error ? [error.constructor.name, error.message] : { thrown: error };
    }
  }`;

interface Case {
  /** It exports `subject`'s function, which is called with each list of arguments before and after. */
  source: string;
  subject: string;
  /** The arguments, and the errors that the wrapped function must now give for them. */
  calls: [args: string, errors: string[]][];
  options?: object;
}

const cases: Record<string, Case> = {
  "independent and dependent guards, adjacent or not": {
    source: `
      export function validateTrip(trip: { from?: unknown; to?: unknown; seats: number }): void {
        if (trip.from === undefined) throw new TypeError("no start");
        if (trip.to === undefined) {
          throw new TypeError("no end");
        }
        // places are names
        if (typeof trip.from !== "string") throw new TypeError("bad start");
        if (typeof trip.to !== "string") throw new TypeError("bad end");
        if (trip.seats < 1) throw new TypeError("no seats"); // children count
      }`,
    subject: "validateTrip",
    calls: [
      ["{ seats: 0 }", ["no start", "no end", "no seats"]],
      ["{ from: 1, seats: 1 }", ["no end", "bad start"]],
      ['{ from: "a", to: "b", seats: 1 }', []],
    ],
  },
  "a guard that all the others need": {
    source: `
      export function checkPin(pin: string | undefined) {
        if (!pin) throw "no pin";
        if (pin.length < 4) throw "too short";
        if (/\\D/.test(pin)) throw "not digits";
      }`,
    subject: "checkPin",
    calls: [
      ["undefined", ["no pin"]],
      ['"a"', ["too short", "not digits"]],
      ['"1234"', []],
    ],
    options: { noImplicitReturns: true },
  },
  "narrowed parameters beside a plain guard": {
    source: `
      export function greet(name: string | undefined, times: number, tail: string | null): string {
        if (name === undefined) throw new Error("no name");
        if (times < 1) throw new Error("no times");
        if (tail === null) throw new Error("no tail");

        // one line each
        const line = \`\${name.trim()}
      \${tail.length}\`;
        return line.repeat(times);
      }`,
    subject: "greet",
    calls: [
      ["undefined, 0, null", ["no name", "no times", "no tail"]],
      ['" a", 2, "t"', []],
    ],
  },
  "narrowing of two values by one guard, and a local": {
    source: `
      export function area(size: { w?: number; h?: number }, unit: string) {
        if (unit === "") throw new Error("no unit");
        if (size.w === undefined || size.h === undefined) throw new Error("no size");
        const product = size.w * size.h;
        if (product > 100) throw new Error("too big");
        return { w: size.w, text: product + unit };
      }`,
    subject: "area",
    calls: [
      ['{}, ""', ["no unit", "no size"]],
      ['{ w: 20, h: 20 }, ""', ["no unit", "too big"]],
      ['{ w: 2, h: 3 }, "m"', []],
    ],
  },
  "a discriminated union": {
    source: `
      type Shape = { kind: "circle"; radius: number } | { kind: "dot" };
      export function radiusOf(shape: Shape, scale: number): number {
        if (scale <= 0) throw new Error("no scale");
        if (shape.kind !== "circle") throw new Error("no circle");
        if (shape.radius < 0) throw new Error("inside out");
        return shape.radius * scale;
      }`,
    subject: "radiusOf",
    calls: [
      ['{ kind: "dot" }, 0', ["no scale", "no circle"]],
      ['{ kind: "circle", radius: 2 }, 2', []],
    ],
  },
  "a check that would crash for a reason that no type shows": {
    source: `
      const rows = [{ open: true }];
      export function checkRow(index: number, limit: number): void {
        if (index >= limit) throw new RangeError("past the end");
        if (!rows[index].open) throw new Error("closed");
      }`,
    subject: "checkRow",
    calls: [
      ["5, 1", ["past the end"]],
      ["0, 1", []],
    ],
  },
  "a check with an effect": {
    source: `
      const claim = (name: string) => effects.push(name) > 1;
      export function register(name: string, age: number): void {
        if (name.length < 2) throw new Error("short name");
        if (age < 0) {
          effects.push("warned");
          throw new Error("bad age");
        } else if (age > 150) throw new Error("too old");
        if (name.includes("!")) throw new Error("loud name");
        if (claim(name)) throw new Error("taken");
      }`,
    subject: "register",
    calls: [
      ['"", -1', ["short name"]],
      ['"a!", 200', ["too old", "loud name"]],
    ],
  },
  "an effect in an else-if inside a loop": {
    source: `
      const note = (n: number) => effects.push(String(n)) > 99;
      export function checkAll(numbers: number[]): void {
        for (const n of numbers)
          if (n < 0) throw new Error("negative");
          else if (note(n)) throw new Error("full");
      }`,
    subject: "checkAll",
    calls: [
      ["[1, -1, 2]", ["negative"]],
      ["[3]", []],
    ],
  },
  "loops, nested guards and an early return": {
    source: `
      export function validateLines(lines?: ({ count: number } | null)[]): void {
        if (lines === undefined) return;
        for (let i = 0; i < lines.length; i++) {
          const line = lines[i];
          if (line === null) throw new Error(\`\${i} is missing\`);
          if (line.count === 0) continue;
          if (line.count < 0) throw new Error(\`\${i} is negative\`);
        }
      }`,
    subject: "validateLines",
    calls: [
      ["undefined", []],
      ["[null, { count: 0 }, { count: -1 }]", ["0 is missing", "2 is negative"]],
    ],
  },
  "calls of other validators, wrapped earlier, later or never": {
    source: `
      function checkName(name: string): void {
        if (name.length < 2) throw new Error("short");
        if (name !== name.toLowerCase()) throw new Error("capitals");
      }
      export function validateUser(user: { name: string; age: number; code: string }): void {
        checkName(user.name);
        checkAge(user.age);
        requireCode(user.code);
      }
      function checkAge(age: number): void {
        if (age < 0) throw new Error("negative");
        if (age % 1 !== 0) throw new Error("fraction");
      }
      function requireCode(code: string): void {
        switch (code) {
          case "":
            throw new Error("no code");
        }
      }`,
    subject: "validateUser",
    calls: [['{ name: "A", age: -0.5, code: "" }', ["short", "capitals", "negative", "fraction", "no code"]]],
  },
  "async, without semicolons, with a taken name": {
    source: `
      export async function send(to: string | undefined, fail: boolean) {
        if (!to) throw new Error('no address')
        if (fail) throw new Error('told to')
        await Promise.resolve()
        if (to === 'down') throw new Error('no answer')
        return effects.push(to.trim())
      }
      export async function twice() {
        effects.push('start')
        await send('a', false)
        void send('b', false)
      }`,
    subject: "send",
    calls: [
      ["undefined, true", ["no address", "told to"]],
      ['"a", false', []],
    ],
  },
  "the first error as the result": {
    source: `
      export function checkSlug(slug: string): string | null {
        if (slug.includes(" ")) return "has a space";
        if (slug.startsWith("-")) return "starts with a dash";
        return null;
      }`,
    subject: "checkSlug",
    calls: [
      ['"- "', ["has a space", "starts with a dash"]],
      ['"ok"', []],
    ],
  },
  "an array of errors": {
    source: `
      export const lint = (words: string[]) => {
        const problems: string[] = [];
        words.forEach((word) => {
          if (word === "") problems.push("blank");
        });
        if (problems.length > 1) return problems;
        if (words.length === 0) problems.push("empty");
        return problems;
      };`,
    subject: "lint",
    calls: [
      ['["", ""]', ["blank", "blank"]],
      ['["a"]', []],
    ],
  },
};

describe("rewrites", () => {
  test.for(Object.entries(cases))("%s", async ([, { source, subject, calls, options }]) => {
    const probes = calls.map(([args]) => `await attempt(() => ${subject}(${args}))`).join(", ");
    const { text, exports } = await rewritten("fail-fast-validation", {
      "tsconfig.json": tsconfig(options),
      "src/attempt.ts": `${ATTEMPT}\n  export const effects: string[] = [];`,
      "src/subject.ts": source.includes("effects") ? `\n      import { effects } from "./attempt";\n${source}` : source,
      "src/main.ts": `
        import { attempt, effects } from "./attempt";
        import { ${subject} } from "./subject";
        export { ${subject} };
        export const probe = async () => [${probes}, effects];`,
    });
    expect(text.slice(0, text.indexOf("--- src/main.ts"))).toMatchSnapshot();
    for (const [args, errors] of calls) {
      const checked = await exports[subject](...new Function(`return [${args}]`)());
      expect(
        checked.toErrors().map((error) => error.message ?? error),
        text,
      ).toEqual(errors);
    }
  });
});

describe("declines", () => {
  const TWO = 'if (a < 0) throw new Error("a"); if (b < 0) throw new Error("b");';
  test.for([
    ['export function f(a: number) { if (a < 0) throw new Error("a"); }', "only one check"],
    [
      'export function f(r: { code: number }) { if (r.code === 1) throw new Error("a"); if (r.code === 2) throw new Error("b"); }',
      "cases of one value",
    ],
    [
      'export function f(a: { b?: string } | null, find: (b: string) => object | null) { if (!a) throw new Error("a"); const b = a.b; if (!b) throw new Error("b"); const c = find(b); if (!c) throw new Error("c"); return c; }',
      "would add nothing",
    ],
    [
      `export function f(a: number, b: number, c: unknown): asserts c { ${TWO} }`,
      "narrowing that its signature asserts",
    ],
    ["export function ensureAll(ensureOne: (n: number) => void) { ensureOne(1); ensureOne(2); }", "may have an effect"],
    [
      'export function f(a: number, b: number) { if (a < 0) throw new Error("a"); if (big(b)) throw new Error("b"); function big(n: number) { return n > 9; } }',
      "above its declaration",
    ],
    ['export function f(all: Iterable<number>) { for (const n of all) if (n < 0) throw new Error("a"); }', "only once"],
    [
      `export function f(a: number, b: number, o: { s?: string }, touch: () => void) { ${TWO} if (!o.s) throw new Error("s"); touch(); return o.s.length; }`,
      "may have changed",
    ],
    [
      `export function f(a: number, b: number, o: { go?: () => void }) { ${TWO} if (!o.go) throw new Error("go"); o.go(); }`,
      "may have changed",
    ],
    [
      `function f(a: number, b: number) { ${TWO} }\nexport const hooks: ((a: number, b: number) => void)[] = [f];`,
      "handed on as a value",
    ],
    [
      `class C { check(a: number, b: number) { ${TWO} } }\nexport const rule: { check(a: number, b: number): void } = new C();`,
      "used as another type",
    ],
    [
      `async function checkLater() {}\nexport function f(a: number, b: number) { ${TWO} checkLater(); }`,
      "without awaiting",
    ],
  ])("%s", ([source, reason]) => {
    expect(declined("fail-fast-validation", source)).toContain(reason);
  });

  test.for([
    `export function f(a: number, b: number, start: () => void) { start(); ${TWO} }`,
    `export function* f(a: number, b: number) { ${TWO} yield a; }`,
    'export function sum(all: number[]) { let total = 0; for (const n of all) { if (n < 0) throw new Error("a"); total += n; } return total; }',
    'export function sign(n: number) { if (n < 0) return "minus"; if (n > 0) return "plus"; return undefined; }',
  ])("nothing to find in %s", (source) => {
    expect(declined("fail-fast-validation", source)).toBe("");
  });
});
