import { fieldsOf, type Json } from "../compiler/manifest.ts";
import { UserError } from "../compiler/user-error.ts";
import { FORMAT_VERSION, type Line, type Trace } from "./format.ts";

/** Reads a trace, which may come from anywhere. A cut-off or damaged one opens up to the fault, and says so. */
export function readTrace(text: string, name: string): Trace {
  const lines = text.split("\n");
  const header = parse(lines[0] ?? "");
  if (header?.format !== "fptrace" || typeof header.version !== "number") {
    throw new UserError(`${name} is not a trace: its first line does not name the fptrace format.`);
  }
  if (header.version > FORMAT_VERSION) {
    throw new UserError(
      `${name} has format version ${header.version}. Update FP Lantern, which reads up to ${FORMAT_VERSION}.`,
    );
  }
  const trace: Trace = {
    entry: String(header.entry),
    sites: [],
    values: [],
    runs: [],
    notices: [],
    output: "",
    ending: { outcome: "stopped", message: "The file ends before the program did." },
  };
  for (const [index, source] of lines.entries()) {
    if (index === 0 || source.trim() === "") continue;
    const line = parse(source);
    if (!line || !isSound(line, trace)) {
      trace.notices.push(`Line ${index + 1} of the trace is damaged or cut off. What comes before it is shown.`);
      break;
    }
    add(line, trace);
  }
  return trace;
}

function parse(line: string): Json | undefined {
  try {
    return fieldsOf(JSON.parse(line));
  } catch {
    return undefined;
  }
}

function isSound(line: Json, { sites, values, runs }: Trace): line is Json & Line {
  const text = (value: unknown): boolean => typeof value === "string";
  const count = (value: unknown): value is number => Number.isInteger(value) && Number(value) >= 0;
  const into =
    (list: readonly unknown[]) =>
    (id: unknown): boolean =>
      count(id) && id < list.length;
  const optional = (test: (value: unknown) => boolean, ...fields: unknown[]): boolean =>
    fields.every((field) => field === undefined || test(field));
  const isEntry = (entry: unknown): boolean => Array.isArray(entry) && text(entry[0]) && into(values)(entry[1]);
  switch (line.type) {
    case "site":
      return text(line.file) && text(line.code) && count(line.line) && count(line.column) && optional(text, line.owner);
    case "value":
      if (!("entries" in line)) return text(line.kind) && text(line.text);
      return (
        text(line.kind) &&
        text(line.label) &&
        Array.isArray(line.entries) &&
        line.entries.every(isEntry) &&
        optional(count, line.omitted)
      );
    case "run":
      return (
        text(line.kind) && optional(into(sites), line.site) && optional(into(values), line.environment, line.state)
      );
    case "step":
      return (
        into(runs)(line.run) &&
        text(line.op) &&
        optional(into(sites), line.site) &&
        optional(into(values), line.value, line.entry, line.environment, line.before, line.after)
      );
    case "result":
      return (
        into(runs)(line.run) &&
        into(values)(line.value) &&
        optional(into(values), line.state) &&
        optional(text, line.ended)
      );
    case "output":
      return text(line.text);
    case "notice":
      return text(line.message);
    case "end":
      return ["finished", "failed", "stopped"].includes(String(line.outcome)) && optional(text, line.message);
    default:
      // A later release may add kinds of line without a new version.
      return text(line.type);
  }
}

function add(line: Line, trace: Trace): void {
  if (line.type === "site") trace.sites.push(line);
  else if (line.type === "value") trace.values.push(line);
  else if (line.type === "run") trace.runs.push({ ...line, steps: [], result: undefined });
  else if (line.type === "step") trace.runs[line.run]?.steps.push(line);
  else if (line.type === "result") Object.assign(trace.runs[line.run] ?? {}, { result: line });
  else if (line.type === "output") trace.output += line.text;
  else if (line.type === "notice") trace.notices.push(line.message);
  else if (line.type === "end") trace.ending = line;
}
