// The runtime's speed and size.
import { gzipSync } from "node:zlib";
import { cachedInstall, root } from "../../scripts/shell.mjs";
import { against, ns, race, ratio, report, start } from "./race.mjs";

process.env.PEERS = cachedInstall("bench", [
  "effect@4.2.1",
  "fp-ts@2.16.11",
  "monocle-ts@2.3.13",
  "optics-ts@2.4.1",
  "ramda@0.32.0",
  "immer@11.2.15",
]);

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
