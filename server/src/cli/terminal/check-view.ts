import type { Report } from "../../engine/report.ts";
import { counted } from "../../tracing/views/counted.ts";
import { failsCheck, groupOf, GROUPS, isWarning, mostUrgentFirst, needsAttention } from "../groups.ts";
import type { Commands } from "../next-command.ts";
import { findingsView, HEADINGS, paintOf, type LinesAt } from "./findings.ts";
import { paragraph, stacked, type Screen } from "./screen.ts";
import { listingStep, nextStepsView, sharedCausesView, talliesView, type NextStep } from "./summary.ts";

export interface CheckOutcome {
  readonly reports: readonly Report[];
  readonly fileCount: number;
  /** `--rule` was given, so every site is listed. */
  readonly areRulesNamed: boolean;
  /** Some files or rules could not be checked. */
  readonly isPartial: boolean;
  readonly baselineNotes: readonly string[];
}

/** What `check` shows on a terminal. */
export function checkView(outcome: CheckOutcome, linesAt: LinesAt, commands: Commands, screen: Screen): string[] {
  const { reports, areRulesNamed, baselineNotes } = outcome;
  const isListed = (report: Report): boolean => areRulesNamed || needsAttention(report);
  const listed = reports.filter(isListed);
  const unlisted = reports.filter((report) => !isListed(report));
  const tallies = GROUPS.map((group) => ({
    heading: HEADINGS[group],
    paint: paintOf(group, screen),
    reports: reports.filter((report) => groupOf(report) === group),
  }));
  return stacked([
    findingsView(listed, linesAt, screen),
    [
      ...paragraph(verdictOf(outcome), screen, { paint: screen.colours.bold }),
      ...talliesView(tallies, screen),
      ...sharedCausesView(
        unlisted.filter(({ fixable }) => !fixable),
        screen,
      ),
    ],
    baselineNotes.flatMap((note) => paragraph(note, screen)),
    nextStepsView(nextSteps(mostUrgentFirst(listed), unlisted, commands), screen),
  ]);
}

function verdictOf({ reports, fileCount, isPartial }: CheckOutcome): string {
  const failing = reports.filter(failsCheck).length;
  const verdict =
    failing > 0
      ? `${counted(failing, "finding")} ${failing === 1 ? "fails" : "fail"} the check.`
      : reports.length > 0
        ? "Nothing fails the check."
        : "Nothing to report.";
  return isPartial
    ? `The check is incomplete: see the errors above. In the rest: ${verdict}`
    : `Checked ${counted(fileCount, "file")}. ${verdict}`;
}

function nextSteps(listed: readonly Report[], unlisted: readonly Report[], commands: Commands): NextStep[] {
  const [urgent] = listed;
  const bug = listed.find((report) => report.fixable && isWarning(report));
  const rewrite = listed.find((report) => report.fixable && !isWarning(report));
  return [
    urgent && { purpose: "Read about a rule", command: commands.rule(urgent.rule) },
    bug && { purpose: "Preview a rule's fixes", command: commands.forRule("fix", bug.rule) },
    rewrite && { purpose: "Preview the rewrites", command: commands.again("fix") },
    listingStep(unlisted, commands),
  ].flatMap((step) => step || []);
}
