import type { ChildProcess } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import readline from "node:readline";
import type { Duplex } from "node:stream";
import { setTimeout as sleep } from "node:timers/promises";
import type { SourceFile } from "typescript/ast";
import { needsRunner, testsIn } from "../analysis/tests.ts";
import { startChild } from "../project/child-process.ts";
import { peekText, readText } from "../project/disk-text.ts";
import { installRoot } from "../project/installation.ts";
import { installedVersion } from "../project/packages.ts";
import { findUp, normalize } from "../project/paths.ts";
import { isRuntimeText } from "../project/runtime-mark.ts";
import { sourceFilesIn } from "../project/source-files.ts";
import { messageOf, UserError } from "../project/user-error.ts";
import type { Workspace } from "../project/workspace.ts";
import { bundle, compiled, type Building, type Entry } from "./bundle.ts";
import { FORMAT_VERSION, linesText, type Ending } from "./format.ts";
import { Instrumenter } from "./instrument/index.ts";
import type { Node } from "./node.ts";
import { TraceFile } from "./reader/trace-file.ts";
import type { Trace } from "./reader/trace.ts";
import {
  JOB_VARIABLE,
  SOURCES_DESCRIPTOR,
  type Job,
  type SourceAnswer,
  type SourceRequest,
} from "./recorder/contract.ts";
import { endingOfTests, importsRunner, launchOf, runnerOf, type Launch } from "./runners/index.ts";
import type { Runner } from "./runners/runner.ts";
import type { TraceSettings } from "./settings.ts";
import { supervise, type Exit } from "./supervise.ts";

const POLL_MILLISECONDS = 100;
/** Four times Node's own, in KB. Each wrapped stage of fp-ts takes about that many times the stack. */
const STACK_SIZE = 3900;

export interface Order {
  readonly entry: Entry;
  readonly traceFile: string;
  readonly settings: TraceSettings;
  readonly node: Node;
  readonly stop: AbortSignal;
  readonly onProgress?: (steps: number) => void;
}

/** Runs a file or its tests in a child process, and reads the trace as it is written. It throws if nothing can be run. */
export async function recordTrace(
  { entry, traceFile, settings, node, stop, onProgress }: Order,
  workspace: Workspace,
): Promise<Trace> {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), "fp-lantern-"));
  try {
    const [jobFile, sitesFile, resultsFile] = [`${folder}/job.json`, `${folder}/sites`, `${folder}/results.json`];
    const runner = runnerFor(entry, workspace);
    const purpose = runner ? { hasRuntime: hasRuntime(entry.file) } : { hasRuntime: true, entry: entry.file };
    const instrumenter = new Instrumenter(workspace, purpose);
    const building = { workspace, instrumenter, folder, nodeVersion: node.version };
    const launch: Launch = runner
      ? launchOf(runner, { file: entry.file, pattern: entry.test, resultsFile })
      : {
          cwd: path.dirname(findUp(path.dirname(entry.file), "package.json") ?? entry.file),
          args: ["--enable-source-maps", await bundle(entry, building)],
          env: {},
        };
    let saved = 0;
    const saveSites = (): void => {
      const added = instrumenter.sites.slice(saved, (saved = instrumenter.sites.length));
      fs.appendFileSync(sitesFile, added.map((site) => `${JSON.stringify(site)}\n`).join(""));
    };
    saveSites();
    fs.writeFileSync(jobFile, JSON.stringify({ sitesFile, settings, traceFile, runner: runner?.id } satisfies Job));
    fs.writeFileSync(traceFile, linesText({ format: "fptrace", version: FORMAT_VERSION, entry: entry.file }));
    await using reading = await TraceFile.open(traceFile, traceFile);
    const child = start(launch, node, jobFile);
    serveSources(child, building, saveSites);
    const exiting = supervise(child, settings, stop);
    let exit: Exit | undefined;
    while (!exit) {
      exit = await Promise.race([exiting, sleep(POLL_MILLISECONDS, undefined)]);
      await reading.catchUp(onProgress);
    }
    // A program that was killed may have left half a line.
    reading.dropPartialLine();
    const ending = runner
      ? endingOfTests(resultsFile, entry.test !== undefined, exit.ending)
      : endingOf(exit, reading.hasOpenRuns());
    const notices = [...instrumenter.notices, ...(node.notice ? [node.notice] : [])];
    const lines = [...exit.lines, ...notices.map((message) => ({ type: "notice", message }) as const)];
    fs.appendFileSync(traceFile, linesText(...lines, { type: "end", ...ending }));
    return await reading.finish();
  } finally {
    fs.rmSync(folder, { recursive: true, force: true });
  }
}

/** There is none for a file without tests, which is run as a program. */
function runnerFor({ file, run, test }: Entry, workspace: Workspace): Runner | undefined {
  const text = workspace.unsavedText(file) ?? readText(file);
  const isTest = (parsed: SourceFile): boolean =>
    needsRunner(parsed) || (importsRunner(text) && testsIn(parsed).length > 0);
  if (test === undefined && (run || !workspace.use(() => workspace.compiler.parse(file, text, isTest))))
    return undefined;
  const runner = runnerOf(file, text);
  if (runner) return runner;
  throw new UserError(
    `${path.basename(file)} is traced as a test file, which needs Vitest or Jest. Neither is installed for it.`,
  );
}

/** Its hooks go around every call, which a project that does not have it need not pay for. */
function hasRuntime(file: string): boolean {
  const root = path.dirname(findUp(path.dirname(file), "package.json") ?? file);
  const isCopy = (name: string): boolean => name.endsWith("/interpreter.ts") && isRuntimeText(peekText(name));
  return installedVersion("@fp-lantern/runtime", file) !== undefined || sourceFilesIn(root).some(isCopy);
}

function start({ hasWorkers, cwd, args, env }: Launch, node: Node, jobFile: string): ChildProcess {
  const recorder = path.join(installRoot, "dist", "recorder.cjs");
  // A runner's workers do not inherit its flags.
  const inherited = hasWorkers ? `--require ${JSON.stringify(recorder)}` : "";
  const NODE_OPTIONS = `${env.NODE_OPTIONS ?? process.env.NODE_OPTIONS ?? ""} ${inherited}`.trim() || undefined;
  return startChild(
    node.command,
    [`--stack-size=${STACK_SIZE}`, ...(inherited ? [] : ["--require", recorder]), ...args],
    {
      cwd,
      env: {
        ...process.env,
        ELECTRON_RUN_AS_NODE: undefined,
        ...node.env,
        ...env,
        NODE_OPTIONS,
        [JOB_VARIABLE]: jobFile,
      },
      stdio: ["ignore", "pipe", "pipe", "pipe", "pipe"],
    },
  );
}

/** The child waits for each answer, so there is one request at a time. */
function serveSources(child: ChildProcess, building: Building, saveSites: () => void): void {
  const pipe = (child.stdio[SOURCES_DESCRIPTOR] as Duplex | undefined)?.on("error", () => {});
  if (!pipe) return;
  const answer = async (line: string): Promise<SourceAnswer> => {
    try {
      const request = JSON.parse(line) as SourceRequest;
      const file = normalize(request.file);
      const text = request.isCompiled ? await compiled(file, building) : building.instrumenter.textOf(file);
      saveSites();
      return { text };
    } catch (error) {
      return { error: messageOf(error) };
    }
  };
  readline
    .createInterface(pipe)
    .on("error", () => {})
    .on("line", async (line) => pipe.write(`${JSON.stringify(await answer(line))}\n`));
}

function endingOf({ ending, wasSudden, recorderGaveUp }: Exit, hasOpenRuns: boolean): Ending {
  if (ending.outcome !== "finished" || !hasOpenRuns || recorderGaveUp) return ending;
  const message = wasSudden
    ? "The program called process.exit before a run had finished."
    : "The program ended while a run was waiting for a promise that never settled.";
  return { ...ending, message };
}
