// A traced file runs as it does outside the tracer.
import fs from "node:fs";
import { expect, test } from "vitest";
import { usersNode } from "../../server/src/tracing/node.ts";
import { tsconfig } from "../support/project.ts";
import { tracedWith } from "../support/tracing.ts";

const outputOf = (program: string, files = {}) => {
  const { output, stderr } = tracedWith("bundled", program, files);
  return (output || stderr).trim();
};
const COMMONJS = { "package.json": "{}", "tsconfig.json": tsconfig({ module: "commonjs" }) };

test("only the traced file is the main module", () => {
  const script = (name: string) => `
    declare const require: any, module: any;
    if (require.main === module) console.log("${name} is main");
    if (!module.parent) console.log("${name} has no parent");
    export const ${name} = 1;`;
  const files = {
    ...COMMONJS,
    "src/seed.ts": script("seed"),
    "src/old.js": 'if (require.main === module) console.log("old");',
  };
  expect(outputOf(`import "./seed";\nimport "./old.js";${script("a")}`, files)).toBe("a is main\na has no parent");
});

test("a referenced tsconfig's aliases and conditions hold", () => {
  const files = {
    "tsconfig.json": '{ "files": [], "references": [{ "path": "./tsconfig.app.json" }] }',
    "tsconfig.app.json": tsconfig({ paths: { "@/*": ["./src/*"] }, customConditions: ["source"] }),
    "package.json": JSON.stringify({
      type: "module",
      imports: { "#shop": { source: "./src/shop.ts", default: "./dist/shop.js" } },
    }),
    "src/shop.ts": 'export const age = "fresh";',
    "dist/shop.js": 'export const age = "stale";',
    "src/city.ts": 'export const city = "Oslo";',
  };
  expect(outputOf('import { age } from "#shop";\nimport { city } from "@/city";\nconsole.log(age, city);', files)).toBe(
    "fresh Oslo",
  );
});

test("pictures and styles can be imported", () => {
  const program = `
    import logo from "./logo.svg";
    import text from "./logo.svg?raw";
    import styles from "./a.module.css";
    console.log(logo, text, styles.title);`;
  expect(outputOf(program, { "src/logo.svg": "<svg/>", "src/a.module.css": ".title {}" })).toBe(
    "/logo.svg <svg/> title",
  );
});

test("decorators get their metadata", () => {
  const program = `
    import { Db, Shape } from "./db";
    (Reflect as any).metadata = (_key: string, types: any) => () => console.log(types.map((type: any) => type.name).join());
    const Service = (_target: unknown) => {};
    @Service
    class Shop { constructor(db: Db, shape: Shape, name: string) {} }`;
  const files = {
    ...COMMONJS,
    "tsconfig.json": tsconfig({ module: "commonjs", experimentalDecorators: true, emitDecoratorMetadata: true }),
    "src/db.ts": "export class Db {}\nexport interface Shape {}",
  };
  expect(outputOf(program, files)).toBe("Db,Object,String");
});

test("require.resolve and require of a variable start from their own file", () => {
  const files = {
    ...COMMONJS,
    "src/deep/load.ts": 'export const load = (name: string) => require(name), found = require.resolve("./plugin");',
    "src/deep/plugin.ts": "export const answer: number = 42;",
    "src/deep/data.json": "[1]",
  };
  const program =
    'import { found, load } from "./deep/load";\nconsole.log(found.split("src")[1], load("./plugin").answer, load("./data.json"));';
  expect(outputOf(program, files)).toBe("/deep/plugin.ts 42 [ 1 ]");
});

test("the editor runs the Node that the setting names, and says if that is none", () => {
  expect(usersNode(process.execPath)).toMatchObject({ command: process.execPath, version: process.versions.node });
  expect(() => usersNode("/no/such/node")).toThrow(
    "fpLantern.trace.nodePath names /no/such/node, which could not be started.",
  );
  const { capabilities } = JSON.parse(fs.readFileSync(new URL("../../package.json", import.meta.url), "utf8"));
  expect(capabilities.untrustedWorkspaces.restrictedConfigurations).toContain("fpLantern.trace.nodePath");
});
