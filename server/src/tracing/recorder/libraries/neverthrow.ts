// A chain is a run, and each of its links a step. A ResultAsync is followed through the promise that it holds.
import { types } from "node:util";
import { classOf, ownValue } from "../contents.ts";
import type { Hooks, NeverthrowHook, SiteAt, SourceSite } from "../contract.ts";
import { hiddenField } from "../marks.ts";
import type { Frame, Needs, Reading, Stages } from "./stages.ts";

type Fn = (...args: unknown[]) => unknown;

export function neverthrowHooks(stages: Stages, at: SiteAt): Hooks<NeverthrowHook> {
  /** On a result whose chain goes on: the link that gave it. */
  const lastLink = hiddenField<Frame>();
  const needsOf = ({ type: kind = "Result" }: SourceSite): Needs => ({ kind, isAsync: kind === "ResultAsync" });
  const follow = (frame: Frame, result: unknown, done?: () => void): void =>
    stages.follow(frame, promiseIn(result) ?? result, read, done);

  function link(site: SourceSite, receiver: object, args: unknown[]): unknown {
    let previous = site.previous === undefined ? lastLink.of(receiver) : undefined;
    const chain =
      previous?.parent ?? stages.open(site.previous === undefined ? site : at(site.previous), needsOf(site));
    if (site.previous !== undefined) follow((previous = stages.open(at(site.previous), chain.needs, chain)), receiver);
    const frame = stages.open(site, chain.needs, chain);
    frame.previous = previous;
    const end = (): void => stages.close(chain, frame.outcome ?? { value: undefined, failing: undefined });
    try {
      const method = Reflect.get(receiver, site.callee ?? "") as Fn;
      const result = stages.within(frame, () => Reflect.apply(method, receiver, args));
      if (site.isContinued && Object(result) === result) lastLink.set(result as object, frame);
      follow(frame, result, site.isContinued ? undefined : end);
      return result;
    } catch (error) {
      end();
      throw error;
    }
  }

  return {
    resultValue(number, value: unknown) {
      const site = at(number);
      if (isResult(value)) follow(stages.open(site, { ...needsOf(site), onlyIfFailed: site.onlyIfFailed }), value);
      return value;
    },
    resultLink(number, receiver: unknown) {
      const site = at(number);
      // A test's mock need not be what its type says.
      return isResult(receiver)
        ? { [site.callee ?? ""]: (...args: unknown[]) => link(site, receiver, args) }
        : receiver;
    },
    resultBlock:
      (number, safeTry: Fn) =>
      (...args: unknown[]) => {
        const frame = stages.open(at(number), needsOf(at(number)));
        const result = stages.within(frame, () => safeTry(...args));
        follow(frame, result);
        return result;
      },
  };
}

/** A ResultAsync's promise, or else the value itself. */
export function awaitableOf(value: unknown): unknown {
  const held = promiseIn(value);
  return held && classOf(value as object).label === "ResultAsync" ? held : value;
}

function promiseIn(result: unknown): Promise<unknown> | undefined {
  const held = typeof result === "object" && result !== null ? ownValue(result, "_promise") : undefined;
  return types.isPromise(held) ? held : undefined;
}

function isResult(value: unknown): value is object {
  return (
    typeof value === "object" && value !== null && !types.isProxy(value) && ("isErr" in value || !!promiseIn(value))
  );
}

function read(result: unknown): Reading {
  if (!isResult(result)) return { value: result };
  return Object.hasOwn(result, "error")
    ? { value: ownValue(result, "error"), ended: "failed", box: result }
    : { value: ownValue(result, "value") };
}
