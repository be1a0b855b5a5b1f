// Weighs the clues of a failed test's steps. A step other than the origin is named only if it is well ahead of the rest.
import { callOf, cell, endedOf, NONE, siteOf, type Run, type Trace } from "../reader/trace.ts";
import { candidatesOf, type Candidate, type Clues } from "./clues.ts";
import { counted } from "./counted.ts";
import { habitsOf, partsOf, type Tally } from "./habits.ts";
import { cut, preview } from "./preview.ts";
import { changedText, titleOf } from "./row-text.ts";

/** In natural logarithms of the odds. They were fitted to seeded bugs, as docs/testing.md describes. */
const WEIGHTS: Readonly<Record<keyof Clues, number>> = {
  isOrigin: 1.3,
  isAroundOrigin: -0.6,
  isInsideOrigin: 0.8,
  decidedOrigin: 0.6,
  misfit: -2,
  isUnchecked: 0.7,
  passedElsewhere: -0.4,
  lostWord: 1.1,
  lostWordForGood: 1.6,
  carriedWord: -0.3,
  passesOn: -0.6,
};
/** The share of all the odds that a suspect must have. */
const SURE_ENOUGH = 0.45;

export interface Suspect {
  readonly row: number;
  /** `isHeavy → false` */
  readonly text: string;
  /** Sentences. */
  readonly reasons: readonly string[];
}

export interface Suspicion {
  /** Another step than the origins, if the clues point to it. */
  readonly suspect: Suspect | undefined;
  /** A step of each function that the test reached, the likeliest to be at fault first. */
  readonly ranking: readonly number[];
}

/** `origins` are the steps that gave the wrong value, or began the failure. */
export function suspicionOf(trace: Trace, test: Run, origins: readonly number[]): Suspicion {
  const functionOf = (row: number): string => {
    const site = siteOf(trace, row);
    return String(callOf(trace, row)?.definition ?? `${site?.file} ${site?.owner}`);
  };
  const best = new Map<string, Candidate & { score: number }>();
  for (const candidate of candidatesOf(trace, test, origins)) {
    const [score, key] = [scoreOf(candidate.clues), functionOf(candidate.row)];
    if (score >= (best.get(key)?.score ?? -Infinity)) best.set(key, { ...candidate, score });
  }
  const ranked = [...best.values()].toSorted((a, b) => b.score - a.score);
  const [first, ranking] = [ranked[0], ranked.map(({ row }) => row)];
  if (!first || origins.some((row) => functionOf(row) === functionOf(first.row)))
    return { suspect: undefined, ranking };
  const share = 1 / ranked.reduce((sum, { score }) => sum + Math.exp(score - first.score), 0);
  const reasons = share < SURE_ENOUGH ? [] : reasonsFor(trace, first);
  // A guess that cannot say why is worth less than none.
  const suspect = reasons.length > 0 ? { row: first.row, text: textOf(trace, first.row), reasons } : undefined;
  return { suspect, ranking };
}

function scoreOf(clues: Clues): number {
  return (Object.keys(WEIGHTS) as (keyof Clues)[]).reduce((sum, name) => sum + WEIGHTS[name] * Number(clues[name]), 0);
}

function textOf(trace: Trace, row: number): string {
  const [name, value, changed] = [titleOf(trace, row), cell(trace.rows.value, row), changedText(trace, row, 2)];
  if (changed) return `${name} changed ${changed}`;
  return value === NONE
    ? name
    : `${name} ${endedOf(trace, row) === "threw" ? "threw" : "→"} ${preview(trace.values, value, 60)}`;
}

function reasonsFor(trace: Trace, { clues, habit, lostWord }: Candidate): string[] {
  const { all, tallies } = habitsOf(trace);
  const { failed, passed } = tallies.get(habit) as Tally;
  const { site, way } = partsOf(habit);
  const line = `line ${trace.sites[site]?.line}`;
  const deed = {
    ran: "It ran",
    returned: `It returned at ${line}`,
    true: `A condition at ${line} was true`,
    false: `A condition at ${line} was false`,
    failed: "It failed",
    empty: "It returned an empty value",
    yes: "It returned true",
    no: "It returned false",
  }[way];
  const tellsApart = failed === all.failed && passed < all.passed / 2;
  return [
    tellsApart &&
      `${deed} in ${failed} of ${counted(all.failed, "failed test")}, and ${passed} of ${all.passed} that passed.`,
    lostWord !== undefined && `It was given ${JSON.stringify(cut(lostWord, 40))}, which the actual value lacks.`,
    clues.decidedOrigin && "Its result picked the branch that gave the wrong value.",
  ].filter((reason) => reason !== false);
}
