// What the steps of a file's tests did, and whether the tests that did the same passed or failed.
import { callOf, cell, endedOf, kindOf, NONE, roleOf, type Run, type Trace } from "../reader/trace.ts";
import { isGroup } from "../reader/values.ts";
import { isFailure } from "./row-text.ts";

const WAYS = ["ran", "returned", "true", "false", "failed", "empty", "yes", "no"] as const;
type Way = (typeof WAYS)[number];

/** One thing that a step can do, at one site: run, return there, find a condition true, give nothing… */
export type Habit = number;

export interface Tally {
  failed: number;
  passed: number;
}

export interface Habits {
  /** Of the tests that have steps. */
  readonly all: Tally;
  readonly tallies: ReadonlyMap<Habit, Tally>;
  /** The calls of the tests that passed, each as its `signatureOf`. */
  readonly passedCalls: ReadonlySet<string>;
}

const habitAt = (site: number, way: Way): Habit => site * WAYS.length + WAYS.indexOf(way);

export function partsOf(habit: Habit): { site: number; way: Way } {
  return { site: Math.floor(habit / WAYS.length), way: WAYS[habit % WAYS.length] as Way };
}

export function habitsOfRow(trace: Trace, row: number): Habit[] {
  const [site, role] = [cell(trace.rows.site, row), roleOf(trace, row)];
  if (kindOf(trace, row) !== "step" || site === NONE || role === "setup" || role === "skipped") return [];
  const { definition = site, wereTrue = [], wereFalse = [] } = callOf(trace, row) ?? {};
  const outcome = outcomeOf(trace, row);
  return [
    habitAt(definition, "ran"),
    ...(site === definition ? [] : [habitAt(site, "returned")]),
    ...(outcome ? [habitAt(definition, outcome)] : []),
    ...wereTrue.map((one) => habitAt(one, "true")),
    ...wereFalse.map((one) => habitAt(one, "false")),
  ];
}

function outcomeOf(trace: Trace, row: number): Way | undefined {
  if (isFailure(trace, row)) return "failed";
  if (endedOf(trace, row) || trace.rows.value[row] === NONE) return undefined;
  const id = cell(trace.rows.value, row);
  if (trace.values.lengthOf(id)) return undefined;
  const value = trace.values.get(id);
  if (isGroup(value) || /^(undefined|null|NaN|)$/.test(value.text)) return "empty";
  return value.kind !== "keyword" ? undefined : value.text === "true" ? "yes" : "no";
}

/** Two calls have the same one if they are of one function, and took and gave equal values. */
export function signatureOf(trace: Trace, row: number): string | undefined {
  const call = callOf(trace, row);
  return call && `${call.definition} ${trace.rows.args[row]} ${trace.rows.value[row]} ${call.after}`;
}

const known = new WeakMap<Trace, Habits>();

export function habitsOf(trace: Trace): Habits {
  const habits = known.get(trace) ?? count(trace);
  known.set(trace, habits);
  return habits;
}

function count(trace: Trace): Habits {
  const [all, tallies, passedCalls] = [{ failed: 0, passed: 0 }, new Map<Habit, Tally>(), new Set<string>()];
  const add = ({ row: first }: Run, side: keyof Tally): void => {
    const own = new Set<Habit>();
    for (let row = first + 1; row < cell(trace.rows.end, first); row++) {
      for (const habit of habitsOfRow(trace, row)) own.add(habit);
      const signature = side === "passed" ? signatureOf(trace, row) : undefined;
      if (signature) passedCalls.add(signature);
    }
    if (own.size > 0) all[side]++;
    for (const habit of own) {
      const tally = tallies.get(habit) ?? { failed: 0, passed: 0 };
      tally[side]++;
      tallies.set(habit, tally);
    }
  };
  for (const run of trace.runs) if (run.verdict) add(run, run.verdict.passed ? "passed" : "failed");
  return { all, tallies, passedCalls };
}
