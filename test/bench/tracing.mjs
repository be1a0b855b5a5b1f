// Tracing at scale, through the language server as the panel uses it.
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { build } from "esbuild";
import { createMessageConnection, StreamMessageReader, StreamMessageWriter } from "vscode-languageserver/node";
import { root } from "../../scripts/shell.mjs";
import { median, ns, race, ratio, report } from "./race.mjs";

const folder = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "fp-lantern-bench-")));
process.once("exit", () => fs.rmSync(folder, { recursive: true, force: true }));
fs.cpSync(path.join(root, "runtime/src"), path.join(folder, "fp"), { recursive: true });
const uriOf = (name) => pathToFileURL(path.join(folder, name)).href;
const listing = { search: "", isFiltered: false, only: "all", isFolded: false, toggled: [] };
const mb = (bytes) => `${(bytes / 1e6).toFixed(1)} MB`;
const PEAK = 'process.on("exit", () => process.stderr.write("peak " + process.resourceUsage().maxRSS * 1024));';

/** A server of its own, so that its peak memory is that of one trace. */
async function serve() {
  const flags = ["--import", `data:text/javascript,${encodeURIComponent(PEAK)}`];
  const server = spawn(process.execPath, [...flags, path.join(root, "dist/cli.mjs"), "lsp", "--stdio"]);
  const errors = server.stderr.toArray();
  const connection = createMessageConnection(
    new StreamMessageReader(server.stdout),
    new StreamMessageWriter(server.stdin),
  );
  connection.onRequest("workspace/configuration", () => [{ trace: { timeoutSeconds: 600 } }]);
  connection.listen();
  const capabilities = { workspace: { configuration: true } };
  await connection.sendRequest("initialize", { processId: process.pid, rootUri: uriOf("."), capabilities });
  return {
    async trace(name, program) {
      fs.writeFileSync(
        path.join(folder, `${name}.ts`),
        `import { Reader, ReaderWriterState, State, Writer } from "./fp/index.js";\n${PEAK}\n${program}`,
      );
      await connection.sendRequest("fpLantern/trace", { uri: uriOf(`${name}.ts`), trace: uriOf(`${name}.fptrace`) });
    },
    ask: (name, query) => connection.sendRequest("fpLantern/askTrace", { trace: uriOf(`${name}.fptrace`), query }),
    async stop() {
      await connection.sendNotification("exit");
      return peakIn((await errors).join(""));
    },
  };
}

const peakIn = (output) => Number(/peak (\d+)/.exec(output)[1]);
const sizeOf = (name) => fs.statSync(path.join(folder, `${name}.fptrace`)).size;

async function timed(work) {
  const start = performance.now();
  const result = await work();
  return { result, time: performance.now() - start };
}

const smallSteps = (steps) => `
  const round = (n: number) => ReaderWriterState.gen(function* () {
    const { step } = yield* Reader.ask<{ step: number }>();
    yield* State.modify<{ count: number; last: number }>(({ count }) => ({ count: count + step, last: n }));
    yield* Writer.tell(n);
    yield* State.get();
  });
  ReaderWriterState.gen(function* () {
    for (let n = 0; n < ${steps / 4}; n++) yield* round(n);
  }).run({ step: 2 }, { count: 0, last: 0 });`;

/** All that the panel asks before it first draws. */
async function open(server, name) {
  const summary = await server.ask(name, { kind: "summary" });
  await server.ask(name, { kind: "details", row: 0, listing, pins: [] });
  await server.ask(name, { kind: "rows", listing, from: 0, count: 70 });
  await server.ask(name, { kind: "timeline", run: 0, pins: [] });
  return summary;
}

async function recordAndOpen(steps) {
  const name = `steps-${steps}`;
  const server = await serve();
  const { result, time } = await timed(() => server.trace(name, smallSteps(steps)).then(() => open(server, name)));
  assert.deepEqual([result.steps, result.notices, result.ending.outcome], [steps, [], "finished"]);
  const memory = (await server.stop()) + peakIn(result.output);
  const reader = await serve();
  const reading = await timed(() => open(reader, name));
  await reader.stop();
  return { time, memory, reading: reading.time };
}

const rounds = [];
for (let round = 0; round < 3; round++) rounds.push([await recordAndOpen(1e5), await recordAndOpen(1e6)]);
const growth = (part) => median(rounds.map(([small, large]) => large[part] / small[part]));
const atMillion = (part) => median(rounds.map(([, large]) => large[part]));
const grown = (part, text) => `${text}, ${growth(part).toFixed(1)}× that of 1e5`;
const seconds = (time) => `${(time / 1000).toFixed(1)} s`;
report("1e6 steps recorded and opened", grown("time", seconds(atMillion("time"))), "at most 12×", growth("time") <= 12);
report(
  "Their peak memory, server and program",
  grown("memory", mb(atMillion("memory"))),
  "at most 12×",
  growth("memory") <= 12,
);
report(
  `Their file of ${mb(sizeOf("steps-1000000"))}, opened`,
  grown("reading", seconds(atMillion("reading"))),
  "at most 12×",
  growth("reading") <= 12,
);

{
  const server = await serve();
  await server.trace("steps-1000", smallSteps(1000));
  const pins = [["count"]];
  /** All that the panel asks when the scrubber lands on a step. */
  const select = async (steps, share) => {
    const name = `steps-${steps}`;
    const number = 1 + Math.floor(share * steps);
    const row = await server.ask(name, { kind: "stepRow", run: 0, number });
    const details = await server.ask(name, { kind: "details", row, listing, pins });
    const page = await server.ask(name, { kind: "rows", listing, from: details.index, count: 70 });
    await server.ask(name, { kind: "inline", row });
    assert.deepEqual(
      [details.position, details.pins[0].text, page.rows.length],
      [number, String(2 * Math.floor((number + 2) / 4)), 70],
    );
  };
  const [few, many] = [[], []];
  for (let round = 0; round < 600; round++) {
    const share = (round * 0.618034) % 1;
    few.push((await timed(() => select(1000, share))).time);
    many.push((await timed(() => select(1e6, share))).time);
  }
  await server.stop();
  const slower = ratio(many.slice(100), few.slice(100));
  report(
    "Selecting a step among 1e6",
    `${median(many).toFixed(1)} ms, ${slower.toFixed(2)}× the time among 1e3`,
    "at most 2×",
    slower <= 2,
  );
}

const STATES = {
  "a list of records": `
    const first = { users: Array.from({ length: 10_000 }, (_, id) => ({ id, name: "User " + id, bio: ("about " + id).padEnd(60, "."), score: 0 })) };
    const update = (state: typeof first, n: number) => {
      const at = (n * 7919) % 10_000;
      return { users: state.users.with(at, { ...state.users[at], score: n + 1 }) };
    };`,
  "nested objects": `
    const keyed = <T>(make: (n: number) => T) => Object.fromEntries(Array.from({ length: 40 }, (_, n) => ["key" + n, make(n)]));
    const first = keyed((a) => keyed((b) => keyed((c) => 1e6 + a * 1600 + b * 40 + c)));
    const update = (state: typeof first, n: number) => {
      const [a, b, c] = [n % 40, (n * 7) % 39, (n * 11) % 37].map((at) => "key" + at);
      return { ...state, [a]: { ...state[a], [b]: { ...state[a][b], [c]: -n - 1 } } };
    };`,
};
for (const [shape, setup] of Object.entries(STATES)) {
  const server = await serve();
  const program = `${setup}
    console.log("state", JSON.stringify(first).length);
    State.gen(function* () { for (let n = 0; n < 10_000; n++) yield* State.modify<typeof first>((state) => update(state, n)); }).run(first);`;
  const { time } = await timed(() => server.trace("large", program));
  const { steps, output } = await server.ask("large", { kind: "summary" });
  const { view } = await server.ask("large", { kind: "details", row: 10_000, listing, pins: [] });
  await server.stop();
  const state = Number(/state (\d+)/.exec(output)[1]);
  assert.ok(steps === 10_000 && state >= 1e6, `${steps} steps on ${state} bytes`);
  assert.match(view.text, /^[\w.[\]]+: -?\d+ → -?10000$/);
  report(
    `1e4 updates to ${mb(state)} of ${shape}`,
    `a file of ${mb(sizeOf("large"))}, in ${seconds(time)}`,
    "under 10 MB",
    sizeOf("large") < 10e6,
  );
}

/** The runtime as one file, either as it is or with every call to a tracer taken out. */
async function runtimeBuild(name, change) {
  const outfile = path.join(folder, `${name}.mjs`);
  const load = ({ path: file }) => ({ contents: change(fs.readFileSync(file, "utf8")), loader: "ts" });
  const plugins = [{ name, setup: (builder) => builder.onLoad({ filter: /\.ts$/ }, load) }];
  const tsconfig = path.join(root, "runtime/tsconfig.json");
  await build({
    entryPoints: [path.join(folder, "fp/index.ts")],
    outfile,
    bundle: true,
    minifySyntax: true,
    format: "esm",
    tsconfig,
    plugins,
  });
  return {
    url: pathToFileURL(outfile).href,
    hasHooks: /\.(step|enter|leave|built)\b(\?\.)?\(/.test(fs.readFileSync(outfile, "utf8")),
  };
}
const hooked = await runtimeBuild("hooked", (text) => text);
const bare = await runtimeBuild("bare", (text) =>
  text.replace(/(this\.tracer|\btracer|watching\.built|attachedTracer\(\))\?\./g, "undefined?."),
);
assert.deepEqual([hooked.hasHooks, bare.hasHooks], [true, false]);
for (const name of ["recursive binds", "binds by generator"]) {
  // How the engine happens to compile one process can differ from the next by more than the target.
  const races = [];
  for (let pair = 0; pair < 7; pair++)
    races.push(
      await race([
        [name, 5e5, 1, hooked.url],
        [name, 5e5, 1, bare.url],
      ]),
    );
  const cost = median(races.map(([on, off]) => ratio(on, off))) - 1;
  report(
    `Tracing switched off, ${name}`,
    `${ns(races.flatMap(([on]) => on))}, ${(cost * 100).toFixed(1)}% more than with no hooks`,
    "under 5%",
    cost < 0.05,
  );
}
