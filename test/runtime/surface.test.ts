import fs from "node:fs";
import path from "node:path";
import { inspect } from "node:util";
import vm from "node:vm";
import { buildSync } from "esbuild";
import { expect, test } from "vitest";
import * as runtime from "../../runtime/src/index.ts";
import { installRuntime, project, root } from "../support/project.ts";

const bundled = (contents: string, resolveDir: string) =>
  buildSync({
    stdin: { contents, resolveDir, loader: "ts" },
    bundle: true,
    write: false,
    format: "esm",
    platform: "browser",
  }).outputFiles[0].text;

test("the public declarations are the ones that were promised", async () => {
  const folder = path.join(root, "runtime/dist/esm");
  const declarations = fs
    .readdirSync(folder)
    .filter((name) => name.endsWith(".d.ts"))
    .toSorted()
    .map(
      (name) =>
        `// ${name}\n${fs.readFileSync(path.join(folder, name), "utf8").replace(/^ *\/\*[^]*?\*\/\r?\n/gm, "")}`,
    );
  // A line that is removed or changed here can break a user. Add with `vitest -u`; change nothing that was released.
  await expect(declarations.join("\n")).toMatchFileSnapshot("declarations.snap");
});

test("it runs where there is nothing but the language", () => {
  const script =
    'import { Lens, Rng, State } from "./runtime/dist/esm/index.js"; result = [Lens.focus({ a: 1 }).at("a").set(2).a, State.put(3).run(0).state, Rng.int(4, 5).run(Rng.seed(1)).value].join();';
  const context = vm.createContext({}, { codeGeneration: { strings: false } });
  vm.runInContext(bundled(script, root), context);
  expect(context.result).toBe("2,3,4");
});

const REFERENCE = fs.readFileSync(path.join(root, "docs/runtime.md"), "utf8");

test("the reference names every export, and every function of each", () => {
  const words = new Set(REFERENCE.match(/\w+/g));
  const names = Object.entries(runtime).flatMap(([name, value]) => [name, ...Object.keys(value)]);
  expect(names.filter((name) => !words.has(name))).toEqual([]);
});

test("the reference's examples compile, and give the results that they state", async () => {
  const blocks = [...REFERENCE.matchAll(/```ts\n(.*?)```/gs)].map(([, block]) => block);
  const files = Object.fromEntries(blocks.map((block, index) => [`src/example-${index}.ts`, block]));
  const { folder, typeErrors } = project(files);
  installRuntime(folder);
  expect(typeErrors()).toBe("");

  const stated = blocks.flatMap((block) => [...block.matchAll(/; \/\/ => (.*)/g)].map(([, result]) => result));
  const shown: string[] = [];
  for (const block of blocks) {
    const script = bundled(block.replace(/^(\S.*); \/\/ => .*/gm, "show($1);"), folder);
    await vm.runInThisContext(`(async (show) => { ${script} })`)((value) =>
      shown.push(inspect(value, { depth: null, breakLength: Infinity, compact: Infinity }).replaceAll("'", '"')),
    );
  }
  expect(stated.length).toBeGreaterThan(20);
  expect(shown).toEqual(stated);
});
