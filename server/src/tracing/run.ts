import { spawn, spawnSync, type ChildProcess } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { peekText } from "../compiler/disk-text.ts";
import { installRoot } from "../compiler/installation.ts";
import { findUp } from "../compiler/paths.ts";
import type { Workspace } from "../compiler/workspace.ts";
import { bundle } from "./bundle.ts";
import { FORMAT_VERSION, type Ending, type Header, type Line } from "./format.ts";
import { JOB_VARIABLE, type Job } from "./recorder/contract.ts";

export interface Limits {
  readonly maxSteps: number;
  readonly timeoutSeconds: number;
}

export const DEFAULT_LIMITS: Limits = { maxSteps: 50_000, timeoutSeconds: 30 };
/** A longer delay would overflow, and fire at once. */
const LONGEST_TIMER = 2 ** 31 - 1;
const MAX_OUTPUT = 200_000;

/** Runs a file in a child process and gives the text of its `.fptrace`. It throws only if the file cannot be built. */
export async function recordTrace(
  entry: string,
  workspace: Workspace,
  limits: Limits,
  stop: AbortSignal,
): Promise<string> {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), "fp-lantern-"));
  try {
    const { file, sites } = await bundle(entry, folder, workspace);
    const job: Job = {
      sites,
      maxSteps: limits.maxSteps,
      traceFile: path.join(folder, "trace"),
      crashFile: path.join(folder, "crash"),
    };
    const jobFile = path.join(folder, "job.json");
    fs.writeFileSync(jobFile, JSON.stringify(job));
    fs.writeFileSync(job.traceFile, "");
    const child = spawn(
      process.execPath,
      ["--enable-source-maps", "--require", path.join(installRoot, "dist", "recorder.cjs"), file],
      {
        cwd: path.dirname(findUp(path.dirname(entry), "package.json") ?? entry),
        // Inside VS Code, `execPath` is Electron.
        env: { ...process.env, ELECTRON_RUN_AS_NODE: "1", [JOB_VARIABLE]: jobFile },
        stdio: ["ignore", "pipe", "pipe"],
        detached: process.platform !== "win32",
        windowsHide: true,
      },
    );
    const last = await supervise(child, job, limits, stop);
    const header: Header = { format: "fptrace", version: FORMAT_VERSION, entry };
    const recorded = fs.readFileSync(job.traceFile, "utf8");
    const lines = (items: readonly object[]): string => items.map((item) => `${JSON.stringify(item)}\n`).join("");
    return lines([header]) + recorded.slice(0, recorded.lastIndexOf("\n") + 1) + lines(last);
  } finally {
    fs.rmSync(folder, { recursive: true, force: true });
  }
}

/** Waits for the program to end, and gives the lines that only its parent can write. */
async function supervise(child: ChildProcess, job: Job, limits: Limits, stop: AbortSignal): Promise<Line[]> {
  let output = "";
  let stopped: string | undefined;
  const kill = (): void => killTree(child);
  const stopWith = (message: string) => (): void => {
    stopped ??= message;
    kill();
  };
  const onAbort = stopWith("The program was stopped.");
  const timer = setTimeout(
    stopWith(`The program was still running after ${limits.timeoutSeconds} s, and was stopped.`),
    Math.min(limits.timeoutSeconds * 1000, LONGEST_TIMER),
  );
  stop.addEventListener("abort", onAbort);
  if (stop.aborted) onAbort();
  process.once("exit", kill);
  for (const stream of [child.stdout, child.stderr]) {
    stream?.setEncoding("utf8").on("data", (text: string) => (output += output.length > MAX_OUTPUT ? "" : text));
  }
  child.once("exit", () => {
    kill();
    // A process that left the group could hold the pipes open for good.
    setTimeout(() => [child.stdout, child.stderr].forEach((stream) => stream?.destroy()), 1000).unref();
  });
  try {
    const status = await new Promise<number | string>((resolve, reject) => {
      child.once("error", reject).once("close", (code, signal) => resolve(code ?? String(signal)));
    });
    const ending = stopped
      ? ({ outcome: "stopped", message: stopped } as const)
      : endingOf(status, peekText(job.crashFile));
    return [
      ...(output ? [{ type: "output", text: output.slice(0, MAX_OUTPUT) } as const] : []),
      ...(output.length > MAX_OUTPUT
        ? [{ type: "notice", message: `Only the first ${MAX_OUTPUT} characters of output were kept.` } as const]
        : []),
      { type: "end", ...ending },
    ];
  } finally {
    clearTimeout(timer);
    stop.removeEventListener("abort", onAbort);
    process.off("exit", kill);
  }
}

function endingOf(status: number | string, crash: string | undefined): Ending {
  if (status === 0) return { outcome: "finished" };
  if (crash !== undefined) return { outcome: "failed", message: `The program threw ${crash}` };
  return {
    outcome: "failed",
    message: `The program ended with ${typeof status === "number" ? "exit code" : "signal"} ${status}.`,
  };
}

function killTree({ pid, exitCode }: ChildProcess): void {
  if (pid === undefined) return;
  try {
    if (process.platform !== "win32") process.kill(-pid, "SIGKILL");
    else if (exitCode === null) spawnSync("taskkill", ["/pid", String(pid), "/t", "/f"], { windowsHide: true });
  } catch {
    // Nothing is left of it.
  }
}
