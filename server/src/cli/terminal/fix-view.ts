import type { Report } from "../../engine/report.ts";
import { fixedText, sizeOf, type FixOutcome } from "../fix-outcome.ts";
import { groupOf, isWarning } from "../groups.ts";
import type { Commands } from "../next-command.ts";
import { findingsView } from "./findings.ts";
import { paragraph, stacked, type Screen } from "./screen.ts";
import { listingStep, nextStepsView, sharedCausesView, talliesView, type NextStep } from "./summary.ts";

/** What `fix` says on a terminal, after its diff. */
export function fixView(outcome: FixOutcome, commands: Commands, screen: Screen): string[] {
  const { reports, changes, isWritten, areRulesNamed, runtime } = outcome;
  const { bold, green, yellow } = screen.colours;
  const fixed = reports.filter(({ fixable }) => fixable);
  const declined = reports.filter(({ fixable }) => !fixable);
  const isListed = (report: Report): boolean =>
    (report.fixable || areRulesNamed) && (report.reason ?? report.fallback) !== undefined;
  const unlisted = declined.filter((report) => !isListed(report));
  const doubted = fixed.filter((report) => groupOf(report) === "not recommended");
  const tallies = [
    { heading: isWritten ? "Fixed" : "Can be fixed", paint: green, reports: fixed },
    { heading: declined.some(isWarning) ? "Left to you" : "Cannot be rewritten", paint: String, reports: declined },
  ];
  const notes = [
    runtime &&
      `${isWritten ? "This added" : "This would add"} FP Lantern's runtime to ${runtime.folders.join(", ")}: ${sizeOf(runtime)}.`,
    doubted.length > 0 &&
      `${doubted.length} of the fixes ${doubted.length === 1 ? "is" : "are"} not recommended. --recommended leaves such sites out.`,
  ].flatMap((note) => note || []);
  const steps: NextStep[] = [
    !isWritten && changes.length > 0 && { purpose: "Apply the fixes", command: commands.again("fix", "--write") },
    listingStep(unlisted, commands),
    reports.length === 0 && !areRulesNamed && { purpose: "Look for bugs", command: commands.again("check") },
  ].flatMap((step) => step || []);
  const verdict =
    fixed.length > 0
      ? `${fixedText(outcome)}.`
      : areRulesNamed
        ? "Nothing can be fixed."
        : "There is no recommended rewrite to make.";
  return stacked([
    // A position is in the text as its round of fixes found it, so no source line is shown.
    findingsView(reports.filter(isListed), () => undefined, screen),
    [
      ...paragraph(verdict, screen, { paint: bold }),
      ...talliesView(tallies, screen),
      ...sharedCausesView(unlisted, screen),
    ],
    notes.flatMap((note) => paragraph(note, screen, { paint: yellow })),
    nextStepsView(steps, screen),
  ]);
}
