import type { RunTracer } from "../../../../runtime/src/tracer.ts";
import { linesText, type Line } from "../format.ts";
import type { Secrets } from "../secrets.ts";
import type { TraceSettings } from "../settings.ts";
import type { SourceSite } from "./contract.ts";
import { RunRecording, type RunStart, type SharedRecording } from "./run-recording.ts";
import { MAX_DEPTH, Snapshots, type RecordingLimit } from "./snapshots.ts";

const UNRECORDED: RunTracer = { step() {}, finish() {}, fail() {} };
/** Taken now, before a test can fake it. */
const clock = performance.now.bind(performance);

function noticeOf(limit: RecordingLimit, settings: TraceSettings): string {
  if (limit === "depth") return `Values were recorded only ${MAX_DEPTH} levels deep.`;
  const count = settings[limit].toLocaleString("en-US");
  const what = {
    maxSteps: `Only the first ${count} steps were recorded`,
    maxFileMegabytes: `Recording stopped when the trace reached ${count} MB`,
    maxValueParts: `A value has over ${count} parts, and the rest of it was left out`,
    maxTextLength: `Text of over ${count} characters was cut`,
    maxRereadParts: `Only ${count} parts of a large value were checked for mutation at each step, so a change made in place may show late or not at all`,
  };
  return `${what[limit]} (limit: ${limit}).`;
}

/** All the runs of one process. */
export class Recording implements SharedRecording {
  readonly snapshots: Snapshots;
  /** The runs that have the thread, outermost first. */
  readonly active: RunRecording[] = [];
  /** Set once a limit has ended the recording of steps. Runs that have begun still get their results. */
  isFull = false;
  /** The latest `throw` statement. */
  thrown: { readonly site: SourceSite; readonly value: unknown } | undefined;
  isBroken = false;
  /** Set under a test runner. */
  currentTest: () => string | undefined = () => undefined;
  private fault: unknown;
  private readonly secrets: Secrets;
  private readonly settings: TraceSettings;
  private readonly append: (text: string) => void;
  private readonly sites = new Map<SourceSite, number>();
  private readonly noticed = new Set<string>();
  private readonly started = clock();
  private readonly waiting: Line[] = [];
  private runs = 0;
  private steps = 0;
  private length = 0;

  constructor(settings: TraceSettings, secrets: Secrets, append: (text: string) => void) {
    this.settings = settings;
    this.secrets = secrets;
    this.append = append;
    this.snapshots = new Snapshots(secrets, settings, (limit) => this.hit(limit));
  }

  start(kind: string, environment: unknown, state: unknown, site: SourceSite | undefined): RunTracer {
    const inputs = { ...(kind.includes("Reader") && { environment }), ...(kind.includes("State") && { state }) };
    return this.startRun({ kind, site, name: site?.name, parent: this.active.at(-1), ...inputs }) ?? UNRECORDED;
  }

  startRun(start: RunStart): RunRecording | undefined {
    if (this.isFull) return undefined;
    try {
      return new RunRecording(this, this.runs++, start);
    } catch (error) {
      this.abandon(error);
      return undefined;
    }
  }

  /** The number of one more step, if there is room for it. */
  admitStep(): number | undefined {
    if (!this.isFull && this.steps >= this.settings.maxSteps) this.fill("maxSteps");
    return this.isFull ? undefined : this.steps++;
  }

  /** Tells the user, once, of something that the trace lacks. */
  notice(message: string): void {
    if (this.noticed.size < this.noticed.add(message).size) this.waiting.push({ type: "notice", message });
  }

  /** Where the value was thrown, if the latest `throw` statement threw it. */
  throwSiteOf(value: unknown): SourceSite | undefined {
    return this.thrown && Object.is(this.thrown.value, value) ? this.thrown.site : undefined;
  }

  time(): number {
    return Math.round((clock() - this.started) * 1000);
  }

  masked(text: string): string {
    return this.secrets.masked(text);
  }

  siteId(site: SourceSite | undefined): number | undefined {
    if (!site) return undefined;
    const known = this.sites.get(site);
    if (known !== undefined) return known;
    const { file, line, column, code, owner } = site;
    this.waiting.push({ type: "site", file, line, column, code, owner });
    return this.sites.set(site, this.sites.size).size - 1;
  }

  /** Writes at once, with all that the line refers to, so that a killed program leaves every step that it took. */
  write(line: Line): void {
    if (this.isBroken) return;
    const values = this.snapshots.table.drain();
    let text = values.length > 0 ? `{"type":"values","values":${JSON.stringify(values)}}\n` : "";
    if (this.waiting.length > 0) {
      for (const one of this.waiting.splice(0))
        text += `${JSON.stringify(one.type === "site" ? { ...one, code: this.masked(one.code) } : one)}\n`;
    }
    text += `${JSON.stringify(line)}\n`;
    this.append(text);
    this.length += text.length;
    if (!this.isFull && this.length > this.settings.maxFileMegabytes * 1e6) this.fill("maxFileMegabytes");
  }

  /** A fault of the recorder's, such as a full disk or a full stack, must not become the program's. */
  abandon(error: unknown): void {
    if (this.isBroken) return;
    this.isBroken = this.isFull = true;
    this.fault = error;
  }

  /** Called as the process ends, when there is stack to spare. */
  close(...last: readonly Line[]): void {
    const message = `Recording stopped early: ${this.fault instanceof Error ? this.fault.message : String(this.fault)}`;
    try {
      this.append(linesText(...(this.isBroken ? [{ type: "notice", message } as const] : []), ...last));
    } catch {
      // The disk is still full.
    }
  }

  private fill(limit: RecordingLimit): void {
    this.isFull = true;
    this.write({ type: "notice", message: noticeOf(limit, this.settings) });
  }

  private hit(limit: RecordingLimit): void {
    if (this.noticed.has(limit)) return;
    this.noticed.add(limit);
    this.waiting.push({ type: "notice", message: noticeOf(limit, this.settings) });
  }
}
