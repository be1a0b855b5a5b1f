import { spawn } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { installRoot } from "../project/installation.ts";
import { findUp } from "../project/paths.ts";
import type { Workspace } from "../project/workspace.ts";
import { bundle, type Entry } from "./bundle.ts";
import { FORMAT_VERSION, linesText, type Ending } from "./format.ts";
import { TraceFile } from "./reader/trace-file.ts";
import type { Trace } from "./reader/trace.ts";
import { JOB_VARIABLE, type Job } from "./recorder/contract.ts";
import type { TraceSettings } from "./settings.ts";
import { supervise, type Exit } from "./supervise.ts";

const POLL_MILLISECONDS = 100;

export interface Order {
  readonly entry: Entry;
  readonly traceFile: string;
  readonly settings: TraceSettings;
  readonly stop: AbortSignal;
  readonly onProgress?: (steps: number) => void;
}

/** Runs a file in a child process, and reads the trace as it is written. It throws if the file cannot be built. */
export async function recordTrace(
  { entry, traceFile, settings, stop, onProgress }: Order,
  workspace: Workspace,
): Promise<Trace> {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), "fp-lantern-"));
  try {
    const { file, sites } = await bundle(entry, folder, workspace);
    const jobFile = path.join(folder, "job.json");
    fs.writeFileSync(jobFile, JSON.stringify({ sites, settings, traceFile } satisfies Job));
    fs.writeFileSync(traceFile, linesText({ format: "fptrace", version: FORMAT_VERSION, entry: entry.file }));
    await using reading = await TraceFile.open(traceFile, traceFile);
    const child = spawn(
      process.execPath,
      ["--enable-source-maps", "--require", path.join(installRoot, "dist", "recorder.cjs"), file],
      {
        cwd: path.dirname(findUp(path.dirname(entry.file), "package.json") ?? entry.file),
        // Inside VS Code, `execPath` is Electron.
        env: { ...process.env, ELECTRON_RUN_AS_NODE: "1", [JOB_VARIABLE]: jobFile },
        stdio: ["ignore", "pipe", "pipe", "pipe"],
        detached: process.platform !== "win32",
        windowsHide: true,
      },
    );
    const exiting = supervise(child, settings, stop);
    let exit: Exit | undefined;
    while (!exit) {
      exit = await Promise.race([exiting, sleep(POLL_MILLISECONDS, undefined)]);
      await reading.catchUp(onProgress);
    }
    // A program that was killed may have left half a line.
    reading.dropPartialLine();
    fs.appendFileSync(traceFile, linesText(...exit.lines, { type: "end", ...endingOf(exit, reading.hasOpenRuns()) }));
    return await reading.finish();
  } finally {
    fs.rmSync(folder, { recursive: true, force: true });
  }
}

function endingOf({ ending, wasSudden, recorderGaveUp }: Exit, hasOpenRuns: boolean): Ending {
  if (ending.outcome !== "finished" || !hasOpenRuns || recorderGaveUp) return ending;
  const message = wasSudden
    ? "The program called process.exit before a run had finished."
    : "The program ended while a run was waiting for a promise that never settled.";
  return { ...ending, message };
}
