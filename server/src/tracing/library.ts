import { readTrace } from "./reader/trace-file.ts";
import type { Trace } from "./reader/trace.ts";
import { lastSeenAt, type LastSeen } from "./views/inline.ts";
import { Viewer } from "./views/viewer.ts";

const MAX_OPEN = 4;

/** The traces that are open, by file. One that was dropped, or lost in a restart, is read again when it is asked about. */
export class TraceLibrary {
  private readonly open = new Map<string, Promise<Viewer>>();
  private latest: { readonly file: string; readonly trace: Trace } | undefined;

  recorded(file: string, trace: Trace): void {
    this.latest = { file, trace };
    void this.keep(file, Promise.resolve(new Viewer(trace)));
  }

  viewer(file: string): Promise<Viewer> {
    return this.keep(file, this.open.get(file) ?? this.read(file));
  }

  close(file: string): void {
    this.open.delete(file);
    if (this.latest?.file === file) this.latest = undefined;
  }

  /** The last values at a line, counted from 1, in the trace that was recorded last, for as long as that is open. */
  lastSeenAt(file: string, line: number): LastSeen | undefined {
    return this.latest && lastSeenAt(this.latest.trace, file, line);
  }

  private async read(file: string): Promise<Viewer> {
    try {
      return new Viewer(await readTrace(file));
    } catch (error) {
      this.open.delete(file);
      throw error;
    }
  }

  private keep(file: string, viewer: Promise<Viewer>): Promise<Viewer> {
    this.open.delete(file);
    this.open.set(file, viewer);
    if (this.open.size > MAX_OPEN) this.open.delete(this.open.keys().next().value as string);
    return viewer;
  }
}
