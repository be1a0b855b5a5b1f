import { createRequire } from "node:module";
import { inspect } from "node:util";
import { diffChars } from "diff";
import { buildSync } from "esbuild";
import { expect } from "vitest";
import { writeAll } from "../../server/src/cli/write.ts";
import { fixAll as fixJobs } from "../../server/src/engine/fix-all.ts";
import { Workspace } from "../../server/src/project/workspace.ts";
import { rules } from "../../server/src/rules/index.ts";
import { code, installRuntime, project, tsconfig } from "./project.ts";
import { dependOn, type Setup } from "./targets.ts";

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
    return fixJobs(
      workspace,
      files.map((file) => ({ ...job, file: `${folder}/${file}` })),
    );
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
    external: ["effect", "fp-ts", "monocle-ts"],
  });
  const module = { exports: {} as any };
  new Function("module", "require", outputFiles[0].text.replace(/^#!.*/, ""))(module, createRequire(file));
  return module.exports;
}

async function probe(file: string) {
  return inspect(await load(file).probe(), { depth: null });
}

type Input = string | Record<string, string>;

const filesOf = (input: Input) =>
  Object.fromEntries(
    Object.entries(typeof input === "string" ? { [MAIN]: input } : input).map(([name, text]) => [name, code(text)]),
  );

function setUp(input: Input, setup: Setup = "bundled") {
  const files = filesOf(input);
  const made = project(files);
  dependOn(setup, made.folder);
  if (Object.values(files).some((text) => text.includes("@fp-lantern/runtime"))) installRuntime(made.folder);
  return { ...made, files, sources: Object.keys(files).filter((name) => /^src\/.*\.tsx?$/.test(name)) };
}

const commentsOf = (text: string) => (text.match(/\/\/ .*|\/\*.*?\*\//g) ?? []).toSorted();
const COMPANION_SUMMARY = /\/\*\* `[#\w]+`, with .*?\*\//g;
const hatchesOf = (text: string) =>
  text.replace(/^import .*/gm, "").match(/\bas (?!const)|: any\b|[\w)]![.;,)]|@ts-/g)?.length ?? 0;

/**
 * Fixes every site, and holds the result to what every fix promises: the same type errors, the same result from the
 * exported `probe`, the same comments, no new cast, and nothing left to do.
 */
export async function rewritten(ruleId: string, input: Input, setup?: Setup) {
  const [only] = await rewrittenIn(setUp(input, setup), ruleId, ["src/"]);
  return only;
}

/**
 * The same for many cases in one project, since loading a library's types takes most of a test's time. A case that
 * needs other compiler options or files outside `src` is left out.
 */
export async function rewrittenTogether(ruleId: string, cases: [name: string, Input][], setup: Setup) {
  const isPlain = ([name, text]) => name.startsWith("src/") || text.trim() === tsconfig();
  const plain = cases.filter(([, input]) => Object.entries(filesOf(input)).every(isPlain));
  const folders = plain.map((_, index) => `src/${index}/`);
  const files = plain.flatMap(([, input], index) =>
    Object.entries(filesOf(input)).map(([name, text]) => [name.replace("src/", folders[index]), text]),
  );
  const results = await rewrittenIn(setUp(Object.fromEntries(files), setup), ruleId, folders);
  return plain.map(([name], index) => ({ name, ...results[index] }));
}

async function rewrittenIn({ folder, at, read, typeErrors, files, sources }, ruleId: string, places: string[]) {
  expect(typeErrors()).toBe("");
  const before = await Promise.all(places.map((place) => probe(at(`${place}main.ts`))));

  const { changes, reports } = fixAll(folder, ruleId, sources);
  expect(
    reports.filter(({ fixable }) => !fixable).map(({ file, line, reason }) => `${file}:${line}: ${reason}`),
  ).toEqual([]);
  writeAll(changes);
  expect(typeErrors()).toBe("");
  expect(fixAll(folder, ruleId, sources).changes).toEqual([]);

  const results = [];
  for (const [index, place] of places.entries()) {
    const own = reports.filter(({ file }) => file.startsWith(at(place)));
    expect(own.length).toBeGreaterThan(0);
    const changed = Object.keys(files).filter(
      (name) => read(name) !== files[name] && (places.length === 1 || name.startsWith(place)),
    );
    const text = changed
      .map((name) => (changed.length > 1 ? `--- ${name.replace(place, "src/")}\n` : "") + read(name))
      .join("");
    expect(await probe(at(`${place}main.ts`)), text).toBe(before[index]);
    for (const name of changed) {
      expect(commentsOf(read(name).replace(COMPANION_SUMMARY, ""))).toEqual(commentsOf(files[name]));
      expect(hatchesOf(read(name))).toBeLessThanOrEqual(hatchesOf(files[name]));
    }
    results.push({
      text,
      exports: load(at(`${place}main.ts`)),
      fallbacks: own.flatMap(({ fallback }) => fallback ?? []),
    });
  }
  return results;
}

/** The reasons why the rule changes nothing. There are none if it finds no site. */
export function declined(ruleId: string, input: Input, setup?: Setup) {
  const { folder, sources } = setUp(input, setup);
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
