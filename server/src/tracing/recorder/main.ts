// Loaded into the traced process ahead of the user's instrumented code.
import fs from "node:fs";
import { types } from "node:util";
import v8 from "node:v8";
import { isMainThread } from "node:worker_threads";
import { TRACER } from "../../../../runtime/src/tracer.ts";
import { Secrets } from "../secrets.ts";
import { append } from "./append.ts";
import { HOOKS, JOB_VARIABLE, REPORTS_DESCRIPTOR, type Job, type Report } from "./contract.ts";
import { hooksFor } from "./hooks.ts";
import { Recording } from "./recording.ts";

const jobFile = process.env[JOB_VARIABLE];
// Workers and forked children load this file too, and must not write to the same trace.
delete process.env[JOB_VARIABLE];
if (jobFile && isMainThread) record(JSON.parse(fs.readFileSync(jobFile, "utf8")) as Job);
// They may still be sent the text of an instrumented function.
else
  Object.defineProperty(globalThis, HOOKS, {
    value: new Proxy({}, { get: () => (_site: number, value: unknown) => value }),
  });

function report(message: Report): void {
  try {
    append(REPORTS_DESCRIPTOR, `${JSON.stringify(message)}\n`);
  } catch {
    // The program closed the pipe, or its parent is gone.
  }
}

function record({ traceFile, sites, settings }: Job): void {
  // The first copy of a large state lives long, from which the engine would conclude that every later one will.
  v8.setFlagsFromString("--no-allocation-site-pretenuring");
  const output = fs.openSync(traceFile, "a");
  const secrets = new Secrets(settings.secretKeys, (secret) => report({ secret }));
  const recording = new Recording(settings, secrets, (text) => append(output, text));
  const { hooks, tracer } = hooksFor(recording, sites);
  Object.defineProperties(globalThis, { [HOOKS]: { value: hooks }, [TRACER]: { value: tracer } });

  let isIdle = false;
  process.on("beforeExit", () => (isIdle = true));
  process.on("exit", () => {
    recording.close();
    report({ exited: !isIdle, gaveUp: recording.isBroken });
  });
  process.on("uncaughtExceptionMonitor", (error: unknown) => {
    if (process.listenerCount("uncaughtException") > 0) return;
    const text = Object(error) === error ? "an object" : String(error);
    report({ crash: types.isNativeError(error) ? `${error.name}: ${error.message}` : text });
  });
}
