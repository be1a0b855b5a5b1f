import { fixAll } from "../engine/fix-all.ts";
import { formatted } from "../engine/format.ts";
import { isRoutine } from "../engine/jobs.ts";
import { runtimeCopyIn, type FixOutcome } from "./fix-outcome.ts";
import { commandsAfter } from "./next-command.ts";
import { printPatch } from "./patch.ts";
import { fixSummary, recommendedAmong, reportsJson, reportText } from "./reports.ts";
import { tell } from "./safe-text.ts";
import { withSelection, type SelectionFlags } from "./selection.ts";
import { diffView } from "./terminal/diff.ts";
import { fixView } from "./terminal/fix-view.ts";
import { screenOf } from "./terminal/screen.ts";
import { writeAll } from "./write.ts";

export interface FixFlags extends SelectionFlags {
  readonly write?: boolean | undefined;
  readonly format?: boolean | undefined;
}

export async function fixFiles(paths: readonly string[], flags: FixFlags): Promise<number> {
  const { result, failed } = await withSelection(
    "Fixing",
    paths,
    { ...flags, recommended: flags.recommended ?? !flags.rule },
    async ({ workspace, jobs, listener }) => {
      const fixed = fixAll(workspace, flags.rule ? jobs : jobs.filter(isRoutine), listener);
      return { ...fixed, notes: [], ...(flags.format !== false && (await formatted(fixed.changes, workspace))) };
    },
  );
  const { reports, changes, notes } = result;
  for (const note of notes) tell(note);
  if (flags.write) writeAll(changes);
  if (flags.json) console.log(reportsJson(flags.recommended ? recommendedAmong(reports) : reports));
  else {
    const [isWritten, areRulesNamed] = [flags.write === true, flags.rule !== undefined];
    print({ reports, changes, isWritten, areRulesNamed, runtime: runtimeCopyIn(changes) }, paths, flags);
  }
  return failed ? 2 : 0;
}

/** The diff goes to standard output and the rest to standard error. Either may be a terminal. */
function print(outcome: FixOutcome, paths: readonly string[], flags: FixFlags): void {
  const { reports, changes, isWritten } = outcome;
  const [diffScreen, screen] = [screenOf(process.stdout), screenOf(process.stderr)];
  if (!isWritten && changes.length > 0) {
    if (diffScreen) console.log(`${diffView(changes, diffScreen).join("\n")}\n`);
    else printPatch(changes);
  }
  if (screen) return console.error(fixView(outcome, commandsAfter(paths, flags), screen).join("\n"));
  for (const report of reports.filter(({ reason, fallback }) => reason ?? fallback)) tell(reportText(report));
  tell(fixSummary(outcome));
}
