import type { Ended } from "../format.ts";
import { hasParts } from "./contents.ts";
import type { SourceSite } from "./contract.ts";
import { Marks, type Origin } from "./marks.ts";

/** A part of the program that has been entered, and has not yet given its value. */
interface Scope {
  readonly depth: number;
  readonly site: SourceSite | undefined;
  readonly kind: "part" | "call" | "local" | "generator";
  readonly origin?: Origin;
  /** Whether the trace has a row for it. */
  isShown: boolean;
}

export interface Outcome {
  readonly value: unknown;
  readonly ended: Ended | undefined;
}

export interface ScopeEvents {
  opened(name: string, site: SourceSite | undefined): void;
  /** There is no outcome after a tail call, which gives its value in the caller's place. */
  closed(outcome: Outcome | undefined): void;
}

/** Follows where one run is in the user's code, from the depth of the interpreter's stack. */
export class Scopes {
  private readonly stack: Scope[] = [];
  private readonly events: ScopeEvents;
  /** The depth of the part that is running, or -1 if the runtime is too old to tell. */
  private depth = -1;
  private used: { readonly program: unknown; readonly site: SourceSite } | undefined;

  constructor(events: ScopeEvents) {
    this.events = events;
  }

  /** A step that a library built belongs to the line that called the library. */
  site(): SourceSite | undefined {
    return this.stack.at(-1)?.site;
  }

  enter(program: unknown, depth: number): void {
    const isRoot = this.depth < 0;
    const usedAt = this.used?.program === program ? this.used?.site : undefined;
    [this.depth, this.used] = [depth, undefined];
    const mark = Marks.of(program);
    if (!mark) return;
    const { stack } = this;
    // A part at the same depth has handed over to this one, so a loop by recursion takes no memory.
    if (stack.at(-1)?.kind === "part" && stack.at(-1)?.depth === depth) stack.pop();
    for (let origin = mark.origin; origin; origin = origin.inner) {
      if (origin.kind === "constant" && (isRoot || !(usedAt || hasParts(program as object)))) continue;
      if (origin.kind === "guess" && this.isWithin(origin)) continue;
      this.endTailCalls(origin, depth);
      const site = origin.call ?? usedAt ?? origin.definition;
      stack.push({ depth, site, kind: "call", origin, isShown: true });
      this.events.opened((origin.call?.callee === origin.name && origin.call.name) || origin.name, site);
    }
    stack.push({ depth, site: mark.site, kind: "part", isShown: false });
  }

  /** Whether the end of the `local` that has just begun will be known. */
  enterLocal(): boolean {
    if (this.depth >= 0) this.stack.push({ depth: this.depth, site: this.site(), kind: "local", isShown: true });
    return this.depth >= 0;
  }

  leave(depth: number, value: unknown, ended: Ended | undefined): void {
    while ((this.stack.at(-1)?.depth ?? -1) >= depth)
      if (this.stack.pop()?.isShown) this.events.closed({ value, ended });
    this.depth = Math.max(depth - 1, 0);
  }

  /** `yield*` of a call that gave no program. The interpreter sees nothing of a plain generator function. */
  enterGenerator(site: SourceSite): void {
    if (this.depth >= 0) this.stack.push({ depth: this.depth, site, kind: "generator", isShown: false });
  }

  /** `yield*` of a program. The generators that lead here are the program's; any others only iterate, and get no row. */
  use(program: unknown, site: SourceSite): void {
    this.used = { program, site };
    const { stack } = this;
    let from = stack.length;
    for (let name = site.owner; ; name = stack[--from]?.site?.owner) {
      const scope = stack[from - 1];
      if (scope?.kind !== "generator" || scope.isShown || scope.site?.callee !== name) break;
    }
    for (; from < stack.length; from++) {
      const scope = stack[from] as Scope;
      scope.isShown = true;
      this.events.opened(scope.site?.name ?? "", scope.site);
    }
  }

  leaveGenerator(site: SourceSite, value: unknown): void {
    const { stack } = this;
    let at = stack.length - 1;
    while (stack[at]?.kind === "generator" && stack[at]?.site !== site) at--;
    const scope = stack[at];
    if (scope?.kind !== "generator") return;
    if (!scope.isShown) return void stack.splice(at, 1);
    // Any above it were left by an exception that it caught.
    while (stack.length > at)
      if (stack.pop()?.isShown) this.events.closed(stack.length === at ? { value, ended: undefined } : undefined);
  }

  /** A function that ends by calling itself is a loop, and its rounds are shown side by side. */
  private endTailCalls({ definition }: Origin, depth: number): void {
    const { stack } = this;
    let at = stack.length - 1;
    while (stack[at]?.depth === depth && stack[at]?.origin?.definition !== definition) at--;
    if (stack[at]?.depth !== depth) return;
    while (stack.length > at) if (stack.pop()?.isShown) this.events.closed(undefined);
  }

  /** From a stack trace, each part of a chain seems to come from a call of its own. */
  private isWithin({ name, call }: Origin): boolean {
    const top = this.stack.at(-1);
    return (
      top?.kind === "part" &&
      top.site?.owner === name &&
      this.stack.findLast(({ origin }) => origin)?.origin?.call === call
    );
  }
}
