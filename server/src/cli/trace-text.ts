import { cell, endedOf, kindOf, NONE, roleOf, runOf, type Trace } from "../tracing/reader/trace.ts";
import { changesText } from "../tracing/views/changes.ts";
import { counted } from "../tracing/views/counted.ts";
import { preview } from "../tracing/views/preview.ts";
import { changesState, isFailure, laneOf, tagsOf, textOf, titleOf, valueText } from "../tracing/views/row-text.ts";
import { shown } from "./selection.ts";

const MAX_INDENT = 20;

/** A trace as the terminal shows it, line by line. A brief one has a count in place of the steps. */
export function* traceText(trace: Trace, isBrief: boolean): Generator<string> {
  const { rows, runs, sites, values, notices, output, ending } = trace;
  const places = sites.map(({ file, line }) => `${shown(file)}:${line}`);
  const placeAt = (row: number): string => places[cell(rows.site, row)] ?? "(in a library)";
  if (isBrief && runs.length > 0) yield `${counted(trace.steps, "step")} in ${counted(runs.length, "run")}.\n`;
  for (let row = 0; row < (isBrief ? 0 : rows.count); row++) {
    const [kind, depth] = [kindOf(trace, row), cell(rows.depth, row)];
    const place = placeAt(row);
    const indent = "  ".repeat(Math.min(depth, MAX_INDENT));
    // What belongs to a nested run lines up with the steps around it.
    const margin = runOf(trace, row).parent === undefined ? indent : `     ${indent}`;
    const labelled = (label: string, id: number): string =>
      id === NONE ? "" : `${label} ${preview(values, id, 100)}\n`;
    if (kind === "run") {
      const { kind: type } = runOf(trace, row);
      const tags = tagsOf(trace, row).filter((tag) => tag !== type);
      const gap = depth === 0 && row > 0 ? "\n" : "";
      yield `${gap}${margin}Run ${cell(rows.run, row) + 1}: ${type} at ${place}${tags.length > 0 ? ` (${tags.join(", ")})` : ""}\n`;
      yield labelled(`${margin}  environment`, cell(rows.environment, row));
      yield labelled(`${margin}  state`, cell(rows.before, row));
    } else if (kind === "result") {
      const ended = endedOf(trace, row);
      const cause = cell(rows.cause, row);
      if (ended || rows.value[row] !== NONE)
        yield `${margin}${ended ? textOf(trace, row) : `result ${valueText(values, cell(rows.value, row))}`}\n`;
      if (!ended) yield labelled(`${margin}final state`, cell(rows.after, row));
      if (cause !== NONE && ended !== "interrupted") yield `Failure began at ${placeAt(cause)}\n`;
    } else {
      const number = kind === "call" ? "" : String(cell(rows.number, row));
      const head = `${number.padStart(5)}${indent}${titleOf(trace, row).padEnd(6)}`;
      const text = kind === "call" ? textOf(trace, row) : effectsOf(trace, row);
      yield `${`${head}  ${place}  ${text}`.trimEnd()}\n`;
    }
  }
  if (runs.length === 0)
    yield "No Reader, State or Writer program was run, and no fp-ts, Effect, neverthrow or reducer code.\n";
  if (output) yield `\nOutput\n${output.trimEnd().replace(/^/gm, "  ")}\n`;
  for (const message of [...notices, ...(ending.message ? [ending.message] : [])]) yield `\n${message}\n`;
}

function effectsOf(trace: Trace, row: number): string {
  const { rows, values } = trace;
  const id = cell(rows.value, row);
  const [role, ended] = [roleOf(trace, row), endedOf(trace, row)];
  const verb =
    laneOf(trace, row) === "writer"
      ? "logs "
      : role === "given"
        ? "given "
        : isFailure(trace, row) || titleOf(trace, row) === "recover"
          ? ""
          : "gives ";
  return [
    ...(role === "skipped" || id === NONE ? [] : [ended ? textOf(trace, row) : verb + valueText(values, id)]),
    ...(titleOf(trace, row) === "local" ? [`environment ${preview(values, cell(rows.environment, row), 100)}`] : []),
    ...(changesState(trace, row)
      ? [`state ${changesText(values, cell(rows.before, row), cell(rows.after, row))}`]
      : []),
    ...tagsOf(trace, row),
  ].join(", ");
}
