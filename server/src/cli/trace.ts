import { once } from "node:events";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { escapedPattern } from "../analysis/tests.ts";
import { programNamed, runOf } from "../explain/programs.ts";
import { isFile, projectPath } from "../project/paths.ts";
import { UserError } from "../project/user-error.ts";
import { STOP_SIGNALS } from "../project/child-process.ts";
import { Workspace } from "../project/workspace.ts";
import { CrashLog } from "./crash-log.ts";
import type { AddedRun } from "../tracing/bundle.ts";
import { copyTrace, exportChromeTrace, inPieces } from "../tracing/export.ts";
import { OWN_NODE } from "../tracing/node.ts";
import { readTrace } from "../tracing/reader/trace-file.ts";
import type { Trace } from "../tracing/reader/trace.ts";
import { recordTrace } from "../tracing/run.ts";
import { textOf, wordOf } from "../tracing/runners/shell.ts";
import { flagOf, LIMITS, settingsFromText } from "../tracing/settings.ts";
import { safeText } from "./safe-text.ts";
import { traceText } from "./trace-text.ts";

const text = { type: "string" } as const;

export const TRACE_OPTIONS = {
  ...Object.fromEntries([...LIMITS, "secretKeys" as const].map((name) => [flagOf(name), text])),
  out: text,
  chrome: text,
  quiet: { type: "boolean" },
  test: text,
  all: { type: "boolean" },
  "no-calls": { type: "boolean" },
  program: text,
  arg: { type: "string", multiple: true },
  env: text,
  state: text,
} as const;

export interface TraceFlags extends Readonly<Record<string, unknown>> {
  readonly out?: string | undefined;
  readonly chrome?: string | undefined;
  readonly quiet?: boolean | undefined;
  readonly test?: string | undefined;
  readonly all?: boolean | undefined;
  /** The words after `--`. */
  readonly command?: readonly string[] | undefined;
  readonly program?: string | undefined;
  readonly arg?: string[] | undefined;
  readonly env?: string | undefined;
  readonly state?: string | undefined;
}

export async function trace(paths: readonly string[], flags: TraceFlags): Promise<number> {
  const [file] = paths;
  if (file === undefined || paths.length > 1) throw new UserError("trace needs exactly one file.");
  if (!isFile(file)) throw new UserError(`${file} is not a file.`);
  const isSaved = /\.fptrace$/i.test(file);
  if (!isSaved && !/\.[cm]?[jt]sx?$/.test(file))
    throw new UserError(`${file} is neither a program nor a .fptrace file.`);
  if (flags.test !== undefined && (isSaved || flags.program !== undefined))
    throw new UserError("--test needs a test file, and no --program.");
  if (flags.command && (isSaved || flags.program !== undefined || flags.command.length === 0))
    throw new UserError("-- needs a test file before it, no --program, and a command after it.");
  checkDestination("--out", flags.out, ".fptrace");
  checkDestination("--chrome", flags.chrome, ".json");

  const folder = fs.mkdtempSync(path.join(os.tmpdir(), "fp-lantern-"));
  try {
    const traceFile = isSaved ? file : path.join(folder, "trace.fptrace");
    const recorded = isSaved ? await readTrace(file) : await record(projectPath(file), traceFile, flags);
    if (flags.out !== undefined) await copyTrace(traceFile, flags.out);
    if (flags.chrome !== undefined) await exportChromeTrace(recorded, flags.chrome);
    await print(traceText(recorded, flags.quiet ? "counts" : flags.all ? "all" : "failures"));
    return recorded.ending.outcome === "finished" ? 0 : 1;
  } finally {
    fs.rmSync(folder, { recursive: true, force: true });
  }
}

function checkDestination(flag: string, file: string | undefined, extension: string): void {
  if (file === undefined) return;
  if (!file.endsWith(extension)) throw new UserError(`${flag} needs a name that ends in ${extension}.`);
  if (!fs.existsSync(path.dirname(file))) throw new UserError(`The folder of ${file} does not exist.`);
}

async function print(lines: Iterable<string>): Promise<void> {
  for (const piece of inPieces(lines)) {
    // What a program prints or a trace file holds must not drive the terminal.
    if (process.stdout.write(safeText(piece.replace(/[^\P{Cc}\n\t]/gu, "")))) continue;
    const isOpen = await once(process.stdout, "drain").then(
      () => true,
      () => false,
    );
    if (!isOpen) return;
  }
}

async function record(file: string, traceFile: string, flags: TraceFlags): Promise<Trace> {
  const limits = settingsFromText(
    (flag) => flags[flag] as string | undefined,
    (flag, problem) => {
      throw new UserError(`--${flag} ${problem}`);
    },
  );
  const command = flags.command && textOf(flags.command.map(wordOf));
  const settings = { ...limits, calls: flags["no-calls"] !== true, command };
  const stop = new AbortController();
  const abort = (): void => stop.abort();
  for (const signal of STOP_SIGNALS) process.once(signal, abort);
  const workspace = new Workspace(
    [process.cwd()],
    new CrashLog((message) => console.error(`fp-lantern: ${message}`)).record,
  );
  try {
    const test = flags.test === undefined ? undefined : escapedPattern(flags.test);
    const entry = { file, run: addedRun(file, flags, workspace), test };
    const commandFolder = command && process.cwd();
    return await recordTrace(
      { entry, traceFile, settings, node: OWN_NODE, stop: stop.signal, commandFolder },
      workspace,
    );
  } finally {
    workspace.close();
    for (const signal of STOP_SIGNALS) process.off(signal, abort);
  }
}

function addedRun(
  file: string,
  { program: name, arg = [], env, state }: TraceFlags,
  workspace: Workspace,
): AddedRun | undefined {
  if (name === undefined) {
    if (arg.length > 0 || env !== undefined || state !== undefined)
      throw new UserError("--arg, --env and --state need --program.");
    return undefined;
  }
  const program = workspace.use(() => programNamed(workspace.source(file), name));
  const unused = new Map([
    ["--arg", [...arg]],
    ["--env", env === undefined ? [] : [env]],
    ["--state", state === undefined ? [] : [state]],
  ]);
  const answers = program.needs.map(({ label, type, example }) => {
    const flag = label === "environment" ? "--env" : label === "initial state" ? "--state" : "--arg";
    const answer = unused.get(flag)?.shift();
    if (answer === undefined) throw new UserError(`${name} needs its ${label}, of type ${type}: ${flag} '${example}'`);
    return answer;
  });
  for (const [flag, [extra]] of unused)
    if (extra !== undefined) throw new UserError(`${name} has no use for ${flag} ${extra}.`);
  return runOf(program, answers);
}
