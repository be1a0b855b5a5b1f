// Times workloads against each other, and reports on targets.
import { fork } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import path from "node:path";
import { fail, onPath } from "../../scripts/shell.mjs";

const WARM_UPS = 4;
const ROUNDS = 21;

// The cores of a shared machine can differ in speed by half, so on Linux every job runs on the same one.
const core = onPath("taskset") && /Cpus_allowed_list:\s*(\d+)/.exec(fs.readFileSync("/proc/self/status", "utf8"))[1];
const [execPath, ...launcher] = core ? ["taskset", "-c", core, process.execPath] : [process.execPath];

export async function start([name, size, shapes = 1, runtime], flags = []) {
  const env = { ...process.env, RUNTIME: runtime, NODE_ENV: "production" };
  const child = fork(path.join(import.meta.dirname, "measure.mjs"), [JSON.stringify([name, size, shapes])], {
    env,
    execPath,
    execArgv: [...launcher, ...flags],
  });
  child.once("exit", (code) => code === 0 || fail(`${name} did not finish.`));
  await once(child, "message");
  return {
    sample: async () => (await Promise.all([once(child, "message"), child.send("run")]))[0][0],
    stop: () => child.disconnect(),
  };
}

/**
 * Nanoseconds for one operation of each job, in each round. A shared machine changes speed from one second to the next,
 * so the jobs take short turns, and a ratio is taken within a round.
 */
export async function race(jobs) {
  const runners = await Promise.all(jobs.map((job) => start(job)));
  const times = jobs.map(() => []);
  for (let round = 0; round < WARM_UPS + ROUNDS; round++) {
    for (const [index, runner] of runners.entries()) times[index].push((await runner.sample()).time);
  }
  for (const runner of runners) runner.stop();
  return times.map((all) => all.slice(WARM_UPS));
}

export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];
export const ratio = (a, b) => median(a.map((time, round) => time / b[round]));
export const ns = (times) => `${median(times).toFixed(0)} ns`;
export const against = (a, name, b) => `${ratio(a, b).toFixed(2)}× ${name} (${ns(b)})`;

export const missed = [];
export function report(work, figures, target, isMet) {
  console.log(`${isMet ? "ok    " : "MISSED"}  ${work}: ${figures}. Target: ${target}.`);
  if (!isMet) missed.push(work);
}

export function compare(work, ours, theirs, limit, unit = "ms") {
  const figures = `${ours.toFixed(0)} against ${theirs.toFixed(0)} ${unit}, ${(ours / theirs).toFixed(2)}x`;
  report(work, figures, `at most ${limit}x`, ours / theirs <= limit);
}
