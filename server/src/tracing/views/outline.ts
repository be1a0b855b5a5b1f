import { cell, isCall, kindOf, NONE, roleOf, runOf, siteOf, type Trace } from "../reader/trace.ts";
import { cut } from "./preview.ts";
import type { Listing, Move, Only, Page, RowView } from "./queries.ts";
import { changesState, isFailure, laneOf, placeOf, tagsOf, textOf, titleOf } from "./row-text.ts";
import { searchFor } from "./search.ts";
import { countUpTo, firstAfter, lastBefore } from "./sorted.ts";

const MAX_PAGE = 500;

/** The rows that a search and a filter leave. It takes one pass to make, and each question then takes no time to speak of. */
export class Filtered {
  /** The rows that pass, with those that they are inside. */
  readonly rows: Int32Array;
  /** The rows to step through: those that pass in their own right. */
  readonly stops: Int32Array;
  readonly matches: Int32Array;

  constructor(trace: Trace, { search, isFiltered, only }: Listing) {
    const { count, parent } = trace.rows;
    const all = new Int32Array(count).map((_, row) => row);
    const ofKind = only === "all" ? all : all.filter((row) => isOfKind(trace, row, only));
    const isSearching = search.trim() !== "";
    this.matches = isSearching ? ofKind.filter(searchFor(trace, search)) : new Int32Array();
    this.stops = isSearching && isFiltered ? this.matches : ofKind;
    const isKept = new Uint8Array(this.stops === all ? 0 : count);
    for (const stop of this.stops === all ? [] : this.stops)
      for (let row = stop; row !== NONE && !isKept[row]; row = cell(parent, row)) isKept[row] = 1;
    this.rows = this.stops === all ? all : all.filter((row) => isKept[row]);
  }
}

function isOfKind(trace: Trace, row: number, only: Only): boolean {
  if (only === "changes") return changesState(trace, row);
  return only === "failures" ? isFailure(trace, row) : laneOf(trace, row) === only;
}

/** The list as the panel shows it: filtered, then folded. */
export class Outline {
  readonly filtered: Filtered;
  private readonly trace: Trace;
  private readonly listed: Int32Array;
  private readonly isFolded: (row: number) => boolean;

  constructor(trace: Trace, filtered: Filtered, listing: Listing) {
    const toggled = new Set(listing.toggled);
    this.trace = trace;
    this.filtered = filtered;
    const tests = trace.runs.filter(({ purpose }) => purpose === "test").length;
    // A filter's rows are wanted wherever they are.
    const foldsTests = trace.command !== undefined && filtered.rows.length === trace.rows.count;
    const startsFolded = (row: number): boolean => {
      const kind = kindOf(trace, row);
      if (kind !== "run")
        return (
          (listing.isFolded && (kind === "call" || isCall(trace, row))) ||
          (foldsTests && roleOf(trace, row) === "setup")
        );
      const { purpose, verdict } = runOf(trace, row);
      return foldsTests && (purpose === "setup" ? tests > 0 : tests > 1 && verdict?.passed === true);
    };
    this.isFolded = (row) => startsFolded(row) !== toggled.has(row);
    let hiddenUntil = 0;
    const isListed = (row: number): boolean => {
      if (row < hiddenUntil) return false;
      if (this.isFolded(row)) hiddenUntil = cell(trace.rows.end, row);
      return true;
    };
    this.listed = listing.isFolded || foldsTests || toggled.size > 0 ? filtered.rows.filter(isListed) : filtered.rows;
  }

  page(wanted: number, count: number): Page {
    const total = this.listed.length;
    const from = Math.max(Math.min(wanted, total - count), 0);
    const rows = [...this.listed.subarray(from, from + Math.min(count, MAX_PAGE))].map((row) => this.viewOf(row));
    return { total, from, rows };
  }

  viewOf(row: number): RowView {
    const { trace, filtered } = this;
    const kind = kindOf(trace, row);
    const hasRows = (firstAfter(filtered.rows, row) ?? Infinity) < cell(trace.rows.end, row);
    const owner =
      (kind === "step" && !isCall(trace, row)) || (kind === "run" && !runOf(trace, row).name)
        ? siteOf(trace, row)?.owner
        : undefined;
    const verdict = kind === "run" ? runOf(trace, row).verdict : undefined;
    return {
      row,
      kind,
      isCall: isCall(trace, row),
      verdict: verdict && (verdict.passed ? "passed" : "failed"),
      depth: cell(trace.rows.depth, row),
      isOpen: hasRows ? !this.isFolded(row) : undefined,
      number: kind === "step" ? cell(trace.rows.number, row) : undefined,
      name: titleOf(trace, row),
      lane: laneOf(trace, row),
      isFailure: isFailure(trace, row),
      tags: tagsOf(trace, row),
      text: textOf(trace, row),
      owner: owner && cut(owner, 60),
      place: placeOf(trace, row),
      isMatch: lastBefore(filtered.matches, row + 1) === row,
    };
  }

  locate(row: number): { index: number; isListed: boolean; foldedIn: number[] } {
    const index = countUpTo(this.listed, row) - 1;
    const nearest = cell(this.listed, index);
    const foldedIn: number[] = [];
    if (nearest !== row && lastBefore(this.filtered.rows, row + 1) === row) {
      const { parent } = this.trace.rows;
      for (let above = cell(parent, row); above >= nearest && above !== NONE; above = cell(parent, above))
        if (this.isFolded(above)) foldedIn.push(above);
    }
    return { index: Math.max(index, 0), isListed: nearest === row, foldedIn };
  }

  movesFrom(row: number): Partial<Record<Move, number>> {
    const { end, parent } = this.trace.rows;
    const { stops, matches } = this.filtered;
    const [above, cause] = [cell(parent, row), cell(this.trace.rows.cause, row)];
    // A step out from the top of a run goes to its result.
    const last = above === NONE ? undefined : lastBefore(stops, cell(end, above));
    const past = (one: number): number | undefined => firstAfter(stops, cell(end, one) - 1);
    const isLeavingRun = above !== NONE && kindOf(this.trace, above) === "run" && last !== undefined && last > row;
    const ownEnd = lastBefore(stops, cell(end, row));
    return {
      forward: firstAfter(stops, row),
      back: lastBefore(stops, row),
      over: past(row) ?? (ownEnd !== undefined && ownEnd > row ? ownEnd : undefined),
      out: above === NONE ? undefined : isLeavingRun ? last : past(above),
      parent: above === NONE ? undefined : above,
      cause: cause === NONE || cause === row ? undefined : cause,
      nextMatch: firstAfter(matches, row) ?? matches.at(0),
      previousMatch: lastBefore(matches, row) ?? matches.at(-1),
    };
  }
}
