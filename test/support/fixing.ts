import { inspect } from "node:util";
import { diffChars } from "diff";
import { buildSync } from "esbuild";
import { expect } from "vitest";
import { writeAll } from "../../server/src/cli/write.ts";
import { Workspace } from "../../server/src/compiler/workspace.ts";
import { FixAll } from "../../server/src/rules/fix-all.ts";
import { rules } from "../../server/src/rules/index.ts";
import { code, installRuntime, project } from "./project.ts";

export const MAIN = "src/main.ts";

export function fixAll(folder: string, ruleId: string, files: string[]) {
  const workspace = new Workspace([folder]);
  try {
    const job = {
      rule: rules.find(({ id }) => id === ruleId),
      level: "action",
      options: {},
      takes: () => true,
    } as const;
    return new FixAll(workspace).run(files.map((file) => ({ ...job, file: `${folder}/${file}` })));
  } finally {
    workspace.close();
  }
}

/** A fresh instance of the module, with all that it imports. */
export function load(file: string) {
  const { outputFiles } = buildSync({
    entryPoints: [file],
    bundle: true,
    write: false,
    format: "cjs",
    platform: "node",
    logLevel: "silent",
  });
  const module = { exports: {} as any };
  new Function("module", outputFiles[0].text.replace(/^#!.*/, ""))(module);
  return module.exports;
}

async function probe(file: string) {
  return inspect(await load(file).probe(), { depth: null });
}

type Input = string | Record<string, string>;

function setUp(input: Input) {
  const files = Object.fromEntries(
    Object.entries(typeof input === "string" ? { [MAIN]: input } : input).map(([name, text]) => [name, code(text)]),
  );
  const made = project(files);
  if (Object.values(files).some((text) => text.includes("@fp-lantern/runtime"))) installRuntime(made.folder);
  return { ...made, files, sources: Object.keys(files).filter((name) => /^src\/.*\.tsx?$/.test(name)) };
}

const commentsOf = (text: string) => (text.match(/\/\/ .*|\/\*.*?\*\//g) ?? []).toSorted();
const TWIN_SUMMARY = /\/\*\* `[#\w]+`, with .*?\*\//g;
const hatchesOf = (text: string) => text.match(/\bas (?!const|Fp)|: any\b|[\w)]![.;,)]|@ts-/g)?.length ?? 0;

/**
 * Fixes every site, and holds the result to what every fix promises: the same type errors, the same result from the
 * exported `probe`, the same comments, no new cast, and nothing left to do.
 */
export async function rewritten(ruleId: string, input: Input) {
  const { folder, at, read, typeErrors, files, sources } = setUp(input);
  expect(typeErrors()).toBe("");
  const before = await probe(at(MAIN));

  const { changes, reports } = fixAll(folder, ruleId, sources);
  expect(reports.filter(({ fixable }) => !fixable).map(({ line, reason }) => `${line}: ${reason}`)).toEqual([]);
  expect(reports.length).toBeGreaterThan(0);
  writeAll(changes);

  const changed = Object.keys(files).filter((name) => read(name) !== files[name]);
  const text = changed.map((name) => (changed.length > 1 ? `--- ${name}\n` : "") + read(name)).join("");
  expect(typeErrors(), text).toBe("");
  expect(await probe(at(MAIN)), text).toBe(before);
  for (const name of changed) {
    expect(commentsOf(read(name).replace(TWIN_SUMMARY, ""))).toEqual(commentsOf(files[name]));
    expect(hatchesOf(read(name))).toBeLessThanOrEqual(hatchesOf(files[name]));
  }
  expect(fixAll(folder, ruleId, sources).changes).toEqual([]);
  return { text, exports: load(at(MAIN)), reasons: reports.flatMap(({ reason }) => reason ?? []).join("\n") };
}

/** The reasons why the rule changes nothing. There are none if it finds no site. */
export function declined(ruleId: string, input: Input) {
  const { folder, sources } = setUp(input);
  const { changes, reports } = fixAll(folder, ruleId, sources);
  expect(changes.filter(({ before }) => before !== undefined).map(({ after }) => after)).toEqual([]);
  return reports.map(({ reason }) => reason).join("\n");
}

/** The reasons why the rule adds a companion. Every line that was there must be left as it was. */
export function companioned(ruleId: string, input: Input) {
  const { folder, sources, typeErrors } = setUp(input);
  const errors = typeErrors();
  const { changes, reports } = fixAll(folder, ruleId, sources);
  expect(reports.map(({ instead }) => instead)).toEqual([expect.stringMatching(/^Add \w+Option beside it$/)]);
  const edited = changes.filter(({ before }) => before !== undefined);
  expect(edited.flatMap(({ before, after }) => diffChars(before, after).filter(({ removed }) => removed))).toEqual([]);
  writeAll(changes);
  expect(typeErrors()).toBe(errors);
  expect(fixAll(folder, ruleId, sources).reports).toEqual([]);
  return reports[0].reason;
}
