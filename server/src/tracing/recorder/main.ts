// Loaded into the traced process ahead of the user's code.
import fs from "node:fs";
import { types } from "node:util";
import { isMainThread } from "node:worker_threads";
import { TRACER, type RunTracer, type Tracer } from "../../../../runtime/src/tracer.ts";
import type { Line, ValueId } from "../format.ts";
import { HOOKS, JOB_VARIABLE, type Hooks, type Job } from "./contract.ts";
import { ownValue, Snapshots } from "./snapshots.ts";

const jobFile = process.env[JOB_VARIABLE];
// Workers and forked children load this file too, and must not write to the same trace.
delete process.env[JOB_VARIABLE];
if (jobFile && isMainThread) record(JSON.parse(fs.readFileSync(jobFile, "utf8")) as Job);

function record(job: Job): void {
  const output = fs.openSync(job.traceFile, "a");
  // Each line is written at once, so that a killed program leaves all the steps that it took.
  const write = (line: Line): void => void fs.writeSync(output, `${JSON.stringify(line)}\n`);
  const snapshots = new Snapshots((value) => write({ type: "value", ...value }));
  const builtAt = new WeakMap<object, number>();
  const written = new Map<number, number>();
  let runningAt: number | undefined;
  let runs = 0;
  let steps = 0;

  const siteId = (index: number | undefined): number | undefined => {
    const site = index === undefined ? undefined : job.sites[index];
    if (index === undefined || !site) return undefined;
    if (!written.has(index)) write({ type: "site", ...site });
    return written.get(index) ?? written.set(index, written.size).size - 1;
  };

  const hooks: Hooks = {
    built(site, value) {
      runningAt = undefined;
      // One call may build several steps, each around the next: `Reader.from` is an `ask` inside a `map`.
      for (
        let step: unknown = value;
        typeof step === "object" && step !== null && !builtAt.has(step);
        step = ownValue(step, "inner")
      ) {
        builtAt.set(step, site);
      }
      return value;
    },
    running(site, values) {
      runningAt = site;
      return values;
    },
  };

  const tracer: Tracer = (kind, firstEnvironment, firstState): RunTracer => {
    if (steps > job.maxSteps) return { step() {}, finish() {}, fail() {} };
    const takeIf = (part: string, value: unknown): ValueId | undefined =>
      kind.includes(part) ? snapshots.take(value) : undefined;
    const run = runs++;
    let seen = firstEnvironment;
    let environment = takeIf("Reader", firstEnvironment);
    let state = takeIf("State", firstState);
    write({ type: "run", kind, site: siteId(runningAt), environment, state });
    runningAt = undefined;
    return {
      step(program, op, value, nowEnvironment, nowState) {
        if (steps++ === job.maxSteps)
          write({ type: "notice", message: `Only the first ${job.maxSteps} steps were recorded.` });
        if (steps > job.maxSteps) return;
        if (op === "ask" || nowEnvironment !== seen) environment = takeIf("Reader", (seen = nowEnvironment));
        const before = state;
        state = takeIf("State", nowState);
        const given = ["put", "modify", "local"].includes(op)
          ? {}
          : { [op === "tell" ? "entry" : "value"]: snapshots.take(value) };
        write({
          type: "step",
          run,
          op,
          site: siteId(builtAt.get(program)),
          environment,
          before,
          after: state,
          ...given,
        });
      },
      finish: (value, lastState) =>
        write({ type: "result", run, value: snapshots.take(value), state: takeIf("State", lastState) }),
      fail: (error, isThrown) =>
        write({ type: "result", run, value: snapshots.take(error), ended: isThrown ? "threw" : "failed" }),
    };
  };

  Object.defineProperties(globalThis, { [HOOKS]: { value: hooks }, [TRACER]: { value: tracer } });
  process.on("uncaughtExceptionMonitor", (error: unknown) => {
    const text = types.isNativeError(error)
      ? `${error.name}: ${error.message}`
      : Object(error) === error
        ? "an object"
        : String(error);
    fs.writeFileSync(job.crashFile, snapshots.masked(text));
  });
}
