import fs from "node:fs";
import path from "node:path";
import { describe, expect, onTestFinished, test } from "vitest";
import * as runtime from "../../runtime/src/index.ts";
import { findings } from "../../server/src/engine/findings.ts";
import { explainFinding } from "../../server/src/explain/finding.ts";
import { explain } from "../../server/src/explain/hover.ts";
import { stageHints } from "../../server/src/explain/pipelines.ts";
import { Workspace } from "../../server/src/project/workspace.ts";
import { rules } from "../../server/src/rules/index.ts";
import { MAIN } from "../support/fixing.ts";
import { code, installRuntime, project, root } from "../support/project.ts";

function open(text: string) {
  const { folder, at } = project({ [MAIN]: text });
  installRuntime(folder);
  const workspace = new Workspace([folder]);
  onTestFinished(() => workspace.close());
  return workspace.source(at(MAIN));
}

/** The hover at each `▸`, under the rest of its line. */
function hoversIn(marked: string) {
  const parts = code(marked).split("▸");
  const source = open(parts.join(""));
  return parts.slice(1).map((rest, index) => ({
    at: rest.split("\n")[0].slice(0, 40),
    markdown: explain(source, parts.slice(0, index + 1).join("").length)?.markdown,
  }));
}

function shown(marked: string) {
  const hovers = hoversIn(marked);
  expect(hovers.filter(({ markdown }) => !markdown)).toEqual([]);
  return hovers.map(({ at, markdown }) => `▸ ${at}\n${markdown}`).join("\n\n");
}

test("every export of the runtime has an explanation, and so has every function and method of each", () => {
  const index = fs.readFileSync(path.join(root, "runtime/src/index.ts"), "utf8");
  const exported = [...index.matchAll(/\{([^}]*)\}/g)].flatMap(([, names]) => names.match(/\w+/g));
  const statics = Object.entries(runtime).flatMap(([name, value]) =>
    Object.keys(value).map((key) => `fp.${name}.▸${key};`),
  );
  expect(exported.length + statics.length).toBeGreaterThan(180);
  const text = `import * as fp from "@fp-lantern/runtime";\nimport type { ▸${exported.join(", ▸")} } from "@fp-lantern/runtime";\n`;

  // The methods are read off the types, so that a new one cannot be forgotten here.
  const probe = open(text.replaceAll("▸", "") + exported.map((name) => `type ${name}_ = ${name};`).join("\n"));
  const { checker } = probe;
  const methods = probe.file.statements[1].importClause.namedBindings.elements.flatMap(({ name }) => {
    const type = checker.getDeclaredTypeOfSymbol(checker.getAliasedSymbol(checker.getSymbolAtLocation(name)));
    const own = type
      .getProperties()
      .filter(({ name: key, declarations }) => /^[a-z]/.test(key) && declarations[0]?.path.includes("/runtime/"));
    const functions = own.filter((member) => checker.getTypeOfSymbol(member).getCallSignatures().length > 0);
    const count = Math.max(
      type.getAliasTypeArguments().length,
      type.isClassOrInterface() ? type.getTypeParameters().length : 0,
    );
    const written = name.text + (count > 0 ? `<${Array(count).fill("any").join()}>` : "");
    return functions.map((member) => `(null! as ${written}).▸${member.name}; // ${name.text}`);
  });
  expect(methods.length).toBeGreaterThan(150);
  const hovers = hoversIn(text + [...statics, ...methods].join("\n"));
  const isExplained = ({ at, markdown }) =>
    markdown?.startsWith(`**${/\w+/.exec(at)[0]}**: `) && markdown.endsWith(".");
  expect(hovers.filter((hover) => !isExplained(hover)).map(({ at }) => at)).toEqual([]);
});

describe("a hover speaks in the user's own types", () => {
  test("of values, stacks and combinators", () => {
    expect(
      shown(`
        import { Applicative, Either, Monad, NonEmptyList, Option, Param, Reader, ReaderWriterState, State, Task, TaskState, Validation, type ValidationNel } from "@fp-lantern/runtime";
        interface User { name: string }
        declare const ▸stack: ReaderWriterState<{ port: number }, string, User[], boolean>;
        declare const ▸saving: TaskState<User, "offline", void>;
        declare const ▸nested: Reader<User, Task<Error, Option<number>>>;
        declare const ▸some: NonEmptyList<User>;
        const ▸age = Param.int("age");
        declare const user: Option<User>, parsed: Either<string, number>, checked: ValidationNel<string, number>;
        user.▸map((one) => one.name.length);
        parsed.▸flatMap((n) => (n > 0 ? Either.right([n]) : Either.left(404)));
        checked.▸flatMap(() => checked);
        ▸Validation.▸all([checked, checked]);
        Applicative.validation<string>().▸traverse([1], () => checked);
        Monad.option.▸traverse([1], () => user);
        State.get<User>().▸run({ name: "" });`),
    ).toMatchSnapshot();
  });

  test("of lenses, pipelines and curried functions", () => {
    expect(
      shown(`
        import { compose, curry, flow, Lens, partial, pipe as into } from "@fp-lantern/runtime";
        interface Account { user: { address: { city: string } }; orders: { total: number }[]; tags: Record<string, number> }
        declare const account: Account;
        const user = Lens.of<Account>().at("user");
        const ▸city = user.andThen(Lens.of<Account["user"]>().at("address", "city"));
        const ▸totals = Lens.of<Account>().at("orders").each().at("total");
        const tag = (name: string) => Lens.of<Account>().at("tags", name);
        ▸tag("a");
        Lens.focus(account).▸at("user", "address", "city").set("Oslo");
        const words = (text: string) => text.split(" ");
        const first = <T>(items: T[]) => items[0];
        ▸into("a b", words, first, (word) => word.length > 1);
        const ▸count = flow(words, (all) => all.length);
        ▸compose(String, count);
        const ▸discount = (percent: number) => (label: string, price: number) => label + price * percent;
        const ▸half = discount(0.5);
        ▸half("tea", 4);
        const volume = curry((width: number, height: number, unit: string) => width * height + unit);
        ▸volume(2)(3);
        const ▸squared = partial((power: number, base: number) => base ** power, 2);`),
    ).toMatchSnapshot();
  });

  test("of generator blocks and generic signatures", () => {
    expect(
      shown(`
        import { Option, State } from "@fp-lantern/runtime";
        declare const width: Option<number>;
        Option.▸gen(function* () {
          const w = ▸yield* width;
          return w * (yield* width);
        });
        State.gen(▸function* () {
          for (const step of [1, 2]) yield▸* State.modify<number>((n) => n + step);
        });
        function ▸apply2<A, B, C>(a: A, b: B, f: (a: A, b: B) => C): C {}
        type ▸Curry = <A, B, C>(f: (pair: [A, B]) => C) => (a: A) => (b: B) => C;`),
    ).toMatchSnapshot();
  });
});

test("ordinary code gets no hover", () => {
  const hovers = hoversIn(`
    import { Option } from "@fp-lantern/runtime";
    const pipe = <A, B>(a: A, f: (a: A) => B, g: (a: A) => B) => f(a);
    ▸pipe(1, String, String);
    [1].▸flatMap((▸n) => [n]).▸map(String);
    ▸function* own() { ▸yield* [Option.none()]; }
    const ▸add = (a: number, b: number) => a + b;
    const ▸cycle: number = cycle;
    function ▸pick<A>(a: A, b: A): A { return a; }
    const ▸done = ((a: number) => (b: number) => a + b)(1)(2);
    const gen = { gen(block: () => Generator) {} };
    gen.▸gen(function* () { ▸yield* []; });`);
  expect(hovers.filter(({ markdown }) => markdown !== undefined)).toEqual([]);
});

test("the user's names and text cannot become markup", () => {
  const hovers = hoversIn(`
    import { Lens, Option, pipe } from "@fp-lantern/runtime";
    const KEY = "\`\`\`[x](command:quit)<img>";
    const ▸lens = Lens.of<{ "\`[x](command:quit)<img>": 1 }>().at("\`[x](command:quit)<img>");
    ▸pipe(KEY, (text) => \`[x](command:quit)<img>\${text}\`);
    const curried = (__a__: string) => (b: 1) => b;
    ▸curried("\`\`[x](command:quit)<img>");
    Option.▸gen(function* () { return yield* Option.some(\`
    \\\`\\\`\\\`[x](command:quit)<img>\` + "\`\`\`"); });`);
  for (const { markdown } of hovers) {
    expect(markdown).toContain("command:quit");
    const prose = markdown.replace(/^(`{3,})ts\n[^]*?\n\1$/gm, "").replace(/(?<!`)(`+)(?!`).*?(?<!`)\1(?!`)/g, "");
    expect(prose).not.toMatch(/command:|<img|__a__|`/);
  }
});

test("a finding says why it matters, and shows its own code before and after", () => {
  const explained = ["nested-copy", "mismatched-copy", "mixed-monads", "dropped-program", "chained-validations"].map(
    (id) => {
      const rule = rules.find((one) => one.id === id);
      const [finding] = findings(rule, rule.level, open(code(rule.docs.example)), () => true);
      return explainFinding(finding, {}).markdown;
    },
  );
  expect(explained.join("\n\n")).toMatchSnapshot();
});

test("inlay hints give the type after each stage", () => {
  const text = code(`
    import { compose, Option, pipe } from "@fp-lantern/runtime";
    pipe("a b", (text) => text.split(" "), (all) => all.length);
    compose(String, (flag: boolean) => Number(flag));
    Option.some(1)
      .map(String)
      .getOrElse(() => "");
    Math.max(1, 2);`);
  const hints = stageHints(open(text), { start: 0, end: text.length });
  const hinted = hints.reduceRight(
    (all, { position, type }) => `${all.slice(0, position)}«${type}»${all.slice(position)}`,
    text,
  );
  expect(hinted.split("\n").slice(1)).toEqual([
    'pipe("a b", (text) => text.split(" ")«string[]», (all) => all.length«number»);',
    "compose(String«string», (flag: boolean) => Number(flag)«number»);",
    "Option.some(1)«Option<number>»",
    "  .map(String)«Option<string>»",
    '  .getOrElse(() => "");',
    "Math.max(1, 2);",
    "",
  ]);
});
