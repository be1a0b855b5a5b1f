import type { Report } from "../../engine/report.ts";
import { failsCheck, groupBy, groupOf, isWarning, mostUrgentFirst, type Group } from "../groups.ts";
import { safeLine } from "../safe-text.ts";
import { shown } from "../selection.ts";
import { codeFrame } from "./code-frame.ts";
import { paragraph, stacked, type Paint, type Screen } from "./screen.ts";

export const HEADINGS: Readonly<Record<Group, string>> = {
  bug: "Bugs",
  "unread failure": "Unread failures",
  recommended: "Recommended rewrites",
  optional: "Optional fixes",
  "not recommended": "Not recommended",
  declined: "Cannot be rewritten",
};

/** From this many findings with the same help, it is said once. */
export const MANY = 3;

/** A file's lines, or `undefined` if the findings' positions are not those of its present text. */
export type LinesAt = (file: string) => readonly string[] | undefined;

export function paintOf(group: Group, { colours }: Screen): Paint {
  const { red, yellow, cyan } = colours;
  return group === "bug" ? red : group === "unread failure" ? yellow : group === "recommended" ? cyan : String;
}

/** The findings under a heading for each group. */
export function findingsView(reports: readonly Report[], linesAt: LinesAt, screen: Screen): string[] {
  const sections = [...groupBy(mostUrgentFirst(reports), groupOf)].flatMap(([group, members]) => {
    const paint = paintOf(group, screen);
    const heading = `${HEADINGS[group]} (${members.length}) `;
    const rule = screen.colours.dim("─".repeat(screen.columns - heading.length));
    const blocks = blocksOf(members).map((block) => blockView(block, linesAt, paint, screen));
    return [[screen.colours.bold(paint(heading)) + rule], ...blocks];
  });
  return stacked(sections);
}

type Block = readonly [Report, ...Report[]];

/** Each finding is a block of its own, unless many have the same help, or two say the very same. */
function blocksOf(reports: readonly Report[]): Block[] {
  const helpKey = (report: Report): string => JSON.stringify([report.rule, report.level, helpOf(report)]);
  const sharing = groupBy(reports, helpKey);
  const isShared = (report: Report): boolean => (sharing.get(helpKey(report))?.length ?? 0) >= MANY;
  return [...groupBy(reports, (report) => helpKey(report) + (isShared(report) ? "" : report.message)).values()];
}

function blockView(block: Block, linesAt: LinesAt, paint: Paint, screen: Screen): string[] {
  const { bold } = screen.colours;
  const [first] = block;
  const showsLevel = failsCheck(first) || (isWarning(first) && first.level !== "action");
  const title = showsLevel ? `${first.level}[${first.rule}]` : first.rule;
  const sites = [...groupBy(block, ({ message }) => message)].flatMap(([message, alike]) =>
    alike.map((site, index) => {
      const lines = linesAt(site.file);
      return [
        ...(index === 0 ? headline(title, message, paint, screen) : []),
        `  ${safeLine(`${shown(site.file)}:${site.line}:${site.column}`)}`,
        ...(lines ? codeFrame(lines, site, (text) => bold(paint(text)), screen) : []),
        ...(site === first ? helpView(block, screen) : []),
      ];
    }),
  );
  return linesAt(first.file) ? stacked(sites) : sites.flat();
}

function helpView([first, ...others]: Block, screen: Screen): string[] {
  const { bold, green } = screen.colours;
  const ofFixable = groupOf(first) === "not recommended" ? "note:" : "fix:";
  const label = first.fixable ? ofFixable : isWarning(first) ? "help:" : "cause:";
  const extent = others.length === 0 ? "" : ` (Likewise for the next ${others.length === 1 ? "one" : others.length}.)`;
  return paragraph(helpOf(first) + extent, screen, { indent: 2, label, paintLabel: (text) => bold(green(text)) });
}

/** The message follows the title, and its other lines start at the margin. */
function headline(title: string, message: string, paint: Paint, screen: Screen): string[] {
  const { bold } = screen.colours;
  const [first = "", ...rest] = paragraph(`${title}: ${message}`, { ...screen, columns: screen.columns - 2 });
  const opening = first.startsWith(title) ? paint(title) + first.slice(title.length) : first;
  return [opening, ...rest.map((line) => `  ${line}`)].map((line) => bold(line));
}

/** What the fix does and gains, or why there is none. */
export function helpOf(report: Report): string {
  const { fixable, title, instead, reason, fallback, recommendation } = report;
  if (!fixable) return reason ?? "";
  return [
    instead !== undefined ? `${instead}: ${reason}` : groupOf(report) === "not recommended" ? "" : `${title}.`,
    isWarning(report) || instead !== undefined ? "" : recommendation?.why,
    fallback === undefined ? "" : `Uses the bundled runtime: ${fallback}`,
  ]
    .filter(Boolean)
    .join(" ");
}
