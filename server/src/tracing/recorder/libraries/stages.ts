// Turns the stages of pipes and chains into runs and steps, and finds where each failure began.
import { types } from "node:util";
import { ERROR_STEPS } from "../../../libraries/operations.ts";
import type { Role } from "../../format.ts";
import type { SourceSite } from "../contract.ts";
import { hiddenField } from "../marks.ts";
import type { Recording } from "../recording.ts";
import type { Failing, RunRecording, Step } from "../run-recording.ts";
import { Promises } from "./promises.ts";

/** What a stage gave, as its library reads it. */
export interface Reading {
  /** What it holds, or what it failed with. */
  readonly value: unknown;
  readonly ended?: "failed" | "threw";
  /** The library's own object for this one failure, which is passed on as it is. */
  readonly box?: object | undefined;
  readonly step?: Pick<Step, "state" | "entry" | "lane">;
}

export interface Outcome {
  readonly value: unknown;
  readonly failing: Failing | undefined;
}

/** What a stage needs from its run. */
export interface Needs {
  readonly kind: string;
  /** Where a run that it starts stands, if not at the stage itself. */
  readonly site?: SourceSite | undefined;
  readonly isAsync: boolean;
  /** It is a step only if a failure begins there. */
  readonly onlyIfFailed?: boolean | undefined;
  readonly inputs?: { readonly environment?: unknown; readonly state?: unknown };
}

/** One run of a stage. */
export interface Frame {
  readonly site: SourceSite;
  readonly parent: Frame | undefined;
  readonly needs: Needs;
  /** The frame whose run it is a step of: itself, or one around it. */
  owner: Frame;
  /** On an owner. A run starts with its first step. */
  run?: RunRecording | undefined;
  state?: unknown;
  /** The stage before it in its pipe or chain. */
  previous?: Frame | undefined;
  /** What the last stage inside it gave. */
  inner?: Outcome | undefined;
  outcome?: Outcome;
}

export class Stages {
  readonly promises = new Promises<Frame>();
  private readonly recording: Recording;
  private readonly causes = hiddenField<Failing>();
  private lastFailure: Outcome | undefined;

  constructor(recording: Recording) {
    this.recording = recording;
  }

  /** It joins the run that is going on, if that has all that it needs. */
  open(site: SourceSite, needs: Needs, parent: Frame | undefined = this.promises.current): Frame {
    const frame = { site, parent, needs } as Frame;
    const host = parent?.owner;
    const { inputs = {} } = needs;
    const held = host?.needs.inputs ?? {};
    const fits =
      host &&
      !host.outcome &&
      (host.needs.isAsync || !needs.isAsync) &&
      (!("environment" in inputs) || "environment" in held) &&
      (!("state" in inputs) || ("state" in held && Object.is(host.state, inputs.state)));
    frame.owner = fits ? host : frame;
    frame.state = inputs.state;
    // Its inputs must be copied before anything changes them.
    if (!fits && needs.inputs) this.runOf(frame);
    return frame;
  }

  /** The run of the stage that has the thread. */
  currentRun(): RunRecording | undefined {
    const frame = this.promises.current;
    return frame && !frame.owner.outcome ? this.runOf(frame) : undefined;
  }

  /** Stages that the work starts, now or after a promise, are inside the frame. */
  within<T>(frame: Frame, work: () => T, isOwnStep = true): T {
    const { promises } = this;
    const outer = promises.current;
    promises.current = frame;
    try {
      return work();
    } catch (error) {
      if (isOwnStep) this.threw(frame, error);
      else this.close(frame, frame.inner ?? { value: error, failing: { ended: "threw" } });
      throw error;
    } finally {
      promises.current = outer;
    }
  }

  /** Gives the error back. */
  threw(frame: Frame, error: unknown): unknown {
    this.settle(frame, { value: error, ended: "threw" });
    return error;
  }

  /** Settles the frame with the result, or with what that gives if it is a promise. */
  follow(frame: Frame, result: unknown, read: (value: unknown) => Reading, done?: () => void): void {
    const settle = (reading: Reading): void => {
      this.settle(frame, reading);
      done?.();
    };
    if (!types.isPromise(result)) return settle(read(result));
    this.promises.watch(
      result,
      (value) => settle(read(value)),
      (reason) => settle({ value: reason, ended: "threw" }),
    );
  }

  settle(frame: Frame, reading: Reading): void {
    const { value, ended, box } = reading;
    const { site } = frame;
    const input = frame.previous?.outcome;
    let cause = ended && this.knownCause(frame, reading, input);
    if (frame.needs.onlyIfFailed && (!ended || cause !== undefined))
      return this.close(frame, { value, failing: ended && { ended, cause } }, box);

    const run = this.runOf(frame);
    const thrownAt = ended && cause === undefined ? this.recording.throwSiteOf(value) : undefined;
    if (thrownAt) {
      this.recording.thrown = undefined;
      cause = run?.note({ op: "throw", site: thrownAt, value, failing: { ended: "threw" } });
    }
    const { inputs = {} } = frame.needs;
    const role = roleOf(site, reading, input);
    const number = run?.note({
      op: site.name ?? "",
      site,
      ...(role === "skipped" || value !== undefined || ended || !reading.step ? { value } : {}),
      ...("environment" in inputs && { environment: inputs.environment }),
      ...reading.step,
      role,
      failing: ended && { ended, cause },
      cause: input?.failing?.cause,
    });
    if (reading.step && "state" in reading.step) frame.owner.state = reading.step.state;
    this.close(frame, { value, failing: ended && { ended, cause: cause ?? number } }, box);
  }

  /** Ends a frame with no step of its own. */
  close(frame: Frame, outcome: Outcome, box?: object): void {
    frame.outcome = outcome;
    frame.previous = frame.inner = undefined;
    if (frame.parent) frame.parent.inner = outcome;
    if (outcome.failing) this.lastFailure = outcome;
    if (outcome.failing && box) this.causes.set(box, outcome.failing);
    if (frame.owner === frame) frame.run?.conclude(outcome.value, outcome.failing);
  }

  /** The step at which this failure began, unless that is this one. */
  private knownCause(
    { site, inner, parent }: Frame,
    { value, box }: Reading,
    input: Outcome | undefined,
  ): number | undefined {
    const isSame = (other: Outcome | undefined): boolean => !!other?.failing && Object.is(other.value, value);
    const known = this.causes.of(box) ?? (isSame(inner) ? inner?.failing : undefined) ?? input?.failing;
    if (known) return known.cause;
    // A handler that is given an error may give it to `left` again.
    const taken = parent?.previous?.outcome;
    const earlier = isSame(taken) ? taken : site.passesOn && isSame(this.lastFailure) ? this.lastFailure : undefined;
    return earlier?.failing?.cause;
  }

  private runOf(frame: Frame): RunRecording | undefined {
    if (frame.owner.outcome) {
      // Nothing waited for this work, and its run is over. It becomes a run of its own.
      let top = frame;
      while (top.owner.outcome && top.parent && !top.parent.outcome) top = top.parent;
      if (top.owner.outcome) top.owner = top;
      frame.owner = top.owner;
    }
    const { owner } = frame;
    const outer = owner.parent?.owner;
    return (owner.run ??= this.recording.startRun({
      ...owner.needs.inputs,
      kind: owner.needs.kind,
      isAsync: owner.needs.isAsync,
      site: owner.needs.site ?? owner.site,
      parent: outer && !outer.outcome ? outer.run : this.recording.active.at(-1),
    }));
  }
}

function roleOf({ name = "" }: SourceSite, { value, ended }: Reading, input: Outcome | undefined): Role | undefined {
  if (!input?.failing) return undefined;
  if (!ended) return "handled";
  // A rejected promise passes every stage, those for errors too.
  return Object.is(value, input.value) && (ended === "threw" || !ERROR_STEPS.test(name)) ? "skipped" : undefined;
}
