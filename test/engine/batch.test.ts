// A batch must come to what its fixes come to one at a time.
import * as fc from "fast-check";
import { expect, onTestFinished, test, vi } from "vitest";
import { writeAll } from "../../server/src/cli/write.ts";
import { checkAll } from "../../server/src/engine/check-all.ts";
import { findings } from "../../server/src/engine/findings.ts";
import { fixAll } from "../../server/src/engine/fix-all.ts";
import { fix } from "../../server/src/engine/fix.ts";
import { Workspace } from "../../server/src/project/workspace.ts";
import { rules } from "../../server/src/rules/index.ts";
import { load } from "../support/fixing.ts";
import { project } from "../support/project.ts";

const RULES = rules.filter(({ id }) => /^(nested-copy|nullable-function|fail-fast-validation)$/.test(id));
const S = "{ n: number; user: { name?: string; age: number } }";
const START = "{ n: 0, user: { age: 1 } }";

/** Each declares `f`, and gives an expression that uses it from another file. */
const PARTS = {
  copy: [`export const f = (s: ${S}): ${S} => ({ ...s, user: { ...s.user, age: 2 } });`, `f(${START})`],
  copyInCopy: [
    `export const f = (s: { a: { s: ${S} } }, t: ${S}): typeof s => ({ ...s, a: { ...s.a, s: { ...t, user: { ...t.user, age: 3 } } } });`,
    `f({ a: { s: ${START} } }, ${START})`,
  ],
  // Only the other file shows that its lens would lose a type.
  guilty: [
    `export const f = (s: ${S}) => ({ ...s, n: 1, user: { ...s.user, name: "n" } });`,
    `f(${START}).user.name.length`,
  ],
  widened: [
    `export const f = (s: { n: number; user: { on: boolean } }) => ({ ...s, n: 1, user: { ...s.user, on: true as const } });`,
    "f({ n: 0, user: { on: false } }).user.on satisfies true",
  ],
  sharedAlias: [
    `export function f(s: ${S}, on: boolean): ${S} {
      const user = s.user;
      return on ? { ...s, user: { ...user, age: 4 } } : { ...s, user: { ...user, age: 5 } };
    }`,
    `[f(${START}, true), f(${START}, false)]`,
  ],
  nullable: ["export function f(n: number) { return n > 0 ? n : null; }", "[f(0), f(f(1) ?? 2)]"],
  copyInNullable: [
    `export function f(s: ${S}): ${S} | undefined { if (s.n > 0) return undefined; return { ...s, user: { ...s.user, age: 6 } }; }`,
    `f(${START})?.user`,
  ],
  nullableInNullable: [
    `function fInner(n: number) { return n > 1 ? n : undefined; }
    export function f(n: number): number | undefined { return fInner(n + 1); }`,
    "[f(0), f(1)]",
  ],
  overridden: [
    `class fBase { fTop(): number | undefined { return [1].at(0); } }
    export class f extends fBase { override fTop(): number | undefined { return [2].at(1); } }`,
    "new f().fTop()",
  ],
  validator: [
    `export function f(name: string): void { if (name.includes("o")) throw new Error("round"); if (name.length > 3) throw new Error("long"); }`,
    `outcome(() => { f("longer"); })`,
  ],
};
type Part = [kind: keyof typeof PARTS, file: number];

function projectOf(parts: Part[]) {
  const named = (text: string, index: number) => text.replace(/\bf(?=[A-Z]|\b)/g, `f${index}`);
  const files = { "src/main.ts": "" };
  for (const [index, [kind, file]] of parts.entries()) {
    files[`src/m${file}.ts`] = `${files[`src/m${file}.ts`] ?? ""}${named(PARTS[kind][0], index)}\n`;
    files["src/main.ts"] += `import { f${index} } from "./m${file}";\n`;
  }
  files["src/main.ts"] +=
    "const outcome = (run: () => void) => { try { run(); return ''; } catch (e) { return String(e); } };\n" +
    `export const probe = () => [\n${parts.map(([kind], index) => `  ${named(PARTS[kind][1], index)},\n`).join("")}];\n`;
  const made = project(files);
  const jobs = RULES.flatMap((rule) =>
    Object.keys(files).map((name) => ({
      rule,
      level: "action" as const,
      file: made.at(name),
      options: {},
      takes: () => true,
    })),
  );
  return { ...made, jobs, names: Object.keys(files) };
}

function inWorkspace(folder: string, work) {
  const workspace = new Workspace([folder]);
  try {
    return work(workspace);
  } finally {
    workspace.close();
  }
}

const sitesOf = (workspace, { rule, level, file, takes }) => [...findings(rule, level, workspace.source(file), takes)];

/** As a user does in the editor: takes the first fix that is offered, until none is. */
function oneAtATime(workspace: Workspace, jobs) {
  const texts = new Map();
  const firstFix = () => {
    for (const finding of jobs.flatMap((job) => sitesOf(workspace, job))) {
      const verdict = fix(finding, {});
      if (verdict.kind === "ready") return verdict.value.changes;
    }
  };
  workspace.open(jobs.map(({ file }) => file));
  for (let changes; (changes = workspace.use(firstFix));) {
    for (const change of changes) {
      texts.set(change.path, { ...(texts.get(change.path) ?? change), after: change.after });
      workspace.setText(change.path, change.after);
    }
  }
  return [...texts.values()];
}

const seed = Number(process.env.FP_LANTERN_SEED ?? 1);
const part = fc.tuple(fc.constantFrom(...Object.keys(PARTS)), fc.nat(2)) as fc.Arbitrary<Part>;
const samples = fc.sample(fc.array(part, { minLength: 5, maxLength: 9 }), { seed, numRuns: 6 });

test.for(samples.map((parts) => [parts]))("fix-all writes what single fixes write: %j", ([parts]) => {
  const [together, apart] = [projectOf(parts), projectOf(parts)];
  const before = load(together.at("src/main.ts")).probe();
  writeAll(inWorkspace(together.folder, (workspace) => fixAll(workspace, together.jobs)).changes);
  writeAll(inWorkspace(apart.folder, (workspace) => oneAtATime(workspace, apart.jobs)));

  expect(together.names.map(together.read)).toEqual(apart.names.map(apart.read));
  expect(together.typeErrors()).toBe("");
  expect(load(together.at("src/main.ts")).probe()).toEqual(before);
  expect(inWorkspace(together.folder, (workspace) => fixAll(workspace, together.jobs)).changes).toEqual([]);
});

test.for(samples.map((parts) => [parts]))("check says of each site what its own fix says: %j", ([parts]) => {
  const { folder, jobs } = projectOf(parts);
  inWorkspace(folder, (workspace) => {
    const batched = checkAll(workspace, jobs).map(({ rule, message, fixable, reason }) =>
      [rule, message, fixable, reason].join(),
    );
    const single = workspace.use(() =>
      jobs
        .flatMap((job) => sitesOf(workspace, job))
        .map((finding) => {
          const verdict = fix(finding, {});
          const reason = verdict.kind === "ready" ? verdict.value.companion?.reason : verdict.reason;
          return [finding.rule.id, finding.site.message, verdict.kind === "ready", reason].join();
        }),
    );
    expect(batched.toSorted()).toEqual(single.toSorted());
  });
});

test("an error in another file declines only the guilty edits, each with its own reason", () => {
  const kinds = ["copy", "guilty", "copy", "copy", "copy", "copy", "widened", "copy"] as const;
  const { folder, jobs } = projectOf(kinds.map((kind) => [kind, 0]));
  const { reports } = inWorkspace(folder, (workspace) => fixAll(workspace, jobs));
  expect(reports.filter(({ fixable }) => fixable)).toHaveLength(6);
  expect(reports.filter(({ fixable }) => !fixable)).toMatchObject([
    { reason: expect.stringMatching(/main\.ts: .*undefined/) },
    { reason: expect.stringMatching(/main\.ts: .*boolean/) },
  ]);
});

test("ten times the sites take no more trials", () => {
  const trial = vi.spyOn(Workspace.prototype, "trial");
  onTestFinished(() => void vi.restoreAllMocks());
  const [few, many] = [3, 30].map((length) => {
    const { folder, jobs } = projectOf(
      Array.from({ length }, (_, index) => [index % 3 ? "copy" : "nullable", index % 2]),
    );
    trial.mockClear();
    expect(inWorkspace(folder, (workspace) => fixAll(workspace, jobs)).reports).toHaveLength(length);
    return trial.mock.calls.length;
  });
  expect(many).toBe(few);
});
