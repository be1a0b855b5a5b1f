import fs from "node:fs";
import type { Tracer } from "../../../../runtime/src/tracer.ts";
import type { Hooks, SiteAt, SourceSite } from "./contract.ts";
import { hooksFor } from "./hooks.ts";
import { effectHooks } from "./libraries/effect.ts";
import { fpTsHooks } from "./libraries/fp-ts.ts";
import { neverthrowHooks } from "./libraries/neverthrow.ts";
import { reducerHooks } from "./libraries/reducers.ts";
import { Stages } from "./libraries/stages.ts";
import type { Recording } from "./recording.ts";

/** Taken now, before a test can mock it. */
const { readFileSync } = fs;

export function allHooks(
  recording: Recording,
  sitesFile: string,
  realm: () => object,
): { hooks: Hooks; tracer: Tracer } {
  const stages = new Stages(recording);
  const sites: SourceSite[] = [];
  let read = 0;
  const readMore = (): void => {
    const bytes = readFileSync(sitesFile);
    const end = bytes.lastIndexOf("\n") + 1;
    for (const line of bytes.toString("utf8", read, end).split("\n").slice(0, -1)) {
      const site = JSON.parse(line) as SourceSite;
      // As early as can be, since it cannot tell what waited for a promise before it started.
      if (site.type?.includes("Task") || site.type === "ResultAsync") stages.promises.start();
      sites.push(site);
    }
    read = end;
  };
  const at: SiteAt = (number) => {
    if (number >= sites.length) readMore();
    return sites[number] as SourceSite;
  };
  readMore();
  const { hooks, tracer } = hooksFor(recording, at);
  return {
    tracer,
    hooks: {
      ...hooks,
      ...fpTsHooks(stages, at),
      ...neverthrowHooks(stages, at),
      ...effectHooks(recording, at, realm),
      ...reducerHooks(recording, at),
    },
  };
}
