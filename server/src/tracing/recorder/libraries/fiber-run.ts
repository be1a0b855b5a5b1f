// One fiber of Effect, as a run. Its services are the environment, and its Refs the state.
import { ownValue } from "../contents.ts";
import type { SourceSite } from "../contract.ts";
import type { HiddenField } from "../marks.ts";
import type { Recording } from "../recording.ts";
import type { Failing, RunRecording, Step } from "../run-recording.ts";
import {
  cellOf,
  isFailedExit,
  isStreamEnd,
  outcomeOf,
  serviceKeyOf,
  watchUnwinding,
  type Fiber,
  type Reason,
} from "./fibers.ts";

const MAX_REFS = 50;
const MAX_PLAIN_ERRORS = 200;

/** What is known of an effect that one of the user's calls built. */
export interface Built {
  readonly site?: SourceSite;
  /** It is a decoder, whose failure begins at its own line. */
  readonly failsAt?: SourceSite;
  /** It is a stage with a callback, unless it logs. */
  readonly log?: { readonly entry: unknown };
}

interface Origin {
  /** Where the error was made. */
  readonly site?: SourceSite;
  /** The step at which it was first raised. */
  readonly cause?: number | undefined;
}

/** Errors keep their identity from fiber to fiber, where their causes do not. */
export class Origins {
  private readonly ofObjects = new WeakMap<object, Origin>();
  private readonly ofOthers = new Map<unknown, Origin>();

  of(error: unknown): Origin | undefined {
    return Object(error) === error ? this.ofObjects.get(error as object) : this.ofOthers.get(error);
  }

  set(error: unknown, origin: Origin): void {
    if (Object(error) === error) return void this.ofObjects.set(error as object, origin);
    this.ofOthers.delete(error);
    if (this.ofOthers.set(error, origin).size > MAX_PLAIN_ERRORS)
      this.ofOthers.delete(this.ofOthers.keys().next().value);
  }
}

export interface Shared {
  readonly recording: Recording;
  readonly built: HiddenField<Built>;
  readonly origins: Origins;
}

/** A `yield*` that has not come back. */
interface Pending {
  readonly site: SourceSite;
  readonly effect: object;
  /** The size of the fiber's stack when it began. */
  readonly depth: number;
}

export class FiberRun {
  /** The failure that a handler would now be given. */
  failing: Failing | undefined;
  /** The line of the user's that ran last. */
  here: SourceSite;
  readonly run: RunRecording | undefined;
  private readonly fiber: Fiber;
  private readonly shared: Shared;
  private readonly pending: Pending[] = [];
  private readonly refs = new Map<object, string>();
  private state: Record<string, unknown> = {};
  private environment: Record<string, unknown> = {};
  /** Where its failure began, if that was in this fiber. */
  private began: SourceSite | undefined;
  private interruption: number | undefined;

  constructor(fiber: Fiber, site: SourceSite, shared: Shared) {
    this.fiber = fiber;
    this.shared = shared;
    this.here = site;
    this.run = shared.recording.startRun({ kind: "Effect", site, isAsync: true });
    const unreported = watchUnwinding(fiber, (reason, passed, depth) => this.unwound(reason, passed, depth));
    if (!unreported)
      shared.recording.notice(
        "Tracing does not support this version of Effect, so a failure shows only if it ends its fiber.",
      );
    fiber.addObserver((exit) => {
      const own = outcomeOf(exit);
      if (own.kind !== "success") this.unwound(own, unreported?.() ?? [], -1);
      // `it.effect` runs a test inside `Effect.exit`, so its fiber succeeds with the failure.
      const outcome = own.kind === "success" && this.failing && isFailedExit(own.value) ? outcomeOf(own.value) : own;
      this.run?.conclude(
        outcome.value,
        outcome.kind === "success" || isStreamEnd(outcome.value) ? undefined : this.failing,
      );
    });
  }

  into(site: SourceSite, effect: object): void {
    this.pending.push({ site: (this.here = site), effect, depth: this.fiber._stack?.length ?? 0 });
    // `yield* new NotFound()`
    if ("stack" in effect) this.shared.origins.set(effect, { site });
  }

  back(site: SourceSite, value: unknown): void {
    const at = this.pending.findLastIndex((one) => one.site === site);
    const [own] = at < 0 ? [] : this.pending.splice(at);
    if (!own) return;
    const [key, log] = [serviceKeyOf(own.effect), this.shared.built.of(own.effect)?.log];
    const isRef = this.useRef(value, site.binds);
    if (key !== undefined) this.environment = { ...this.environment, [key]: value };
    // Something such as `Effect.either` took the failure, with no callback to show for it.
    const handled = this.failing && ({ role: "handled", cause: this.failing.cause } as const);
    this.failing = this.began = undefined;
    this.note({
      op: site.name ?? "",
      site,
      ...handled,
      ...(log
        ? { ...log, lane: "writer" }
        : isRef || (value === undefined && this.hasChanged())
          ? {}
          : { value: this.shared.recording.shown(value, site.binds, site.configName) }),
      ...(key !== undefined && { lane: "reader", environment: this.environment }),
    });
  }

  /** From now on its value is part of the state. */
  useRef(ref: unknown, name = "ref"): boolean {
    const cell = cellOf(ref);
    if (!cell || this.refs.has(cell) || this.refs.size >= MAX_REFS) return cell !== undefined;
    const names = new Set(this.refs.values());
    let free = name;
    for (let count = 2; names.has(free); count++) free = `${name} ${count}`;
    this.refs.set(cell, free);
    return true;
  }

  /** A handler was given a failure that began before this fiber reached any of the user's lines. */
  missed(reason: Reason): void {
    this.unwound(reason, [], Infinity);
  }

  note(step: Step): number | undefined {
    this.here = step.site ?? this.here;
    if (!this.hasChanged()) return this.run?.note(step);
    this.state = Object.fromEntries([...this.refs].map(([cell, name]) => [name, ownValue(cell, "current")]));
    return this.run?.note({ ...step, lane: step.lane ?? "state", state: this.state });
  }

  private hasChanged(): boolean {
    for (const [cell, name] of this.refs)
      if (!Object.hasOwn(this.state, name) || !Object.is(this.state[name], ownValue(cell, "current"))) return true;
    return false;
  }

  private unwound({ kind, value }: Reason, passed: readonly object[], depth: number): void {
    if (isStreamEnd(value)) return;
    const { origins, built, recording } = this.shared;
    const isInterrupted = kind === "interrupt";
    const origin = isInterrupted ? { cause: this.interruption } : origins.of(value);
    const failing = { ended: kind === "die" ? "threw" : "failed", ...(isInterrupted && { isInterrupted }) } as const;
    let cause = origin?.cause;
    if (cause === undefined) {
      this.began =
        origin?.site ?? recording.throwSiteOf(value) ?? built.of(this.pending.at(-1)?.effect)?.failsAt ?? this.here;
      cause = this.note({ op: kind, site: this.began, value, failing });
      if (isInterrupted) this.interruption = cause;
      else origins.set(value, { cause });
    }
    this.failing = { ...failing, cause };
    const { began } = this;
    const isShown = ({ file, line }: SourceSite): boolean => file === began?.file && line === began.line;
    const leave = (above: number): void => {
      while ((this.pending.at(-1)?.depth ?? -1) > above) {
        const { site } = this.pending.pop() as Pending;
        if (!isShown(site)) this.note({ op: site.name ?? "", site, value, failing: this.failing });
      }
    };
    for (const [index, continuation] of passed.entries()) {
      leave(Math.max(depth, 0) + passed.length - index);
      const { site, log } = built.of(continuation) ?? {};
      if (site && !log && site !== began)
        this.note({ op: site.name ?? "", site, value, role: "skipped", failing: this.failing });
    }
    leave(depth);
  }
}
