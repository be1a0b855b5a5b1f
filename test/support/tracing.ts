import fs from "node:fs";
import path from "node:path";
import { TRACER } from "../../runtime/src/tracer.ts";
import { root } from "../../scripts/shell.mjs";
import { linesText } from "../../server/src/tracing/format.ts";
import { readTrace } from "../../server/src/tracing/reader/trace-file.ts";
import { Recording } from "../../server/src/tracing/recorder/recording.ts";
import { Secrets } from "../../server/src/tracing/secrets.ts";
import { settingsFrom } from "../../server/src/tracing/settings.ts";
import { Viewer } from "../../server/src/tracing/views/viewer.ts";
import { code, installRuntime, project, scratchFolder } from "./project.ts";
import { dependOn, type Setup } from "./targets.ts";

export const IMPORT = 'import { Reader, State, Writer } from "@fp-lantern/runtime";\n';
export const EVERYTHING = { search: "", isFiltered: false, only: "all", isFolded: false, toggled: [] };

/** Traces a program with the built CLI. */
export function traced(program: string, files = {}, ...flags: string[]) {
  const made = project({ "src/a.ts": IMPORT + code(program), ...files });
  installRuntime(made.folder);
  return { ...made, ...made.cli("trace", "src/a.ts", "--out", "a.fptrace", ...flags) };
}

/** The same for a program of another library. `steps` holds each row of the printed trace, without its spacing. */
export function tracedWith(setup: Setup, program: string, files = {}, ...flags: string[]) {
  const made = project({ "src/a.ts": code(program), ...files });
  dependOn(setup, made.folder);
  const result = made.cli("trace", "src/a.ts", "--out", "a.fptrace", ...flags);
  const [rows, output = ""] = result.stdout.split("\nOutput\n");
  const steps = rows
    .replaceAll("src/a.ts", "")
    .split("\n")
    .map((line) =>
      line
        .trim()
        .replace(/^\d+ {2,}/, "")
        .replace(/ +/g, " "),
    );
  return { ...made, ...result, steps: steps.filter(Boolean), output: output.replace(/^  /gm, "") };
}

/** A project that has our own Vitest. */
export function vitestProject(files: Record<string, string>, ...setups: Setup[]) {
  const made = project(Object.fromEntries(Object.entries(files).map(([name, text]) => [name, code(text)])));
  for (const setup of setups) dependOn(setup, made.folder);
  fs.mkdirSync(made.at("node_modules"), { recursive: true });
  fs.symlinkSync(path.join(root, "node_modules/vitest"), made.at("node_modules/vitest"), "junction");
  return made;
}

/** Opens a trace's text, with the questions that the panel asks. */
export async function opened(text: string | Buffer) {
  const folder = scratchFolder();
  try {
    fs.writeFileSync(`${folder}/x`, text);
    const trace = await readTrace(`${folder}/x`, "x");
    const viewer = new Viewer(trace);
    const ask = (kind: string, params = {}): any => viewer.answer({ kind, ...params } as any);
    const rows = (listing = {}) => ask("rows", { listing: { ...EVERYTHING, ...listing }, from: 0, count: 500 }).rows;
    return {
      text,
      trace,
      ask,
      rows,
      details: (row: number, pins = [], listing = {}) =>
        ask("details", { row, pins, listing: { ...EVERYTHING, ...listing } }),
      /** The rows, indented. */
      outline: (listing = {}) =>
        rows(listing).map(({ depth, name, text: said }) => `${"  ".repeat(depth)}${name} ${said}`.trimEnd()),
    };
  } finally {
    fs.rmSync(folder, { recursive: true });
  }
}

/** Records in this process, which gives values and runs but no source lines. */
export function recorded(work: () => unknown, given = {}) {
  const settings = settingsFrom(given);
  const pieces = [linesText({ format: "fptrace", version: 1, entry: "test", attached: true })];
  const recording = new Recording(settings, new Secrets(settings.secretKeys), (text) => void pieces.push(text));
  globalThis[TRACER] = (kind, environment, state) => recording.start(kind, environment, state, undefined);
  try {
    work();
  } finally {
    delete globalThis[TRACER];
  }
  recording.close();
  return opened(pieces.join(""));
}
