// `check` and `fix` on ten times the files, and on ten times the sites in one file.
import assert from "node:assert/strict";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { lantern, medians } from "./commands.mjs";
import { compare } from "./race.mjs";

const STATE = "interface State {\n  page: { size: number; index: number };\n}\n";

/** The nth site of each rule, and a caller of it if it has a signature to change. */
const SITES = {
  "nested-copy": (n) => [
    `export function resize${n}(state: State): State {\n  return { ...state, page: { ...state.page, size: ${n} } };\n}\n`,
    `resize${n}({ page: { size: 0, index: 0 } });\n`,
    `resize${n}`,
  ],
  "nullable-function": (n) => [
    `export function find${n}(state: State): number | undefined {\n  return state.page.size > ${n} ? ${n} : undefined;\n}\n`,
    `export const found${n} = find${n}({ page: { size: 0, index: 0 } }) ?? 0;\n`,
    `find${n}`,
  ],
  "fail-fast-validation": (n) => [
    `export function validate${n}({ page }: State): void {\n  if (page.size < ${n}) throw new Error("size");\n  if (page.index < 0) throw new Error("index");\n}\n`,
    `validate${n}({ page: { size: 0, index: 0 } });\n`,
    `validate${n}`,
  ],
};

const LAYOUTS = {
  files: {
    sizes: [300, 3000],
    write: (sites) =>
      sites.map(([code], n) => {
        const [, call, name] = sites[n - 1] ?? [];
        return (call ? `import { ${name} } from "./m${n - 1}";\n${call}` : "") + STATE + code;
      }),
  },
  "sites in one file": {
    sizes: [40, 400],
    write: (sites) => [STATE + sites.map(([code, call]) => code + call).join("")],
  },
};

function generated(texts, exclude = []) {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), "fp-lantern-bench-"));
  fs.mkdirSync(path.join(folder, "src"));
  fs.writeFileSync(
    path.join(folder, "tsconfig.json"),
    JSON.stringify({ compilerOptions: { types: [], noEmit: true }, exclude }),
  );
  for (const [n, text] of texts.entries()) fs.writeFileSync(path.join(folder, `src/m${n}.ts`), text);
  return folder;
}

for (const [layout, { sizes, write }] of Object.entries(LAYOUTS)) {
  for (const [rule, siteAt] of Object.entries(SITES)) {
    const folders = sizes.map((size) => generated(write(Array.from({ length: size }, (_, n) => siteAt(n)))));
    for (const command of [["check"], ["fix", "--no-format"]]) {
      const runs = await medians(folders.map((folder) => () => lantern(folder, ...command, "--rule", rule, "--json")));
      for (const [index, { output }] of runs.entries())
        assert.equal(JSON.parse(output).filter(({ fixable, reason }) => fixable && !reason).length, sizes[index]);
      compare(
        `${command[0]} --rule ${rule} on ${sizes[1]} ${layout}, against ${sizes[0]}`,
        runs[1].time,
        runs[0].time,
        12,
      );
    }
    for (const folder of folders) fs.rmSync(folder, { recursive: true });
  }
}

// A thousand tests that the tsconfig leaves out, beside the same with them in it.
const sites = Array.from({ length: 1000 }, (_, n) => SITES["nested-copy"](n));
const [included, excluded] = [[], ["**/*.test.ts"]].map((exclude) => {
  const folder = generated(
    sites.map(([code]) => STATE + code),
    exclude,
  );
  for (const [n, [, call, name]] of sites.entries()) {
    fs.mkdirSync(path.join(folder, `src/${n}`));
    fs.writeFileSync(path.join(folder, `src/${n}/m.test.ts`), `import { ${name} } from "../m${n}";\n${call}`);
  }
  return folder;
});
const [inside, outside] = await medians([included, excluded].map((folder) => () => lantern(folder, "check", "--json")));
assert.equal(outside.output, inside.output);
assert.equal(JSON.parse(inside.output).length, sites.length);
compare("check with 1000 tests excluded, against included", outside.time, inside.time, 1.5);
for (const folder of [included, excluded]) fs.rmSync(folder, { recursive: true });
