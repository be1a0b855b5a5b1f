import fs from "node:fs";
import { format } from "prettier";
import { globSync } from "tinyglobby";
import { afterAll, expect, test } from "vitest";
import { isSameProgram, outlineOf } from "../../server/src/edits/same-program.ts";
import { Compiler } from "../../server/src/project/compiler.ts";
import { root } from "../support/project.ts";

const compiler = new Compiler(() => root);
afterAll(() => compiler.stop());

function same(one: string, other: string, before = "", name = "a.tsx") {
  const outline = (text: string) => compiler.parse(`${root}/${name}`, text, outlineOf);
  return isSameProgram(outline(one), outline(other), outline(before).imports);
}

test.for([
  ["f('a', 1.0, 0XAB, /a/ig,)", 'f("a", 1, 0xab, /a/gi);'],
  ["x = { 'a': 1, \"2\": b => (b) };;", "x = { a: 1, 2: (b) => b };"],
  [
    "type A = | 1 | (2); type B = | 1; interface C { a: 1, b: 2 }",
    "type A = 1 | 2; type B = 1; interface C { a: 1; b: 2; }",
  ],
  ["a && (b && new C)", "a && b && new C()"],
  ["<p title='\"'>one <b>two</b> three</p>", '<p title="&quot;">\n  one{" "}\n  <b>two</b>{" "}\n  three\n</p>'],
  ['import { b, a } from "x"; import c from "y";', 'import c from "y"; import { a, b } from "x";'],
])("%s is only laid out anew", ([one, other]) => {
  expect(same(one, other)).toBe(true);
});

test.for([
  ['f("✔")', 'f("√")'],
  ["f(`a\n b${c}`)", "f(`a\n  b${c}`)"],
  ["(a + b) * c", "a + b * c"],
  ["(a?.b).c", "a?.b.c"],
  ["a++", "a--"],
  ["let a = 1", "const a = 1"],
  ["for (a; ; );", "for (; a; );"],
  ["f([a, , b])", "f([a, b])"],
  ["f('a')", "f(a)"],
  ["function f() { return a }", "function f() { return\na }"],
  ["<p>one <b /></p>", "<p>one\n<b /></p>"],
  ['import type { A } from "x"', 'import { A } from "x"'],
  ['import "x"; import "y";', 'import "y"; import "x";'],
])("%s is not %s", ([one, other]) => {
  expect(same(one, other)).toBe(false);
});

test("imports that were there before keep their order", () => {
  const [first, second] = ['import a from "x";', 'import b from "y";'];
  expect([first, first + second].map((before) => same(first + second, second + first, before))).toEqual([true, false]);
});

test("Prettier in another style changes only the layout of the panel and the runtime", async () => {
  const style = { printWidth: 45, semi: false, singleQuote: true, jsxSingleQuote: true, arrowParens: "avoid" } as const;
  const changed = [];
  for (const name of globSync(["media/panel/*.tsx", "runtime/src/*.ts"], { cwd: root })) {
    const text = fs.readFileSync(`${root}/${name}`, "utf8");
    if (!same(text, await format(text, { ...style, quoteProps: "consistent", filepath: name }), text, name))
      changed.push(name);
  }
  expect(changed).toEqual([]);
});
