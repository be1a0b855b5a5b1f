import fs from "node:fs";
import path from "node:path";
import { inspect } from "node:util";
import { expect, test } from "vitest";
import { load } from "../support/fixing.ts";
import { connect, withoutRuntimeNote } from "../support/lsp.ts";
import { installRuntime, root, writeFiles } from "../support/project.ts";

async function openExamples(folder: string, options = {}) {
  const from = path.join(root, "examples", folder);
  const names = fs.readdirSync(from).filter((name) => name.endsWith(".ts"));
  const files = Object.fromEntries(
    names.map((name) => [`src/${name}`, fs.readFileSync(path.join(from, name), "utf8")]),
  );
  const editor = await connect(files, options);
  installRuntime(editor.folder);
  return {
    ...editor,
    files,
    /** Takes the action as an editor would, saves the result, and gives it. */
    async take(name: string, at: string, title: string) {
      const offered = await editor.actions(name, at);
      const action = offered.find((one) => withoutRuntimeNote(one.title) === title);
      expect(action, `${title} among ${offered.map((one) => one.title)}`).toBeDefined();
      const resolved = await editor.resolve(action);
      expect(resolved.disabled, title).toBeUndefined();
      const texts = editor.applied(resolved.edit);
      await editor.type(name, texts[name]);
      writeFiles(editor.folder, texts);
      return texts[name];
    },
    /** What the file exports, other than functions. */
    values: (name: string) =>
      inspect(
        Object.entries(load(editor.at(name))).filter(([, value]) => typeof value !== "function"),
        { depth: null },
      ),
  };
}

test("each action is offered on its example, and leaves the results as they were", async () => {
  const editor = await openExamples("src/actions");
  const cases = [
    ["pipes", "pipe(49", "Convert pipe to nested calls", "Math.sqrt(49).toFixed(1)"],
    ["pipes", "count(words", "Convert nested calls to pipe", 'pipe(" one two three ", trim, words, count)'],
    ["pipes", "(text: string) => words", "Convert to flow", "flow(trim, words)"],
    ["currying", "discount", "Curry this function", "discount(20)(50)"],
    ["currying", "label =", "Uncurry this function", '(amount) => label("kg", amount)'],
    ["memoize", "fibonacci", "Memoize this function", "const fibonacci = Memo.map("],
    ["generators", "gen(", "Convert generator block to a flatMap chain", ".map((ticket) =>"],
    ["generators", "flatMap", "Convert flatMap chain to a generator block", 'const width = yield* sizeOf("width")'],
    ["flatten", "sequence", "Use traverse", 'Monad.option.traverse(["80", "443"], parse)'],
    ["non-empty", "average", "Take a NonEmptyList", "NonEmptyList.isNonEmpty(unplayed) ? average(unplayed) : 0"],
    ["reader", "priceTag", "Convert to a Reader of Shop", "yield* withTax(net)"],
    ["state", "newOrder", "Convert to State", "newOrder().run(1)"],
    ["writer", "checkout", "Convert to Writer", 'Writer.tell("added shipping")'],
  ];
  for (const [stem, at, title, expected] of cases) {
    const name = `src/${stem}.ts`;
    const before = editor.values(name);
    await editor.type(name);
    expect(await editor.take(name, at, title)).toContain(expected);
    expect(editor.values(name), title).toBe(before);
  }
  await editor.take("src/flatten.ts", "map(parse);", "Use flatMap");
  expect(load(editor.at("src/flatten.ts")).nested.toNull()).toBe(80);
  expect(editor.typeErrors()).toBe("");

  // A converted function can be traced at once.
  for (const kind of ["Reader", "State", "Writer"]) {
    const uri = editor.uriOf(`src/${kind.toLowerCase()}.ts`);
    const lenses = await editor.connection.sendRequest<any[]>("textDocument/codeLens", { textDocument: { uri } });
    expect(lenses.map(({ command }) => command.title)).toEqual(["Trace"]);
    const trace = editor.uriOf(`${kind}.fptrace`);
    await editor.connection.sendRequest("fpLantern/trace", { uri, trace });
    const summary = await editor.connection.sendRequest<any>("fpLantern/askTrace", {
      trace,
      query: { kind: "summary" },
    });
    expect([summary.runs, summary.steps > 1], kind).toEqual([1, true]);
  }
  expect(editor.logged).toEqual([]);
});

test("each mistake is marked in plain words, and its quick fix mends it", async () => {
  const editor = await openExamples("mistakes");
  const marks = (stem: string) =>
    editor.hints(`src/${stem}.ts`)?.map(({ code, severity, message }) => `${code} ${severity}: ${message}`);
  for (const name of Object.keys(editor.files)) await editor.type(name);
  const expected = {
    "mixed-monads": [
      'mixed-monads 2: `findId("ida")` is an Option, but the block around it is a TaskOption, so `yield*` cannot unwrap it.',
    ],
    dropped: [
      "dropped-program 2: The Writer from `Writer.tell` never runs: it is only built.",
      "bare-yield 2: A step of a State block needs `yield*`. Without the `*`, this State is not unwrapped.",
    ],
    "first-error-only": [expect.stringMatching(/^chained-validations 2: These 2 checks do not need one another/)],
  };
  for (const [stem, messages] of Object.entries(expected))
    await expect.poll(() => marks(stem), { timeout: 30_000 }).toEqual(messages);

  await editor.take("src/mixed-monads.ts", 'findId("ida")', "Lift the Option into a TaskOption");
  await editor.take("src/dropped.ts", 'Writer.tell("saved")', "Run it as a step, with yield*");
  await editor.take("src/dropped.ts", "yield State", "Use yield*");
  await editor.take("src/first-error-only.ts", "flatMap", "Collect every error with Validation.all");
  await editor.take("src/empty-body.ts", "flip", "Write the only implementation");
  for (const stem of Object.keys(expected)) await expect.poll(() => marks(stem), { timeout: 30_000 }).toEqual([]);
  expect(editor.typeErrors()).toBe("");
  const exportsOf = (stem: string) => load(editor.at(`src/${stem}.ts`));
  expect((await exportsOf("mixed-monads").score.run()).toNull()).toBe(70);
  expect(exportsOf("dropped")).toMatchObject({ saved: { log: ["saving", "saved"] }, ticked: { value: 1 } });
  expect(exportsOf("first-error-only").person.toErrors()).toEqual(["no name", "negative age"]);
  expect(exportsOf("empty-body").flip(Math.pow)(2, 3)).toBe(9);
  expect(editor.logged).toEqual([]);
});

test("each kind of hover answers on its example", async () => {
  const editor = await openExamples("src");
  await editor.type("src/explained.ts");
  const expected = {
    visits: ["Needs an environment of `Account`", "Inside that, a **Task**", "Inside that, an **Option**"],
    "all([": ["It **accumulates**", "Out: `ValidationNel<string, [string, never]>`"],
    "city =": ["Path: `account.user.address.city`", "...account.user.address, city: value"],
    "pipe(": ["left to right", "2. `(words) => words.length` gives `number`"],
    byDepth: ["Bound: `width = 2`, `height = 3`", "Remains: `depth: number`"],
    "gen(": ["State.get<number>().flatMap((last) =>"],
    "yield*": ["unwraps `State<number, number>` to `number`"],
    apply2: ["**exactly one**", "(a, b, f) => f(a, b)"],
  };
  for (const [text, parts] of Object.entries(expected)) {
    const hover = await editor.hover("src/explained.ts", text);
    for (const part of parts) expect(hover, text).toContain(part);
  }
  expect(editor.logged).toEqual([]);
});
