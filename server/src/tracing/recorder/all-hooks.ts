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
const { openSync, readFileSync } = fs;

export function allHooks(
  recording: Recording,
  sitesFile: string,
  realm: () => object,
): { hooks: Hooks; tracer: Tracer } {
  const stages = new Stages(recording);
  const sites: SourceSite[] = [];
  const descriptor = openSync(sitesFile, "r");
  /** The start of a line that was still being written. */
  let rest = Buffer.alloc(0);
  const readMore = (): void => {
    const bytes = Buffer.concat([rest, readFileSync(descriptor)]);
    const end = bytes.lastIndexOf("\n") + 1;
    for (const line of bytes.toString("utf8", 0, end).split("\n").slice(0, -1)) {
      const site = JSON.parse(line) as SourceSite;
      // As early as can be, since it cannot tell what waited for a promise before it started.
      if (site.type?.includes("Task") || site.type === "ResultAsync") stages.promises.start();
      sites.push(site);
    }
    rest = bytes.subarray(end);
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
