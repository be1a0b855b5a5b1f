// Generates programs, fixes them, and runs each before and after: same results, same errors, same order of effects.
import * as fc from "fast-check";
import { expect, test } from "vitest";
import { ALIASING, ALIASING_HELPERS } from "../support/aliasing.ts";
import { compare, joined, pick, sample } from "../support/generated.ts";
import { LIBRARIES } from "../support/targets.ts";

const TARGETS = ["bundled", ...LIBRARIES];
const countFor = (target) => (target === "bundled" ? 100 : 40);

test.for(TARGETS)("runs of guards, for %s", async (target) => {
  const condition = (path) =>
    pick(
      `${path} == null`,
      `!${path}`,
      `typeof ${path} !== "string"`,
      `${path}.length < 2`,
      `${path}.length > 2`,
      `${path}.k.length === 0`,
      `!Array.isArray(${path})`,
      `note(${path}) === 1`,
      `${path} < 1 || ${path} === "x"`,
    );
  const check = (depth, paths) => {
    const helper = fc.tuple(pick(...Object.keys(ALIASING)), pick(...paths)).map(([name, path]) => `${name}(${path})`);
    const asked = fc.oneof({ weight: 9, arbitrary: pick(...paths).chain(condition) }, helper);
    const exit = fc.nat(999).map((id) => `throw new Error("e${id}");`);
    const guard = fc
      .tuple(asked, exit, pick("bare", "braces", "braces", "logs"))
      .map(
        ([when, then, form]) =>
          `if (${when}) ${form === "bare" ? then : `{\n${form === "logs" ? "note(0);\n" : ""}${then}\n}`}`,
      );
    if (depth === 0) return guard;
    const block = (more = []) => joined(check(depth - 1, [...paths, ...more]), 1, 3, "\n");
    return fc.oneof(
      { weight: 8, arbitrary: guard },
      fc.tuple(guard, guard).map(([first, second]) => `${first}\nelse ${second}`),
      fc.tuple(asked, block()).map(([when, body]) => `if (${when}) {\n${body}\n}`),
      fc.tuple(asked, block(), block()).map(([when, yes, no]) => `if (${when}) {\n${yes}\n} else {\n${no}\n}`),
      block(["item"]).map((body) => `for (const item of input.list) {\n${body}\n}`),
      pick(...paths).map((path) => `requireText(${path});`),
      asked.map((when) => `if (${when}) return;`),
      fc
        .tuple(pick(...paths), block(), exit, fc.oneof(block(), exit), pick("\nbreak;", "\nbreak;", ""))
        .map(
          ([path, one, other, last, end]) =>
            `switch (${path}) {\ncase "x":\n${other}\ncase 1:\ncase "ab":\n${one}${end}\ndefault:\n${last}\n}`,
        ),
      fc
        .tuple(pick(...paths), exit, pick("", "note(5);\n"))
        .map(([path, then, more]) => `try {\n${more}JSON.parse(${path});\n} catch {\n${then}\n}`),
      block(["item"]).map((body) => `input.list.forEach((item) => {\n${body}\n});`),
      pick(...paths).map((path) => `assertText(${path});`),
      pick("note(7);", "AWAIT note(8);", "try {\nrequireText(input.c);\n} catch {\nnote(6);\n}"),
    );
  };
  const programs = fc
    .tuple(
      joined(check(2, ["input.a", "input.b", "input.c"]), 2, 5, "\n"),
      pick("", "", "note(9);", "return note(input.a);", 'throw new Error("end");'),
      fc.boolean(),
    )
    .map(
      ([checks, rest, isAsync]) =>
        `${isAsync ? "async " : ""}function subject(input: Input) {\n${checks.replaceAll("AWAIT ", isAsync && !checks.includes("forEach") ? "await " : "")}\n${rest}\n}\nexport const run = (input: Input) => subject(input);`,
    );
  const value = pick(undefined, null, 0, 1, "", "x", "ab", "ab", "ab", ["a", "b"], { k: "k" }, { k: "", length: 2 });
  const inputs = fc.record({ a: value, b: value, c: value, list: fc.array(value, { maxLength: 3 }) });
  const prelude = `type Input = { a: any; b: any; c: any; list: any[] };
    function assertText(value: unknown): asserts value is string { switch (typeof value) { case "string": return; default: throw new Error("not text"); } }
    function requireText(value: unknown): void { switch (typeof value) { case "string": return; default: throw new Error("no text"); } }
    ${ALIASING_HELPERS}`;
  expect(
    (
      await compare(target, ["fail-fast-validation"], prelude, sample(programs, countFor(target)), sample(inputs, 60))
    )[0],
    // Enough to mean something. The share of 40 programs runs from 0.4 to 0.7 with the seed.
  ).toBeGreaterThan(0.3);
});

test.for(TARGETS)("nested copies, to lenses and back, for %s", async (target) => {
  const copy = (path, depth) => {
    const number = pick(
      "1",
      "3",
      "note(2)",
      `${path}.n + 1`,
      `(${path}?.m ?? 0) + 1`,
      `${path} ? ${path}.n : 0`,
      "tree.n",
      "tree.left!.m * 2",
      "(tree.n = 7)",
      "await note(3)",
      "(tree.right = { n: 5, m: 5, kids: [] }).n",
    );
    const leaf = fc.oneof(
      {
        weight: 6,
        arbitrary: fc.tuple(pick("n", "m", "[key]"), number).map(([key, value]) => [key, `${key}: ${value}`]),
      },
      pick(["patch", "...patch"]),
    );
    const branch = () =>
      fc
        .tuple(pick("left", "right"), pick(".", ".", "?."))
        .chain(([key, dot]) => copy(`${path}${dot}${key}!`, depth - 1).map((inner) => [key, `${key}: ${inner}`]));
    const kids = `${path}.kids`;
    const elements = () =>
      fc
        .oneof(
          copy(`kid${depth}`, 0).chain((value) =>
            pick(
              `${kids}.map((kid${depth}) => (kid${depth}.n > 2 ? ${value} : kid${depth}))`,
              `${kids}.map((kid${depth}, i) => (note(i) !== at ? kid${depth} : ${value}))`,
            ),
          ),
          copy(`${kids}[at]`, 0).map((value) => `[...${kids}.slice(0, at), ${value}, ...${kids}.slice(at + 1)]`),
        )
        .filter((text) => !text.includes("await"))
        .map((text) => ["kids", `kids: ${text}`]);
    const entry = depth === 0 ? leaf : fc.oneof(leaf, branch(), branch(), elements());
    const form =
      depth === 2 ? pick("spread", "spread", "assign") : pick("spread", "spread", "spread", "assign", "fallback");
    return fc
      .tuple(fc.uniqueArray(entry, { minLength: 1, maxLength: depth === 2 ? 2 : 3, selector: ([key]) => key }), form)
      .map(([entries, how]) => {
        const fields = entries.map(([, text]) => text).join(", ");
        if (how === "assign") return `Object.assign({}, ${path}, { ${fields} })`;
        return `{ ...${how === "fallback" ? `(${path} ?? LEAF)` : path}, ${fields} }`;
      });
  };
  // Effects rule out most shapes, so half of the programs have none.
  const withoutEffects = (literal) => literal.replace(/(await )?note|tree\.n =|tree\.right =/g, "");
  const programs = fc
    .oneof(copy("tree", 2), copy("tree", 2).map(withoutEffects))
    .filter((literal) => /left:|right:|kids: [^[]|kids: \[\./.test(literal))
    .map(
      (literal) =>
        `async function subject(tree: Tree): Promise<Tree> {\n  return ${literal};\n}\nexport const run = (tree: Tree) => subject(tree);`,
    );
  const grown = (depth, n) => ({
    n,
    m: -n,
    kids: depth > 0 ? [grown(0, 2), grown(0, 3)] : [],
    ...(depth > 0 && { left: grown(depth - 1, n * 2), right: grown(depth - 1, n * 2 + 1) }),
  });
  const prelude = `interface Tree { n: number; m: number; kids: Tree[]; left?: Tree; right?: Tree }
    const key = ["n", "m"].at(0) as "n" | "m", at = 1, patch = { ...(key && {}) }, LEAF: Tree = { n: 0, m: 0, kids: [] };`;
  const inputs = [grown(2, 1), grown(1, 1), grown(0, 1)];
  // The libraries leave effects, `?.` and elements to the bundled lens, so they also get programs without those.
  const plain = programs.map(withoutEffects).filter((program) => !/\?\.|kids|\?\? LEAF/.test(program));
  const [there, back] = await compare(
    target,
    ["nested-copy", "lens-to-spread"],
    prelude,
    [...sample(programs, countFor(target)), ...(target === "bundled" ? [] : sample(plain, 40))],
    inputs,
  );
  expect(there).toBeGreaterThan(target === "bundled" ? 0.25 : 0.05);
  if (target === "bundled") expect(back).toBeGreaterThan(there / 4);
});

test.for(TARGETS)("nullable functions and their callers, for %s", async (target) => {
  const programs = fc
    .tuple(pick("null", "undefined"), fc.boolean(), fc.boolean())
    .chain(([absent, isAsync, isWritten]) => {
      const result = pick(
        absent,
        "named(n)",
        "n - 1",
        "note(n)",
        "table[n]",
        `n > 1 ? n : ${absent}`,
        `table.at(n) ?? ${absent}`,
      );
      const call = isAsync ? "(await subject(n))" : "subject(n)";
      const use = pick(
        "@",
        "@ ?? note(-1)",
        "@ || -1",
        "!@",
        "@ === null",
        "@ !== undefined",
        "@ == null",
        "@?.toFixed()",
        "@?.toFixed(note(1)).length ?? -1",
        "typeof @",
        "@ ? 1 : 0",
      ).map((form) => form.replace("@", call));
      return fc.tuple(result, result, joined(use, 1, 3, ", ")).map(([second, last, uses]) => {
        const type = isAsync ? `Promise<number | ${absent}>` : `number | ${absent}`;
        const body = `  if (n < 0) return ${absent};\n  if (n % 2) return ${second};\n  return ${last};`;
        return `${isAsync ? "async " : ""}function subject(n: number)${isWritten ? `: ${type}` : ""} {\n${body}\n}\nexport const run = async (n: number) => [${uses}];`;
      });
    });
  expect(
    (
      await compare(
        target,
        ["nullable-function"],
        "const table = [0, 5];\nconst named = (n: number): number => { switch (n as 0 | 1) { case 0: return 0; case 1: return 1; } };",
        sample(programs, countFor(target)),
        [-1, 0, 1, 2, 3],
      )
    )[0],
  ).toBeGreaterThan(0.8);
});
