import { expect, test } from "vitest";
import { connect } from "../support/lsp.ts";
import { code, installRuntime } from "../support/project.ts";

const VALUES = code(`
  import { Lens, Option, Reader, ReaderWriterState, State, Task, Validation, Writer } from "@fp-lantern/runtime";
  interface Config { port: number }
  const aReader = Reader.ask<Config>().map((config) => config.port);
  const aState = State.get<string[]>().map((all) => all.length > 0);
  const aWriter = Writer.tell({ at: 1 });
  const aStack = ReaderWriterState.gen(function* () { yield* aState; return yield* aReader; });
  const anOption = Option.fromNullable(new Date() as Date | null);
  const aList = Validation.traverse([1], (n) => (n ? Validation.success(n) : Validation.failureNel(new RangeError())));
  const aPlain = Validation.failure("bad");
  const aLens = Lens.of<Config>().at("port"), aMiss = Lens.of<string[]>().index(0), aTask = Task.fromPromise(async () => 1, String);
  async function later() { return anOption; }
  const marked = Option.some("\`[x](command:quit)\`" as const);
  if (anOption.isSome()) anOption /* narrowed */;
  interface Own<A> { run(a: A): A }
  declare const own: Own<number>;
  own.run(1);
  aReader.run({ port: 1 });
  aState
    .run([]);`);

async function open() {
  const editor = await connect({
    "src/a.ts": VALUES,
    "src/b.ts": "interface Option<A> { a: A }\nexport declare const mine: Option<1>;",
  });
  installRuntime(editor.folder);
  await editor.type("src/a.ts");
  return editor;
}

test("a hover says what a value needs and gives, in its own types", async () => {
  const editor = await open();
  const expected = {
    aReader: ["**Reader**", "Needs an environment of `Config`", "Gives `number`"],
    aState: ["state of `string[]`", "Gives `boolean`"],
    aWriter: ["Logs entries of `{ at: number; }`", "Gives no value"],
    aStack: ["environment of `Config`", "Logs nothing", "state of `string[]`", "Gives `number`"],
    anOption: ["Gives `Date`, or nothing"],
    aList: ["**ValidationNel**", "Gives `number[]` if it passes", "Fails with one or more `RangeError`"],
    aPlain: ["**Validation**", "Never passes", "Fails with `string`"],
    aTask: ["**Task**", "Gives `number`", "Fails with `string`"],
    aMiss: ["**Optional**", "at most one `string`"],
    aLens: ["Needs a whole `Config`", "Gives its part `number`"],
    later: ["Gives an **Option**", "`Date`"],
    "map((all)": ["Gives a **State**", "Gives `boolean`"],
    "anOption /*": ["Gives `Date`"],
    marked: ['`` "`[x](command:quit)`" ``'],
  };
  for (const [text, parts] of Object.entries(expected)) {
    const hover = await editor.hover("src/a.ts", text);
    for (const part of parts) expect(hover, text).toContain(part);
  }
});

test("ordinary code gets no hover, even under the runtime's names", async () => {
  const editor = await open();
  await editor.type("src/b.ts");
  expect([
    await editor.hover("src/a.ts", "port:"),
    await editor.hover("src/a.ts", "own:"),
    await editor.hover("src/b.ts", "mine"),
  ]).toEqual([undefined, undefined, undefined]);
});

test("Trace stands above the runtime's runs only", async () => {
  const editor = await open();
  const uri = editor.uriOf("src/a.ts");
  const lenses = await editor.connection.sendRequest<any[]>("textDocument/codeLens", { textDocument: { uri } });
  expect(lenses.map(({ command }) => [command.title, command.arguments[0].at])).toEqual([
    ["Trace", { line: 17, column: 9 }],
    ["Trace", { line: 19, column: 4 }],
  ]);
});
