import { spawn, type ChildProcess, type IOType, type SpawnOptions } from "node:child_process";
import type { Socket } from "node:net";
import path from "node:path";
import { installRoot } from "./installation.ts";

export const STOP_SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

export interface ChildOptions extends Pick<SpawnOptions, "cwd" | "env"> {
  readonly stdio: readonly (IOType | "ipc" | number)[];
}

/**
 * Starts a program that ends when this process does, with all that it has started. No handler of ours can see to that:
 * none runs after SIGKILL, or while we wait for the compiler. So a shell beside the program waits for a pipe to close.
 */
export function startChild(command: string, args: readonly string[], options: ChildOptions): ChildProcess {
  const { stdio } = options;
  // Windows ends a process's children with it.
  if (process.platform === "win32") return spawn(command, args, { ...options, stdio: [...stdio], windowsHide: true });
  const pipe = stdio.length;
  const script = `(read _ <&${pipe}; kill -9 0) </dev/null >/dev/null 2>&1 & exec "$@" ${pipe}<&-`;
  const child = spawn("/bin/sh", ["-c", script, "sh", command, ...args], {
    ...options,
    stdio: [...stdio, "pipe"],
    detached: true,
  });
  const lifeline = child.stdio?.[pipe] as Socket | undefined;
  lifeline?.on("error", () => {}).unref();
  return child.once("exit", () => lifeline?.destroy());
}

/** Starts one of our own bundles in `dist/`, with a channel for messages. */
export function startScript(name: string, args: readonly string[], stderr: IOType, cwd?: string): ChildProcess {
  return startChild(process.execPath, [path.join(installRoot, "dist", name), ...args], {
    cwd,
    // In an editor, `execPath` is Electron.
    env: { ...process.env, ELECTRON_RUN_AS_NODE: "1" },
    stdio: ["ignore", "ignore", stderr, "ipc"],
  });
}
