import type { ChildProcess } from "node:child_process";
import readline from "node:readline";
import type { Readable } from "node:stream";
import { stripVTControlCharacters } from "node:util";
import { killTree } from "../project/kill-tree.ts";
import type { Ending, Line } from "./format.ts";
import { REPORT_MARK, REPORTS_DESCRIPTOR, type Report } from "./recorder/contract.ts";
import { Secrets } from "./secrets.ts";
import type { TraceSettings } from "./settings.ts";

/** A longer delay would overflow, and fire at once. */
const LONGEST_TIMER = 2 ** 31 - 1;
const MAX_OUTPUT = 200_000;
/** Output is masked before it is cut, this far past the cut. */
const MASK_MARGIN = 4096;

export interface Exit {
  readonly lines: readonly Line[];
  readonly ending: Ending;
  /** The program called `process.exit`. */
  readonly wasSudden: boolean;
  readonly recorderGaveUp: boolean;
  /** All that the program came to know. */
  readonly secrets: Secrets;
}

/** Waits for the program to end, and gives what only its parent can know. */
export async function supervise(child: ChildProcess, settings: TraceSettings, stop: AbortSignal): Promise<Exit> {
  const secrets = new Secrets(settings.secretKeys);
  let output = "";
  let stopped: string | undefined;
  let last: Report = {};
  const kill = (): void => killTree(child);
  const stopWith = (message: string) => (): void => {
    stopped ??= message;
    kill();
  };
  const onAbort = stopWith("The program was stopped.");
  const timer = setTimeout(
    stopWith(
      `The program was still running after ${settings.timeoutSeconds} s, and was stopped (limit: timeoutSeconds).`,
    ),
    Math.min(settings.timeoutSeconds * 1000, LONGEST_TIMER),
  );
  stop.addEventListener("abort", onAbort);
  if (stop.aborted) onAbort();
  process.once("exit", kill);
  const print = (text: string): void => void (output += output.length > MAX_OUTPUT + MASK_MARGIN ? "" : text);
  const hear = (line: string): void => {
    const { secret, ...rest } = reportOf(line);
    if (typeof secret === "string") secrets.learnWhole(secret);
    last = { ...last, ...rest };
  };
  child.stdout?.setEncoding("utf8").on("data", print);
  // A report may arrive in two pieces, so the end of a piece that may start one is held back.
  let held = "";
  child.stderr?.setEncoding("utf8").on("data", (piece: string) => {
    const text = (held + piece).replace(new RegExp(`${REPORT_MARK}([\\w+/=]*)\n`, "g"), (_all, encoded: string) => {
      hear(Buffer.from(encoded, "base64").toString());
      return "";
    });
    const start = text.lastIndexOf(REPORT_MARK.charAt(0));
    const isOpen = start >= 0 && !text.includes("\n", start);
    held = isOpen ? text.slice(start) : "";
    print(isOpen ? text.slice(0, start) : text);
  });
  readline.createInterface(child.stdio[REPORTS_DESCRIPTOR] as Readable).on("line", hear);
  child.once("exit", () => {
    kill();
    // A process that left the group could hold the pipes open for good.
    setTimeout(() => child.stdio.forEach((stream) => stream?.destroy()), 1000).unref();
  });
  try {
    const status = await new Promise<number | string>((resolve, reject) => {
      child.once("error", reject).once("close", (code, signal) => resolve(code ?? String(signal)));
    });
    const lines: Line[] = [];
    if (output)
      lines.push({ type: "output", text: secrets.masked(stripVTControlCharacters(output)).slice(0, MAX_OUTPUT) });
    if (output.length > MAX_OUTPUT)
      lines.push({
        type: "notice",
        message: `Only the first ${MAX_OUTPUT.toLocaleString("en-US")} characters of output were kept.`,
      });
    const crash = last.crash === undefined ? undefined : secrets.masked(String(last.crash)).slice(0, 2000);
    const ending: Ending = stopped ? { outcome: "stopped", message: stopped } : endingOf(status, crash, last.exited);
    return { lines, ending, wasSudden: last.exited === true, recorderGaveUp: last.gaveUp === true, secrets };
  } finally {
    clearTimeout(timer);
    stop.removeEventListener("abort", onAbort);
    process.off("exit", kill);
  }
}

function reportOf(line: string): Report {
  try {
    return { ...(JSON.parse(line) as Report) };
  } catch {
    return {};
  }
}

function endingOf(status: number | string, crash: string | undefined, exited: boolean | undefined): Ending {
  if (status === 0) return { outcome: "finished" };
  if (crash !== undefined) return { outcome: "failed", message: `The program threw ${crash}` };
  if (exited) return { outcome: "failed", message: `The program called process.exit, with exit code ${status}.` };
  const how = typeof status === "number" ? "exit code" : "signal";
  return { outcome: "failed", message: `The program ended with ${how} ${status}.` };
}
