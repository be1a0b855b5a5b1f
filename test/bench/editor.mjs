// The language server beside TypeScript's own language service. docs/performance.md has the method.
import assert from "node:assert/strict";
import { fork } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";

import path from "node:path";
import { globSync } from "tinyglobby";
import { cachedInstall } from "../../scripts/shell.mjs";
import { copyOf, LIBRARY_USERS, PACKAGES } from "../corpus/packages.mjs";
import { megabytesOf, startServer } from "./lsp-client.mjs";
import { compare } from "./race.mjs";
import { misuseOf, SITES } from "./sites.mjs";

const FILES = { "matrix-js-sdk": "src/models/room.ts", "kepler.gl": "src/reducers/src/ui-state-updaters.ts" };
const DEBOUNCE_MS = 150;
const [STARTS, KEYSTROKES, FIXES] = [5, 40, 9];

const percentile = (values, share) => values.toSorted((a, b) => a - b)[Math.ceil(values.length * share) - 1];
const median = (values) => percentile(values, 0.5);

async function timed(work) {
  const start = performance.now();
  const result = await work();
  return [performance.now() - start, result];
}

function startCompiler(kind, folder) {
  const child = fork(path.join(import.meta.dirname, "compilers.mjs"), [
    kind,
    folder,
    cachedInstall("typescript-6.0.3", ["typescript@6.0.3"]),
  ]);
  const check = async (changes, file, isTrial) => {
    child.send({ changes, file, isTrial });
    return (await once(child, "message"))[0].time;
  };
  return { pid: child.pid, check, stop: () => (child.kill(), once(child, "exit")) };
}

/** Gives the server and the baseline, still running. */
async function whileTyping(folder, file, text, isExpected) {
  const firsts = { ours: [], baseline: [] };
  let server, baseline;
  for (let round = 0; round < STARTS; round++) {
    await server?.stop();
    await baseline?.stop();
    const [time, found] = await timed(async () => (server = await startServer(folder)).type(file, text));
    assert.ok(isExpected(found));
    firsts.ours.push(time);
    firsts.baseline.push(
      (await timed(() => (baseline = startCompiler("baseline", folder)).check([[file, text]], file)))[0],
    );
  }
  compare("process start to first findings", median(firsts.ours), median(firsts.baseline), 0.25);

  const times = { recheck: [], findings: [], actions: [], hover: [] };
  const names = [...text.matchAll(/(?<=^ *(?:const|return|export const|public|private) )[a-z]\w+/gm)].map(
    ({ index }) => index,
  );
  for (let round = 0; round < KEYSTROKES; round++) {
    const typed = text.replace(/n: 2(?= \} \}.*\n\}\n$)/, `n: ${round + 3}`);
    const place = names[Math.floor((round * names.length) / KEYSTROKES)];
    const [time, found] = await timed(() => server.type(file, typed));
    assert.ok(typed !== text && isExpected(found));
    times.findings.push(time - DEBOUNCE_MS);
    times.actions.push((await timed(() => server.actions(file, place, 2)))[0]);
    times.hover.push((await timed(() => server.hover(file, place)))[0]);
    times.recheck.push(await baseline.check([[file, typed]], file));
  }
  const recheck = percentile(times.recheck, 0.95);
  compare("keystroke to findings, 95th percentile", percentile(times.findings, 0.95), recheck, 0.25);
  compare("listing code actions, 95th percentile", percentile(times.actions, 0.95), recheck, 0.25);
  compare("hover, 95th percentile", percentile(times.hover, 0.95), recheck, 0.25);
  return { server, baseline, names };
}

async function inEditor(folder, file) {
  const text = fs.readFileSync(file, "utf8") + SITES;
  const { server, baseline, names } = await whileTyping(folder, file, text, (found) => found.length >= 2);

  // The first fix in a file adds an import, after which either compiler must build its program again.
  const floor = startCompiler("floor", folder);
  let state = [[file, text]];
  for (const [site, name] of [
    ["bench1", "a fix that adds an import"],
    ["bench2", "a later fix"],
  ]) {
    const fixes = { ours: [], baseline: [], floor: [] };
    let changes;
    for (let round = 0; round < FIXES; round++) {
      const current = `${new Map(state).get(file)}// ${round}`;
      await server.type(file, current);
      const offered = await server.actions(file, current.indexOf("...s", current.indexOf(site)), 1);
      const [time, { edit }] = await timed(() => server.resolve(offered.find(({ kind }) => kind === "quickfix")));
      changes = server.textsAfter(edit);
      fixes.ours.push(time);
      for (const [compiler, list] of [
        [baseline, fixes.baseline],
        [floor, fixes.floor],
      ]) {
        await compiler.check([[file, current]], file);
        list.push(await compiler.check(changes, file, true));
      }
    }
    compare(`resolving ${name}, against the baseline`, median(fixes.ours), median(fixes.baseline), 0.5);
    compare(`resolving ${name}, against the floor`, median(fixes.ours), median(fixes.floor), 2);
    for (const [other, content] of changes) if (other !== file) await server.type(other, content);
    await floor.check(changes, file);
    state = changes;
  }
  await floor.stop();
  compare("memory", megabytesOf(server.pid), megabytesOf(baseline.pid), 0.7, "MB");
  await baseline.stop();

  await overALongDay(server, folder, file, text, names);
  await server.stop();
}

/** The peak in the second half of 2,000 edits and 200 visited files, against the peak in the first. */
async function overALongDay(server, folder, file, text, names) {
  const others = globSync("src/**/*.ts", { cwd: folder, absolute: true, ignore: ["**/*.d.ts"] })
    .filter((other) => other !== file)
    .toSorted();
  const sizes = [];
  for (let edit = 0; edit < 2000; edit++) {
    void server.type(file, `${text}// ${edit}`);
    await server.hover(file, names[edit % names.length]);
    if (edit % 10 > 0) continue;
    const other = others[(edit / 10) % others.length];
    void server.type(other, fs.readFileSync(other, "utf8"));
    await server.actions(other, 0, 2);
    server.close(other);
    if (edit % 50 === 0) sizes.push(megabytesOf(server.pid));
  }
  compare(
    "memory late in a long day, against early",
    Math.max(...sizes.slice(20)),
    Math.max(...sizes.slice(0, 20)),
    1.1,
    "MB",
  );
}

for (const entry of LIBRARY_USERS) {
  const folder = copyOf(entry, "bench");
  const file = path.join(folder, entry.file);
  console.log(`${entry.name}, ${entry.file}`);
  const text = fs.readFileSync(file, "utf8") + misuseOf(entry.type);
  const warns = (found) => found.some(({ code }) => code === "wrapped-condition");
  const { server, baseline } = await whileTyping(folder, file, text, warns);
  compare("memory", megabytesOf(server.pid), megabytesOf(baseline.pid), 0.7, "MB");
  await Promise.all([server.stop(), baseline.stop()]);
}

for (const [name, file] of Object.entries(FILES)) {
  const folder = copyOf(
    PACKAGES.find((entry) => entry.name === name),
    "bench",
  );
  console.log(`${name}, ${file}`);
  await inEditor(folder, path.join(folder, file));
}
