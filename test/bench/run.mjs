// The runtime's speed and size targets, each as a ratio within this run. docs/performance.md has the method.
import { fork } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import path from "node:path";
import { gzipSync } from "node:zlib";
import { build, cachedInstall, fail, onPath, root } from "../../scripts/shell.mjs";

build();
const PEERS = cachedInstall("bench", [
  "effect@4.2.1",
  "fp-ts@2.16.11",
  "monocle-ts@2.3.13",
  "optics-ts@2.4.1",
  "ramda@0.32.0",
  "immer@11.2.15",
]);
const WARM_UPS = 4;
const ROUNDS = 21;

// The cores of a shared machine can differ in speed by half, so on Linux every job runs on the same one.
const core = onPath("taskset") && /Cpus_allowed_list:\s*(\d+)/.exec(fs.readFileSync("/proc/self/status", "utf8"))[1];
const [execPath, ...launcher] = core ? ["taskset", "-c", core, process.execPath] : [process.execPath];

async function start([name, size, shapes = 1], flags = []) {
  const env = { ...process.env, PEERS, NODE_ENV: "production" };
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
async function race(jobs) {
  const runners = await Promise.all(jobs.map((job) => start(job)));
  const times = jobs.map(() => []);
  for (let round = 0; round < WARM_UPS + ROUNDS; round++) {
    for (const [index, runner] of runners.entries()) times[index].push((await runner.sample()).time);
  }
  for (const runner of runners) runner.stop();
  return times.map((all) => all.slice(WARM_UPS));
}

const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];
const ratio = (a, b) => median(a.map((time, round) => time / b[round]));
const ns = (times) => `${median(times).toFixed(0)} ns`;
const against = (a, name, b) => `${ratio(a, b).toFixed(2)}× ${name} (${ns(b)})`;

const missed = [];
function report(work, figures, target, isMet) {
  console.log(`${isMet ? "ok    " : "MISSED"}  ${work}: ${figures}. Target: ${target}.`);
  if (!isMet) missed.push(work);
}

const [ours, effect] = await race([
  ["recursive binds", 1e6],
  ["recursive binds, Effect", 1e6],
]);
report(
  "1e6 recursive State binds",
  `${ns(ours)}, ${against(ours, "Effect", effect)}`,
  "at most 0.6×",
  ratio(ours, effect) <= 0.6,
);

for (const name of ["left-nested binds", "binds by generator", "tells", "accumulated errors"]) {
  const [half, whole] = await race([
    [name, 5e5],
    [name, 1e6],
  ]);
  // Twice the work takes 2× if growth is linear, and 4× if it is quadratic.
  const growth = 2 * ratio(whole, half);
  report(`1e6 ${name}`, `${ns(whole)} each, ${growth.toFixed(2)}× the time of 5e5`, "under 3×", growth < 3);
}

async function megabytesLive(size) {
  const runner = await start(["fold", size], ["--max-old-space-size=64", "--expose-gc"]);
  const { heap } = await runner.sample();
  runner.stop();
  return heap / 2 ** 20;
}
const [small, large] = [await megabytesLive(1e6), await megabytesLive(1e7)];
report(
  "Fold of 1e7 lazy items under a 64 MB cap",
  `${large.toFixed(1)} MB live, against ${small.toFixed(1)} MB for 1e6`,
  "within 1 MB",
  large < small + 1,
);

for (const shapes of [1, 20]) {
  const sets = (...names) => race(names.map((name) => [name, 1e5, shapes]));
  const peers = ["Effect Optic", "monocle-ts", "optics-ts", "ramda", "immer"];
  const [spread, lens, ...times] = await sets("spread", "lens", ...peers);
  const field = [against(lens, "a spread", spread), ...peers.map((name, index) => against(lens, name, times[index]))];
  report(
    `Hoisted lens set, ${shapes} shapes`,
    [ns(lens), ...field].join(", "),
    "ahead of each library",
    times.every((peer) => ratio(lens, peer) < 1),
  );
  const [inline, effectInline] = await sets("inline", "inline, Effect Optic");
  report(
    `Inline lens set, ${shapes} shapes`,
    `${ns(inline)}, ${against(inline, "Effect Optic", effectInline)}`,
    "at most 0.5×",
    ratio(inline, effectInline) <= 0.5,
  );
}

const { buildSync } = await import("esbuild");
const contents = 'export { Lens, Option } from "./runtime/dist/esm/index.js";';
const [bundle] = buildSync({
  stdin: { contents, resolveDir: root },
  bundle: true,
  minify: true,
  format: "esm",
  write: false,
}).outputFiles;
const bytes = gzipSync(bundle.contents, { level: 9 }).length;
report("Option and Lens, minified and gzipped", `${bytes} bytes`, "at most 2,000", bytes <= 2000);

if (missed.length > 0) fail(`${missed.length} targets were missed.`);
