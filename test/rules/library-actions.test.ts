// What the actions write in each library, and where they stop. generated-libraries.test.ts runs many more programs.
import { describe, expect, test } from "vitest";
import { expectDeclines, repaired } from "../support/cases.ts";
import { declined, fixAll, MAIN, rewritten } from "../support/fixing.ts";
import { code, project } from "../support/project.ts";
import { dependOn } from "../support/targets.ts";

const FP_TS = `
      import * as E from "fp-ts/Either";
      import { pipe } from "fp-ts/function";
      import * as O from "fp-ts/Option";`;
const NEVERTHROW = `
      import { err, ok, type Result } from "neverthrow";
      const port = (text: string): Result<number, string> => (Number(text) > 0 ? ok(Number(text)) : err(\`bad \${text}\`));`;

function recommendations(ruleId, setup, source) {
  const { folder } = project({ [MAIN]: code(source) });
  dependOn(setup, folder);
  return fixAll(folder, ruleId, [MAIN]).reports.map(({ recommendation }) => [
    recommendation?.isRecommended,
    recommendation?.why,
  ]);
}

describe("manual-unwrap", () => {
  test("fp-ts", async () => {
    const { text } = await rewritten(
      "manual-unwrap",
      `${FP_TS}
      const host = (proxy: O.Option<string>) => (O.isNone(proxy) ? null : proxy.value);
      const size = (name: O.Option<string>) => pipe(name, O.fold(() => O.none, (text) => O.some(text.length)));
      const isLong = (name: O.Option<string>) => pipe(name, O.fold(() => false, (text) => text.length > 1));
      const twice = (n: E.Either<string, number>) => pipe(n, E.fold(E.left, (one) => E.right<string, number>(one * 2)));
      export const probe = () => [O.none, O.some("ab")].map((one) => [host(one), size(one), isLong(one), twice(E.left("e"))]);`,
      "fp-ts alone",
    );
    expect(text).toMatchSnapshot();
  });

  test("an eager fallback is written only for a constant", () => {
    const source = `${NEVERTHROW}
      declare const next: () => number;
      export const a = (r: Result<number, string>) => (r.isOk() ? r.value : next());
      export const b = (r: Result<number, string>) => (r.isOk() ? r.value : r.error.length);`;
    expect(declined("manual-unwrap", source, "neverthrow")).toBe("");
  });
});

describe("round-trip", () => {
  test("an Option that may hold null is left, and so is a last map that may give it", () => {
    expectDeclines(
      "round-trip",
      `${FP_TS}
      export const a = (cell: O.Option<string | null>) => O.fromNullable(O.toNullable(cell));
      export const b = (doc?: { title: string | null }) => pipe(doc, O.fromNullable, O.map((d) => d.title), O.getOrElseW(() => "")); //! \`d.title\` may be null`,
      "fp-ts alone",
    );
  });
});

describe("ladder-to-generator", () => {
  const LADDER = `${NEVERTHROW}
      function span(from: string, to: string): Result<number, string> {
        const lowResult = port(from);
        if (lowResult.isErr()) return err(lowResult.error);
        // The end counts too.
        const high = port(to);
        if (high.isErr()) {
          return err(high.error);
        }
        const end = high.value;
        return ok(end - lowResult.value + 1);
      }
      export const probe = () => [span("1", "4"), span("x", "y"), span("1", "y")];`;

  test.for(["neverthrow", "neverthrow 7"] as const)("as %s writes it", async (setup) => {
    expect((await rewritten("ladder-to-generator", LADDER, setup)).text).toMatchSnapshot();
  });

  test("it is recommended only where the version needs no call after each step, and 6.0 has no block", () => {
    expect(recommendations("ladder-to-generator", "neverthrow", LADDER)).toEqual([
      [true, expect.stringContaining("2 early returns")],
    ]);
    expect(recommendations("ladder-to-generator", "neverthrow 7", LADDER)).toEqual([
      [false, expect.stringContaining("safeUnwrap")],
    ]);
    expect(declined("ladder-to-generator", LADDER, "neverthrow 6.0")).toBe("");
  });

  test("the declared type shows that a switch is whole", async () => {
    const { text } = await rewritten(
      "ladder-to-generator",
      `${NEVERTHROW}
      async function send(from: string, to: string, how: "now" | "later"): Promise<Result<number, string>> {
        const low = port(await Promise.resolve(from));
        if (low.isErr()) return err(low.error);
        const high = port(to);
        if (high.isErr()) return err(high.error);
        switch (how) {
          case "now":
            return ok(low.value);
          case "later":
            return ok(high.value);
        }
      }
      export const probe = () => Promise.all([send("1", "2", "now"), send("1", "x", "later")]);`,
      "neverthrow",
    );
    expect(text).toContain("safeTry(async function* () {");
  });

  test("a method keeps its this", async () => {
    const { text } = await rewritten(
      "ladder-to-generator",
      `${NEVERTHROW}
      class Range {
        step = 2;
        count(from: string, to: string): Result<number, string> {
          const low = port(from);
          if (low.isErr()) return err(low.error);
          const high = port(to);
          if (high.isErr()) return err(high.error);
          return ok((high.value - low.value) / this.step);
        }
      }
      export const probe = () => new Range().count("1", "5");`,
      "neverthrow",
    );
    expect(text).toContain("const self = this;");
  });
});

describe("the three fixes", () => {
  test("a lift deletes the conversions around it, and is recommended for that", async () => {
    const source = `${FP_TS}
      const patternOf = (config: O.Option<{ pattern?: string }>) => pipe(config, O.chainNullableK((c) => c.pattern), O.toUndefined);
      const has = (config: O.Option<{ pattern?: string }>) => pipe(config, patternOf, O.fromNullable, O.isSome);
      const size = (config: O.Option<{ pattern?: string }>) => pipe(O.fromNullable(patternOf(config)), O.map((p) => p.length));
      export const probe = () => [O.none, O.some({}), O.some({ pattern: "a" })].map((config) => [has(config), size(config)]);`;
    const { text } = await rewritten("nullable-function", source, "fp-ts alone");
    expect(text).not.toMatch(/fromNullable|toUndefined/);
    expect(recommendations("nullable-function", "fp-ts alone", source)).toEqual([[true, expect.any(String)]]);
  });

  test("a validator that returns its first left stays in fp-ts", async () => {
    const { text, exports } = await rewritten(
      "fail-fast-validation",
      `${FP_TS}
      export function validate(env: { key?: string; url?: string }): E.Either<string, number> {
        if (!env.key) return E.left("no key");
        if (!env.url) return E.left("no url");
        return E.right(1);
      }
      export const probe = () => [{}, { key: "k" }, { key: "k", url: "u" }].map((env) => pipe(validate(env), E.toUnion));`,
      "fp-ts alone",
    );
    expect(exports.validate({}).left).toEqual(["no key", "no url"]);
    expect(text).toMatchSnapshot();
  });

  test("neverthrow is the target of a throwing validator, and the bundled runtime of a lens", async () => {
    const { text, exports } = await rewritten(
      "fail-fast-validation",
      `export function validate(name: string, age: number): void {
        if (name === "") throw new Error("no name");
        if (age < 0) throw new Error("no age");
      }
      export const probe = () => [-1, 1].map((age) => { try { validate("a", age); return "fine"; } catch (error) { return String(error); } });`,
      "neverthrow",
    );
    expect(text).toContain('from "neverthrow"');
    expect(exports.validate("", -1).error.map(String)).toEqual(["Error: no name", "Error: no age"]);
    const copy = `type A = { b: { c: { d: number; e: 1 }; f: 1 }; g: 1 };
      export const set = (a: A, d: number): A => ({ ...a, b: { ...a.b, c: { ...a.b.c, d } } });`;
    expect(recommendations("nested-copy", "neverthrow", copy)).toEqual(recommendations("nested-copy", "bundled", copy));
  });
});

describe("report-every-error, on the validator", () => {
  test("one fault gives the error that it gave, and several give a line each", () => {
    const { text, before, after } = repaired(
      "report-every-error",
      `${NEVERTHROW}
      export class Invalid extends Error {}
      export function checkFile(size: number, type: string): void {
        if (size > 9) throw new Invalid("Too large.");
        if (type !== "png") throw new Invalid(\`No \${type} files.\`);
      }
      export function checkEnv(env: { key?: string; url?: string }): Result<string, string> {
        if (!env.key) return err("No key.");
        if (!env.url) return err("No URL.");
        return ok(env.url.trim() + env.key.trim());
      }`,
      "neverthrow",
    );
    expect(() => after.checkFile(10, "gif")).toThrow(new after.Invalid("Too large.\nNo gif files."));
    expect(() => after.checkFile(10, "gif")).toThrow(after.Invalid);
    expect(() => after.checkFile(1, "gif")).toThrow(/^No gif files\.$/);
    expect(after.checkEnv({}).error).toBe("No key.\nNo URL.");
    for (const env of [{ key: "k" }, { url: "u" }, { key: "k", url: "u" }])
      expect({ ...after.checkEnv(env) }).toEqual({ ...before.checkEnv(env) });
    expect(text).toMatchSnapshot();
  });

  test("guards that cannot fail apart, or together, or that check no input, make no validator", () => {
    const source = `
      export function checkAge(age: number) {
        if (age < 0) throw new Error("It is negative.");
        if (age < 18) throw new Error("It is under 18.");
      }
      export function checkUser(user?: { name: string }) {
        if (!user) throw new Error("No user.");
        if (!user?.name) throw new Error("No name.");
      }
      export function checkSource(local?: string, remote?: string) {
        if (local && remote) throw new Error("Give only one.");
        if (!local && !remote) throw new Error("Give one.");
      }
      export class View {
        task?: object;
        issue?: object;
        hide() {
          if (!this.task) throw new Error("No task.");
          if (!this.issue) throw new Error("No issue.");
        }
      }
      export async function load(send: () => Promise<{ fault?: string; data?: object }>) {
        const body = await send();
        if (body.fault) throw new Error(body.fault);
        if (!body.data) throw new Error("No data.");
      }
      export function checkOne(age: number) {
        if (age < 0) throw new Error("It is negative.");
      }`;
    expect(declined("report-every-error", source)).toBe("");
  });

  test("errors that callers tell apart by their class stay apart", () => {
    expectDeclines(
      "report-every-error",
      `class Missing extends Error {}
      export function compare(a: string, b: string) { //! catches \`Missing\`
        if (a === "") throw new Missing("No a.");
        if (b === "") throw new RangeError("No b.");
      }`,
    );
  });
});

describe("steps of another type", () => {
  test("mixed-monads picks the step that takes it", async () => {
    const { text, errorsBefore, after } = repaired(
      "mixed-monads",
      `${FP_TS}
      import * as TE from "fp-ts/TaskEither";
      const half = (n: number): E.Either<string, number> => (n % 2 ? E.left("odd") : E.right(n / 2));
      export const halved = (n: number) => pipe(TE.right<string, number>(n), TE.chain(half));`,
      "fp-ts alone",
    );
    expect(errorsBefore).not.toBe("");
    expect(text).toContain("TE.flatMapEither(half)");
    expect(await after.halved(4)()).toMatchObject({ right: 2 });
  });

  test("chained-validations collects the errors of neverthrow", () => {
    const { after } = repaired(
      "chained-validations",
      `${NEVERTHROW}
      export const both = (a: string, b: string) => port(a).andThen((x) => port(b).map((y) => x + y));`,
      "neverthrow",
    );
    expect([after.both("x", "y").error, after.both("1", "2").value]).toEqual([["bad x", "bad y"], 3]);
  });
});
