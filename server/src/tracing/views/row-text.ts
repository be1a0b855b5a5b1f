// What a row says: in the panel, in the editor, in the terminal and in an export.
import type { ValueId } from "../format.ts";
import {
  cell,
  endedOf,
  isFailing,
  kindOf,
  LANES,
  nameOf,
  NONE,
  roleOf,
  runOf,
  siteOf,
  type Trace,
} from "../reader/trace.ts";
import { isGroup, type Values } from "../reader/values.ts";
import { changesText } from "./changes.ts";
import { counted } from "./counted.ts";
import { cut, preview } from "./preview.ts";
import type { Lane } from "./queries.ts";

const ROOM = 120;

export function laneOf({ rows }: Trace, row: number): Lane | undefined {
  return LANES[cell(rows.lane, row)];
}

/** Whether a step or result left the state other than it found it. */
export function changesState(trace: Trace, row: number): boolean {
  const kind = trace.rows.before[row] === trace.rows.after[row] ? undefined : kindOf(trace, row);
  return kind === "step" || kind === "result";
}

export function isFailure(trace: Trace, row: number): boolean {
  return isFailing(trace.values, cell(trace.rows.value, row), endedOf(trace, row));
}

export function titleOf(trace: Trace, row: number): string {
  const name = kindOf(trace, row) === "run" ? runOf(trace, row).name : undefined;
  return cut(name ? (runOf(trace, row).isEndless ? name : `${name}.run`) : nameOf(trace, row), ROOM);
}

export function tagsOf(trace: Trace, row: number): string[] {
  const overtaken = cell(trace.rows.overtaken, row);
  if (kindOf(trace, row) !== "run") {
    const role = roleOf(trace, row);
    return [
      ...(role === "skipped" ? ["skipped"] : role === "handled" ? ["handles the failure"] : []),
      ...(overtaken > 0 ? [`after ${counted(overtaken, "other step")}`] : []),
    ];
  }
  const run = runOf(trace, row);
  return [
    ...(run.name ? [cut(run.kind, 40)] : []),
    ...(run.parent === undefined ? [] : ["nested"]),
    ...(run.isInterleaved ? ["interleaved"] : run.isAsync ? ["async"] : []),
    ...(run.test === undefined ? [] : [`in "${cut(run.test, 80)}"`]),
  ];
}

export function placeOf(trace: Trace, row: number): string {
  const site = siteOf(trace, row);
  return site ? `${cut(site.file.split(/[\\/]/).at(-1) ?? "", 80)}:${site.line}` : "";
}

/** The row's value, and what it did to the state. */
export function textOf(trace: Trace, row: number): string {
  const { rows, values } = trace;
  const [kind, name, ended] = [kindOf(trace, row), nameOf(trace, row), endedOf(trace, row)];
  const id = cell(kind === "step" && name === "local" ? rows.environment : rows.value, row);
  const given = id === NONE ? "" : valueText(values, id);
  if (ended === "unfinished") return "did not finish";
  if (ended === "unrecorded") return "its end was not recorded";
  if (ended === "interrupted") return "was interrupted";
  if (roleOf(trace, row) === "skipped" || (roleOf(trace, row) === "handled" && !given)) return "";
  if (ended && (kind !== "step" || !/^(fail|throw)$/.test(name)))
    return `${ended === "threw" ? "threw" : "failed with"} ${given}`;
  const changes = changesText(values, cell(rows.before, row), cell(rows.after, row));
  if (kind === "result" && id === NONE) return "no more steps";
  if (roleOf(trace, row) === "given") return changes || `given ${given}`;
  if (kind === "call" || kind === "run")
    return given && given !== "undefined" ? `→ ${given}` : changes && `state ${changes}`;
  if (!given || (given === "undefined" && name === "transition")) return changes || "no change";
  return changes ? `${given}; state ${changes}` : given;
}

export function valueText(values: Values, id: ValueId): string {
  const value = values.get(id);
  const error = isGroup(value) && value.failure ? value.items[0] : undefined;
  if (!isGroup(value) || error === undefined) return preview(values, id, ROOM);
  const errors = values.get(error);
  const count = value.failure === "Validation" && isGroup(errors) && errors.kind === "list" ? errors.items.length : 0;
  const what =
    value.failure === "Either"
      ? "Either failed"
      : `Validation failed${count ? ` with ${counted(count, "error")}` : ""}`;
  return `${what}: ${preview(values, error, ROOM)}`;
}
