import { groupBy } from "../groups.ts";
import type { BaselineEntry } from "./file.ts";

export interface Matching {
  /** Today's findings that no entry accounts for. */
  readonly added: ReadonlySet<BaselineEntry>;
  /** The entries that no finding is left for. */
  readonly unused: readonly BaselineEntry[];
}

/**
 * Pairs each finding with one entry. Those in the same function pair first, so that of two alike the new one is
 * reported. The others may pair across functions, since a function may have been renamed or split.
 */
export function match(found: readonly BaselineEntry[], recorded: readonly BaselineEntry[]): Matching {
  const added = new Set(found);
  let unused = recorded;
  const keys: ((entry: BaselineEntry) => string)[] = [
    (entry) => JSON.stringify([entry.file, entry.rule, entry.code, entry.in]),
    (entry) => JSON.stringify([entry.file, entry.rule, entry.code]),
  ];
  for (const key of keys) {
    // macOS may spell the `é` of a file's name as two characters.
    const keyOf = (entry: BaselineEntry): string => key(entry).normalize();
    const free = groupBy(unused, keyOf);
    for (const finding of added) if (free.get(keyOf(finding))?.pop()) added.delete(finding);
    unused = [...free.values()].flat();
  }
  return { added, unused };
}
