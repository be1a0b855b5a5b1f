// Generated programs in each library's own words, run before and after the smaller actions, against the real library.
import * as fc from "fast-check";
import { describe, expect, test } from "vitest";
import { compare, joined, pick, sample } from "../support/generated.ts";

const COUNT = 24;
const INPUTS = [-2, -1, 0, 1, 2, 3, 4, 6];
const program = (body, prefix = "") =>
  `${prefix}function subject(n: number) {\n${body}\n}\nexport const run = (n: number) => subject(n);`;
const FALLBACKS = ["undefined", "null", "0", "note(5)", "++counter.value", "n"];
const COUNTER = "const counter = { get value() { return note(9); }, set value(_: number) {} };";

const OPTIONS = {
  "fp-ts alone": {
    imports: 'import { pipe } from "fp-ts/function";\nimport * as O from "fp-ts/Option";',
    none: "O.none",
    lift: "O.fromNullable",
    unwraps: ["O.toUndefined", "O.toNullable"],
    fold: (bad, good) => `O.foldW(${bad}, ${good})`,
    getOrElse: "O.getOrElseW",
    mapNullable: "O.chainNullableK",
  },
  effect: {
    imports: 'import { Option as O, pipe } from "effect";',
    none: "O.none()",
    lift: "O.fromNullishOr",
    unwraps: ["O.getOrUndefined", "O.getOrNull"],
    fold: (bad, good) => `O.match({ onNone: ${bad}, onSome: ${good} })`,
    getOrElse: "O.getOrElse",
    mapNullable: "O.flatMapNullishOr",
  },
};

describe.for(Object.entries(OPTIONS))("the Option of %s", ([setup, words]) => {
  const { none, lift, unwraps, fold, getOrElse, mapNullable } = words;
  const prelude = `${words.imports}\n${COUNTER}
    const half = (n: number): O.Option<number> => (n % 2 ? ${none} : O.some(n / 2));
    const noisy = (n: number): O.Option<number> => half(note(n));
    const cell = (n: number): O.Option<number | null> => (n < 0 ? ${none} : O.some(n || null));
    const doc = (n: number) => (n < 0 ? undefined : { size: n, title: n ? "t" : null, part: n > 2 ? { size: 0 } : undefined });`;
  const option = pick("half(n)", "noisy(n)", "cell(n)");
  const shareOf = async (ruleId, bodies) =>
    (await compare(setup, [ruleId], prelude, sample(bodies.map(program), COUNT), INPUTS))[0];

  test("manual-unwrap", async () => {
    const choice = fc
      .tuple(option, pick(...FALLBACKS))
      .chain(([value, other]) =>
        pick(
          `O.isSome(x) ? x.value : ${other}`,
          `O.isNone(x) ? ${other} : x.value`,
          `!O.isSome(x) ? ${other} : x.value`,
          `pipe(x, ${fold(`() => ${other}`, "(v) => v")})`,
          `pipe(x, ${getOrElse}(() => ${other}))`,
          `pipe(x, ${fold(`() => ${none}`, "(v) => noisy(v ?? 1)")})`,
          `pipe(x, ${fold(`() => ${none}`, "(v) => O.some({ v })")})`,
          `pipe(x, ${fold("() => false", "(v) => note(v) === 1")})`,
          `pipe(x, ${fold("() => false", "() => true")})`,
          `pipe(x, ${fold("() => true", "() => note(false)")})`,
        ).map((use) => `const x = ${value};\nreturn ${use};`),
      );
    expect(await shareOf("manual-unwrap", choice)).toBeGreaterThan(0.5);
  });

  test("round-trip", async () => {
    const trip = fc
      .tuple(option, pick(...unwraps))
      .chain(([value, out]) =>
        pick(
          `${lift}(${out}(${value}))`,
          `pipe(${value}, ${out}, ${lift})`,
          `pipe(${out}(${value}), ${lift}, O.isSome)`,
        ),
      );
    const reads = pick(
      "O.map((d) => d.size)",
      "O.map((d) => d.title)",
      "O.map((d) => d.part), O.map((p) => p?.size)",
      `${mapNullable}((d) => d.title)`,
      `${mapNullable}((d) => d.part), O.map((p) => p.size)`,
    );
    const spelled = fc
      .tuple(reads, pick(...unwraps, ...FALLBACKS.map((other) => `${getOrElse}(() => ${other})`)))
      .map(([read, end]) => `pipe(doc(note(n)), ${lift}, ${read}, ${end})`);
    const bodies = fc.oneof(trip, spelled).map((value) => `return ${value};`);
    expect(await shareOf("round-trip", bodies)).toBeGreaterThan(0.4);
  });

  test("nested-map", async () => {
    const bodies = fc
      .tuple(pick("half(n)", "noisy(n)"), pick("half", "noisy", "(v) => cell(v)"), pick("", ", O.map(note)"))
      .chain(([value, step, more]) =>
        pick("O.flatten", "O.flatMap((inner) => inner)").map(
          (flat) => `return pipe(${value}, O.map(${step}), ${flat}${more});`,
        ),
      );
    expect(await shareOf("nested-map", bodies)).toBe(1);
  });

  test("nullable-function, with callers that lift", async () => {
    const programs = fc
      .tuple(option, pick(...unwraps), pick(`${lift}(subject(n))`, `pipe(n, subject, ${lift})`, "subject(n) ?? -1"))
      .map(
        ([value, out, use]) =>
          `function subject(n: number) {\nreturn pipe(${value}, ${out});\n}\nexport const run = (n: number) => ${use};`,
      );
    const [share] = await compare(setup, ["nullable-function"], prelude, sample(programs, COUNT), INPUTS);
    expect(share).toBeGreaterThan(0.4);
  });
});

test("map-then-sequence, in fp-ts", async () => {
  const prelude = `import * as A from "fp-ts/Array";\n${OPTIONS["fp-ts alone"].imports}
    const half = (n: number): O.Option<number> => (n % 2 ? O.none : O.some(n / 2));
    const noisy = (n: number): O.Option<number> => half(note(n));`;
  const bodies = fc
    .tuple(pick("half", "noisy", "(v) => half(v + 2)"), pick("O.sequenceArray", "A.sequence(O.Applicative)"))
    .chain(([step, all]) =>
      pick(
        `pipe([2, n, 4], A.map(${step}), ${all})`,
        `${all}([2, n, 4].map(${step}))`,
        `${all}([n, 4].map((v, i) => half(v + i)))`,
      ),
    );
  const programs = sample(
    bodies.map((value) => program(`return ${value};`)),
    COUNT,
  );
  expect((await compare("fp-ts alone", ["map-then-sequence"], prelude, programs, INPUTS))[0]).toBeGreaterThan(0.3);
});

const NEVERTHROW = {
  imports: 'import { err, ok, type Result } from "neverthrow";',
  type: "Result<number, string>",
  guard: (name) => [
    `if (${name}.isErr()) return err(${name}.error);`,
    `if (!${name}.isOk()) {\nreturn err(${name}.error);\n}`,
  ],
  value: "value",
  step: (subject, kind, callback) => `${subject}.${kind === "map" ? "map" : "andThen"}(${callback})`,
};
const RESULTS = {
  neverthrow: NEVERTHROW,
  "neverthrow 7": NEVERTHROW,
  effect: {
    imports: 'import { Result } from "effect";\nconst { fail: err, succeed: ok } = Result;',
    type: "Result.Result<number, string>",
    guard: (name) => [`if (Result.isFailure(${name})) return Result.fail(${name}.failure);`],
    value: "success",
    step: (subject, kind, callback) => `Result.${kind}(${subject}, ${callback})`,
  },
};

describe.for(Object.entries(RESULTS))("the Result of %s", ([setup, { imports, type, guard, value, step }]) => {
  const [ok, err] = setup === "effect" ? ["Result.succeed", "Result.fail"] : ["ok", "err"];
  const prelude = `${imports}\n${COUNTER}
    const above = (n: number, least: number): ${type} => (note(n) > least ? ok(n - 1) : err(\`not above \${least}\`));
    const later = async (n: number, least: number) => above(n, least);
    function* items() { try { yield 1; yield 3; } finally { note("closed"); } }`;

  test("ladder-to-generator", async () => {
    const rung = (name, isAsync) =>
      fc
        .tuple(fc.nat(3), pick(...guard(name)), fc.boolean())
        .map(
          ([least, check, waits]) =>
            `const ${name} = ${waits && isAsync ? "await later" : "above"}(n + total, ${least});\n${check}\ntotal += ${name}.${value} % 2;`,
        );
    const around = (text) =>
      pick(
        text,
        text,
        `${text}\nif (total > 1) return ${ok}(-1);`,
        `try {\n${text}\n} finally {\nnote("cleaned");\n}`,
        `for (const item of items()) {\nnote(item);\n${text}\n}`,
        `for (const item of [1, 2]) {\nn -= item;\n${text}\n}`,
      );
    const programs = fc.boolean().chain((isAsync) =>
      fc
        .tuple(
          ...["a", "b", "c", "d"].map((name) => rung(name, isAsync).chain(around)),
          pick(`${ok}(total)`, "above(total, 0)"),
        )
        .map((parts) =>
          program(`let total = 0;\n${parts.slice(0, -1).join("\n")}\nreturn ${parts.at(-1)};`, isAsync ? "async " : ""),
        )
        .map((text) => text.replace("(n: number) {", `(n: number): ${isAsync ? `Promise<${type}>` : type} {`)),
    );
    const [share] = await compare(setup, ["ladder-to-generator"], prelude, sample(programs, COUNT), INPUTS);
    // Only neverthrow has an async block.
    expect(share).toBeGreaterThan(setup === "effect" ? 0.1 : 0.2);
  });

  test("a chain to a generator block, and back", async () => {
    const chain = (depth, from) =>
      fc.tuple(fc.nat(2), pick("nested", "flat")).chain(([least, shape]) => {
        const [head, name] = [`above(${from}, ${least})`, `v${depth}`];
        if (depth === 0)
          return pick(
            step(head, "map", `(${name}) => note(${name} + n)`),
            step(head, "flatMap", `(${name}) => ${ok}(${name})`),
          );
        return chain(depth - 1, shape === "nested" ? name : from).map((inner) =>
          shape === "nested"
            ? step(head, "flatMap", `(${name}) => ${inner}`)
            : step(inner, "flatMap", `(${name}) => above(${name}, ${least})`),
        );
      });
    const programs = sample(
      chain(2, "n").map((text) => program(`return ${text};`)),
      COUNT,
    );
    const [there, back] = await compare(setup, ["chain-to-generator", "generator-to-chain"], prelude, programs, INPUTS);
    expect(there).toBeGreaterThan(0.8);
    if (setup !== "neverthrow 7") expect(back).toBeGreaterThan(0.5);
  });

  test("a validator that returns its first failure", async () => {
    const check = fc
      .tuple(
        pick(
          "n < 0",
          "n % 2 === 0",
          "n > 3",
          "n === 2",
          "note(n) === 1",
          "[[1]][n] === undefined",
          "[[1]][n].length > n",
        ),
        fc.nat(99),
      )
      .map(([when, id]) => `if (${when}) return ${err}("e${id}");`);
    const programs = fc
      .tuple(joined(check, 2, 4, "\n"), pick(`${ok}(n)`, "above(n, 2)"), fc.boolean())
      .map(([checks, last, isAsync]) =>
        program(`${checks}\nreturn ${last};`, isAsync ? "async " : "")
          .replace("(n: number) {", `(n: number): ${isAsync ? `Promise<${type}>` : type} {`)
          .replace("(n: number) => subject(n)", "async (n: number) => await subject(n)"),
      );
    const [share] = await compare(setup, ["fail-fast-validation"], prelude, sample(programs, COUNT), INPUTS);
    expect(share).toBeGreaterThan(0.2);
  });
});

test("manual-unwrap, in neverthrow", async () => {
  const prelude = `${NEVERTHROW.imports}\n${COUNTER}
    const half = (n: number): Result<number, string> => (n % 2 ? err("odd") : ok(n / 2));`;
  const bodies = pick(...FALLBACKS).chain((other) =>
    pick(`r.isOk() ? r.value : ${other}`, `r.isErr() ? ${other} : r.value`, `r.match((v) => v, () => ${other})`),
  );
  const programs = sample(
    bodies.map((use) => program(`const r = half(n);\nreturn ${use};`)),
    COUNT,
  );
  expect((await compare("neverthrow", ["manual-unwrap"], prelude, programs, INPUTS))[0]).toBeGreaterThan(0.3);
});
