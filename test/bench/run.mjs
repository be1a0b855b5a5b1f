// The runtime's speed and size targets, each as a ratio within this run. docs/performance.md has the method.
import { execFileSync } from "node:child_process";
import path from "node:path";
import { gzipSync } from "node:zlib";
import { build, cachedInstall, fail, root } from "../../scripts/shell.mjs";

build();
const PEERS = cachedInstall("bench", [
  "effect@4.2.1",
  "fp-ts@2.16.11",
  "monocle-ts@2.3.13",
  "optics-ts@2.4.1",
  "ramda@0.32.0",
  "immer@11.2.15",
]);
const ROUNDS = 7;
const WARM_UPS = 2;
const SAMPLES = 3;

function measure(job, flags = []) {
  const args = [...flags, path.join(import.meta.dirname, "measure.mjs"), JSON.stringify(job)];
  return JSON.parse(
    execFileSync(process.execPath, args, { env: { ...process.env, PEERS, NODE_ENV: "production" }, encoding: "utf8" }),
  );
}

/** Median nanoseconds for one operation of each job. They take turns, so that a slow spell hits them all. */
function race(jobs) {
  const samples = jobs.map(() => []);
  for (let round = 0; round < ROUNDS; round++) {
    jobs.forEach(([name, size, shapes = 1], index) => {
      const { times } = measure([name, size, shapes, WARM_UPS + SAMPLES]);
      samples[index].push(...times.slice(WARM_UPS).map((time) => (time * 1e6) / size));
    });
  }
  return samples.map((times) => times.toSorted((a, b) => a - b)[times.length >> 1]);
}

const missed = [];
function report(work, figures, target, isMet) {
  console.log(`${isMet ? "ok    " : "MISSED"}  ${work}: ${figures} (target: ${target})`);
  if (!isMet) missed.push(work);
}
const ns = (time) => `${time.toFixed(0)} ns`;
const ratio = (a, b) => `${(a / b).toFixed(2)}×`;

const [ours, effect] = race([
  ["recursive binds", 1e6],
  ["recursive binds, Effect", 1e6],
]);
report(
  "1e6 recursive State binds",
  `${ns(ours)} against Effect's ${ns(effect)}, ${ratio(ours, effect)}`,
  "at most 0.6×",
  ours <= 0.6 * effect,
);

for (const name of ["left-nested binds", "binds by generator", "tells", "accumulated errors"]) {
  const [half, whole] = race([
    [name, 5e5],
    [name, 1e6],
  ]);
  // Twice the work takes 2× if growth is linear, and 4× if it is quadratic.
  report(
    `1e6 ${name}`,
    `${ns(whole)} each, ${ratio(2 * whole, half)} the time of 5e5`,
    "under 3×",
    2 * whole < 3 * half,
  );
}

const [small, large] = [1e6, 1e7].map(
  (size) => measure(["fold", size, 1, 1], ["--max-old-space-size=64", "--expose-gc"]).heap / 2 ** 20,
);
report(
  "Fold of 1e7 lazy items under a 64 MB cap",
  `${large.toFixed(1)} MB live, against ${small.toFixed(1)} MB for 1e6`,
  "flat",
  large < small + 1,
);

for (const shapes of [1, 20]) {
  const peers = ["Effect Optic", "monocle-ts", "optics-ts", "ramda", "immer"];
  const [lens, spread, inline, effectInline, ...times] = race(
    ["lens", "spread", "inline", "inline, Effect Optic", ...peers].map((name) => [name, 1e5, shapes]),
  );
  const field = peers.map((name, index) => `${name} ${ns(times[index])}`).join(", ");
  report(
    `Hoisted lens set, ${shapes} shapes`,
    `${ns(lens)}, ${ratio(lens, spread)} a spread's ${ns(spread)}; ${field}`,
    "ahead of each",
    lens < Math.min(...times),
  );
  report(
    `Inline lens set, ${shapes} shapes`,
    `${ns(inline)} against Effect's ${ns(effectInline)}, ${ratio(inline, effectInline)}`,
    "at most 0.5×",
    inline <= 0.5 * effectInline,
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
