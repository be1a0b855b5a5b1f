import { types } from "node:util";
import { ownValue } from "../contents.ts";
import type { SourceSite } from "../contract.ts";

const MAX_DEPTH = 4;

/** What one of the reducers inside another gave. A draft's new value cannot be seen. */
export interface Change {
  readonly site: SourceSite;
  readonly after?: unknown;
}

/** One action as steps: one for each inner reducer whose result is found in the new state, with the state so far. */
export function changesIn(
  before: unknown,
  after: unknown,
  inner: readonly Change[],
  own: SourceSite,
): { site: SourceSite; state: unknown }[] {
  const steps: { site: SourceSite; state: unknown }[] = [];
  const taken: string[][] = [];
  let state = before;
  for (const change of inner) {
    const path = "after" in change ? pathTo(change.after, before, after, taken, []) : [];
    // A reducer that only combined others has nothing of its own to show.
    const isCovered = (other: readonly string[]): boolean => !!path && path.every((key, index) => other[index] === key);
    if (!path || taken.some(isCovered)) continue;
    taken.push(path);
    steps.push({ site: change.site, state: (state = path.length > 0 ? withPart(state, path, change.after) : after) });
  }
  return [...steps.slice(0, -1), { site: steps.at(-1)?.site ?? own, state: after }];
}

const isRecord = (value: unknown): value is object =>
  typeof value === "object" && value !== null && !types.isProxy(value) && !Array.isArray(value);

/** Only what has changed is searched. Two parts may have become the same number, so each place is given out once. */
function pathTo(
  part: unknown,
  old: unknown,
  now: unknown,
  taken: readonly string[][],
  path: string[],
): string[] | undefined {
  if (Object.is(old, now)) return undefined;
  if (Object.is(now, part)) return taken.some((other) => other.join() === path.join()) ? undefined : path;
  if (!isRecord(now) || path.length >= MAX_DEPTH) return undefined;
  for (const key of Object.keys(now)) {
    const found = pathTo(part, isRecord(old) ? ownValue(old, key) : undefined, ownValue(now, key), taken, [
      ...path,
      key,
    ]);
    if (found) return found;
  }
  return undefined;
}

function withPart(whole: unknown, [key, ...rest]: readonly string[], part: unknown): unknown {
  if (key === undefined) return part;
  const fields = isRecord(whole) ? Object.keys(whole).map((name) => [name, ownValue(whole, name)]) : [];
  return Object.fromEntries([
    ...fields,
    [key, withPart(isRecord(whole) ? ownValue(whole, key) : undefined, rest, part)],
  ]);
}
