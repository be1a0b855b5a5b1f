import { expect, test } from "vitest";
import { connect } from "../support/lsp.ts";
import { code } from "../support/project.ts";
import { dependOn, type Setup } from "../support/targets.ts";

const OPTION = ["**Option**", "Gives `User`, or nothing"];
const CHECKED = ["Gives `User`", "Fails with `RangeError`"];
const LENS = ["**Lens**", "Needs a whole `User`", "Gives its part `string`"];

const CASES: [Setup, string, Record<string, string[]>][] = [
  [
    "effect",
    `
    import { Optic, Option, Result } from "effect";
    declare const found: Option.Option<User>, checked: Result.Result<User, RangeError>;
    const named = Optic.id<User>().key("name");
    const nested = Option.some(checked);`,
    {
      found: OPTION,
      "Option<User>": OPTION,
      checked: ["**Result**", ...CHECKED],
      named: [...LENS, "`.replace`"],
      "some(": ["Gives an **Option**", "Inside that, a **Result**"],
    },
  ],
  [
    "effect 3",
    `
    import { Either, Option } from "effect";
    declare const found: Option.Option<User>, checked: Either.Either<User, RangeError>;`,
    { found: OPTION, checked: ["**Either**", ...CHECKED] },
  ],
  [
    "fp-ts",
    `
    import * as E from "fp-ts/Either";
    import * as O from "fp-ts/Option";
    import * as R from "fp-ts/Reader";
    import * as S from "fp-ts/State";
    import * as W from "fp-ts/Writer";
    import type { Task } from "fp-ts/Task";
    import type { TaskEither } from "fp-ts/TaskEither";
    import type { ReaderTaskEither } from "fp-ts/ReaderTaskEither";
    declare const later: Task<User>, saving: TaskEither<RangeError, User>;
    declare const serving: ReaderTaskEither<Date, RangeError, User>;
    import { Lens } from "monocle-ts";
    import * as L from "monocle-ts/Lens";
    declare const found: O.Option<User>, checked: E.Either<RangeError, User>;
    const asking = R.asks((user: User) => user.name), counting = S.gets((all: User[]) => all.length);
    const telling = W.tell(["saved"]);
    const named = L.prop<User, "name">("name")(L.id<User>()), classic = Lens.fromProp<User>()("name");`,
    {
      found: OPTION,
      checked: ["**Either**", ...CHECKED],
      asking: ["Needs an environment of `User`", "Gives `string`", "called with the environment"],
      counting: ["state of `User[]`", "Gives `number`", "`[value, state]`"],
      telling: ["Keeps a log of `string[]`", "Gives no value"],
      named: LENS,
      classic: LENS,
      later: ["**Task**", "has not started", "Gives `User`", "`program()`"],
      saving: ["**TaskEither**", ...CHECKED],
      serving: ["**ReaderTaskEither**", "Needs an environment of `Date`", ...CHECKED, "`program(environment)()`"],
    },
  ],
  [
    "neverthrow",
    `
    import { ok, type Result, type ResultAsync } from "neverthrow";
    declare const checked: Result<User, RangeError>, saving: ResultAsync<User, RangeError>;
    const sure = ok(1);`,
    {
      checked: ["**Result**", ...CHECKED, "`.andThen`"],
      saving: ["**ResultAsync**", "under way", ...CHECKED],
      sure: ["Gives `number`", "Never fails"],
    },
  ],
];

test.for(CASES)("the types of %s are explained in the user's own", async ([setup, source, expected]) => {
  const own = "interface User { name: string }\ninterface Some<A> { value: A }\ndeclare const mine: Some<User>;\n";
  const editor = await connect({ "src/a.ts": code(source) + own });
  dependOn(setup, editor.folder);
  await editor.type("src/a.ts");
  for (const [text, parts] of Object.entries(expected)) {
    const hover = await editor.hover("src/a.ts", text);
    for (const part of parts) expect(hover, text).toContain(part);
  }
  expect(await editor.hover("src/a.ts", "mine")).toBeUndefined();
  expect(editor.logged).toEqual([]);
});
