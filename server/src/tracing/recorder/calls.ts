// Follows the calls of the project's own functions, each from its arguments to its result.
import { types } from "node:util";
import { classOf, isDescribing } from "./contents.ts";
import type { CallFrame, SiteAt, SourceSite } from "./contract.ts";
import type { Promises } from "./libraries/promises.ts";
import type { Recording } from "./recording.ts";
import type { OpenCall, RunRecording } from "./run-recording.ts";
import type { Test, Tests } from "./tests.ts";

const same = <T>(value: T): T => value;

/** For a call that is not followed. */
export const IDLE_FRAME: CallFrame = {
  at: -1,
  returns: (_site, value) => value,
  pause: same,
  resume: same,
  threw: same,
  exit() {},
};

export interface CallContext {
  readonly recording: Recording;
  readonly tests: Tests;
  readonly promises: Promises<unknown>;
  readonly at: SiteAt;
  /** The run of a library whose code has the thread. */
  libraryRun(): RunRecording | undefined;
}

export function enterHook(context: CallContext): (site: number, args: object) => CallFrame {
  return (site, args) =>
    context.recording.isFull || isDescribing() ? IDLE_FRAME : new Frame(context, context.at(site), args);
}

/** The error that left a function last. Those that it passes next did not throw it themselves. */
let passing: { readonly error: unknown } | undefined;

class Frame implements CallFrame, OpenCall {
  at = -1;
  /** Where the steps inside it go: under its own row or, if it has none, under its caller's. */
  run: RunRecording | undefined;
  call: number | undefined;
  libraryRun: RunRecording | undefined;
  private readonly context: CallContext;
  private readonly site: SourceSite;
  private readonly args: object;
  private readonly test: Test;
  private hasRow = false;
  private isRunning = false;
  private caller: OpenCall | undefined;
  private returnedAt = -1;
  private value: unknown;
  private hasThrown = false;

  constructor(context: CallContext, site: SourceSite, args: object) {
    const { recording, tests } = context;
    const [caller, libraryRun] = [recording.call, context.libraryRun()];
    const isInCaller = caller && (!libraryRun || caller.libraryRun === libraryRun);
    this.context = context;
    this.site = site;
    this.args = args;
    this.test = tests.current(site.purpose === "test" ? site : undefined);
    this.run = site.purpose ? this.test.run : isInCaller ? caller.run : (libraryRun ?? this.test.run);
    this.call = isInCaller && !site.purpose ? caller.call : undefined;
    if (site.purpose !== "test" && tests.admits(site, this.test)) this.open();
    this.resume(undefined);
  }

  returns<T>(site: number, value: T): T {
    this.returnedAt = site;
    this.value = value;
    return value;
  }

  pause<T>(value: T): T {
    if (this.isRunning) this.context.recording.call = this.caller;
    this.isRunning = false;
    return value;
  }

  resume<T>(value: T): T {
    if (this.isRunning || this.site.waitsUnseen) return value;
    const { recording } = this.context;
    this.isRunning = true;
    this.caller = recording.call;
    this.libraryRun = this.context.libraryRun();
    recording.call = this;
    return value;
  }

  threw(error: unknown): unknown {
    const { recording, tests, at } = this.context;
    const isPassedOn = passing !== undefined && Object.is(passing.error, error);
    const site = (isPassedOn ? undefined : recording.throwSiteOf(error)) ?? (this.at < 0 ? this.site : at(this.at));
    this.hasThrown = true;
    if (this.site.purpose === "test") {
      tests.threw(this.test, error, site);
      return error;
    }
    if (!isPassedOn) recording.thrown = { site, value: error };
    passing = { error };
    // Past the limit, a call that throws is still worth a step. `all` counts the calls that have one, too.
    const count = this.hasRow ? undefined : this.test.calls.get(this.site);
    if (count && count.all - count.skipped < 2 * tests.maxCalls) {
      count.skipped--;
      this.open();
    }
    this.close(site, error, true);
    return error;
  }

  exit(): void {
    this.pause(undefined);
    if (this.hasThrown || !this.hasRow) return;
    const { at, promises } = this.context;
    const { value } = this;
    const site = this.returnedAt < 0 ? this.site : at(this.returnedAt);
    if (!promises.canWatch(value)) return this.close(site, value, false);
    promises.watch(
      value,
      (given) => this.close(site, given, false),
      (reason) => this.close(site, reason, true),
    );
  }

  private open(): void {
    const number = this.run?.openCall(this.site, this.call, this.args);
    this.hasRow = number !== undefined;
    this.call = number ?? this.call;
  }

  private close(site: SourceSite, value: unknown, isThrown: boolean): void {
    if (!this.hasRow || this.call === undefined) return;
    const isProgram = typeof value === "object" && value !== null && !types.isProxy(value) && classOf(value).isProgram;
    this.run?.closeCall(this.call, site, value, {
      ended: isThrown ? "threw" : undefined,
      isLiteral: isThrown ? undefined : site.isLiteral,
      isHidden: isProgram || undefined,
    });
  }
}
