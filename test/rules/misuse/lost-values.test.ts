import { expect, test } from "vitest";
import { load, MAIN } from "../../support/fixing.ts";
import { tsconfig } from "../../support/project.ts";
import { expectWarnings } from "../../support/warnings.ts";

test("a task that is lost inside another value", () => {
  const { messages } = expectWarnings(
    "fp-ts",
    `
    import * as E from "fp-ts/Either";
    import * as O from "fp-ts/Option";
    import * as TE from "fp-ts/TaskEither";
    import { constVoid, flow, pipe } from "fp-ts/function";
    declare const load: TE.TaskEither<Error, string>, draft: O.Option<string>, show: (x: unknown) => void;
    declare const save: (text: string) => TE.TaskEither<Error, void>, report: (error: Error) => TE.TaskEither<Error, void>;
    declare function button(props: { onPress: () => void }): void;
    const withRetry = <A>(task: TE.TaskEither<Error, A>) => pipe(task, TE.orElse(() => task));
    const queue: unknown[] = [];
    const register = (task: TE.TaskEither<Error, void>) => { queue.push(task); return task; };
    const makeStore = () => (): { add: typeof save } => ({ add: (text) => { queue.push(text); return TE.of(undefined); } });
    const store = makeStore()();
    const validate = (text: string) => (text ? TE.right(text) : TE.left(new Error("empty")));
    const later = async (text: string) => save(text);
    export const lost = [
      pipe(load, TE.map(save), TE.map(constVoid)), //> pipe(load, TE.flatMap(save), TE.map(constVoid))
      flow(save, TE.map(() => save("b")), TE.mapLeft(String), TE.map((_saved) => 1)), //! Use \`flatMap\`
      pipe(load, TE.map(validate), TE.map(constVoid)), //> pipe(load, TE.flatMap(validate)
      pipe(load, TE.mapLeft(report), TE.match(() => 500, () => 200)), //! only converts the error
      pipe(load, TE.flatMap((text) => TE.right(save(text))), TE.asUnit), //! Add a step
      pipe(TE.tryCatch(() => save("a")(), E.toError), TE.map(() => "saved")), //! Add a step
    ];
    export const kept = [
      pipe(load, TE.map(save)),
      pipe(load, TE.map(save), TE.flatten),
      pipe(load, TE.map(save), TE.tap(() => load), TE.flatMap((task) => task)),
      pipe(draft, O.map(save), O.getOrElse(() => TE.right<Error, void>(undefined))),
      pipe(TE.tryCatch(save("a"), E.toError), TE.flatMap(TE.fromEither)),
    ];
    export async function submit(names: string[], props: { onSave?: typeof save }) {
      pipe(draft, O.map(save)); //! Take the TaskEither out
      pipe(draft, O.fold(constVoid, (text) => save(text))); //> (text) => save(text)()
      await Promise.all(names.map(save)); //! Combine the tasks
      void Promise.all([save("a")]); //! Combine the tasks
      names.forEach(save); //! where it is made
      props.onSave?.("a"); //! where it is made
      await later("a"); //! where it is made
      withRetry(save("a")); //> await withRetry(save("a"))();
      button({ onPress: () => save("b") }); //> onPress: () => save("b")()
      register(save("c"));
      await store.add("c");
      void save("d");
      save("e")().catch(() => show("not saved")); //! Test the Either
      save("f")().catch(() => undefined);
      pipe(save("g"), TE.mapLeft(show))().catch(show);
      save("h")().then(E.mapLeft(show)).catch(show);
    }
    export function touch(id: string): TE.TaskEither<Error, string> {
      save(id); //! is only built
      E.tryCatch(() => JSON.parse(id), E.toError); //> if (E.isLeft(result)) return TE.left(result.left);
      return TE.right(id);
    }`,
    {
      "src/touch.spec.ts": `import { touch } from "./main";
        declare function it<Context>(name: string, body: (context: Context) => void): void;
        it<object>("builds", () => { touch("a"); });`,
    },
  );
  expect(messages).toEqual(
    expect.arrayContaining([
      "The TaskEither from `save` never runs: `map` only holds it, and the `map` after it ignores it.",
      "The TaskEither from `save` never runs: the caller of `onPress` ignores it.",
      "If `save` fails, its promise resolves with the Left, so the `catch` handler is not called.",
    ]),
  );
});

test("a failure that counts as a success, or that no step sees", async () => {
  const { at, messages } = expectWarnings(
    "neverthrow",
    `
    import { err, errAsync, ok, okAsync, Result, ResultAsync } from "neverthrow";
    export const shown: unknown[] = [];
    const show = (x: unknown) => void shown.push(x);
    const load = (id: string): ResultAsync<string, Error> => (id ? okAsync(id) : errAsync(new Error("no id")));
    const save = (text: string): ResultAsync<void, Error> => (text === "full" ? errAsync(new Error("disk")) : okAsync(undefined));
    const parse = (text: string): Result<number, string> => (text ? ok(1) : err("empty"));
    const store = async (text: string) => await save(text);
    const clear = (): Result<void, Error> => ok(undefined);
    const refresh = async (): Promise<Result<void, Error>> => { const cleared = clear(); return cleared; };
    const audit = async (text: string): Promise<Result<void, Error>> => {
      if (text) return ok(undefined);
      show("no audit");
      return err(new Error("no audit"));
    };
    const useCallback = <T>(callback: T): T => callback;
    const useMemo = <T>(make: () => T): T => make();
    const locked = async <T>(work: () => T | Promise<T>): Promise<T> => work();
    const reload = async (): Promise<Result<void, Error>> => locked(() => ok(undefined));
    function useSaving(): { call: typeof save; plain: typeof save } {
      const call = useCallback((text: string) => save(text).mapErr((error) => (show(error), error)));
      return useMemo(() => ({ call, plain: save }));
    }
    const saving = useSaving();
    const quietly = Result.fromThrowable(JSON.parse, show);
    export const copy = (id: string) => load(id).map(save).map(() => "saved"); //> load(id).andThen(save).map
    export const form = (id: string) => load(id).map((kind) => {
      if (kind !== "form") return errAsync(new Error("no form")); //> load(id).andThen((kind)
      return kind.length;
    }).mapErr(show);
    export const wrapped = () => ResultAsync.fromPromise(store("a"), String).map(() => 1); //! Add a step
    export const fine = (id: string) => [
      load(id).map(save).andThen((inner) => inner),
      load(id).andTee(save).map(() => 1),
      load(id).map((text) => save(text).mapErr(show)).map(() => 1),
      load(id).map((text) => (text ? ok(1) : err("empty"))),
    ];
    export async function run(names: string[], held: Result<number, string>) {
      await Promise.all(names.map((name) => save(name))); //! Handle the failure
      names.forEach(parse); //! in the function itself
      parse("a").mapErr((why) => new Error(why)); //! Handle the failure
      parse("a").mapErr(show).andThen(() => parse("b")); //! Handle the failure
      store("a").then(() => show("saved")); //! a parameter
      names.forEach(save); //~
      await audit("a"); //?
      void Promise.all(names.map(save));
      parse("a").andThen(() => parse("b")).mapErr(show);
      parse("a").orElse(() => ok(0));
      parse("a").mapErr(() => undefined);
      held.map((n) => n + 1);
      await saving.call("a"); //?
      await saving.plain("a"); //! Handle the failure
      saving.call("b");
      await refresh();
      await reload();
      await ResultAsync.fromPromise(refresh(), show).andThen((inner) => inner.mapErr(show));
      quietly("a");
      Result.fromThrowable(() => show("a"))();
    }
    export function read(text: string): Result<number, string> {
      if (!text) err("empty"); //> if (!text) return err("empty");
      if (text === "locked") {
        parse(text); //! would hide
        return err(text);
      }
      try {
        return ok(1);
      } finally {
        parse(text); //! finally
      }
    }
    export function port(text: string) {
      const parsed = parse(text);
      if (parsed.isErr()) throw parsed; //> throw parsed.error;
      if (parsed.value < 0) throw err("negative"); //! Either \`return\`
      try {
        throw parse(text);
      } catch (thrown) {
        return thrown as Result<number, string>;
      }
    }`,
    {
      "src/port.spec.ts": `import { err } from "neverthrow";
        declare function it(name: string, body: () => void): void;
        it("is offline", () => { throw err("offline"); });`,
    },
  );
  const { copy, form, shown } = load(at(MAIN));
  expect([(await copy("full")).isErr(), (await form("form")).value, (await form("page")).isErr()]).toEqual([
    true,
    4,
    true,
  ]);
  expect(shown).toEqual([new Error("no form")]);
  expect(messages).toEqual(
    expect.arrayContaining([
      "If `save` fails, `map` holds that failure as a success and nothing reads it, so the work counts as done.",
      "If `parse` fails, the code goes on as if it had worked: `mapErr` only converts the error, and nothing reads it.",
      "If `parse` fails, the code goes on as if it had worked: `mapErr` comes before it, and does not see that failure.",
      "Nothing waits for `save`, since `forEach` ignores what this function returns. If it fails, no code learns of it.",
    ]),
  );
});

test("tests that always give one answer, and guards that do no harm", () => {
  expectWarnings(
    "fp-ts",
    `
    import * as E from "fp-ts/Either";
    import * as O from "fp-ts/Option";
    import type * as TE from "fp-ts/TaskEither";
    type State = { byId: Record<string, O.Option<string>> };
    declare function useSelector<T>(select: (state: State) => T): T;
    declare function invariant(condition: unknown, message: string): asserts condition;
    declare const show: (x: unknown) => void, check: () => E.Either<Error, void>, mayDelete: () => E.Either<Error, boolean>;
    const selectEntry = (id: string) => (state: State) => state.byId[id];
    export function f(role: O.Option<string>, state: State, ids: string[], tasks: TE.TaskEither<1, 2>[], user?: { nick: O.Option<string> }) {
      invariant(check(), "invalid"); //> invariant(E.isRight(check()), "invalid")
      if (!mayDelete()) show(1); //! or for the value in it
      show(role === O.some("admin")); //> pipe(role, O.exists((value) => value === "admin"))
      show(role ?? O.some("guest")); //> O.orElse(() => O.some("guest"))
      show(\`\${user?.nick}\`); //! Take the value out
      show(\`\${ids.length ? role : ""}\`); //> O.getOrElse(() => "")
      show([role, role].join()); //! Take the value out
      show(check());
      show([role === O.none, role ?? O.none, role && role._tag === "Some", role && O.toUndefined(role)]);
      show([ids.map((id) => state.byId[id]).filter(Boolean), ids.map((id) => state.byId[id]).map((one) => !one), tasks.filter(Boolean)]);
      show([!useSelector((all) => all.byId[ids[0]]), !useSelector(selectEntry("a")), !(state as unknown as { one: O.Option<1> }).one]);
      if (O.isSome(role) && role !== undefined) show(2);
      const optional: O.Option<string> | undefined = role ?? undefined;
      show(optional);
      if (!role) return 0;
      const known = role;
      return O.isSome(known) ? 1 : 0;
    }
    export class Cache {
      private loading: TE.TaskEither<1, 2>;
      isEmpty = () => !this.loading;
    }`,
    { "tsconfig.json": tsconfig({ strictPropertyInitialization: false }) },
  );
});

test.for([
  ["effect", "Result.Result<1, Error>", "yield* Effect.fromResult(check());"],
  ["effect 3", "Either.Either<1, Error>", "yield* check();"],
] as const)("the blocks of %s", ([setup, type, step]) => {
  expectWarnings(
    setup,
    `
    import { Effect, Option, ${type.split(".")[0]} } from "effect";
    declare const check: () => ${type}, isAdmin: () => Effect.Effect<boolean>, find: () => Effect.Effect<Option.Option<string>>;
    export const create = Effect.fn("create")(function* () {
      check(); //> ${step}
      if (isAdmin()) return 1; //> if (yield* isAdmin())
      if (!(yield* find())) return 2; //> Option.isNone(yield* find())
      yield* Effect.promise(async () => check()); //! Add a step
      return 3;
    });`,
  );
});

test("neverthrow 7", () => {
  expectWarnings(
    "neverthrow 7",
    `
    import { ok, safeTry, type Result } from "neverthrow";
    declare const charge: () => Result<string, Error>;
    export const paid = safeTry(function* () {
      charge(); //> yield* charge().safeUnwrap();
      return ok(1);
    });
    export const failed = (result: Result<1, Error>) => !result.isOk; //> !result.isOk();`,
  );
});
