import { createContext } from "preact";
import { useContext } from "preact/hooks";
import type { Details, Listing, Move, Path, Query, Sought, Summary } from "../../server/src/tracing/views/queries.ts";
import { ask, host, type Answer, type Position } from "./host.ts";

const EVERYTHING: Listing = { search: "", isFiltered: false, only: "all", isFolded: false, toggled: [] };
const MAX_QUEUED = 30;
const MAX_PINS = 8;
/** To reach a row inside more folded calls than this, everything is unfolded. */
const MAX_UNFOLDED = 200;

interface Task {
  readonly run: () => Promise<void>;
  /** Of two tasks in a row with the same slot, only the later matters. */
  readonly slot: string | undefined;
}

/** The selection in one trace. A move depends on the answer to the one before, so moves wait their turn. */
export class Navigator {
  position: Position;
  details: Details | undefined;
  error: string | undefined;
  /** Why the last search for an origin did not lead to another step. */
  originNote: string | undefined;
  /** Counts the times that the selected row should be brought into view. */
  reveals = 0;
  /** The paths of the values that the user has opened or closed. They stay so from step to step. */
  readonly opened = new Map<string, boolean>();
  private readonly trace: string;
  private readonly changed: () => void;
  private readonly queue: Task[] = [];
  private isBusy = false;

  constructor(trace: string, subject: string, summary: Summary, changed: () => void) {
    const kept = host.getState();
    const first = summary.first ?? 0;
    this.trace = trace;
    this.changed = changed;
    this.position =
      kept?.subject === subject
        ? { ...kept, row: kept.row < summary.rows ? kept.row : first }
        : { subject, row: first, listing: EVERYTHING, pins: [] };
    this.enqueue(() => this.go(this.position.row, false));
  }

  ask<Q extends Query>(query: Q): Promise<Answer<Q>> {
    return ask(this.trace, query);
  }

  report(error: unknown): void {
    this.error = error instanceof Error ? error.message : String(error);
    this.changed();
  }

  select(row: number | undefined): void {
    this.enqueue(() => this.go(row), "select");
  }

  move(move: Move): void {
    this.enqueue(() => this.go(this.details?.moves[move]));
  }

  /** To the step that first gave a value of the selected row. */
  moveToOrigin(sought: Sought): void {
    this.enqueue(async () => {
      const { row } = this.position;
      const origin = await this.ask({ kind: "origin", row, sought });
      if (origin && origin.row !== row) await this.go(origin.row);
      else this.originNote = origin?.isMaker ? "This step gave that value first." : "No earlier step gave that value.";
    });
  }

  /** To the change before or after, of the value that was pinned last. */
  moveToChange(direction: "previous" | "next", pin = -1): void {
    this.enqueue(() => this.go(this.details?.pins.at(pin)?.[direction]));
  }

  /** By a number of listed rows. */
  shift(rows: number): void {
    this.enqueue(async () => {
      const { index = 0, isListed = true } = this.details ?? {};
      const from = index + rows + (!isListed && rows < 0 ? 1 : 0);
      const page = await this.ask({ kind: "rows", listing: this.position.listing, from, count: 1 });
      await this.go(page.rows[0]?.row);
    });
  }

  scrub(run: number, number: number, onArrival: () => void): void {
    this.enqueue(async () => {
      await this.go(await this.ask({ kind: "stepRow", run, number }));
      onArrival();
    }, "scrub");
  }

  /** What the left and right arrows do in a tree. */
  foldOrMove(direction: "in" | "out"): void {
    this.enqueue(async () => {
      const { view, moves } = this.details ?? {};
      if (view?.isOpen === (direction === "out")) {
        this.toggleRows([view.row]);
        await this.load();
      } else if (direction === "out") await this.go(moves?.parent);
      else if (view?.isOpen) await this.go(moves?.forward);
    });
  }

  toggle(row: number): void {
    this.toggleRows([row]);
    this.refresh();
  }

  list(changes: Partial<Listing>): void {
    this.set({ listing: { ...this.position.listing, ...changes } });
    this.enqueue(async () => {
      await this.load();
      this.reveals++;
    }, "list");
  }

  isPinned(path: Path): boolean {
    return this.position.pins.some((pin) => isSamePath(pin, path));
  }

  togglePin(path: Path): void {
    const { pins } = this.position;
    this.set({
      pins: this.isPinned(path) ? pins.filter((pin) => !isSamePath(pin, path)) : [...pins, path].slice(-MAX_PINS),
    });
    this.refresh();
  }

  private refresh(): void {
    this.enqueue(() => this.load(), "refresh");
  }

  private toggleRows(rows: readonly number[]): void {
    const { listing } = this.position;
    const toggled = new Set(listing.toggled);
    for (const row of rows) if (!toggled.delete(row)) toggled.add(row);
    this.set({ listing: { ...listing, toggled: [...toggled] } });
  }

  private set(changes: Partial<Position>): void {
    this.position = { ...this.position, ...changes };
    host.setState(this.position);
    this.changed();
  }

  private async load(): Promise<void> {
    const { row, listing, pins } = this.position;
    this.details = await this.ask({ kind: "details", row, listing, pins });
    this.error = undefined;
  }

  private async go(row: number | undefined, follows = true): Promise<void> {
    if (row === undefined) return;
    this.originNote = undefined;
    this.set({ row });
    await this.load();
    const folded = follows ? (this.details?.foldedIn ?? []) : [];
    if (folded.length > MAX_UNFOLDED) this.set({ listing: { ...this.position.listing, isFolded: false, toggled: [] } });
    else if (folded.length > 0) this.toggleRows(folded);
    if (folded.length > 0) await this.load();
    this.reveals++;
    host.postMessage({ type: "selected", trace: this.trace, row, follows });
  }

  private enqueue(run: () => Promise<void>, slot?: string): void {
    if (slot !== undefined && this.queue.at(-1)?.slot === slot) this.queue.pop();
    if (slot !== undefined || this.queue.length < MAX_QUEUED) this.queue.push({ run, slot });
    if (!this.isBusy) void this.work();
  }

  private async work(): Promise<void> {
    this.isBusy = true;
    for (let task = this.queue.shift(); task; task = this.queue.shift()) {
      await task.run().catch((error: unknown) => this.report(error));
      this.changed();
    }
    this.isBusy = false;
  }
}

const isSamePath = (a: Path, b: Path): boolean => a.length === b.length && a.every((key, index) => key === b[index]);

export const NavigatorContext = createContext<Navigator | undefined>(undefined);

export function useNavigator(): Navigator {
  return useContext(NavigatorContext) as Navigator;
}
