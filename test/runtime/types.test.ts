import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { cachedInstall } from "../../scripts/shell.mjs";
import { installRuntime, project, root, tsconfig } from "../support/project.ts";

const USAGE = `
import { Lens, Option, Reader, ReaderWriterState, State, Validation, Writer, type ValidationNel } from "RUNTIME";
type Same<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
const is = <Expected,>() => <Actual,>(_value: Actual, ..._proof: Same<Actual, Expected> extends true ? [] : [never]) => {};
interface Account { user: { address: { city: string } }; visits: number }
declare const account: Account;

is<Account>()(Lens.focus(account).at("user", "address", "city").set("Oslo"));
is<Lens<Account, string>>()(Lens.of<Account>().at("user").andThen(Lens.of<Account["user"]>().at("address", "city")));
is<number>()(Option.fromNullable("a" as string | null).map((text) => text.length).getOrElse(() => 0));
is<ValidationNel<string, [number, never]>>()(Validation.all([Validation.success(1), Validation.failureNel("bad")]));
is<number[]>()(Validation.traverse(["a"], (text) => Validation.success(text.length)).getOrThrow());
is<{ value: number; state: number }>()(State.gen(function* () {
  yield* State.modify<number>((n) => n + 1);
  yield* State.of("free");
  return yield* State.get<number>();
}).run(0));
is<State<number, void>>()(State.of("a").flatMap(() => State.get<number>()).flatMap(() => State.modify((n) => n + 1)));
is<number>()(Reader.ask<Account>().map((a) => a.visits).run(account));
is<{ value: number; log: string[] }>()(Writer.tell("hello").flatMap(() => Writer.of(1)).run());
is<ReaderWriterState<Account, string, number, void>>()(ReaderWriterState.gen(function* () {
  yield* State.put((yield* Reader.ask<Account>()).visits);
  yield* Writer.tell("counted");
}));

// @ts-expect-error
is<string>()(1);
// @ts-expect-error
Lens.focus(account).at("user", "adress");
// @ts-expect-error
Lens.focus(account).at("visits").set("many");
// @ts-expect-error
Reader.ask<Account>().run({});
// @ts-expect-error
State.gen(function* () { yield* Writer.tell("wrong kind"); });
// @ts-expect-error
Validation.failure("not a list").getOrThrow();
`;

const STRICTEST = JSON.parse(fs.readFileSync(path.join(root, "runtime/tsconfig.json"), "utf8")).compilerOptions;
const sources = Object.fromEntries(
  fs
    .readdirSync(path.join(root, "runtime/src"))
    .map((name) => [`src/fp/${name}`, fs.readFileSync(path.join(root, "runtime/src", name))]),
);

/** An old compiler is kept out of the dependencies, where it would take over the `tsc` command. */
const homeOf = (compiler: string) =>
  compiler === "7" ? root : cachedInstall(`typescript-${compiler}`, [`typescript@${compiler}`]);

function check(compiler: string, folder: string) {
  const { stdout, stderr, status } = spawnSync(
    process.execPath,
    [path.join(homeOf(compiler), "node_modules/typescript/bin/tsc"), "-p", folder],
    { encoding: "utf8" },
  );
  return { said: stdout + stderr, status };
}

test.for(["7", "5.0.4"])("a copy compiles and infers under TypeScript %s with the strictest flags", (compiler) => {
  const flags = {
    ...STRICTEST,
    erasableSyntaxOnly: compiler === "7" || undefined,
    noEmit: true,
    verbatimModuleSyntax: true,
  };
  const { folder } = project({
    ...sources,
    "tsconfig.json": tsconfig(flags),
    "src/usage.ts": USAGE.replace("RUNTIME", "./fp/index.js"),
  });
  expect(check(compiler, folder)).toEqual({ said: "", status: 0 });
});

test("the modules that fixes copy compile for ES5", () => {
  const files = ["lens", "option", "validation"].map((name) => `src/fp/${name}.ts`);
  const flags = { target: "es5", lib: ["es5", "es2015.promise"], module: "commonjs" };
  const { folder } = project({ ...sources, "tsconfig.json": tsconfig(flags, { include: files }) });
  expect(check("5.0.4", folder)).toEqual({ said: "", status: 0 });
});

test("the built package has types and runs, as ESM and as CommonJS", () => {
  const usage = USAGE.replace("RUNTIME", "@fp-lantern/runtime");
  const { folder, typeErrors } = project({
    "tsconfig.json": tsconfig({ module: "node16", skipLibCheck: false }),
    "src/a.mts": usage,
    "src/b.cts": usage,
  });
  installRuntime(folder);
  expect(typeErrors()).toBe("");
  const script = `const { Writer } = require("@fp-lantern/runtime");
    import("@fp-lantern/runtime").then((esm) => console.log(esm.Writer.tell(1).flatMap(() => Writer.tell(2)).run().log.join()));`;
  expect(spawnSync(process.execPath, ["-e", script], { cwd: folder, encoding: "utf8" }).stdout).toBe("1,2\n");
});
