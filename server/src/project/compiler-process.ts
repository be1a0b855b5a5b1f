import type { ChildProcess } from "node:child_process";
import { randomUUID } from "node:crypto";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { API } from "typescript/sync";
import { startChild, type ChildOptions } from "./child-process.ts";
import { nativeBinary } from "./installation.ts";

/** A Go stack that overflows is printed a hundred frames deep, for every thread. */
const MAX_OUTPUT = 50_000;

export interface CompilerProcess {
  readonly api: API;
  /** What it has written to its standard error, which is a stack if it has crashed. */
  output(): string;
  stop(): void;
}

export function startCompiler(cwd: string | undefined): CompilerProcess {
  const tsserverPath = nativeBinary("tsc");
  const log = unnamedFile();
  let child: ChildProcess | undefined;
  // The API starts the process itself, and has no option for how.
  const childProcess: { spawn: unknown } = process.getBuiltinModule("node:child_process");
  const { spawn } = childProcess;
  childProcess.spawn = (command: string, args: string[], { stdio }: ChildOptions): ChildProcess => {
    childProcess.spawn = spawn;
    return (child = startChild(command, args, { stdio: stdio.with(2, log ?? "inherit") }));
  };
  try {
    const api = new API({ tsserverPath, cwd });
    return {
      api,
      output() {
        const bytes = Buffer.alloc(MAX_OUTPUT);
        return bytes.toString("utf8", 0, log === undefined ? 0 : fs.readSync(log, bytes, 0, MAX_OUTPUT, 0));
      },
      stop() {
        // It heeds no other signal in the middle of a request, and would wait for one to end after a panic.
        if (!process.env.TS_API_TIMING_DIR) child?.kill("SIGKILL");
        try {
          api.close();
        } catch {
          // Closing says goodbye to a process that has gone.
        }
        if (log !== undefined) fs.closeSync(log);
      },
    };
  } finally {
    childProcess.spawn = spawn;
  }
}

/** A pipe would fill up, since nothing reads it while we wait for an answer. */
function unnamedFile(): number | undefined {
  try {
    const file = path.join(os.tmpdir(), `fp-lantern-${randomUUID()}`);
    const descriptor = fs.openSync(file, "wx+", 0o600);
    fs.rmSync(file);
    return descriptor;
  } catch {
    return undefined;
  }
}
