import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { cachedInstall } from "../../scripts/shell.mjs";
import { installRuntime, project, root, tsconfig } from "../support/project.ts";

const USAGE = fs.readFileSync(path.join(import.meta.dirname, "inference.ts"), "utf8");
const importing = (specifier: string) => USAGE.replaceAll("../../runtime/src/index.js", specifier);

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

test.for(["7", "6.0.3", "5.0.4"])(
  "a copy compiles and infers under TypeScript %s with the strictest flags",
  (compiler) => {
    const flags = {
      ...STRICTEST,
      erasableSyntaxOnly: compiler !== "5.0.4" || undefined,
      noEmit: true,
      verbatimModuleSyntax: true,
    };
    const { folder } = project({
      ...sources,
      "tsconfig.json": tsconfig(flags),
      "src/usage.ts": importing("./fp/index.js"),
    });
    expect(check(compiler, folder)).toEqual({ said: "", status: 0 });
  },
);

test("the modules that fixes copy compile for ES5", () => {
  const files = ["lens", "option", "validation"].map((name) => `src/fp/${name}.ts`);
  const flags = { target: "es5", lib: ["es2015"], module: "commonjs" };
  const { folder } = project({ ...sources, "tsconfig.json": tsconfig(flags, { include: files }) });
  expect(check("5.0.4", folder)).toEqual({ said: "", status: 0 });
});

test("the built package has types and runs, as ESM and as CommonJS", () => {
  const usage = importing("@fp-lantern/runtime");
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
