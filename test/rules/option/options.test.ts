import { describe, expect, test } from "vitest";
import { writeAll } from "../../../server/src/cli/write.ts";
import { declined, fixAll, load, MAIN, rewritten } from "../../support/fixing.ts";
import { code, installRuntime, project } from "../../support/project.ts";

describe("throwing-function", () => {
  test("callers get the same errors, and the new functions give None", async () => {
    const { text, exports } = await rewritten(
      "throwing-function",
      `
      export const rowOf = async (rows: (string | null)[], { at }: { at: number }, label = "row"): Promise<string> => {
        const row = rows[at];
        if (row === null) throw new RangeError(\`no \${label}\`);
        return row.trim();
      };
      export function half(n: number) {
        if (n < 0) throw new Error("negative");
        const rest = n % 2;
        if (rest) throw new Error(\`\${rest} left\`);
        return n / 2;
      }
      const attempt = async (work: () => unknown) => work();
      export const probe = () =>
        Promise.all([() => rowOf([" a"], { at: 0 }), () => rowOf([null], { at: 0 }, "line"), () => half(3), () => half(0)].map((work) => attempt(work).catch(String)));`,
    );
    expect(text).toMatchSnapshot();
    const options = [await exports.rowOfOption([null], { at: 0 }), exports.halfOption(3), exports.halfOption(0)];
    expect(options.map((option) => option.toNull())).toEqual([null, null, 0]);
    await expect(exports.rowOfOption([], { at: 0 })).rejects.toThrow(TypeError);
  });

  test.for([
    ['export function f(n: number) { if (n) throw new Error(""); }', ""],
    [
      'export function f(n: number) { if (n) throw new Error(""); return Promise.resolve(n); }',
      "both throw and reject",
    ],
  ])("leaves %s", ([source, reason]) => {
    expect(declined("throwing-function", source)).toMatch(reason || /^$/);
  });
});

describe("lift-call", () => {
  const PRELUDE = `
    import { Option } from "@fp-lantern/runtime";
    const label = (text: string, size: number, unit = "") => text + size + unit;
    const root = (n: number): Option<number> => (n < 0 ? Option.none() : Option.some(Math.sqrt(n)));`;

  test("mends the type error, and the call runs only on values", () => {
    const { folder, at, read, typeErrors } = project({
      [MAIN]: code(`${PRELUDE}
    export const one = (maybeSize: Option<number>) => label("a", maybeSize);
    export const two = (text: Option<string>, n: number) => label(text, root(n), "cm");
    export const flat = (n: Option<number>) => root(n);
    export const method = (n: number) => "abc".repeat(root(n));`),
    });
    installRuntime(folder);
    expect(typeErrors()).toContain("Option<number>");
    writeAll(fixAll(folder, "lift-call", [MAIN]).changes);
    expect(typeErrors()).toBe("");
    expect(read(MAIN)).toMatchSnapshot();
    const { one, two, flat, method } = load(at(MAIN));
    const [four, none] = [method(16).map(() => 4), method(-1)];
    const results = [one(four), one(none), two(four.map(String), 9), two(four.map(String), -1), flat(four), method(4)];
    expect(results.map((option) => option.toNull())).toEqual(["a4", null, "43cm", null, 2, "abcabc"]);
  });

  test.for([
    ["(n: Option<number>): string => label('', n)", "would not type-check"],
    ["async (n: Option<number>, p: Promise<string>) => label(await p, n)", "contains an `await`"],
    ["(n: Option<number>) => [String(n), [n].includes(n), label(n, 1)]", ""],
  ])("leaves %s", ([source, reason]) => {
    expect(declined("lift-call", `${PRELUDE}\n    export const f = ${source};`)).toMatch(reason || /^$/);
  });
});
