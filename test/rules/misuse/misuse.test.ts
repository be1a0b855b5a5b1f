import { expect, test } from "vitest";
import { load, MAIN } from "../../support/fixing.ts";
import { connect } from "../../support/lsp.ts";
import { code, installRuntime, project, tsconfig } from "../../support/project.ts";
import { expectWarnings } from "../../support/warnings.ts";

test("a value that is always there is no condition", () => {
  const { at, messages } = expectWarnings(
    "bundled",
    `
    import { Option as Maybe, Task, Validation } from "@fp-lantern/runtime";
    type Found = Maybe<string>;
    const find = (id: string): Found => (id ? Maybe.some(id) : Maybe.none());
    const check = (n: number) => (n > 0 ? Validation.success(n) : Validation.failureNel("low"));
    export const answers = (id: string) => [
      find(id) ? 1 : 0, //> find(id).isSome() ? 1 : 0
      !find(id), //> find(id).isNone(),
      !!find(id), //> find(id).isSome(),
      Boolean(check(id.length)), //> check(id.length).isSuccess(),
      null == find(id + ""), //> find(id + "").isNone()
      id.length >= 0 && find(id) && 2, //> && find(id).isSome() && 2
      find(id) ?? "nobody", //> find(id).getOrElse(() => "nobody")
      find(id) || { id }, //> getOrElse(() => ({ id }))
      (find(id) || find("b")).toNull(), //> find(id).orElse(() => find("b"))
      [id].filter((one) => find(one)), //> filter((one) => find(one).isSome())
      [id].filter(find), //> filter((item) => find(item).isSome())
      [find(id)].filter(Boolean).length, //> filter((item) => item.isSome())
      \`id \${find(id)}\`, //> \${find(id).getOrElse(() => "")}
      "id " + find(id), //> "id " + find(id).getOrElse(() => "")
    ];
    export const unclear = () => [
      Task.of(1) ? 1 : 0, //! Run the Task
      \`\${check(1)}\`, //! Take the value out
    ];`,
  );
  expect(load(at(MAIN)).answers("")).toEqual([
    0,
    true,
    false,
    false,
    true,
    false,
    "nobody",
    { id: "" },
    "b",
    [],
    [],
    0,
    "id ",
    "id ",
  ]);
  expect(messages.slice(0, 2)).toEqual([
    "`find(id)` is an Option, which is truthy even when it is None, so this is always true.",
    "`find(id)` is an Option, which is truthy even when it is None, so this is always false.",
  ]);
});

test("a value that may be missing, or is not the library's, may be tested", () => {
  expectWarnings(
    "bundled",
    `
    import type { Option } from "@fp-lantern/runtime";
    declare const byId: Record<string, Option<1>>, all: Option<1>[], mine: { isSome(): boolean }, loose: unknown;
    declare const tag: (parts: TemplateStringsArray, ...values: unknown[]) => string;
    declare const query: { filter(build: () => unknown): void };
    let later: Option<1>;
    export function f(id: string, sure: Option<1>, cached?: Option<1>) {
      const [first] = all, found = byId[id], { other } = byId, cast = loose as Option<1>;
      if (cached) return cached && 1;
      if (byId[id] || byId.one || all[0] || first || found || other || cast || mine || later) later = sure;
      if (sure && sure.isSome()) return tag\`\${sure}\`;
      query.filter(() => sure);
      return sure ? 1 : 0; //> sure.isSome() ? 1 : 0
    }`,
  );
});

test("without strictNullChecks, only what the library has just made is sure to be there", () => {
  expectWarnings(
    "bundled",
    `
    import { Option } from "@fp-lantern/runtime";
    export const f = (held: Option<1>) => [
      held ? 1 : 0,
      Option.fromNullable(1) ? 1 : 0, //> Option.fromNullable(1).isSome()
    ];`,
    { "tsconfig.json": tsconfig({ strict: false }) },
  );
});

test("a dropped result or update of the runtime", () => {
  const { at } = expectWarnings(
    "bundled",
    `
    import { Either, Lens, Task, Validation, type ValidationNel } from "@fp-lantern/runtime";
    const check = (n: number): ValidationNel<Error, number> => n > 0 ? Validation.success(n) : Validation.failureNel(new Error("low"));
    const later = async (n: number) => check(n);
    const half = (n: number): Either<string, number> => (n % 2 ? Either.left("odd") : Either.right(n / 2));
    export let view = { page: { size: 1 } };
    const size = Lens.of<typeof view>().at("page", "size");
    export function order(n: number) {
      check(n); //> check(n).getOrThrow();
      Lens.focus(view).at("page", "size").set(n); //> view = Lens.focus(view)
      size.modify(view, (old) => old * 2); //> view = size.modify(view
      return view.page.size;
    }
    export async function place(n: number): Promise<ValidationNel<Error, string>> {
      if (n < 9) await later(n); //> { const result = await later(n); if (result.isFailure()) return Validation.failure(result.error); }
      return Validation.success("placed");
    }
    export const quarter = (n: number) => Either.gen(function* () {
      half(n); //> yield* half(n);
      return n;
    });
    export async function others(state: typeof view, all: ValidationNel<Error, number>[], show: (x: unknown) => void) {
      half(1); //! Handle the failure
      half(1).map((n) => n + 1); //! Handle the failure
      size.set(state, 1); //! Return the copy
      show(await Task.of(1)); //> show(await Task.of(1).run())
      void check(1);
      half(1).map(show);
      half(1).mapError(show);
      half(1).fold(show, show);
      Either.right(1);
      all.pop();
      new Map().set(1, 2);
    }`,
  );
  const { order, quarter } = load(at(MAIN));
  expect(() => order(0)).toThrow("low");
  expect([order(4), quarter(3).isLeft()]).toEqual([8, true]);
});

test("fp-ts", () => {
  expectWarnings(
    "fp-ts",
    `
    import { either, option as O } from "fp-ts";
    import type { IO } from "fp-ts/IO";
    import type { NonEmptyArray } from "fp-ts/NonEmptyArray";
    import type { ReaderTaskEither } from "fp-ts/ReaderTaskEither";
    import * as TE from "fp-ts/TaskEither";
    import { pipe } from "fp-ts/function";
    import { Lens } from "monocle-ts";
    declare const link: O.Option<string>, show: (x: unknown) => void, beep: IO<void>, serve: ReaderTaskEither<1, 2, 3>;
    declare const save: (text: string) => TE.TaskEither<Error, void>;
    declare const parse: (text: string) => either.Either<Error, number>;
    declare const check: () => either.Either<NonEmptyArray<Error>, void>;
    let user = { name: "" };
    export async function submit() {
      if (!!link) show(1); //> if (O.isSome(link)) show(1)
      if (O.some(link) && show) show(2); //> if (O.isSome(link) && show)
      show(link ?? 0); //> pipe(link, O.getOrElseW(() => 0))
      if (!parse("")) show(3); //> either.isLeft(parse(""))
      show(\`\${save("")}\`); //! Take the value out
      save("a"); //> await save("a")();
      await save("b"); //> await save("b")();
      pipe(save("c"), TE.map(show)); //> await pipe(save("c"), TE.map(show))();
      beep; //> beep();
      serve; //! run it with its input
      check(); //> pipe(check(), either.getOrElseW(([first]) => { throw first; }));
      Lens.fromProp<typeof user>()("name").set("a")(user); //> user = Lens.fromProp
      await save("d")(); //! Handle the failure
      await pipe(save("e"), TE.mapLeft(show))();
      const task = await save("f");
      void task();
      save("g")(); //~
      pipe(link, O.map(show));
      pipe(parse(""), either.map(show));
    }
    export function sum(): either.Either<Error, string> {
      parse("1"); //> const result = parse("1"); if (either.isLeft(result)) return result;
      return either.right("");
    }`,
    { "tsconfig.json": tsconfig({ noImplicitAny: true }) },
  );
});

test.for([
  ["effect", "Result", "Result.Result<1, [Error]>", "isFailure"],
  ["effect 3", "Either", "Either.Either<1, [Error]>", "isLeft"],
] as const)("%s", ([setup, name, type, question]) => {
  expectWarnings(
    setup,
    `
    import { Effect } from "effect";
    import type { Option } from "effect/Option";
    import { ${name} } from "effect";
    declare const link: Option<string>, check: () => ${type};
    export function g() {
      check(); //> ${name}.getOrThrowWith(check(), ([first]) => first);
      Effect.succeed(1);
    }
    export function f() {
      if (!check()) return 0; //> ${name}.${question}(check())
      return link ?? ""; //> EffectOption.getOrElse(link, () => "")
    }`,
  );
});

test("neverthrow", () => {
  expectWarnings(
    "neverthrow",
    `
    import { ok, ResultAsync, safeTry, type Result } from "neverthrow";
    declare const charge: (sum: number) => Result<string, Error>, mail: () => ResultAsync<void, Error>, show: (x: unknown) => void;
    declare const logger: { error(what: unknown): void };
    const audit = () => mail().mapErr((error) => (logger.error(error), error));
    export async function pay() {
      charge(1); //! Handle the failure
      await mail(); //! Handle the failure
      mail(); //~
      await audit(); //?
      if (charge(2)) show(1); //> charge(2).isOk()
      if (!mail()) show(1); //> if ((await mail()).isErr())
      show(charge(3) || "none"); //> charge(3).unwrapOr("none")
      charge(4).match(show, show);
      mail().map(show).mapErr(show);
    }
    export function total(): Result<number, Error> {
      charge(5); //> const result = charge(5); if (result.isErr()) return err(result.error);
      return ok(1);
    }
    export const both = safeTry(function* () {
      charge(6); //> yield* charge(6);
      return ok(1);
    });`,
    {
      "src/pay.integration.ts":
        'import { total } from "./main";\ndeclare function it(name: string, body: () => void): void;\nit("adds", () => { total(); });\n',
    },
  );
});

const TWO = code(`
  import type { Option } from "@fp-lantern/runtime";
  export const a = (user: Option<1>) => (user ? 1 : 0);
  export const b = (user: string) => (user ? 1 : 0);`);

test("they fail a check, reach SARIF, and are no part of a plain fix", () => {
  const { cli, folder } = project({ [MAIN]: TWO });
  installRuntime(folder);
  const { status, stdout } = cli("check", "--sarif");
  expect([status, JSON.parse(stdout).runs[0].results]).toMatchObject([
    1,
    [{ ruleId: "wrapped-condition", level: "warning" }],
  ]);
  expect(cli("fix").stdout).toBe("");
});

test("while the user types, the same text of another type stays unmarked", async () => {
  const editor = await connect({ [MAIN]: TWO });
  installRuntime(editor.folder);
  const lines = () => editor.hints(MAIN)?.map(({ range }) => range.start.line);
  await editor.type(MAIN);
  await expect.poll(lines, { timeout: 20_000 }).toEqual([1]);
  await editor.type(MAIN, `\n${TWO}`);
  await expect.poll(lines, { timeout: 20_000, interval: 10 }).not.toEqual([1]);
  expect(lines()).toEqual([2]);
});
