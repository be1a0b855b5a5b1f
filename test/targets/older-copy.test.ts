// `runtime-1.json` holds the first runtime that fixes copied into projects. Such a copy must keep working, as it is.
import fs from "node:fs";
import { expect, test } from "vitest";
import { load } from "../support/fixing.ts";
import { project, root, writeFiles } from "../support/project.ts";
import { CHAIN, COPY, NULLABLE, THREE_RULES, VALIDATOR } from "../support/samples.ts";
import stored from "../fixtures/runtime-1.json" with { type: "json" };

/** A module and all that it imports, as a fix copied them. */
function closureOf(name: string, folder: string) {
  const names = new Set([name]);
  for (const one of names)
    for (const [, other] of stored[one].matchAll(/from "\.\/([\w-]+)\.js"/g)) names.add(`${other}.ts`);
  return Object.fromEntries([...names].map((one) => [`${folder}/${one}`, stored[one]]));
}

test.for(["option.ts", "lens.ts", "validation.ts", "index.ts"])(
  "fixes work with an older %s, and leave it as it is",
  (name) => {
    const older = closureOf(name, "src/fp");
    const probe = 'export const probe = () => [rename({ user: { name: "" } }), portOf("web"), portOf("ftp")];';
    const { at, cli, read, typeErrors } = project({ ...older, "src/a.ts": COPY + NULLABLE + VALIDATOR + probe });
    const before = load(at("src/a.ts")).probe();
    expect(cli("fix", ...THREE_RULES, "--write").stderr).toMatch(/^Fixed 3 sites/);
    expect(typeErrors()).toBe("");
    expect(load(at("src/a.ts")).probe()).toEqual(before);
    expect(Object.keys(older).map(read)).toEqual(Object.values(older));
  },
);

test("whichever older modules a project holds, today's others compile beside them", () => {
  const { folder, at, typeErrors } = project({});
  for (const name of Object.keys(stored)) {
    fs.cpSync(`${root}/runtime/src`, at(`src/${name}-kept`), { recursive: true });
    writeFiles(folder, closureOf(name, `src/${name}-kept`));
  }
  expect(typeErrors()).toBe("");
});

test("a chain is written without the words that an older Option lacks", () => {
  const probe = 'export const probe = () => [leadOf("u"), leadOf("?"), leadOf("u") === "l"];';
  const { at, cli, read, typeErrors } = project({ ...closureOf("option.ts", "src/fp"), "src/a.ts": CHAIN + probe });
  expect(cli("fix", "--rule", "nullable-function", "--write").stderr).toMatch(/^Fixed 3 sites/);
  expect([typeErrors(), load(at("src/a.ts")).probe()], read("src/a.ts")).toEqual(["", ["l", undefined, true]]);
});
