import type { Run, Step, Trace, Value, ValueId } from "../../server/src/tracing/format.ts";
import { preview } from "../../server/src/tracing/preview.ts";

// A run has a row for each step, and one more for its result.

export function siteOfRow(run: Run | undefined, row: number): number | undefined {
  return (run?.steps[row] ?? run)?.site;
}

export function placeOf({ sites }: Trace, id: number | undefined): string {
  const site = sites[id ?? -1];
  return site ? `${site.file.split("/").at(-1)}:${site.line}` : "a library";
}

export function summaryOf({ op, value, entry, environment, before, after }: Step, values: readonly Value[]): string {
  const shown = entry ?? value ?? (op === "local" ? environment : undefined);
  if (shown !== undefined) return preview(values, shown, 120);
  return before === undefined || after === undefined || before === after
    ? "no change"
    : changeOf(values, before, after);
}

/** The fields that differ, if the state kept its shape. Equal values have equal ids. */
function changeOf(values: readonly Value[], before: ValueId, after: ValueId): string {
  const [old, now] = [values[before], values[after]];
  const arrow = (from: ValueId, to: ValueId): string => `${preview(values, from, 40)} → ${preview(values, to, 60)}`;
  if (old?.kind !== "object" || now?.kind !== "object" || old.entries.length > now.entries.length)
    return arrow(before, after);
  const earlier = new Map(old.entries);
  return (
    now.entries
      .filter(([key, id]) => earlier.get(key) !== id)
      .map(([key, id]) => `${key}: ${preview(values, id, 60)}`)
      .join(", ") || arrow(before, after)
  );
}
