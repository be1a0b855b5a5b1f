// `check` and `fix` on ten times the files and sites.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { root } from "../../scripts/shell.mjs";
import { compare } from "./race.mjs";
import { SITES } from "./sites.mjs";

function generated(count) {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), "fp-lantern-bench-"));
  fs.mkdirSync(path.join(folder, "src"));
  fs.writeFileSync(path.join(folder, "tsconfig.json"), '{ "compilerOptions": { "types": [], "noEmit": true } }');
  for (let n = 0; n < count; n++) {
    const validator = `export function validate${n}(a: number, b: number): void {\n  if (a < 0) throw new Error("a");\n  if (b < 0) throw new Error("b");\n}\n`;
    const caller = n > 0 ? `import { validate${n - 1} } from "./m${n - 1}";\nvalidate${n - 1}(1, 2);\n` : "";
    fs.writeFileSync(path.join(folder, `src/m${n}.ts`), caller + validator + SITES);
  }
  return folder;
}

const sizes = [20, 200];
const folders = sizes.map(generated);
for (const command of ["check", "fix"]) {
  const [small, large] = folders.map((cwd, index) => {
    const start = performance.now();
    const { stdout } = spawnSync(process.execPath, [path.join(root, "dist/cli.mjs"), command, "--json"], {
      cwd,
      maxBuffer: 2 ** 26,
    });
    assert.equal(JSON.parse(stdout).filter(({ fixable }) => fixable).length, 3 * sizes[index]);
    return performance.now() - start;
  });
  compare(`${command} on ${sizes[1]} files, against ${sizes[0]}`, large, small, 12);
}
for (const folder of folders) fs.rmSync(folder, { recursive: true });
