// What a row says: in the panel, in the editor, in the terminal and in an export.
import type { ValueId } from "../format.ts";
import {
  callOf,
  cell,
  endedOf,
  isCall,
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
import { isGroup, keyAt, type Values } from "../reader/values.ts";
import { changesText } from "./changes.ts";
import { counted } from "./counted.ts";
import type { Origin } from "./origins.ts";
import { cut, cutMiddle, preview } from "./preview.ts";
import type { Lane } from "./queries.ts";

const ROOM = 120;
/** So far back a stage's input is looked for, past the calls that the stage made. */
const MAX_ROWS_BACK = 50;

export const NO_EXPLANATION = "No step explains this failure.";

/** `2 of 14 tests failed` */
export function testsText({ runs }: Trace): string | undefined {
  const tests = runs.filter(({ purpose }) => purpose === "test");
  const [failed, passed] = [false, true].map((is) => tests.filter(({ verdict }) => verdict?.passed === is).length);
  const all = counted(tests.length, "test");
  if (tests.length === 0) return undefined;
  return failed
    ? `${failed} of ${all} failed`
    : passed === tests.length
      ? `${all} passed`
      : `${passed} of ${all} passed`;
}

export function originText(trace: Trace, { row, wasGiven }: Origin, place: string): string {
  return wasGiven ? `passed unchanged through ${titleOf(trace, row)} at ${place}` : `came from ${place}`;
}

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
  if (name !== undefined && runOf(trace, row).purpose) return cutMiddle(name, 2 * ROOM);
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
  if (run.purpose) return [];
  return [
    ...(run.name ? [cut(run.kind, 40)] : []),
    ...(run.parent === undefined ? [] : ["nested"]),
    ...(run.isInterleaved ? ["interleaved"] : run.isAsync ? ["async"] : []),
    ...(run.test === undefined ? [] : [`in "${cutMiddle(run.test, 80)}"`]),
  ];
}

export function placeOf(trace: Trace, row: number): string {
  const site = siteOf(trace, row);
  return site ? `${cut(site.file.split(/[\\/]/).at(-1) ?? "", 80)}:${site.line}` : "";
}

/** The row's value, and what it did to the state. In a narrow row, long arguments would hide a call's result. */
export function textOf(trace: Trace, row: number, argumentsRoom = 32): string {
  const { rows, values } = trace;
  const [kind, name, ended] = [kindOf(trace, row), nameOf(trace, row), endedOf(trace, row)];
  const id = cell(kind === "step" && name === "local" ? rows.environment : rows.value, row);
  const given = id === NONE ? "" : id === rows.value[row] ? givenText(trace, row) : valueText(values, id);
  const { verdict, purpose } = runOf(trace, row);
  if (verdict && kind === "result") return cut(verdict.message?.split("\n")[0] ?? "", 2 * ROOM);
  if (purpose && kind === "run" && ended !== "unfinished") return "";
  if (roleOf(trace, row) === "counted") return "more calls, not recorded (limit: maxCalls)";
  if (isCall(trace, row)) {
    const outcome = ended === "unfinished" ? "did not finish" : `${ended ? "threw" : "→"} ${given}`;
    if (roleOf(trace, row) === "setup") return ended ? outcome : "";
    const changed = changedText(trace, row);
    return `(${argumentsText(values, cell(rows.args, row), argumentsRoom)}) ${outcome}${changed && `; changed ${changed}`}`;
  }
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

/** What a call changed in place: `this.total: 3 → 8`, or "". */
export function changedText(trace: Trace, row: number, most?: number): string {
  const { before = NONE, after = NONE } = callOf(trace, row) ?? {};
  return changesText(trace.values, before, after, most);
}

function argumentsText(values: Values, args: ValueId, allRoom: number): string {
  const group = values.get(args);
  if (!isGroup(group)) return "";
  const room = allRoom / group.items.length;
  const shown = group.items
    .slice(0, 6)
    .map((item, index) => `${cut(keyAt(group, index), 40)}: ${preview(values, item, room)}`);
  return [...shown, ...(group.items.length > shown.length ? ["…"] : [])].join(", ");
}

/** What a row's value was probably made from: a call's argument with the same first field, or the stage before. */
export function inputOf(trace: Trace, row: number): ValueId {
  const { rows, values } = trace;
  const own = cell(rows.value, row);
  const firstKey = (id: ValueId): string | undefined => {
    const value = values.lengthOf(id) ? values.get(id) : undefined;
    return value && isGroup(value) ? value.keys?.[0] : undefined;
  };
  const key = kindOf(trace, row) === "step" && roleOf(trace, row) !== "given" ? firstKey(own) : undefined;
  if (key === undefined) return NONE;
  const args = values.get(cell(rows.args, row));
  if (isGroup(args)) return args.items.find((item) => firstKey(item) === key) ?? NONE;
  for (let one = row - 1; one > Math.max(cell(rows.parent, row), row - MAX_ROWS_BACK); one--) {
    const isStage = rows.parent[one] === rows.parent[row] && !isCall(trace, one);
    if (isStage && firstKey(cell(rows.value, one)) === key) return cell(rows.value, one);
  }
  return NONE;
}

/** The row's own value. */
export function givenText(trace: Trace, row: number): string {
  return valueText(trace.values, cell(trace.rows.value, row), inputOf(trace, row));
}

export function valueText(values: Values, id: ValueId, against: ValueId = NONE): string {
  const value = values.get(id);
  const error = isGroup(value) && value.failure ? value.items[0] : undefined;
  if (!isGroup(value) || error === undefined) return preview(values, id, ROOM, against);
  const errors = values.get(error);
  const count = value.failure === "Validation" && isGroup(errors) && errors.kind === "list" ? errors.items.length : 0;
  const what =
    value.failure === "Either"
      ? "Either failed"
      : `Validation failed${count ? ` with ${counted(count, "error")}` : ""}`;
  return `${what}: ${preview(values, error, ROOM)}`;
}
