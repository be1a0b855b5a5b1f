// What speaks for or against each step of a failed test as the one at fault.
import type { ValueId } from "../format.ts";
import { callOf, cell, NONE, rowsIn, siteOf, type Run, type Trace } from "../reader/trace.ts";
import { habitsOf, habitsOfRow, signatureOf, type Habit, type Tally } from "./habits.ts";
import { threwAssertion } from "./origins.ts";
import { OneSidedWords, wordsOf } from "./words.ts";

const MAX_ROWS = 20_000;
/** How likely a test is to have failed for some other reason than the others. */
const OTHER_CAUSE = 0.02;

export interface Clues {
  /** It gave the wrong value, or began the failure. */
  readonly isOrigin: boolean;
  readonly isAroundOrigin: boolean;
  readonly isInsideOrigin: boolean;
  /** Its result picked the origin's last branch. */
  readonly decidedOrigin: boolean;
  /** How much worse than the best step's its habits tell the failed tests from the others. */
  readonly misfit: number;
  /** No assertion has held since. */
  readonly isUnchecked: boolean;
  /** A test that passed made the same call, with the same result. */
  readonly passedElsewhere: boolean;
  /** It had a word that the actual value lacks, and did not pass it on. No later step gave it either. */
  readonly lostWord: boolean;
  readonly lostWordForGood: boolean;
  /** It gave a word that only the actual value has, and that it got from elsewhere. */
  readonly carriedWord: boolean;
  /** It only returned what a step inside it gave. */
  readonly passesOn: boolean;
}

export interface Candidate {
  readonly row: number;
  readonly clues: Clues;
  /** The one that best tells the failed tests from the others. */
  readonly habit: Habit;
  readonly lostWord: string | undefined;
}

/** The steps of the test file are left out, and those of a helper that holds the assertion. */
export function candidatesOf(trace: Trace, test: Run, origins: readonly number[]): Candidate[] {
  const { rows } = trace;
  const { passedCalls } = habitsOf(trace);
  const steps: number[] = [];
  const end = cell(rows.end, test.row);
  const own = [trace.entry, test.verdict?.thrown === undefined ? siteOf(trace, end - 1)?.file : trace.entry];
  const isOwn = (row: number): boolean => own.includes(siteOf(trace, row)?.file) || threwAssertion(trace, row);
  for (let row = Math.max(test.row + 1, end - MAX_ROWS); row < end; row++)
    if (!isOwn(row) && habitsOfRow(trace, row).length > 0) steps.push(row);
  const since = uncheckedSince(trace, test);
  const fitOf = fitter(
    trace,
    steps.filter((row) => cell(rows.finish, row) <= since),
  );
  const habits = steps.map((row) => habitsOfRow(trace, row).reduce((a, b) => (fitOf(b) > fitOf(a) ? b : a)));
  const bestFit = habits.reduce((best, habit) => Math.max(best, fitOf(habit)), -Infinity);
  const deciders = new Set(origins.flatMap((row) => decidersOf(trace, row)));
  const wordsAt = wordFollower(trace, test, steps);
  return steps.map((row, index) => {
    const habit = habits[index] as Habit;
    const { lostWord, ...words } = wordsAt(row);
    const clues: Clues = {
      isOrigin: origins.includes(row),
      isAroundOrigin: origins.some((origin) => row < origin && origin < cell(rows.end, row)),
      isInsideOrigin: origins.some((origin) => origin < row && row < cell(rows.end, origin)),
      decidedOrigin: deciders.has(cell(rows.call, row)),
      misfit: Math.log1p(bestFit - fitOf(habit)),
      isUnchecked: cell(rows.finish, row) > since,
      passedElsewhere: passedCalls.has(signatureOf(trace, row) ?? ""),
      lostWord: lostWord !== undefined,
      ...words,
      passesOn: rowsIn(trace, row).some((inner) => rows.value[inner] === rows.value[row]),
    };
    return { row, clues, habit, lostWord };
  });
}

/** The time of the last assertion that held and that more steps followed. */
function uncheckedSince(trace: Trace, test: Run): number {
  const steps = rowsIn(trace, test.row).slice(0, -1);
  const latest = steps.reduce((time, row) => Math.max(time, cell(trace.rows.finish, row)), 0);
  return test.passes.findLast((time) => time < latest) ?? NONE;
}

/** The call whose result picked the step's last branch, then the one that picked that call's, and so on. */
function decidersOf(trace: Trace, row: number): number[] {
  const deciders = new Set<number>();
  for (let call = callOf(trace, row)?.decidedBy; call !== undefined && !deciders.has(call);) {
    deciders.add(call);
    call = trace.calls[call]?.decidedBy;
  }
  return [...deciders];
}

/** The steps that an assertion has `checked` count as one more test that passed. */
function fitter(trace: Trace, checked: readonly number[]): (habit: Habit) => number {
  const { all, tallies } = habitsOf(trace);
  const held = new Set(checked.flatMap((row) => habitsOfRow(trace, row)));
  const fits = new Map<Habit, number>();
  return (habit) => {
    const { failed, passed } = tallies.get(habit) as Tally;
    const fit = fits.get(habit) ?? logChance(failed, passed + (held.has(habit) ? 1 : 0), all.failed);
    fits.set(habit, fit);
    return fit;
  };
}

/** How likely these verdicts are, if the fault lies in what those tests did and shows in some unknown share of them. */
function logChance(failed: number, passed: number, allFailed: number): number {
  let sum = (allFailed - failed) * Math.log(OTHER_CAUSE) - Math.log(failed + passed + 1);
  for (let one = 1; one <= Math.min(failed, passed); one++) sum += Math.log(one / (Math.max(failed, passed) + one));
  return sum;
}

type WordClues = Pick<Candidate, "lostWord"> & Pick<Clues, "lostWordForGood" | "carriedWord">;

function wordFollower(trace: Trace, { verdict }: Run, steps: readonly number[]): (row: number) => WordClues {
  const { rows, values } = trace;
  const { actual = NONE, snapshot = NONE, expected = snapshot, isPartial } = verdict ?? {};
  const [has, wants] = [wordsOf(values, actual), wordsOf(values, expected)];
  const lacking = new OneSidedWords(values, wants, has);
  const surplus = new OneSidedWords(values, has, expected === NONE || isPartial ? has : wants);
  const outputsOf = (row: number): ValueId[] => [cell(rows.value, row), callOf(trace, row)?.after ?? NONE];
  const argumentsOf = (row: number): ValueId[] => [cell(rows.args, row), callOf(trace, row)?.before ?? NONE];
  /** A yes or no is not meant to hold what it is about. */
  const isAnswer = (row: number): boolean =>
    values.get(cell(rows.value, row)).kind === "keyword" && callOf(trace, row)?.after === undefined;
  /** When a step last gave each of the words that are lacking. */
  const lastGiven = new Map<number, number>();
  for (const row of steps)
    for (let bits = lacking.in(outputsOf(row)); bits !== 0; bits &= bits - 1)
      lastGiven.set(bits & -bits, Math.max(lastGiven.get(bits & -bits) ?? 0, cell(rows.finish, row)));
  return (row) => {
    const inner = rowsIn(trace, row);
    const results = inner.flatMap(outputsOf);
    const inputs = [...argumentsOf(row), ...results];
    const handedDown = lacking.in(inner.filter((one) => !isAnswer(one)).flatMap(argumentsOf)) & ~lacking.in(results);
    const lost = isAnswer(row) ? 0 : lacking.in(inputs) & ~lacking.in(outputsOf(row)) & ~handedDown;
    let forGood = lost;
    for (const [bit, time] of lastGiven) if (time > cell(rows.finish, row)) forGood &= ~bit;
    const given = surplus.in(outputsOf(row));
    return {
      lostWord: lacking.firstOf(forGood || lost),
      lostWordForGood: forGood !== 0,
      carriedWord: given !== 0 && (given & ~surplus.in(inputs)) === 0,
    };
  };
}
