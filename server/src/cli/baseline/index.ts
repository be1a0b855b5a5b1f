// A file's findings are held against the baseline nearest above it, as its settings come from the nearest fp-lantern.json.
import fs from "node:fs";
import path from "node:path";
import type { Report } from "../../engine/report.ts";
import type { FileChange } from "../../project/file-change.ts";
import { contains, findUp, normalize, realPath, relative } from "../../project/paths.ts";
import { withStillDisk } from "../../project/still-disk.ts";
import { UserError } from "../../project/user-error.ts";
import { counted } from "../../tracing/views/counted.ts";
import { groupBy } from "../groups.ts";
import { shown, type Scope } from "../selection.ts";
import { BASELINE_FILE, readBaseline, withEntries, type Baseline, type BaselineEntry } from "./file.ts";
import type { Fingerprint } from "./fingerprint.ts";
import { match } from "./matching.ts";

const MAX_NAMED_FILES = 3;

/** A baseline, with the files of this run that it answers for. */
export interface BaselineInUse extends Baseline {
  /** Whether this run would have found the entry's finding, if it were still there. */
  readonly covers: (entry: BaselineEntry) => boolean;
  readonly files: ReadonlySet<string>;
}

/** The findings that fail the check. */
export type Failing = ReadonlyMap<Report, Fingerprint>;

/** Files with no baseline above them get one in `newHome`, if that is given. */
export function baselinesFor({ places, found, skipped, coversRule }: Scope, newHome?: string): BaselineInUse[] {
  const nearest = (folder: string): string | undefined => {
    const existing = findUp(folder, BASELINE_FILE);
    if (existing || newHome === undefined) return existing;
    if (contains(newHome, folder)) return normalize(newHome, BASELINE_FILE);
    throw new UserError(
      `${folder} is outside the current folder, where ${BASELINE_FILE} is written. Run this from the project's root.`,
    );
  };
  const folders = places.map((place) => realPath(normalize(place))).filter((place) => fs.statSync(place).isDirectory());
  const filesOf = withStillDisk(() => groupBy(found, (file) => nearest(path.dirname(file))));
  // The last file of a baseline may have been deleted.
  const paths = new Set([...filesOf.keys(), ...folders.map((folder) => findUp(folder, BASELINE_FILE))]);
  const checked = new Set(found.filter((file) => !skipped.includes(file)).map((file) => file.normalize()));
  return [...paths].flatMap((baseline) => {
    if (baseline === undefined) return [];
    const covers = ({ file: name, rule }: BaselineEntry): boolean => {
      const file = normalize(path.dirname(baseline), name);
      const isDeleted = (): boolean => folders.some((folder) => contains(folder, file)) && !fs.existsSync(file);
      return coversRule(rule) && (checked.has(file.normalize()) || isDeleted());
    };
    return [{ ...readBaseline(baseline), covers, files: new Set(filesOf.get(baseline)) }];
  });
}

export interface Compared {
  /** The findings that a baseline holds. */
  readonly known: ReadonlySet<Report>;
  readonly notes: readonly string[];
}

/** After a run that `isPartial`, a missing finding may only have been missed. */
export function compare(baselines: readonly BaselineInUse[], failing: Failing, isPartial: boolean): Compared {
  const known = new Set<Report>();
  const notes = baselines.flatMap((baseline) => {
    const found = entriesFor(baseline, failing);
    const { added, unused } = match([...found.keys()], baseline.entries);
    for (const [entry, report] of found) if (!added.has(entry)) known.add(report);
    const held = found.size - added.size;
    const stale = isPartial ? [] : unused.filter(baseline.covers);
    const name = shown(baseline.path);
    return [
      ...(held > 0
        ? [`${counted(held, "finding")} in ${name} ${held === 1 ? "is" : "are"} left out. --no-baseline shows all.`]
        : []),
      ...(stale.length > 0 ? [staleNote(name, stale)] : []),
    ];
  });
  return { known, notes };
}

function staleNote(name: string, stale: readonly BaselineEntry[]): string {
  const files = [...new Set(stale.map(({ file }) => file))];
  const more = files.length > MAX_NAMED_FILES ? ` and ${counted(files.length - MAX_NAMED_FILES, "more file")}` : "";
  const [entries, them] = stale.length === 1 ? ["1 entry", "it"] : [`${stale.length} entries`, "them"];
  return `${name} has ${entries} that no finding needs any more, for ${files.slice(0, MAX_NAMED_FILES).join(", ")}${more}. check --write-baseline removes ${them}.`;
}

export interface Recorded extends Compared {
  readonly changes: readonly FileChange[];
}

/** The entries that this run does not cover stay as they are. */
export function record(baselines: readonly BaselineInUse[], failing: Failing): Recorded {
  const results = baselines.map((baseline) => {
    const found = [...entriesFor(baseline, failing).keys()];
    const { added, unused } = match(found, baseline.entries);
    const kept = unused.filter((entry) => !baseline.covers(entry));
    const entries = [...found, ...kept];
    const difference =
      baseline.text === undefined ? "" : `: ${added.size} added, ${unused.length - kept.length} removed`;
    const note = `${shown(baseline.path)} now holds ${counted(entries.length, "finding")}${difference}. Only new ones will fail the check.`;
    return { changes: withEntries(baseline, entries), note };
  });
  return {
    known: new Set(failing.keys()),
    changes: results.flatMap(({ changes }) => changes),
    notes: results.map(({ note }) => note),
  };
}

function entriesFor({ path: baseline, files }: BaselineInUse, failing: Failing): Map<BaselineEntry, Report> {
  return new Map(
    [...failing]
      .filter(([{ file }]) => files.has(file))
      .map(([report, fingerprint]) => [
        { file: relative(path.dirname(baseline), report.file).normalize(), rule: report.rule, ...fingerprint },
        report,
      ]),
  );
}
