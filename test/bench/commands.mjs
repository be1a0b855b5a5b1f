// Runs whole commands, and measures their time and the memory of all their processes.
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import path from "node:path";
import { root } from "../../scripts/shell.mjs";

const read = (file) => {
  try {
    return fs.readFileSync(file, "utf8");
  } catch {
    return "";
  }
};

/** The resident megabytes of a process and those below it. Linux only. */
function residentOf(pid) {
  const own = Number(/VmRSS:\s*(\d+)/.exec(read(`/proc/${pid}/status`))?.[1] ?? 0) / 1024;
  const children = read(`/proc/${pid}/task/${pid}/children`).match(/\d+/g) ?? [];
  return children.reduce((sum, child) => sum + residentOf(child), own);
}

export async function measured(cwd, script, args) {
  const start = performance.now();
  const child = spawn(process.execPath, [path.resolve(root, script), ...args], { cwd });
  let [output, errors, memory] = ["", "", 0];
  child.stdout.setEncoding("utf8").on("data", (text) => (output += text));
  child.stderr.setEncoding("utf8").on("data", (text) => (errors += text));
  const sampling = setInterval(() => (memory = Math.max(memory, residentOf(child.pid))), 20);
  const [status] = await once(child, "close");
  clearInterval(sampling);
  return { time: performance.now() - start, memory, output, errors, status };
}

export async function lantern(cwd, ...args) {
  const run = await measured(cwd, "dist/cli.mjs", args);
  assert.notEqual(run.status, 2, run.errors);
  return run;
}

export const tsc = (cwd) => measured(cwd, "node_modules/typescript/bin/tsc", ["-p", ".", "--noEmit"]);

/** The commands take turns for three rounds. Each gets its median time and memory. */
export async function medians(commands) {
  const runs = commands.map(() => []);
  for (let round = 0; round < 3; round++) for (const [index, run] of commands.entries()) runs[index].push(await run());
  const median = (own, key) => own.map((run) => run[key]).toSorted((a, b) => a - b)[1];
  return runs.map((own) => ({ ...own[0], time: median(own, "time"), memory: median(own, "memory") }));
}
