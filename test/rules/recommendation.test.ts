// Which sites pay off, and what the commands and the editor make of that.
import { expect, test } from "vitest";
import { fixAll, MAIN } from "../support/fixing.ts";
import { connect } from "../support/lsp.ts";
import { project } from "../support/project.ts";
import { CHAIN, COPY, DEEP_COPY, NULLABLE, THREE_RULES, VALIDATOR } from "../support/samples.ts";
import { dependOn, type Setup } from "../support/targets.ts";

const TWO = 'if (a < 0) throw new Error("a"); if (b < 0) throw new Error("b");';
const S = "(s: { n: number; a: { x: number; y: number } })";
const SHORT = `export const f = ${S} => ({ ...s, n: 1, a: { ...s.a, x: 1 } });\n`;

test.for<[string, string, string | true, Setup?]>([
  ["nested-copy", COPY, true],
  ["nested-copy", SHORT, "no clearer"],
  ["nested-copy", `export const f = ${S} => ({\n  ...s,\n  a: { ...s.a, x: 1 },\n});`, "Two levels"],
  ["nested-copy", `export const f = ${S} =>\n({\n  ...s,\n  a: {\n    ...s.a,\n    x: 1,\n  },\n});`, "Two levels"],
  ["nested-copy", `export const f = ${S} =>\n({\n  ...s,\n  a: {\n    ...s.a,\n    x: s.a.x + 1,\n  },\n});`, true],
  [
    "nested-copy",
    "export const f = (s: Record<string, { x: number }>, id: string) =>\n({\n  ...s,\n  [id]: {\n    ...s[id],\n    x: 1,\n  },\n});",
    true,
  ],
  ["nested-copy", `export const f = ${S} => ({ ...s, a: { ...s.a, x: 1 } }) as object;`, "cast"],
  [
    "nested-copy",
    `export const f = ${S} => ({ ...s, /* why */ a: { ...s.a, ...(s.n > 0 ? { x: 1 } : {}) } });`,
    "hold a comment",
  ],
  ["nested-copy", `export const f = ${S} => ({ ...s, a: { ...s.a, z: 1 } });`, "changes the type"],
  ["nested-copy", `export const f = ${S} => ({ ...s, a: { ...{ y: 1 }, ...s.a, x: 1 } });`, "same spread"],
  ["nested-copy", COPY, "same spread", "effect"],
  ["nested-copy", COPY, "bundled runtime beside fp-ts", "fp-ts"],
  ["nested-copy", DEEP_COPY, true, "effect"],
  ["nested-copy", DEEP_COPY, "still need a spread", "fp-ts"],
  ["nullable-function", `${CHAIN}export const lead = leadOf("u") ?? "";`, true],
  ["nullable-function", `${CHAIN}export const leads = [leadOf("u"), leadOf("x")];`, "2 would only unwrap"],
  ["nullable-function", `${NULLABLE}export const port = portOf("") ?? 1;`, "no chain of guards"],
  ["nullable-function", `${NULLABLE}portOf("");`, "No caller uses"],
  ["nullable-function", `${NULLABLE}export const all = [portOf];`, "companion"],
  [
    "nullable-function",
    "const isOn = (a?: { n: number }) => a && a.n > 0;\nexport const on = isOn() ?? false;",
    "yes or no",
  ],
  ["fail-fast-validation", VALIDATOR, true],
  ["fail-fast-validation", `${VALIDATOR}checkName("");`, "only the first error"],
  ["fail-fast-validation", `export function area(a: number, b: number) { ${TWO} return a * b; }`, "no validator"],
  [
    "fail-fast-validation",
    `export function check(a: number, b: number, save: () => void) { ${TWO} save(); }`,
    "other work",
  ],
  [
    "fail-fast-validation",
    `export function check(a: number, b: number): void { ${TWO} if (a > 9) check(a - 1, b); }`,
    "stop partway",
  ],
  [
    "fail-fast-validation",
    'export function check(a: number) { const errors: string[] = []; if (a < 0) errors.push("a"); return errors; }',
    "already",
  ],
])("%s on %s", ([rule, source, expected, setup = "bundled"]) => {
  const { folder } = project({ [MAIN]: source });
  dependOn(setup, folder);
  const [{ recommendation }] = fixAll(folder, rule, [MAIN]).reports;
  expect(recommendation.isRecommended || recommendation.why).toEqual(
    expected === true || expect.stringContaining(expected),
  );
});

const MIXED = { [MAIN]: COPY + SHORT + CHAIN + NULLABLE };

test("plain fix and --recommended take what pays off, and --rule takes all and says so", () => {
  const { cli } = project(MIXED);
  const plain = cli("fix");
  expect(plain.stderr).toMatch(/^Can fix 2 sites in 1 file, declined 0\.[^\n]*\n$/);
  expect(plain.stdout).toContain("userOf(id).flatMap(teamOf)");
  expect(cli("fix", ...THREE_RULES, "--recommended").stdout).toBe(plain.stdout);
  expect(cli("fix", ...THREE_RULES).stderr).toMatch(
    /^Can fix 6 sites .*\n2 of those were not recommended; --recommended .*\n$/,
  );
});

test("check says why a site is not recommended, and such a site fails no check", () => {
  const { cli } = project({ [MAIN]: SHORT, "fp-lantern.json": '{ "rules": { "nested-copy": "error" } }' });
  expect(cli("check")).toMatchObject({
    status: 0,
    stdout: expect.stringContaining("Not recommended: It changes several fields"),
  });
  expect(JSON.parse(cli("check", "--json", "--recommended").stdout)).toEqual([]);
});

test("the editor marks what pays off, and offers the rest at the cursor", async () => {
  const editor = await connect(MIXED);
  await editor.type(MAIN);
  await expect
    .poll(() => editor.hints(MAIN)?.map(({ range }) => range.start.line), { timeout: 20_000 })
    .toEqual([1, 6]);
  expect(await editor.actions(MAIN, "...s, n")).toContainEqual(
    expect.objectContaining({
      kind: "refactor.rewrite",
      data: expect.objectContaining({ drawback: expect.stringContaining("no clearer") }),
    }),
  );

  const [together, alone] = await editor.actions(MAIN, "leadOf", { only: ["quickfix"] });
  expect([together.title, alone.title]).toEqual([
    "Lift into Option, with 2 linked functions",
    "Lift into Option, this one only",
  ]);
  const lifted = async (action) =>
    editor.applied((await editor.resolve(action)).edit)[MAIN].match(/\): Option</g).length;
  expect([await lifted(together), await lifted(alone)]).toEqual([3, 1]);
});
