import fs from "node:fs";
import path from "node:path";
import { readText } from "../compiler/disk-text.ts";
import { isFile, normalize } from "../compiler/paths.ts";
import { UserError } from "../compiler/user-error.ts";
import { Workspace } from "../compiler/workspace.ts";
import type { Run, Step, Trace, ValueId } from "../tracing/format.ts";
import { preview } from "../tracing/preview.ts";
import { readTrace } from "../tracing/read.ts";
import { DEFAULT_LIMITS, recordTrace } from "../tracing/run.ts";
import { shown } from "./selection.ts";

export interface TraceFlags {
  readonly out?: string | undefined;
  readonly maxSteps?: string | undefined;
  readonly timeout?: string | undefined;
}

export async function trace(paths: readonly string[], flags: TraceFlags): Promise<number> {
  const [file] = paths;
  if (file === undefined || paths.length > 1) throw new UserError("trace needs exactly one file.");
  if (!isFile(file)) throw new UserError(`${file} is not a file.`);
  if (!/\.([cm]?[jt]sx?|fptrace)$/.test(file)) throw new UserError(`${file} is neither a program nor a .fptrace file.`);
  if (flags.out !== undefined && !flags.out.endsWith(".fptrace"))
    throw new UserError("--out needs a name that ends in .fptrace.");
  if (flags.out !== undefined && !fs.existsSync(path.dirname(flags.out)))
    throw new UserError(`The folder of ${flags.out} does not exist.`);

  const text = file.endsWith(".fptrace") ? readText(file) : await record(normalize(file), flags);
  const recorded = readTrace(text, file);
  // What a program prints or a trace file holds must not drive the terminal.
  console.log(traceText(recorded).replace(/[^\P{Cc}\n\t]/gu, ""));
  if (flags.out !== undefined) fs.writeFileSync(flags.out, text);
  return recorded.ending.outcome === "finished" ? 0 : 1;
}

async function record(entry: string, flags: TraceFlags): Promise<string> {
  const limits = {
    maxSteps: positive("--max-steps", flags.maxSteps) ?? DEFAULT_LIMITS.maxSteps,
    timeoutSeconds: positive("--timeout", flags.timeout) ?? DEFAULT_LIMITS.timeoutSeconds,
  };
  const stop = new AbortController();
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.once(signal, () => stop.abort());
  const workspace = new Workspace([process.cwd()]);
  try {
    return await recordTrace(entry, workspace, limits, stop.signal);
  } finally {
    workspace.close();
  }
}

function positive(flag: string, text: string | undefined): number | undefined {
  if (text !== undefined && !/^[1-9]\d*$/.test(text))
    throw new UserError(`${flag} needs a whole number above 0, not "${text}".`);
  return text === undefined ? undefined : Number(text);
}

function traceText(recorded: Trace): string {
  const { runs, notices, output, ending } = recorded;
  return [
    ...runs.map((run, index) => runText(run, index, recorded)),
    ...(runs.length === 0 ? ["No Reader, State or Writer program was run."] : []),
    ...(output ? [`Output\n${output.trimEnd().replace(/^/gm, "  ")}`] : []),
    ...notices,
    ...(ending.message ? [ending.message] : []),
  ].join("\n\n");
}

function runText(run: Run, index: number, { sites, values }: Trace): string {
  const show = (id: ValueId): string => preview(values, id, 100);
  const labelled = (label: string, id: ValueId | undefined): string[] =>
    id === undefined ? [] : [`${label} ${show(id)}`];
  const place = (id: number | undefined): string => {
    const site = id === undefined ? undefined : sites[id];
    return site ? `${shown(site.file)}:${site.line}` : "(in a library)";
  };
  const effects = (step: Step): string[] => [
    ...labelled("gives", step.value),
    ...labelled("logs", step.entry),
    ...(step.op === "local" ? labelled("environment", step.environment) : []),
    ...(step.before !== undefined && step.after !== undefined && step.before !== step.after
      ? [`state ${show(step.before)} → ${show(step.after)}`]
      : []),
  ];
  const { result } = run;
  const lines = [
    ...labelled("environment", run.environment),
    ...labelled("state", run.state),
    ...run.steps.map((step, number) =>
      `${String(number + 1).padStart(3)}  ${step.op.padEnd(6)}  ${place(step.site)}  ${effects(step).join(", ")}`.trimEnd(),
    ),
    ...(result
      ? [
          ...labelled(result.ended === "failed" ? "failed with" : (result.ended ?? "result"), result.value),
          ...labelled("final state", result.state),
        ]
      : ["did not finish"]),
  ];
  return [`Run ${index + 1}: ${run.kind} at ${place(run.site)}`, ...lines].join("\n  ");
}
