import { UserError } from "../../project/user-error.ts";
import { cell, siteOf, type Run, type Trace } from "../reader/trace.ts";
import { detailsOf, logPage, originView } from "./details.ts";
import { History, momentsOf } from "./history.ts";
import { inlineNotes } from "./inline.ts";
import { originOf } from "./origins.ts";
import { Filtered, Outline } from "./outline.ts";
import { Parts } from "./parts.ts";
import { cut } from "./preview.ts";
import type { Listing, Path, Queries, Query, Summary } from "./queries.ts";
import { isFailure, testsText } from "./row-text.ts";
import { timelineOf } from "./timeline.ts";

/** Keeps the results that were asked for last. */
class Kept<T> {
  private readonly results = new Map<string, T>();
  private readonly size: number;

  constructor(size: number) {
    this.size = size;
  }

  get(inputs: unknown, make: () => T): T {
    const key = JSON.stringify(inputs);
    const result = this.results.get(key) ?? make();
    this.results.delete(key);
    this.results.set(key, result);
    if (this.results.size > this.size) this.results.delete(this.results.keys().next().value as string);
    return result;
  }
}

/** The assertion of the first test, if that failed. */
function firstOfTests(trace: Trace): number | undefined {
  if (trace.rows.count === 0) return undefined;
  return isFailure(trace, 0) ? cell(trace.rows.end, 0) - 1 : 0;
}

/** Answers the panel's questions about one trace. What takes a pass over the trace is kept for the next question. */
export class Viewer {
  readonly trace: Trace;
  private readonly filters = new Kept<Filtered>(2);
  private readonly outlines = new Kept<Outline>(2);
  private readonly moments = new Kept<Int32Array>(16);
  private readonly histories = new Kept<History>(32);

  constructor(trace: Trace) {
    this.trace = trace;
  }

  answer(query: Query): Queries[keyof Queries]["result"] {
    const { trace } = this;
    if ("row" in query && trace.rows.kind[query.row] === undefined)
      throw new UserError(`The trace has no row ${query.row}.`);
    if ("run" in query && !trace.runs[query.run]) throw new UserError(`The trace has no run ${query.run}.`);
    switch (query.kind) {
      case "summary":
        return this.summary(query.at);
      case "rows":
        return this.outline(query.listing).page(query.from, query.count);
      case "details":
        return detailsOf(
          trace,
          this.outline(query.listing),
          query.row,
          this.pins(cell(trace.rows.run, query.row), query.pins),
        );
      case "entries":
        return new Parts(trace.values).entries(query.id, query.against, query.from, query.to ?? Infinity, 1);
      case "origin": {
        const origin = originOf(trace, query.row, query.sought);
        return origin ? originView(trace, origin) : null;
      }
      case "log":
        return logPage(trace, trace.runs[query.run] as Run, query.to);
      case "timeline":
        return timelineOf(trace, query.run, this.momentsOf(query.run), this.pins(query.run, query.pins));
      case "stepRow": {
        const moments = this.momentsOf(query.run);
        return cell(moments, Math.max(Math.min(Math.round(query.number), moments.length - 1), 0));
      }
      case "inline":
        return inlineNotes(trace, query.row);
    }
  }

  private summary(at: Queries["summary"]["params"]["at"]): Summary {
    const { trace } = this;
    const { runs, steps, notices, output, ending, entry } = trace;
    // In a trace that has no rows for its tests, one that failed is most often looked into from its last failure.
    const failed =
      ending.outcome === "failed" && !at
        ? runs.findLast(({ row, test, parent }) => test !== undefined && parent === undefined && isFailure(trace, row))
        : undefined;
    const first =
      failed ??
      runs.find(({ row }) => {
        const site = siteOf(trace, row);
        return !at || (site?.line === at.line && site.column === at.column && site.file === entry);
      });
    const short = (text: string): string => cut(text, 2000);
    const message = ending.message && short(ending.message);
    return {
      runs: runs.length,
      hasTimeline: runs.some(({ purpose }) => !purpose),
      tests: testsText(trace),
      command: trace.command && short(trace.command),
      rows: trace.rows.count,
      steps,
      notices: notices.map(short),
      output,
      ending: { ...ending, message },
      first: trace.command === undefined ? first?.row : firstOfTests(trace),
    };
  }

  private outline(listing: Listing): Outline {
    const { search, isFiltered, only } = listing;
    const filtered = (): Filtered =>
      this.filters.get([search, isFiltered, only], () => new Filtered(this.trace, listing));
    return this.outlines.get(listing, () => new Outline(this.trace, filtered(), listing));
  }

  private momentsOf(run: number): Int32Array {
    return this.moments.get(run, () => momentsOf(this.trace, run));
  }

  private pins(run: number, paths: readonly Path[]): History[] {
    return paths.map((path) =>
      this.histories.get([run, path], () => new History(this.trace, this.momentsOf(run), path)),
    );
  }
}
