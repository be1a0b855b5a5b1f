import { checkAll } from "../engine/check-all.ts";
import type { Report } from "../engine/report.ts";
import { peekText } from "../project/disk-text.ts";
import { normalize, realPath } from "../project/paths.ts";
import { UserError } from "../project/user-error.ts";
import type { Workspace } from "../project/workspace.ts";
import { BASELINE_FILE } from "./baseline/file.ts";
import { fingerprintOf } from "./baseline/fingerprint.ts";
import { baselinesFor, compare, record, type Failing } from "./baseline/index.ts";
import { annotations } from "./github.ts";
import { failsCheck, needsAttention } from "./groups.ts";
import { commandsAfter } from "./next-command.ts";
import { checkSummary, recommendedAmong, reportsJson, reportText } from "./reports.ts";
import { safeLine, tell } from "./safe-text.ts";
import { reportsSarif } from "./sarif.ts";
import { withSelection, type SelectionFlags } from "./selection.ts";
import { checkView, type CheckOutcome } from "./terminal/check-view.ts";
import { linesOf } from "./terminal/code-frame.ts";
import type { LinesAt } from "./terminal/findings.ts";
import { screenOf } from "./terminal/screen.ts";
import { writeAll } from "./write.ts";

export interface CheckFlags extends SelectionFlags {
  readonly sarif?: boolean | undefined;
  readonly github?: boolean | undefined;
  readonly "write-baseline"?: boolean | undefined;
  readonly "no-baseline"?: boolean | undefined;
}

const FORMATS = ["json", "sarif", "github"] as const;

export async function check(paths: readonly string[], flags: CheckFlags): Promise<number> {
  assertAtMostOne(FORMATS, flags);
  assertAtMostOne(["write-baseline", "no-baseline"], flags);
  const isRecording = flags["write-baseline"] === true;
  const { result, failed } = await withSelection(
    "Checking",
    paths,
    flags,
    ({ workspace, files, scope, jobs, listener }) => {
      // Read first, so that a damaged one is refused before the long work.
      const baselines = flags["no-baseline"]
        ? []
        : baselinesFor(scope, isRecording ? realPath(normalize(".")) : undefined);
      const order = (a: Report, b: Report): number =>
        a.file.localeCompare(b.file, "en") || a.line - b.line || a.column - b.column;
      const all = checkAll(workspace, jobs, listener).toSorted(order);
      const found = flags.recommended ? recommendedAmong(all) : all;
      const failing = fingerprinted(baselines.length > 0 ? found.filter(failsCheck) : [], workspace);
      return { files, found, baselines, failing };
    },
  );
  const { files, found, baselines, failing } = result;
  if (isRecording && failed)
    throw new UserError(
      `${BASELINE_FILE} was not written, since the check was incomplete. Fix the errors above, or name the paths that can be checked.`,
    );
  const recorded = isRecording ? record(baselines, failing) : undefined;
  if (recorded) writeAll(recorded.changes);
  const { known, notes } = recorded ?? compare(baselines, failing, failed);
  const reports = found.filter((report) => !known.has(report));
  if (recorded && !FORMATS.some((format) => flags[format])) {
    console.log(notes.map(safeLine).join("\n") || "There is no TypeScript source to record.");
  } else {
    const areRulesNamed = flags.rule !== undefined;
    print({ reports, fileCount: files.length, areRulesNamed, isPartial: failed, baselineNotes: notes }, paths, flags);
  }
  return failed ? 2 : reports.some(failsCheck) ? 1 : 0;
}

function assertAtMostOne(names: readonly (keyof CheckFlags)[], flags: CheckFlags): void {
  const [one, other] = names.filter((name) => flags[name]);
  if (other) throw new UserError(`Choose --${one} or --${other}, not both.`);
}

function fingerprinted(reports: readonly Report[], workspace: Workspace): Failing {
  return workspace.use(
    () => new Map(reports.map((report) => [report, fingerprintOf(workspace.source(report.file).file, report)])),
  );
}

function print(outcome: CheckOutcome, paths: readonly string[], flags: CheckFlags): void {
  const { reports, fileCount, areRulesNamed, baselineNotes } = outcome;
  const screen = FORMATS.some((format) => flags[format]) ? undefined : screenOf(process.stdout);
  if (screen) return console.log(checkView(outcome, linesOnDisk(), commandsAfter(paths, flags), screen).join("\n"));

  if (flags.json) console.log(reportsJson(reports));
  else if (flags.sarif) console.log(reportsSarif(reports));
  else {
    const lines = flags.github
      ? annotations(
          areRulesNamed ? reports : reports.filter(needsAttention),
          process.env.GITHUB_WORKSPACE || process.cwd(),
        )
      : reports.map(reportText);
    console.log([...lines, checkSummary(reports, fileCount)].join("\n"));
  }
  for (const note of baselineNotes) tell(note);
}

function linesOnDisk(): LinesAt {
  const known = new Map<string, string[] | undefined>();
  return (file) => {
    if (!known.has(file)) {
      const text = peekText(file);
      known.set(file, text === undefined ? undefined : linesOf(text));
    }
    return known.get(file);
  };
}
