// The parts that the summaries of `check` and `fix` share.
import type { Report } from "../../engine/report.ts";
import { groupBy } from "../groups.ts";
import type { Commands } from "../next-command.ts";
import { safeLine } from "../safe-text.ts";
import { MANY } from "./findings.ts";
import { paragraph, type Paint, type Screen } from "./screen.ts";

const MAX_CAUSES = 3;

export interface Tally {
  readonly heading: string;
  readonly paint: Paint;
  readonly reports: readonly Report[];
}

/** Each heading with its count, and beside it the count of each rule. */
export function talliesView(all: readonly Tally[], screen: Screen): string[] {
  const tallies = all.filter(({ reports }) => reports.length > 0);
  const width = Math.max(...tallies.map(({ heading, reports }) => `${heading} ${reports.length}`.length));
  return tallies.flatMap(({ heading, paint, reports }) => {
    const label = `${heading}${String(reports.length).padStart(width - heading.length)} `;
    // `=` stands for the space while wrapping, so that a line never breaks between a rule and its count.
    const counts = largestFirst(reports, ({ rule }) => rule).map(([rule, { length }]) => `${rule}=${length}`);
    return paragraph(counts.join(", "), screen, {
      indent: 2,
      label,
      paintLabel: paint,
      paint: (line) => line.replaceAll("=", " "),
    });
  });
}

/** The causes that keep the most sites from being rewritten, without the site's own details that end a reason in brackets. */
export function sharedCausesView(declined: readonly Report[], screen: Screen): string[] {
  return largestFirst(declined, ({ reason = "" }) => reason.replace(/(?<=\.) \(.*\)$/s, ""))
    .filter(([, { length }]) => length >= MANY)
    .slice(0, MAX_CAUSES)
    .flatMap(([cause, { length }]) =>
      paragraph(cause, screen, {
        indent: 4,
        label: `${length} of them:`,
        paint: screen.colours.dim,
        paintLabel: screen.colours.dim,
      }),
    );
}

export interface NextStep {
  readonly purpose: string;
  readonly command: string;
}

/** The step that lists sites which were only counted, for the rule that has the most. */
export function listingStep(unlisted: readonly Report[], commands: Commands): NextStep | undefined {
  const [rule] = largestFirst(unlisted, (report) => report.rule)[0] ?? [];
  if (rule === undefined) return undefined;
  return { purpose: `List the ${unlisted.length} not shown, by rule`, command: commands.forRule("check", rule) };
}

/** A command is never wrapped, so that it can be copied. */
export function nextStepsView(steps: readonly NextStep[], { columns, colours }: Screen): string[] {
  const width = Math.max(...steps.map(({ purpose }) => purpose.length)) + ": ".length;
  const areBeside = steps.every(({ command }) => width + command.length <= columns);
  return steps.flatMap(({ purpose, command }) => {
    const painted = colours.bold(safeLine(command));
    return areBeside ? [`${purpose}:`.padEnd(width) + painted] : [`${purpose}:`, `  ${painted}`];
  });
}

function largestFirst(reports: readonly Report[], keyOf: (report: Report) => string): [string, Report[]][] {
  return [...groupBy(reports, keyOf)].toSorted(([, a], [, b]) => b.length - a.length);
}
